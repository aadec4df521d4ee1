"""The loading schedule of a nail test, for the site."""

from dataclasses import dataclass

from snailxl.calc import load_test as eq
from snailxl.calc.algebra.expr import Cell, Expr
from snailxl.calc.algebra.lines import REVIEW
from snailxl.calc.algebra.logic import either, first_of, known, pick, where
from snailxl.calc.algebra.maths import measure
from snailxl.calc.algebra.working import Working
from snailxl.calc.nail import area_of, bar_resistance, pullout
from snailxl.calc.workings.bars import bar_inputs
from snailxl.model import units as u
from snailxl.model.common import BAR_AREA
from snailxl.model.entries import Number, Text
from snailxl.model.load_test import LOAD

_STEPS = {
    "verification": (0.13, 0.25, 0.38, 0.50, 0.63, 0.75, 0.88, 1.00),
    "proof": (0.17, 0.33, 0.50, 0.67, 0.83, 1.00),
}
_CREEP_SHARE = {"verification": 0.75, "proof": 1.0}
_CREEP_HOLD = {
    "verification": "Creep: read at 1, 2, 3, 5, 6, 10, 20, 30, 50 and 60 min",
    "proof": "Creep: read at 1, 2, 3, 5, 6 and 10 min; go on to 60 if it fails",
}
_FAILURE_STEP, _MOST_STEPS = 0.25, 16


@dataclass(frozen=True)
class Plan:
    kind: Cell
    # Whether the test is a verification or proof test, and not one to failure.
    is_routine: Expr
    area: Cell
    yield_load: Cell
    test_load: Cell
    creep_load: Cell


def add_schedule(w: Working) -> Plan:
    inputs = w.inputs
    kind, bonded, strength = (
        inputs["test.schedule"],
        inputs["nail.bonded_length"],
        inputs["nail.yield_strength"],
    )
    design_load, is_routine = inputs["test.design_load"], ~inputs["test.schedule"].equals("to failure")
    inputs.refuse(
        "test.design_load", ~is_routine & ~known(design_load), "is missing; a test to failure needs it"
    )

    w.heading("Test loads")
    rate = w.step(
        "pullout", pullout.of(inputs["nail.bond_strength"], inputs["nail.hole_diameter"]), source=eq.SOURCE
    )
    area = w.step("area", area_of(*bar_inputs(inputs, "nail")), BAR_AREA)
    yield_load = w.step(
        "yield_load", bar_resistance.of(area, strength), label="Yield load of the bar", symbol="P_y"
    )
    test_load = w.step("load", where(is_routine, eq.nail_test_load.of(kind, bonded, rate)))
    creep_load = w.step(
        "creep_load",
        pick(kind, _CREEP_SHARE) * test_load,
        Number("Creep test load", "P_c", u.FORCE),
        eq.SOURCE,
    )
    longest = w.step("longest_bond", where(is_routine, eq.longest_bond.of(kind, area, strength, rate)))
    length = Number("", "", u.LENGTH)
    w.check(
        "bonded_length",
        "Bonded length spares the bar",
        bonded,
        longest,
        length,
        eq.SOURCE,
        applies=is_routine,
    )
    w.check(
        "unbonded_length",
        "Unbonded length (advice)",
        measure(3, u.FOOT),
        inputs["nail.unbonded_length"],
        length,
        eq.SOURCE,
        failing=REVIEW,
    )

    plan = Plan(kind, is_routine, area, yield_load, test_load, creep_load)
    _steps(w, plan, design_load)
    return plan


def _steps(w: Working, plan: Plan, design_load: Cell) -> None:
    w.heading("Schedule for the site")
    w.note(
        "Seat the jack under a small alignment load, and zero the gauges. The share is of the test load, or of the "
        "design load in a test to failure, where the plate's gauge is subtracted from the head's. Plan two "
        "verification tests in each major stratum, and proof tests on 5% of the nails. Bonded lengths are usually "
        "10 ft (3 m)."
    )
    table = w.table("schedule", explained=False)
    for index in range(_MOST_STEPS):
        shares = {name: steps[index] for name, steps in _STEPS.items() if index < len(steps)}
        # A test to failure runs to the first step at which the bar must yield.
        goes_on = ~plan.is_routine & (
            index * _FAILURE_STEP * either(design_load, plan.yield_load) < plan.yield_load
        )
        row = table.row(
            first_of(*((plan.kind.equals(name), plan.is_routine) for name in shares), otherwise=goes_on)
        )
        row.put("step", index + 1, Number("Step", "", u.COUNT))
        share = row.put(
            "share",
            pick(plan.kind, shares | {"to failure": (index + 1) * _FAILURE_STEP}),
            Number("Share"),
            decimals=2,
        )
        row.put("load", share * where(plan.is_routine, plan.test_load, design_load), LOAD)
        holds = {
            name: _CREEP_HOLD[name] if share == _CREEP_SHARE[name] else "Until steady"
            for name, share in shares.items()
        }
        row.put("hold", pick(plan.kind, holds | {"to failure": "5 min"}), Text("Hold"))
        row.put("reading", "", Number("Movement read", "", u.MOVEMENT))
