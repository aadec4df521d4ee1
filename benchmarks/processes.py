"""The time and memory of a snailxl command, run as a user would."""

import os
import statistics
import subprocess
import sys
import time
from contextlib import suppress
from typing import NamedTuple

import psutil

# An installed package has its bytecode, so the first run must be free to write it.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def command(*arguments: object, runs: int, statuses: tuple[int, ...] = (0,)) -> Cost:
    """The median time of these runs. The memory is from one more, since watching it slows the command."""
    line = [sys.executable, "-m", "snailxl", *map(str, arguments)]
    megabytes, times = _peak_memory(line), []
    for _ in range(runs):
        started = time.perf_counter()
        done = subprocess.run(line, capture_output=True, encoding="utf-8", errors="replace")
        times.append(time.perf_counter() - started)
        # A crash exits with 1 too, as a failed check does.
        if done.returncode not in statuses or "Traceback" in done.stderr:
            raise RuntimeError(f"{' '.join(line)} ended with {done.returncode}:\n{done.stdout}{done.stderr}")
    return Cost(statistics.median(times), megabytes, done.stdout)


def _peak_memory(line: list[str]) -> float:
    """In MB, of the process and its children together."""
    process, peak = psutil.Popen(line, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL), 0
    while process.poll() is None:
        with suppress(psutil.Error):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(each.memory_info().rss for each in family))
        time.sleep(0.02)
    return peak / 1e6
