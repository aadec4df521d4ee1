"""The search's results for one scenario, and for the construction stages, with their checks."""

from snailxl.calc.algebra.columns import smallest
from snailxl.calc.algebra.expr import Cell
from snailxl.calc.algebra.lines import Chart, Series
from snailxl.calc.algebra.logic import either, known, where
from snailxl.calc.algebra.working import Working
from snailxl.calc.workings.wall.basis import Basis
from snailxl.calc.workings.wall.ground import copy_stored, stored_table
from snailxl.calc.workings.wall.stored import Record
from snailxl.model.base import Scenario
from snailxl.model.entries import Number

STAGE_FOS = 1.25
_SURFACE = ("node", "bend_x", "bend_y", "depth")


def stability_working(basis: Basis, record: Record, scenario: Scenario) -> Working:
    w = Working(scenario, basis.inputs)
    result, required = record.row("result", scenario), basis.factors[scenario].cells["required"]
    measure = "factor of safety" if basis.wall.method == "ASD" else "capacity/demand ratio"
    fos = w.step("fos", either(result["fos"], "none"), Number(f"Lowest {measure}", "F"), "Refined search")
    w.step(
        "grid_fos", either(result["grid_fos"], "none"), source="Snail's 11 nodes of 55 points, and the planes"
    )
    copy_stored(
        w.table("surface", explained=False).row(), result, (*_SURFACE, "end_x", "end_y", "crack_depth")
    )
    _check(w, "stability", f"Stability, {scenario}", required, fos, result["status"])

    w.heading("Surfaces that leave the face above the toe")
    above = record.row("above_toe", scenario)
    lowest, *_ = copy_stored(w.table("above_toe", explained=False).row(), above)
    _check(w, "above_toe", f"Slips above the toe, {scenario}", required, lowest, above["status"])

    w.heading("The lowest grid surface at each node")
    stored_table(w, "nodes", record.table("nodes", scenario))
    stored_table(w, "extent", record.table("extent", scenario))
    stored_table(w, "notes", record.table("notes", scenario))
    return w


def _check(w: Working, name: str, label: str, required: Cell, fos: Cell, status: Cell) -> None:
    is_held = status.equals("held")
    test = where(is_held, "The nails and external load alone hold the mass.", "F_req ≤ F")
    w.check(
        name,
        label,
        required,
        fos,
        Number(""),
        test=test,
        applies=~status.equals("none"),
        passes_anyway=is_held,
    )


def stages_working(basis: Basis, record: Record) -> Working:
    w = Working("stages", basis.inputs)
    w.heading("Each lift, dug before its row of nails goes in")
    w.note(
        "Each lift is searched as a temporary ASD wall of its own, with level ground in front and automatic limits. "
        "This is a factor-of-safety check under LRFD too. An external load that helps is left out."
    )
    required = w.setting("required", "stages.required", STAGE_FOS, "GEC 7 (2015) ch. 5")
    table = stored_table(w, "lifts", record.table("stages"))
    lowest = w.step("fos", smallest(table.column("fos")), Number("Lowest F of any lift", "F"))
    w.check("lifts", "Construction stages, worst lift", required, lowest, Number(""), "GEC 7 (2015) ch. 5")
    limit = w.table("limit", printed=False)
    for _ in table.rows:
        limit.row().put("required", required)
    dug = table.column("dug")
    series = (
        Series("Lift", dug, table.column("fos")),
        Series("Required", dug, limit.column("required"), dashed=True),
    )
    w.chart(Chart("Factor of safety as the cut goes down", series, markers=True))
    return w


def add_yield(w: Working, record: Record, scenario: Scenario) -> None:
    w.heading("Yield acceleration")
    w.step(
        "yield_acceleration",
        either(record.row("yield")["kh"], "over 1"),
        source=f"The kh at which F is 1, with the {scenario} factors",
    )
    curve = w.table("yield_curve", printed=False)
    for stored in record.table("yield_curve"):
        copy_stored(curve.row(known(stored["kh"])), stored)
    w.chart(
        Chart(
            "Lowest F against the seismic coefficient",
            (Series("F", curve.column("kh"), curve.column("fos")),),
            markers=True,
        )
    )
