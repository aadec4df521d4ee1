"""The time and memory of a snailxl command, run as a user would."""

import statistics
import subprocess
import sys
import threading
import time
from contextlib import suppress
from typing import NamedTuple

import psutil


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def command(*arguments: object, runs: int, statuses: tuple[int, ...] = (0,)) -> Cost:
    """The median time of these runs, and their greatest memory."""
    costs = [_once([*map(str, arguments)], statuses) for _ in range(runs)]
    times, sizes, outputs = zip(*costs, strict=True)
    return Cost(statistics.median(times), max(sizes), outputs[-1])


def _once(arguments: list[str], statuses: tuple[int, ...]) -> Cost:
    sizes, finished = [0], threading.Event()
    started = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, "-m", "snailxl", *arguments], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    )
    watcher = threading.Thread(target=_watch, args=(psutil.Process(process.pid), sizes, finished))
    watcher.start()
    try:
        output, errors = (text.decode(errors="replace") for text in process.communicate())
        elapsed = time.perf_counter() - started
    finally:
        finished.set()
        watcher.join()
    # A crash exits with 1 too, as a failed check does.
    if process.returncode not in statuses or "Traceback" in errors:
        raise RuntimeError(
            f"snailxl {' '.join(arguments)} ended with {process.returncode}:\n{output}{errors}"
        )
    return Cost(elapsed, max(sizes) / 1e6, output)


def _watch(process: psutil.Process, sizes: list[int], finished: threading.Event) -> None:
    """Sample the resident memory of the process and its children together."""
    family = [process]
    while not finished.wait(0.02):
        with suppress(psutil.Error):
            # Listing children is slow enough to disturb the timing, so it is done less often.
            if len(sizes) % 10 == 0:
                sizes.append(0)
                family = [process, *process.children(recursive=True)]
            sizes.append(sum(each.memory_info().rss for each in family if each.is_running()))
