"""How close the search comes to a brute force."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.figures import Figure
from snailxl import analyze
from tests.support.brute_force import brute_force
from tests.support.walls import random_wall

WALLS = 200


def run(folder: Path) -> Iterator[Figure]:
    refined, grid, above_toe = [], [], []
    for seed in range(WALLS):
        wall = random_wall(seed)
        found = analyze(wall, wall.scenarios[-1])
        lowest = brute_force(found, 200_000)
        refined.append(100 * (found.fos / lowest - 1))
        grid.append(100 * (found.grid_fos / lowest - 1))
        if found.above_toe:
            above_toe.append(100 * (found.above_toe.fos / brute_force(found, 50_000, above_toe=True) - 1))

    yield Figure("`fos` above the brute force, worst wall", max(refined), "%", at_most=0.5)
    yield Figure("`fos` above the brute force, mean", float(np.mean(refined)), "%")
    yield Figure("`grid_fos` above the brute force, worst wall", max(grid), "%")
    yield Figure("`grid_fos` above the brute force, mean", float(np.mean(grid)), "%")
    yield Figure("Slips above the toe, worst wall", max(above_toe), "%")
    yield Figure("Slips above the toe, walls more than 0.5% high", sum(each > 0.5 for each in above_toe))
