"""Times two jobs side by side, and prints their ratio."""

import subprocess
import sys
import time
from collections.abc import Callable
from statistics import median

SYMGRAD = (sys.executable, "-m", "symgrad")
Job = Callable[[], object]


def process(*words: str) -> Job:
    return lambda: subprocess.run(words, check=True, capture_output=True)


def seconds(job: Job) -> float:
    start = time.perf_counter()
    job()
    return time.perf_counter() - start


def side_by_side(job: Job, beside: Job, rounds: int) -> tuple[float, float]:
    """The median times. The jobs take turns, after one turn that warms the caches."""
    times = [(seconds(job), seconds(beside)) for _ in range(rounds + 1)][1:]
    return median(pair[0] for pair in times), median(pair[1] for pair in times)


def report(work: str, times: tuple[float, float], most: float) -> None:
    ratio = times[0] / times[1]
    verdict = "met" if ratio <= most else "MISSED"
    print(f"{work}: {times[0]:.4f} s beside {times[1]:.4f} s, {ratio:.3f}× (at most {most:g}×: {verdict})")
