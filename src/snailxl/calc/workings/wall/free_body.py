"""The forces on each wedge of the critical surface, worked out again from its corners and the inputs."""

from snailxl.calc.algebra.columns import largest
from snailxl.calc.algebra.expr import Cell, Expr
from snailxl.calc.algebra.lines import Table
from snailxl.calc.algebra.logic import either, holds, known, where
from snailxl.calc.algebra.maths import atan, between, cos, greatest, sin, tan
from snailxl.calc.algebra.working import Working
from snailxl.calc.workings.wall.basis import ROW, Basis
from snailxl.calc.workings.wall.equilibrium import Bodies, Interface, add_equilibrium
from snailxl.calc.workings.wall.ground import Ground, summed
from snailxl.calc.workings.wall.nails import add_cuts
from snailxl.calc.workings.wall.stored import INTERFACE, LOWER, PASSIVE, UNDER_TOE, UPPER, Record
from snailxl.model import units as u
from snailxl.model.base import Scenario
from snailxl.model.entries import Number, Text


def _load(label: str, symbol: str) -> Number:
    return Number(label, symbol, u.LINE_LOAD)


class FreeBody:
    def __init__(
        self, basis: Basis, ground: Ground, stretches: Table | None, record: Record, scenario: Scenario
    ) -> None:
        w = self.working = Working(f"body_{scenario}", basis.inputs)
        self.basis, self.ground, self.scenario = basis, ground, scenario
        self.factors, self.result = basis.factors[scenario], record.row("result", scenario)
        self.has_passive = (
            basis.wall.search.below_toe is not None or holds(self.result["depth"] > 0).value is True
        )
        w.note(
            "Only the coordinates in these tables come from the search. They are from the toe, and x runs into the "
            "retained ground. Every force is worked out here from them and the inputs, per length of wall."
        )
        w.heading("Area and weight, by layer")
        self.areas = ground.areas(w, "areas", record.table("areas", scenario))
        w.heading("Strength and pore force along each plane")
        self.runs, self.pores = ground.runs(w, "runs", record.table("runs", scenario))
        if basis.wall.loads.surcharges:
            w.heading("Surcharge on each wedge (a and b are from the top of the wall)")
        spans = {
            LOWER: (self.ground.crest, self.result["bend_x"]),
            UPPER: (self.result["bend_x"], self.result["end_x"]),
        }
        self.surcharges = ground.surcharges(w, "surcharges", spans, self.factors.cells)
        self.cuts = self.pulls = None
        if stretches is not None:
            w.heading("The nails where the surface cuts them")
            self.cuts = add_cuts(w, basis, ground, stretches, record, scenario)
            self.pulls = self._pulls(self.cuts)

        w.heading("The wedges")
        planes = self._planes()
        loads = self._loads()
        bodies = {part: planes[part] | loads[part] for part in planes}
        add_equilibrium(
            w,
            Bodies(bodies[LOWER], bodies[UPPER], bodies.get(PASSIVE), self._interface()),
            self.result,
            scenario,
        )

    def _pulls(self, cuts: Table) -> Table:
        table, on_cut = (
            self.working.table("pulls", example=-1),
            self.basis.inputs["search.nail_force"].equals("cut"),
        )
        for nail, cut in zip(self.basis.rows, cuts.rows, strict=True):
            row = table.row()
            row.put("row", cut.cells["row"], ROW)
            row.put(
                "part", where(on_cut & cut.cells["part"].equals(UPPER), UPPER, LOWER), Text("Acts on wedge")
            )
            force = row.put("force", cut.cells["force"])
            spacing, angle = (
                row.put("spacing", nail["horizontal_spacing"]),
                row.put("angle", nail["inclination"]),
            )
            row.put("level", force * cos(angle) / spacing, _load("Level part", "ΔTx"))
            row.put("down", force * sin(angle) / spacing, _load("Downward part", "ΔTy"))
        return table

    def _planes(self) -> dict[str, dict[str, Cell]]:
        r, table = self.result, self.working.table("planes")
        start = greatest(-r["depth"], 0) * self.ground.lean, -r["depth"]
        bend = r["bend_x"], r["bend_y"]
        corners = {LOWER: (*start, *bend), UPPER: (*bend, r["end_x"], r["end_y"])}
        if self.has_passive:
            corners[PASSIVE] = (*start, r["passive_x"], r["passive_y"])
        for number, (part, points) in enumerate(corners.items(), 1):
            row = table.row(known(r["passive_x"]) if part == PASSIVE else None)
            row.put("part", part, Text("Wedge"))
            names = {"x0": "From x", "y0": "From y", "x1": "To x", "y1": "To y"}
            x0, y0, x1, y1 = (
                row.put(key, at, Number(names[key], key, u.LENGTH), decimals=3)
                for key, at in zip(names, points, strict=True)
            )
            row.put("angle", atan((y1 - y0) / abs(x1 - x0)), Number("Base angle", f"θ{number}", u.ANGLE))
            length = row.put(
                "length", summed(self.runs, "length", part), Number("Base length", "l", u.LENGTH)
            )
            row.put(
                "cohesion",
                self.factors.times("cohesion", summed(self.runs, "adhesion", part)),
                _load("Cohesive force", f"C{number}"),
            )
            friction = row.put(
                "friction_angle",
                summed(self.runs, "turn", part) / length,
                Number("Mean friction", "φ", u.ANGLE),
            )
            row.put(
                "tan_friction",
                self.factors.times("friction", tan(friction)),
                Number("Friction used", f"μ{number}"),
                decimals=4,
            )
            row.put("pore_force", summed(self.pores, "pore_force", part), _load("Pore force", f"U{number}"))
        return {part: row.cells for part, row in zip(corners, table.rows, strict=True)}

    def _loads(self) -> dict[str, dict[str, Cell]]:
        inputs, table = self.basis.inputs, self.working.table("loads")
        parts = (LOWER, UPPER, PASSIVE)[: 2 + self.has_passive]
        for number, part in enumerate(parts, 1):
            row = table.row(known(self.result["passive_x"]) if part == PASSIVE else None)
            row.put("part", part, Text("Wedge"))
            row.put("area", summed(self.areas, "area", part), Number("Area", "A", u.SECTION_AREA))
            factor = "passive_soil" if part == PASSIVE else "active_soil"
            weight = row.put(
                "weight",
                self.factors.times(factor, summed(self.areas, "weight", part)),
                _load("Weight", f"W{number}"),
            )
            shaking = inputs["loads.kh"] * weight if self.scenario == "seismic" else 0
            seismic = row.put("seismic", shaking, _load("Seismic force", f"Kw{number}"))
            surcharge = row.put("surcharge", self.surcharges.get(part, 0), _load("Surcharge", "P"))
            level = row.put("nail_level", summed(self.pulls, "level", part), _load("Nails, level", "Tx"))
            down = row.put("nail_down", summed(self.pulls, "down", part), _load("Nails, down", "Ty"))
            level_sum, down_sum = level - seismic, weight + surcharge + down
            if self.basis.wall.loads.external:
                load = self.factors.times("external", inputs["loads.external.load"]) if part == LOWER else 0
                external, angle = (
                    row.put("external", load, _load("External load", "Ext")),
                    inputs["loads.external.angle"],
                )
                level_sum, down_sum = level_sum + external * cos(angle), down_sum - external * sin(angle)
            row.put("level", level_sum, _load("Sum, into the ground", f"H{number}"))
            row.put("down", down_sum, _load("Sum, down", f"V{number}"))
        return {part: row.cells for part, row in zip(parts, table.rows, strict=True)}

    def _interface(self) -> Interface:
        w, option = self.working, self.basis.inputs["search.interslice"]

        def friction(name: str, part: str, label: str, symbol: str, share: Expr | None = None) -> Cell:
            mean = either(summed(self.runs, "turn", part) / summed(self.runs, "length", part), 0)
            tangent = self.factors.times("friction", tan(mean))
            return w.step(
                name, tangent if share is None else share * tangent, Number(label, symbol), decimals=4
            )

        # The crack takes the cohesion off the top of the interface.
        table = w.table("uncracked", printed=False)
        for run in self.runs.rows:
            row = table.row(holds(run.cells["part"].equals(INTERFACE)))
            row.put("top", run.cells["y1"])
        top = either(largest(table.column("top")), 0)
        for run, row in zip(self.runs.rows, table.rows, strict=True):
            low, high = run.cells["y0"], run.cells["y1"]
            length = between(low, top - self.result["crack_depth"], high) - low
            row.put(
                "adhesion",
                run.cells["cohesion"] * length,
                _load("c·l of the interface below the crack", "c·l"),
            )
        adhesion = self.factors.times("cohesion", summed(table, "adhesion"))
        cohesion = w.step(
            "interface_cohesion",
            where(option.equals("default"), adhesion, 0),
            _load("Interface cohesion, below any crack", "C_i"),
        )
        tangent = friction("interface_friction", INTERFACE, "Interface friction", "μ_i")
        passive = None
        if self.has_passive:
            share = self.basis.inputs["search.below_toe.interface_factor"]
            passive = friction(
                "toe_friction", UNDER_TOE, "Friction under the toe", "μ_t", either(share, 0.33)
            )
        return Interface(option, cohesion, tangent, passive)
