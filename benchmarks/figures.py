"""A measured figure and its target."""

import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    what: str
    value: float
    unit: str = ""
    at_most: float | None = None
    at_least: float | None = None

    @property
    def is_met(self) -> bool:
        return (self.at_most is None or self.value <= self.at_most) and (
            self.at_least is None or self.value >= self.at_least
        )

    def row(self) -> str:
        limits = {"at most": self.at_most, "at least": self.at_least}
        target = ", ".join(f"{words} {self._shown(at)}" for words, at in limits.items() if at is not None)
        verdict = ("met" if self.is_met else "**missed**") if target else ""
        return f"| {self.what} | {self._shown(self.value)} | {target} | {verdict} |"

    def _shown(self, value: float) -> str:
        digits = f"{float(f'{value:.3g}'):,.6f}".rstrip("0").rstrip(".")
        return ("0" if digits == "-0" else digits) + ("" if self.unit in ("", "%") else " ") + self.unit


def as_table(figures: list[Figure]) -> str:
    return "\n".join(["| | Measured | Target | |", "| --- | --- | --- | --- |", *map(Figure.row, figures)])


def seconds(work: Callable[[], object], runs: int) -> float:
    """The median time by the clock, after one run that is not counted."""
    times = []
    for _ in range(runs + 1):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return statistics.median(times[1:])
