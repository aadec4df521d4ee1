"""`check` and `build`, as processes."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.figures import Figure
from benchmarks.processes import command
from tests.support.walls import CASES


def run(folder: Path) -> Iterator[Figure]:
    wall = CASES / "layered.toml"
    # This wall fails a check, so the status is 1.
    check = command("check", wall, runs=7, statuses=(1,))
    yield Figure("`check`", check.seconds, "s", at_most=1.5)
    yield Figure("`check`, memory", check.megabytes, "MB", at_most=300)
    build = command("build", wall, "-o", folder / "wall.xlsx", "--force", runs=5)
    yield Figure("`build`", build.seconds, "s", at_most=4)
    yield Figure("`build`, memory", build.megabytes, "MB", at_most=300)
