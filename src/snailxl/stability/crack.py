"""The automatic tension crack, whose depth depends on the F that it gives."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from snailxl.calc.nail import crack_depth
from snailxl.model.wall import Wall
from snailxl.stability.problem import Problem

T = TypeVar("T")

_MOST_RUNS = 30
# In wall heights.
_TOLERANCE = 1e-4


def with_crack(wall: Wall, problem: Problem, run: Callable[[Problem], tuple[T, float | None]]) -> T:
    """The result of `run`, which also gives F. With an automatic crack it runs until the depth settles."""
    if wall.search.crack_depth != "auto":
        return run(problem)[0]
    tried: list[tuple[float, float, T]] = []
    depth, repeated = 0.0, None
    while repeated is None and len(tried) < _MOST_RUNS:
        result, fos = run(replace(problem, crack_depth=depth))
        tried.append((depth, fos or math.inf, result))
        depth = _depth_at(fos, wall, problem)
        gaps = (abs(earlier - depth) / wall.wall.height for earlier, _, _ in tried)
        repeated = max((at for at, gap in enumerate(gaps) if gap < _TOLERANCE), default=None)
    # F jumps where the crack reaches a nail, so the depths may go round in a cycle. Its lowest F counts.
    return min(tried[repeated:], key=lambda each: each[1])[2]


def _depth_at(fos: float | None, wall: Wall, problem: Problem) -> float:
    if fos is None:
        return 0.0
    soil = wall.soil[0]
    friction = math.degrees(math.atan(math.tan(math.radians(soil.friction_angle)) * problem.friction_factor))
    strength = soil.cohesion * problem.cohesion_factor, friction, soil.unit_weight
    return min(float(crack_depth(*strength, min(fos, 1e6), units=wall.units)), wall.wall.height / 2)
