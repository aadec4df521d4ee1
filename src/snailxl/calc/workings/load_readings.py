"""A test's readings, and whether they pass."""

from snailxl.calc import load_test as eq
from snailxl.calc.algebra.columns import count, find, largest, total
from snailxl.calc.algebra.expr import Cell, Expr, Term
from snailxl.calc.algebra.lines import Chart, Row, Series, Table
from snailxl.calc.algebra.logic import either, first_of, holds, known, where
from snailxl.calc.algebra.maths import greatest, measure, settled
from snailxl.calc.algebra.working import Working
from snailxl.calc.workings.load_schedule import Plan
from snailxl.model import units as u
from snailxl.model.entries import Number, Text
from snailxl.model.load_test import LOAD

# A jack holds a load only roughly, and a dial gauge reads to about 0.001 in.
_LOW, _HIGH, _LOST = 0.99, 1.05, 0.95
_GAUGE = measure(0.001, u.INCH)
_MOVEMENT = Number("Net movement", "δ", u.MOVEMENT)
_INTERVAL = Number("Since the reading before", "", u.MINUTES)
_FLAG = Number("", "", u.COUNT)


def add_readings(w: Working, plan: Plan) -> tuple[Cell, Cell]:
    """The highest load, and what gave way."""
    readings = _table(w, plan)
    w.heading("What the readings show")
    movement = readings.column("movement")
    w.chart(
        Chart("Load against movement", (Series("Readings", movement, readings.column("load")),), markers=True)
    )
    w.chart(
        Chart(
            "Creep",
            (Series("At the creep load", readings.column("creep_time"), movement),),
            log_x=True,
            markers=True,
        )
    )
    w.heading("Acceptance")
    w.note(
        "A load counts as a scheduled one from 1% below it to 5% above. The load is lost where it drops by "
        "5% while the nail moves on. These tolerances are snailxl's own."
    )
    peak = w.step("peak_load", largest(readings.column("load")), LOAD, label="Highest load", symbol="P_max")
    failed = w.inputs["test.gave_way"].equals("yes") | (total(readings.column("lost")) > 0)
    gave = first_of((peak >= plan.yield_load, "bar"), (failed, "bond"), otherwise="neither")
    outcome = w.step("outcome", gave, Text("What gave way"))

    force, routine = Number("", "", u.FORCE), plan.is_routine
    w.check(
        "reached", "The test load was reached", _LOW * plan.test_load, peak, force, eq.SOURCE, applies=routine
    )
    pulled_out = failed & (peak <= _HIGH * plan.test_load)
    was_reached = settled(peak - _LOW * plan.test_load) >= 0
    story = first_of(
        (holds(pulled_out), "The nail gave way at or below the test load."),
        (holds(was_reached), "The nail held every load up to the test load."),
        otherwise="No reading reaches the test load.",
    )
    stood = where(pulled_out | was_reached, ~pulled_out)
    w.condition("no_pullout", "No pullout", stood, story, eq.SOURCE, applies=routine)
    moved = w.step(
        "peak_movement",
        _at_peak(w, readings, peak),
        _MOVEMENT,
        label="Movement at the highest load",
        symbol="δ_max",
    )
    elastic = w.step(
        "least_movement", eq.least_movement.of(peak, w.inputs["nail.unbonded_length"], plan.area)
    )
    w.check(
        "movement",
        "The unbonded length stretched freely",
        elastic,
        moved,
        _MOVEMENT,
        eq.SOURCE,
        applies=routine,
        strict=True,
    )
    _creep(w, plan, readings)
    return peak, outcome


def _table(w: Working, plan: Plan) -> Table:
    table = w.table("readings", printed=False)
    before: Row | None = None
    for number in w.inputs.rows("test.readings"):
        given, time, head, plate = (
            w.inputs[f"test.readings[{number}].{name}"]
            for name in ("load", "time", "movement", "plate_movement")
        )
        if before is not None:
            earlier = {name: w.inputs[f"test.readings[{number - 1}].{name}"] for name in ("load", "time")}
            backwards = given.equals(earlier["load"]) & (time <= earlier["time"])
            w.inputs.refuse(time.name, backwards, "must be later than the reading before, at the same load")
            gap = known(given) & ~known(earlier["load"])
            w.inputs.refuse(given.name, gap, "follows an empty row")
        row = table.row(known(given))
        load = row.put("load", given)
        movement = row.put("movement", head - either(plate, 0), _MOVEMENT)
        last = before.cells if before else {}
        highest = row.put(
            "highest_load",
            greatest(load, last["highest_load"]) if last else load,
            LOAD,
            label="Highest load so far",
        )
        row.put(
            "farthest",
            greatest(movement, last["farthest"]) if last else movement,
            _MOVEMENT,
            label="Farthest so far",
        )
        lost = (load < _LOST * highest) & (movement > last["farthest"] + 2 * _GAUGE) if last else load < 0
        row.put("lost", where(lost, 1, 0), _FLAG, label="Load lost")

        on_creep_load = (load >= _LOW * plan.creep_load) & (highest <= _HIGH * plan.creep_load) & (time > 0)
        minutes = row.put("creep_time", where(holds(on_creep_load), time, ""), Number("Time", "t", u.MINUTES))
        interval = row.put("interval", either(minutes - last["creep_time"], "") if last else "", _INTERVAL)
        rate: Term = ""
        rising: Term = 0
        if last:
            gain = movement - last["movement"]
            rate = either(gain / interval, "")
            # The rate before is known only to one gauge division over its own interval.
            allowed = (last["rate"] + _GAUGE / last["interval"]) * interval + _GAUGE
            rising = where(holds(settled(gain - allowed) > 0), 1, 0)
        row.put("rate", rate, _MOVEMENT, label="Creep per minute", decimals=5)
        row.put("rising", rising, _FLAG, label="Rate rises")
        before = row
    return table


def _at_peak(w: Working, readings: Table, peak: Cell) -> Expr:
    table = w.table("at_peak", printed=False)
    for reading in readings.rows:
        at_peak = holds(reading.cells["load"] >= _LOW * peak)
        table.row().put(
            "movement",
            where(at_peak, reading.cells["movement"], ""),
            _MOVEMENT,
            label="Movement at the highest load",
        )
    return largest(table.column("movement"))


def _creep(w: Working, plan: Plan, readings: Table) -> None:
    w.heading("Creep")
    at = {
        minute: w.step(
            f"movement_{minute}_min",
            find(readings.column("movement"), readings.column("creep_time"), minute),
            _MOVEMENT,
            label=f"Movement at {minute} min",
            symbol=f"δ_{minute}",
        )
        for minute in (1, 6, 10, 60)
    }
    early = w.step(
        "early_creep", at[10] - at[1], _MOVEMENT, eq.SOURCE, label="Creep from 1 to 10 min", symbol="Δ_10"
    )
    late = w.step(
        "late_creep", at[60] - at[6], _MOVEMENT, eq.SOURCE, label="Creep from 6 to 60 min", symbol="Δ_60"
    )
    early_limit, late_limit = measure(0.04, u.INCH), measure(0.08, u.INCH)
    is_verification = plan.kind.equals("verification")
    # A proof test that creeps too much in 10 minutes is judged on the longer hold instead.
    extended = plan.kind.equals("proof") & holds(settled(early - early_limit) >= 0) & known(late)
    w.check(
        "early_creep",
        "Creep from 1 to 10 min",
        early,
        early_limit,
        _MOVEMENT,
        eq.SOURCE,
        applies=plan.is_routine & ~extended,
        strict=True,
    )
    w.check(
        "late_creep",
        "Creep from 6 to 60 min",
        late,
        late_limit,
        _MOVEMENT,
        eq.SOURCE,
        applies=is_verification | extended,
        strict=True,
    )
    has_readings = count(readings.column("load")) > 0
    w.warn(
        plan.is_routine & has_readings & (~known(early) | (is_verification & ~known(late))),
        "Creep needs readings at the creep load at 1 and 10 min, and at 6 and 60 in a verification test.",
    )
    steady = total(readings.column("rising")).equals(0)
    w.condition(
        "creep_rate",
        "The creep rate does not rise",
        where(count(readings.column("rate")) >= 2, steady),
        "No interval's movement per minute exceeds that of the one before, allowing 0.001 in. (0.025 mm) "
        "in each for the gauge.",
        eq.SOURCE,
        applies=is_verification,
    )
