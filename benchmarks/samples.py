"""How close a reliability sample's F comes to that of a full search."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.figures import Figure
from snailxl import Wall, analyze, changed, reliability
from tests.support.walls import case, random_wall

RANDOM_WALLS = 60


def run(folder: Path) -> Iterator[Figure]:
    walls = [case(name) for name in ("plain", "layered", "lrfd-si")]
    cracked = [changed(wall, {"search.crack_depth": "auto"}) for wall in walls]
    for what, group in (("Reference walls", walls), ("The same with an automatic crack", cracked)):
        worst = max(max(_differences(wall, 200)) for wall in group)
        yield Figure(f"{what}, worst sample", worst, "%", at_most=1)

    random = np.concatenate([_differences(random_wall(seed), 25) for seed in range(RANDOM_WALLS)])
    yield Figure("Random walls, samples compared", len(random))
    yield Figure("Random walls, samples more than 1% off", int((random > 1).sum()))
    yield Figure("Random walls, worst sample", random.max(), "%")


def _differences(wall: Wall, count: int) -> list[float]:
    """In percent. The first 20 are left out, since some of them lend their minima to the rest."""
    result = reliability(wall, samples=20 + count)
    full = {index: analyze(result.sample(index), result.scenario).fos for index in range(20, 20 + count)}
    return [100 * abs(result.fos[index] / fos - 1) for index, fos in full.items() if fos]
