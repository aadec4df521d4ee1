"""The free body's own F: solved again by trials, then proved by the guide's equation 4 and by the force sums."""

from collections.abc import Callable
from dataclasses import dataclass

from snailxl.calc.algebra.expr import Cell, Expr, Term
from snailxl.calc.algebra.logic import either, first_of, where
from snailxl.calc.algebra.maths import atan, cos, greatest, measure, sin
from snailxl.calc.algebra.working import Working
from snailxl.model import units as u
from snailxl.model.base import Scenario
from snailxl.model.entries import Entry, Number

_TRIALS = 8
_SOURCE = "Snail guide, section 3"
_F = Number("Factor of safety", "F")

Wedge = dict[str, Cell]
Put = Callable[[str, Term, Entry], Cell]


@dataclass(frozen=True)
class Interface:
    option: Cell
    cohesion: Cell
    tan_friction: Cell
    tan_passive: Cell | None


@dataclass(frozen=True)
class Bodies:
    lower: Wedge
    upper: Wedge
    passive: Wedge | None
    interface: Interface


@dataclass(frozen=True)
class Forces:
    """At one trial F. The upper wedge is in balance; `residual` is what the lower one has left along its base."""

    beta: Cell
    shear: Cell
    passive: tuple[Cell, Cell] | None
    interslice: Cell
    normals: tuple[Cell, Cell]
    strengths: tuple[Cell, Cell]
    drive: Expr
    residual: Expr


def _load(label: str, symbol: str) -> Number:
    return Number(label, symbol, u.LINE_LOAD)


def add_equilibrium(w: Working, bodies: Bodies, result: dict[str, Cell], scenario: Scenario) -> None:
    w.heading("Equilibrium")
    fos = w.step(
        "fos", _solve(w, bodies, result["fos"]), _F, "Secant trials, on the Workings sheet", decimals=4
    )
    forces = _forces(bodies, fos, lambda name, term, entry: w.step(name, term, entry, _SOURCE))
    drive = w.step("drive", forces.drive, _load("Drive along both bases", "L"), "Snail guide Eq. 4")
    back = w.step(
        "fos_again",
        (forces.strengths[0] + forces.strengths[1]) / drive,
        Number("F from equation 4", "F4"),
        "Snail guide Eq. 4",
        decimals=4,
    )
    _residuals(w, bodies, forces, fos)
    gap = greatest(abs(back / result["fos"] - 1), abs(fos / result["fos"] - 1))
    w.check(
        "agreement",
        f"Free body gives the search's F, {scenario}",
        gap,
        measure(0.1, 0.01),
        Number("", "", u.PERCENT),
        applies=~result["status"].equals("held"),
    )


def _solve(w: Working, bodies: Bodies, searched: Cell) -> Cell:
    """The secant method, from 1% on each side of the search's F. Where it ends doesn't depend on that start."""
    table = w.table("trials", printed=False)
    tried: list[tuple[Cell, Cell]] = []
    for start in (0.99, 1.01, *(None,) * (_TRIALS - 2)):
        row = table.row()
        if start:
            guess = start * searched
        else:
            (older, at_older), (last, at_last) = tried[-2:]
            guess = either(1 / (1 / last - at_last * (1 / last - 1 / older) / (at_last - at_older)), last)
        fos = row.put("fos", guess, _F, decimals=6)
        residual = _forces(bodies, fos, row.put).residual
        tried.append((fos, row.put("residual", residual, _load("Residual", "r"), decimals=6)))
    return tried[-1][0]


def _forces(bodies: Bodies, fos: Cell, put: Put) -> Forces:
    one, two, interface = bodies.lower, bodies.upper, bodies.interface
    theta1, theta2, option = one["angle"], two["angle"], interface.option
    mobilised = option.equals("default") | option.equals("mobilized")
    angle = first_of(
        (mobilised, atan(interface.tan_friction / fos)),
        (option.equals("average"), (theta1 + theta2) / 2),
        otherwise=option,
    )
    beta = put("beta", angle, Number("Angle of the interslice force", "β", u.ANGLE))
    shear = put("shear", interface.cohesion / fos, _load("Cohesion mobilised on the interface", "CV"))
    passive = _passive(bodies, fos, put)

    upper_down = two["down"] - shear
    pressing = two["level"] * sin(theta2) + upper_down * cos(theta2)
    free = put("free_normal", pressing, _load("Normal force on the upper base, without R", "N2'"))
    sliding = upper_down * sin(theta2) - two["level"] * cos(theta2)
    holding = (two["cohesion"] + (free - two["pore_force"]) * two["tan_friction"]) / fos
    lever = cos(theta2 - beta) + sin(theta2 - beta) * two["tan_friction"] / fos
    r = put(
        "interslice", (sliding - holding) / lever, _load("Interslice force that holds the upper wedge", "R")
    )

    lower_down = one["down"] + shear
    lower_normal = one["level"] * sin(theta1) + lower_down * cos(theta1) - r * sin(theta1 - beta)
    lower_drive = lower_down * sin(theta1) - one["level"] * cos(theta1) + r * cos(theta1 - beta)
    if passive:
        push, delta = passive
        lower_normal, lower_drive = (
            lower_normal - push * sin(delta - theta1),
            lower_drive - push * cos(delta - theta1),
        )
    normals = (
        put("lower_normal", lower_normal, _load("Normal force on the lower base", "N1")),
        put("upper_normal", free + r * sin(theta2 - beta), _load("Normal force on the upper base", "N2")),
    )
    lower, upper = (
        put(
            f"{name}_strength",
            wedge["cohesion"] + (normal - wedge["pore_force"]) * wedge["tan_friction"],
            _load(f"Strength of the {name} base", symbol),
        )
        for name, symbol, wedge, normal in zip(
            ("lower", "upper"), ("S1", "S2"), (one, two), normals, strict=True
        )
    )
    drive = lower_drive + sliding - r * cos(theta2 - beta)
    return Forces(beta, shear, passive, r, normals, (lower, upper), drive, lower / fos - lower_drive)


def _passive(bodies: Bodies, fos: Cell, put: Put) -> tuple[Cell, Cell] | None:
    """The passive force and its angle, by the guide's equation 6."""
    wedge, tangent = bodies.passive, bodies.interface.tan_passive
    if wedge is None or tangent is None:
        return None
    delta = put("delta", atan(tangent / fos), Number("Angle of the passive force", "δ", u.ANGLE))
    theta, mu = wedge["angle"], wedge["tan_friction"]
    resisting = (
        wedge["weight"] * (sin(theta) * fos + cos(theta) * mu)
        - wedge["seismic"] * (cos(theta) * fos - sin(theta) * mu)
        + wedge["cohesion"]
        - wedge["pore_force"] * mu
    )
    force = greatest(resisting / (cos(delta + theta) * fos - sin(delta + theta) * mu), 0)
    return put(
        "passive", where(wedge["part"].equals(""), 0, force), _load("Passive force (Eq. 6)", "Pp")
    ), delta


def _residuals(w: Working, bodies: Bodies, f: Forces, fos: Cell) -> None:
    w.heading("Force sums on each wedge, which must be near zero")
    for index, (name, wedge) in enumerate((("lower", bodies.lower), ("upper", bodies.upper))):
        theta, normal, mobilised = wedge["angle"], f.normals[index], f.strengths[index] / fos
        level = wedge["level"] - normal * sin(theta) + mobilised * cos(theta)
        up = normal * cos(theta) + mobilised * sin(theta) - wedge["down"]
        if name == "upper":
            level, up = level + f.interslice * cos(f.beta), up + f.interslice * sin(f.beta) + f.shear
        else:
            level, up = level - f.interslice * cos(f.beta), up - f.interslice * sin(f.beta) - f.shear
            if f.passive:
                level, up = level + f.passive[0] * cos(f.passive[1]), up + f.passive[0] * sin(f.passive[1])
        w.step(f"{name}_level_residual", level, _load(f"{name.title()} wedge, level", "ΣFx"))
        w.step(f"{name}_up_residual", up, _load(f"{name.title()} wedge, vertical", "ΣFy"))
