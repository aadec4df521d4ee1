"""What the ground does to a bar: the losses by each method, and whether it needs a sheath."""

from snailxl.calc import corrosion as eq
from snailxl.calc.algebra.expr import Cell, Expr, Term
from snailxl.calc.algebra.logic import Words, either, first_of, holds, known, look_up, pick, where
from snailxl.calc.algebra.maths import greatest, least, measure
from snailxl.calc.algebra.working import Working
from snailxl.model import units as u
from snailxl.model.entries import Number, Text

METHOD_KEYS = {
    "Romanoff": "romanoff",
    "Earth Reinforcement": "pitted",
    "Clouterre": "clouterre",
    "GEC 7": "gec7",
}
_CLOUTERRE = "Clouterre, mostly unconfirmed"
_TESTS = ("ph", "resistivity", "sulfates", "chlorides", "organics")


class Exposure:
    def __init__(self, w: Working) -> None:
        self.w, self.life = w, w.inputs["corrosion.service_life"]
        self.method = w.inputs["corrosion.method"]
        self.sheathed = w.inputs["corrosion.encapsulated"].equals("yes")

        w.heading("Loss of steel over the service life")
        self.rate = w.setting(
            "rate", "corrosion.loss_rate", measure(eq.ROMANOFF_RATE, 1e-6), "Greywacke paper 4.1"
        )
        self.exponent = w.setting("exponent", "corrosion.loss_exponent", eq.EXPONENT, "Greywacke paper 4.1")
        romanoff, gec7 = self.radius_losses(self.life)
        self.romanoff = w.step("romanoff_loss", romanoff, label="Loss of radius, Romanoff")
        self.gec7 = w.step(
            "gec7_loss", gec7, source="GEC 7 (2015) Eq. 7.1", label="Loss of radius, GEC 7", symbol="Δa_G"
        )
        self.index = self._index()
        self.clouterre = w.setting(
            "clouterre_loss",
            "corrosion.diameter_loss",
            eq.clouterre_loss.of(self.index, self.life),
            _CLOUTERRE,
        )

    def radius_losses(self, years: Expr) -> tuple[Expr, Expr]:
        """Romanoff's and GEC 7's."""
        return (
            eq.romanoff_loss.of(years, self.rate, self.exponent),
            eq.romanoff_loss.of(years, measure(eq.GEC7_RATE, 1e-6), eq.EXPONENT),
        )

    def shape_factor(self, diameter: Expr, given_for: Expr | None = None) -> Expr:
        """K as given, though not for a bar thinner than the one it was given for; else 1.87 for 32 mm alone."""
        given: Expr = self.w.inputs["corrosion.shape_factor"]
        if given_for is not None:
            given = where(diameter >= 0.999 * given_for, given)
        return either(
            given, where(abs(diameter - measure(32, u.MILLIMETRE)) < measure(0.05, u.MILLIMETRE), 1.87)
        )

    def diameters(self, diameter: Expr, shape_factor: Expr, losses: tuple[Expr, ...] = ()) -> dict[str, Expr]:
        """What is left of a bar by each method, at the end of its life or after other losses."""
        romanoff, gec7, clouterre = losses or (self.romanoff, self.gec7, self.clouterre)
        return {
            "Romanoff": eq.corroded_diameter.of(diameter, romanoff),
            "Earth Reinforcement": eq.pitted_diameter.of(diameter, romanoff, shape_factor),
            "Clouterre": or_sheath(clouterre, greatest(diameter - clouterre, 0)),
            "GEC 7": eq.corroded_diameter.of(diameter, gec7),
        }

    def governing(self, diameter: Expr, by_method: dict[str, Cell]) -> Expr:
        """The diameter to design with. Where Clouterre calls for a sheath, that is the result."""
        options: dict[str, Term] = {
            "least": or_sheath(by_method["Clouterre"], least_known(diameter, by_method))
        }
        return where(self.sheathed, diameter, pick(self.method, options | by_method))

    def check_protection(self) -> None:
        w = self.w
        w.heading("Is the ground aggressive?")
        w.note(
            "Non-aggressive ground has 5 < pH < 10, resistivity over 3,000 ohm·cm, sulfates under 200 ppm, "
            "chlorides under 100 ppm and organics under 1%."
        )
        tests = [w.inputs[f"corrosion.{name}"] for name in _TESTS]
        signs = [(holds(sign), "aggressive") for sign in eq.signs_of_aggression(*tests)]
        untested = [(~known(test), "not fully tested") for test in tests]
        found = first_of(*signs, *untested, otherwise=eq.ground_class.of(*tests))
        ground = w.step("ground", found, Text("The ground is"), "GEC 7 (2015) ch. 7")
        bare_steel_serves = ground.equals("non-aggressive") & ~holds(self.clouterre.equals(eq.SHEATH))
        reason = first_of(
            (self.sheathed, "The bars are in a sheath."),
            (bare_steel_serves, "Sacrificial steel serves in this ground."),
            (ground.equals("non-aggressive"), "Sheath required, by Clouterre's index."),
            otherwise=Words("Sheath required: the ground is ", ground, "."),
        )
        w.condition(
            "protection",
            "Corrosion protection",
            self.sheathed | bare_steel_serves,
            reason,
            "GEC 7 (2015) ch. 7",
        )

    def _index(self) -> Cell:
        soil, resistivity, moisture, ph, critical = (
            self.w.inputs[f"corrosion.{name}"]
            for name in ("soil", "resistivity", "moisture", "ph", "critical")
        )
        row = self.w.table("weights", explained=False).row()
        weights = {
            "soil": look_up(soil, eq.SOIL_WEIGHTS),
            "resistivity": eq.resistivity_weight(resistivity),
            "moisture": look_up(moisture, eq.MOISTURE_WEIGHTS),
            "pH": eq.ph_weight(ph),
            "structure": where(critical.equals("yes"), 2, 0),
        }
        for name, weight in weights.items():
            row.put(name.lower(), weight, Number(f"Clouterre's weight for {name}", "", u.COUNT))
        index = eq.clouterre_index.of(soil, resistivity, moisture, ph, critical)
        return self.w.setting("index_used", "corrosion.index", index, _CLOUTERRE)


def least_known(diameter: Expr, by_method: dict[str, Cell]) -> Expr:
    """The least diameter of the methods that give one."""
    romanoff, pitted, clouterre, gec7 = by_method.values()
    return least(romanoff, either(pitted, diameter), either(clouterre, diameter), gec7)


def or_sheath(cause: Expr, value: Expr) -> Expr:
    return where(holds(cause.equals(eq.SHEATH)), eq.SHEATH, value)
