"""KZP5's trial and error in plain formulas: one length for the upper half and one for the lower."""

from functools import reduce
from operator import add

from snailxl.calc.algebra.columns import at_row, count, count_below, find, smallest
from snailxl.calc.algebra.expr import Cell, Expr
from snailxl.calc.algebra.lines import Row, Table
from snailxl.calc.algebra.logic import either, known, pick, where
from snailxl.calc.algebra.maths import cos, greatest, measure, round_up, settled, tan
from snailxl.calc.algebra.working import Working
from snailxl.calc.workings.kzp5_tiers import Ground
from snailxl.model import units as u
from snailxl.model.entries import Number

_TRIALS = 60
_STEP = {"US": measure(1, u.FOOT), "SI": measure(0.5, u.METRE)}
_LENGTH = Number("", "", u.LENGTH)
_MOMENT = Number("", "", u.LINE_MOMENT)


def add_sizing(
    w: Working, ground: Ground, tiers: Table, required: Cell, thrust: Cell, overturning: Cell
) -> None:
    step = _STEP[w.system]
    w.heading("The shortest lengths that pass")
    w.note(
        "Lengths are tried in whole feet or half metres from 0.5 H up. Every nail reaches past the plane, and the "
        "lower half is no longer than the upper. Of the pairs that pass, this one needs the least drilling."
    )
    first = w.step(
        "shortest_trial",
        round_up(0.5 * ground.height / step) * step,
        _LENGTH,
        label="First length tried",
        symbol="L_0",
    )
    weight = ground.unit_weight * ground.height * tan(ground.friction_angle)
    base = w.step(
        "needed_base",
        required * thrust / weight,
        _LENGTH,
        "KZP5 Eq. 3",
        label="Base needed against sliding",
        symbol="Lx_req",
    )
    moment = w.step(
        "needed_moment",
        required * overturning,
        _MOMENT,
        "KZP5 Eq. 4",
        label="Moment needed against overturning",
        symbol="M_req",
    )
    upper = w.step(
        "upper_count", count(tiers.column("upper_length")), Number("Tiers in the upper half", "n_up", u.COUNT)
    )
    lower = w.step(
        "lower_count",
        count(tiers.column("lower_length")),
        Number("Tiers in the lower half", "n_low", u.COUNT),
    )

    forces, trials = w.table("trial_moments", printed=False), w.table("trials", printed=False)
    for index in range(_TRIALS):
        row = trials.row()
        length = row.put("length", first + index * step, _LENGTH, label="Length tried")
        moments = _tier_moments(forces.row(), ground, tiers, length)
        for half in ("upper", "lower"):
            terms = (
                where(known(tier.cells[f"{half}_length"]), m, 0)
                for tier, m in zip(tiers.rows, moments, strict=True)
            )
            row.put(half, reduce(add, terms), _MOMENT, label=f"Moment of the {half} half")

    lengths = trials.column("length")
    for row in trials.rows:
        short = row.cells["length"]
        # With no tier in a half, the other half's length serves for both.
        for_moment = at_row(lengths, count_below(trials.column("upper"), moment - row.cells["lower"]) + 1)
        for_mean = round_up(greatest((base * (upper + lower) - lower * short) / upper / step, 0)) * step
        for_sliding = pick(w.inputs["kzp5.base"], {"bottom nail": short, "mean length": for_mean})
        long = row.put(
            "upper_length",
            either(where(upper > 0, greatest(short, for_moment, for_sliding), short), ""),
            _LENGTH,
            label="Upper length needed with it",
        )
        reach = pick(
            w.inputs["kzp5.base"],
            {
                "bottom nail": where(lower > 0, short, long) * cos(ground.inclination),
                "mean length": (upper * long + lower * short) / (upper + lower),
            },
        )
        holds_up = find(trials.column("upper"), lengths, long) + row.cells["lower"] >= moment
        passes = (settled(reach - base) >= 0) & holds_up
        row.put(
            "drilled",
            either(where(passes, upper * long + lower * short), ""),
            _LENGTH,
            label="Drilled length, if it passes",
        )

    least_drilled = w.step(
        "sized_drilled_length",
        smallest(trials.column("drilled")),
        _LENGTH,
        label="Least drilled length per column",
        symbol="ΣL",
    )
    for half, column in (("upper", "upper_length"), ("lower", "length")):
        w.step(
            f"sized_{half}_length",
            find(trials.column(column), trials.column("drilled"), least_drilled),
            _LENGTH,
            label=f"Shortest length, {half} half",
            symbol=f"L_{half[:2]}",
        )
    w.warn(~known(least_drilled), "No length tried passes: the bar's cap or the spacing limits the wall.")


def _tier_moments(row: Row, ground: Ground, tiers: Table, length: Cell) -> list[Cell]:
    """Each tier's moment at a trial length; hugely negative if the nail stops short of the plane."""
    moments = []
    for tier in tiers.rows:
        depth, active, arm = (tier.cells[name] for name in ("depth", "active_length", "lever_arm"))
        resisting = length - active
        force = ground.capped(ground.pullout(resisting, ground.cover(depth, active, resisting)))
        moment: Expr = where(resisting > 0, force * arm / ground.spacing, measure(-1e12, 1))
        moments.append(
            row.put(
                f"tier_{tier.number}", where(known(depth), moment, 0), _MOMENT, label=f"Tier {tier.number}"
            )
        )
    return moments
