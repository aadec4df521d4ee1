"""The stability of one scenario: its search, or one given surface."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from snailxl.calc import nail
from snailxl.calc.workings.wall.basis import Basis
from snailxl.model import units as u
from snailxl.model.base import SCENARIO, Document, Scenario
from snailxl.model.errors import InputError
from snailxl.model.wall import Wall
from snailxl.stability import remarks
from snailxl.stability.grid import STATUS_WORDS, Grid
from snailxl.stability.nails import MODES
from snailxl.stability.problem import Problem
from snailxl.stability.results import GLOBAL_STABILITY, Analysis, NailForce, Slip, Surface
from snailxl.stability.search import Found, search
from snailxl.stability.section import Section
from snailxl.stability.solver import Solver, Status
from snailxl.stability.wedges import Surfaces, chord

T = TypeVar("T")


def analyze(wall: Document, scenario: str | None = None, *, surface: Surface | None = None) -> Analysis:
    """Search for the lowest factor of safety, or solve one surface. A wall with one scenario needn't name it."""
    wall = as_wall(wall)
    return Stability(wall).analyze(scenario_of(wall, scenario), surface)


def as_wall(document: Document) -> Wall:
    if not isinstance(document, Wall):
        raise InputError.at("kind", f"this is a {document.kind} file, and a wall is needed")
    return document


def scenario_of(wall: Wall, name: object) -> Scenario:
    if name is None and len(wall.scenarios) == 1:
        return wall.scenarios[0]
    try:
        scenario: Scenario = SCENARIO.read(name, None)
    except ValueError as error:
        raise InputError.at("scenario", f"{error} (this wall runs {', '.join(wall.scenarios)})") from None
    if scenario not in wall.scenarios:
        needs = "a facing resistance for it" + (", and loads.kh" if scenario == "seismic" else "")
        raise InputError.at(
            "scenario", f"this wall runs {', '.join(wall.scenarios)}; {scenario} needs {needs}"
        )
    return scenario


class Stability:
    """One wall, ready for any of its scenarios."""

    def __init__(self, wall: Wall) -> None:
        self.wall, self.basis, self.section = wall, Basis(wall), Section.of(wall)

    def problem(self, scenario: Scenario) -> Problem:
        return Problem.of(self.basis, self.section, scenario)

    def analyze(
        self, scenario: Scenario, surface: Surface | None = None, *, above_toe: bool = True
    ) -> Analysis:
        if surface is not None:
            return self._one_surface(scenario, surface)
        found, slip = self.search(self.problem(scenario), above_toe=above_toe)
        grid = Grid(found.grid, found.grid_solutions, found.solver.depths)
        counts = grid.counts()
        if slip is None and not counts["held"]:
            cause = "no surface between the limits can be solved; each leaves the ground or has no solution"
            raise InputError.at("search", cause)
        lowest = slip_on(found.solver, found.grid[[int(found.grid_solutions.fos.argmin())]], self.wall.units)
        if slip and slip.fos and lowest.fos and lowest.fos < slip.fos:
            slip = lowest
        base = self._analysis(scenario, found.solver, slip, grid.largest_toe_force(), found.limits[1])
        return replace(
            base,
            grid_fos=lowest.fos,
            above_toe=slip_on(found.solver, found.above_toe, self.wall.units) if found.above_toe else None,
            limits=found.limits,
            counts=counts,
            warnings=(*base.warnings, *remarks.search_warnings(self.wall, found)),
            grid=grid,
        )

    def search(self, problem: Problem, *, above_toe: bool = False) -> tuple[Found, Slip | None]:
        """The search alone, and its critical surface."""

        def run(cracked: Problem) -> tuple[tuple[Found, Slip | None], float | None]:
            found = search(self.wall, cracked, above_toe=above_toe)
            slip = slip_on(found.solver, found.critical, self.wall.units) if found.critical else None
            return (found, slip), slip.fos if slip else None

        return self._with_crack(problem, run)

    def _one_surface(self, scenario: Scenario, surface: Surface) -> Analysis:
        def run(cracked: Problem) -> tuple[tuple[Solver, Slip], float | None]:
            solver = Solver(cracked, np.array([surface.depth], dtype=float))
            surfaces = as_surfaces(solver, surface)
            _check_surface(solver, surfaces, self.wall.units)
            slip = slip_on(solver, surfaces, self.wall.units)
            return (solver, slip), slip.fos

        solver, slip = self._with_crack(self.problem(scenario), run)
        return self._analysis(scenario, solver, slip, 0.0, surface.node)

    def _with_crack(self, problem: Problem, run: Callable[[Problem], tuple[T, float | None]]) -> T:
        """Run once, or until an automatic crack's depth agrees with the F that it gives."""
        result, fos = run(problem)
        soil, height = self.wall.soil[0], self.wall.wall.height
        for _ in range(15 if self.wall.search.crack_depth == "auto" else 0):
            friction = math.degrees(
                math.atan(math.tan(math.radians(soil.friction_angle)) * problem.friction_factor)
            )
            strength = soil.cohesion * problem.cohesion_factor, friction, soil.unit_weight
            depth = float(nail.crack_depth(*strength, min(fos, 1e6), units=self.wall.units)) if fos else 0.0
            if abs(min(depth, height / 2) - problem.crack_depth) < 1e-4 * height:
                break
            problem = replace(problem, crack_depth=min(depth, height / 2))
            result, fos = run(problem)
        return result

    def _analysis(
        self, scenario: Scenario, solver: Solver, slip: Slip | None, other_force: float, reach: float
    ) -> Analysis:
        wall, problem = self.wall, solver.problem
        warnings = list(remarks.section_warnings(wall, problem, reach))
        notes: list[str] = []
        if slip and slip.fos:
            surfaces = as_surfaces(solver, slip.surface)
            warnings += remarks.surface_warnings(solver, surfaces, slip.fos)
            notes += remarks.surface_notes(solver, surfaces, slip.fos)
        else:
            notes.append("The nails and external load alone hold the mass, so there is no finite F.")

        t_max = t0 = resistance = None
        if wall.nails:
            peak = float(problem.nails.peaks(problem.conditions.bond_strength).max())
            t_max = max(other_force, *(each.force for each in slip.nails)) if slip and slip.fos else peak
            t0 = float(nail.t0(t_max, max(cell.number for cell in self.basis.spacings), units=wall.units))
            resistance = self.basis.facing[scenario].number
        uncut = tuple(NailForce(row + 1, 0.0, 0.0, MODES[0]) for row in range(len(wall.rows)))
        return Analysis(
            scenario=scenario,
            units=wall.units,
            fos=slip.fos if slip else None,
            grid_fos=None,
            required=self.basis.factors[scenario].value("required"),
            surface=slip.surface if slip else None,
            nails=slip.nails if slip else uncut,
            t_max=t_max,
            t0=t0,
            facing_resistance=resistance,
            above_toe=None,
            crack_depth=problem.crack_depth,
            limits=None,
            counts={},
            warnings=tuple(warnings),
            notes=(*notes, GLOBAL_STABILITY),
            grid=None,
            solver=solver,
        )


def as_surfaces(solver: Solver, surface: Surface) -> Surfaces:
    level = np.array([np.abs(solver.depths - surface.depth).argmin()])
    node, bend_x, bend_y = np.array([[surface.node], [surface.bend[0]], [surface.bend[1]]], dtype=float)
    return Surfaces(level, node, bend_x, bend_y, np.zeros_like(level))


def slip_on(solver: Solver, one: Surfaces, system: u.System) -> Slip:
    solved, cuts = solver.solve(one, exact=True), solver.wedges(one).cuts
    to_stress = u.FORCE.unit(system).size / u.AREA.unit(system).size / u.STEEL.unit(system).size
    columns = zip(
        cuts.force[:, 0].tolist(), solver.problem.nails.area[:, 0].tolist(), cuts.modes[:, 0], strict=True
    )
    nails = tuple(
        NailForce(row, force, force / area * to_stress if area else 0.0, MODES[mode])
        for row, (force, area, mode) in enumerate(columns, 1)
    )
    bend = float(solved.bend_x[0]), float(one.bend_y[0])
    surface = Surface(float(one.node[0]), bend, float(solver.depths[one.level[0]]))
    return Slip(float(solved.fos[0]) if solved.status[0] == Status.SOLVED else None, surface, nails)


def _check_surface(solver: Solver, one: Surfaces, system: u.System) -> None:
    height = solver.problem.section.height
    if not (0 <= one.node[0] <= 1000 * height and -height < solver.depths[0] <= 1000 * height):
        raise InputError.at(
            "surface", "its node must lie behind the top of the wall, and its start below the top"
        )
    x0, y0, x1, y1 = (float(each[0]) for each in chord(solver.problem, solver.depths, one.node))
    if not (x0 < one.bend_x[0] <= x1 * (1 + 1e-9) and y0 <= one.bend_y[0] < y1):
        ends = " and ".join(f"({x:.4g}, {y + 0.0:.4g})" for x, y in ((x0, y0), (x1, y1)))
        raise InputError.at(
            "surface",
            f"its bend must lie between its ends, at {ends} {u.LENGTH.unit(system).label} from the toe",
        )
    status = Status(solver.solve(one, exact=True).status[0])
    if status not in (Status.SOLVED, Status.HELD):
        raise InputError.at("surface", f"has no factor of safety ({STATUS_WORDS[status]})")
