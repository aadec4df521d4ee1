"""The passive wedge in front of a surface that runs below the toe (the Snail guide's equation 6)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from snailxl.stability.polyline import Array, Indices, Planes
from snailxl.stability.problem import Problem

_ANGLES = np.radians(np.arange(-179, 180) / 2)
# Stands for the force of a wedge that no plane lets fail; finite, so that it can be interpolated.
_LOCKED = 1e12


@dataclass(frozen=True)
class PassivePlane:
    """The governing plane of one passive wedge. Its end is measured from the toe, away from the wall."""

    level_force: float
    angle: float
    end: tuple[float, float]
    is_flattest: bool


class PassiveWedges:
    """Every trial plane at every depth. The arrays are (case, depth, angle); mobilisation is 1/F."""

    def __init__(self, problem: Problem, depths: Array) -> None:
        side, self.depths, self.kh = problem.section.in_front, np.maximum(depths, 0), problem.kh
        self.is_used = depths > 0
        reach = _reach(side.ground.x, side.ground.y, np.where(self.is_used, depths, depths.max()))
        tried = np.isfinite(reach).any(axis=0)
        self.angles, self.reach = _ANGLES[tried], reach[:, tried]

        cases, shape = problem.conditions.count, (-1, *self.reach.shape)
        conditions = problem.conditions.take(np.arange(cases)[:, None])
        start = np.repeat(-self.depths, len(self.angles))[None]
        width = np.nan_to_num(self.reach, nan=1.0).reshape(1, -1)
        slope = np.tile(np.tan(self.angles), len(depths))[None]
        base = side.loads(Planes(np.zeros((1, 1)), start, width, slope), conditions)
        self.weight = (base.weight * problem.passive_factor).reshape(shape)
        self.tan_friction = (np.tan(base.friction_angle) * problem.friction_factor).reshape(shape)
        cohesion, pore = (
            np.broadcast_to(each, base.weight.shape).reshape(shape)
            for each in (base.cohesion, base.pore_force)
        )
        self.adhesion = cohesion * problem.cohesion_factor - pore * self.tan_friction

        below = np.maximum([top(0.0) + self.depths for top in side.tops], 0)
        friction = problem.conditions.steps[2].T @ below / np.maximum(self.depths, side.tolerance)
        # (case, depth): the tangent of the force's inclination at full mobilisation.
        self.tan_interface = problem.interface_factor * problem.friction_factor * np.tan(friction)

    def level_force(self, mobilisation: Array, cases: Indices, depths: Indices) -> Array:
        """The level part of the passive force, from every plane."""
        return np.asarray(
            np.clip(self._by_angle(mobilisation, cases, depths).min(axis=-1), 0, None) * self.is_used[depths]
        )

    def tabulated_force(self, mobilisation: Array, cases: Indices, depths: Indices) -> Array:
        """The same, interpolated in a table: far quicker for many surfaces."""
        forces, rises = self._table
        nodes = forces.shape[-1]
        position = np.minimum(mobilisation / (1 + mobilisation) * nodes, nodes - 1.000001)
        below = position.astype(np.intp)
        index = (cases * len(self.depths) + depths) * nodes + below
        force = rises.take(index)
        force *= position - below
        force += forces.take(index)
        return np.asarray(force)

    def governing(self, mobilisation: float, depth: int) -> PassivePlane:
        forces = self._by_angle(np.array(mobilisation), np.array(0), np.array(depth))
        best = int(forces.argmin())
        reach, angle = float(self.reach[depth, best]), float(self.angles[best])
        end = reach, reach * np.tan(angle) - self.depths[depth]
        flattest = int(np.isfinite(self.reach[depth]).argmax())
        return PassivePlane(max(float(forces[best]), 0), angle, (end[0], float(end[1])), best == flattest)

    @cached_property
    def _table(self) -> tuple[Array, Array]:
        """The force at even steps of 1 / (1 + F), and its rise to the next step."""
        cases = len(self.weight)
        nodes = 256 if cases == 1 else 48
        position = np.arange(nodes) / nodes
        table = np.zeros((cases, len(self.depths), nodes))
        for depth in np.flatnonzero(self.is_used):
            table[:, depth] = self.level_force(
                position / (1 - position), np.arange(cases)[:, None], np.array(depth)
            )
        return table, np.diff(table, append=0)

    def _by_angle(self, mobilisation: Array, cases: Indices, depths: Indices) -> Array:
        share = mobilisation[..., None]
        sin, cos = np.sin(self.angles), np.cos(self.angles)
        weight, friction = self.weight[cases, depths], self.tan_friction[cases, depths]
        interface = self.tan_interface[cases, depths][..., None]
        resisting = weight * (sin - self.kh * cos) + share * (
            weight * friction * (cos + self.kh * sin) + self.adhesion[cases, depths]
        )
        denominator = cos - share * ((interface + friction) * sin + share * (interface * friction * cos))
        possible = (denominator > 1e-9) & np.isfinite(self.reach[depths])
        force = np.full(resisting.shape, _LOCKED)
        np.divide(resisting, denominator, out=force, where=possible)
        return force


def _reach(x: Array, y: Array, depths: Array) -> Array:
    """How far from the toe each plane first meets the ground; NaN if it never does."""
    cover = y + depths[:, None, None] - x * np.tan(_ANGLES)[:, None]
    after = (cover <= 0).argmax(axis=-1)
    inside, outside = (np.take_along_axis(cover, at[..., None], axis=-1)[..., 0] for at in (after - 1, after))
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(
            after > 0, x[after - 1] + (x[after] - x[after - 1]) * inside / (inside - outside), np.nan
        )
