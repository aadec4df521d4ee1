"""The table of tiers in the KZP5 method."""

from snailxl.calc import kzp5 as eq
from snailxl.calc.algebra.expr import Expr
from snailxl.calc.algebra.lines import Table
from snailxl.calc.algebra.logic import known, where
from snailxl.calc.algebra.maths import cos, greatest, least
from snailxl.calc.algebra.working import Inputs, Working
from snailxl.model import units as u
from snailxl.model.entries import Number


class Ground:
    """The inputs that every tier shares."""

    def __init__(self, inputs: Inputs) -> None:
        self.height, self.backslope = inputs["wall.height"], inputs["wall.backslope"]
        self.unit_weight, self.friction_angle = inputs["soil.unit_weight"], inputs["soil.friction_angle"]
        self.inclination, self.hole = inputs["nails.inclination"], inputs["nails.hole_diameter"]
        self.spacing, self.bar = inputs["nails.horizontal_spacing"], inputs["nails.bar_allowable"]

    def cover(self, depth: Expr, active: Expr, resisting: Expr) -> Expr:
        return eq.kzp5_cover.of(depth, active, resisting, self.inclination, self.backslope)

    def pullout(self, resisting: Expr, cover: Expr) -> Expr:
        return eq.kzp5_pullout.of(self.hole, resisting, self.unit_weight, cover, self.friction_angle)

    def capped(self, pullout: Expr) -> Expr:
        return where(known(self.bar), least(pullout, self.bar), pullout)


def add_tiers(w: Working, ground: Ground) -> Table:
    table = w.table("tiers")
    above = None
    for number in w.inputs.rows("nails.rows"):
        key = f"nails.rows[{number}]"
        given = w.inputs[f"{key}.depth"]
        w.inputs.refuse(given.name, given >= ground.height, "must be less than the wall's height")
        if above is not None:
            w.inputs.refuse(given.name, given <= above, "must be below the tier before")
            w.inputs.refuse(given.name, known(given) & ~known(above), "follows an empty row")
        above = given

        row = table.row(known(given))
        depth = row.put("depth", given, label="Depth")
        length = row.put("length", w.inputs[f"{key}.length"], label="Length")
        head = ground.height - depth
        active = row.put(
            "active_length", eq.kzp5_active_length.of(head, ground.friction_angle, ground.inclination)
        )
        resisting = row.put(
            "resisting_length", greatest(length - active, 0), Number("Resisting length", "L_r", u.LENGTH)
        )
        cover = row.put("cover", ground.cover(depth, active, resisting))
        pullout = row.put("pullout", ground.pullout(resisting, cover), decimals=3 if w.system == "US" else 2)
        force = row.put("force", ground.capped(pullout), Number("Force", "P", u.FORCE))
        arm = row.put("lever_arm", head * cos(ground.inclination), Number("Lever arm", "ON", u.LENGTH))
        row.put("moment", force * arm / ground.spacing, Number("Moment", "M", u.LINE_MOMENT))
        is_upper = depth <= ground.height / 2
        row.put("upper_length", where(is_upper, length, ""), Number("Length, upper half", "L_up", u.LENGTH))
        row.put("lower_length", where(is_upper, "", length), Number("Length, lower half", "L_low", u.LENGTH))
    return table
