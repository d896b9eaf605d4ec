"""Measuring a call, and recording a report for the book's performance page."""

import json
import math
import os
import platform
import resource
import sys
import time
import timeit
import tracemalloc
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from wdmlib.atomic import write_atomically
from wdmlib.book.display import markdown_table

REPORTS = Path(__file__).parent / "results"
#: For ``python -c``: the ``wdm`` command, with no solver to import.
WITHOUT_SOLVERS = """
import runpy, sys
sys.modules.update(dict.fromkeys(["ortools", "highspy", "pysat"]))
runpy.run_module("wdmlib", run_name="__main__")
"""


class Measured(NamedTuple):
    value: Any
    seconds: float
    megabytes: float


class Target(NamedTuple):
    """A goal, what was measured against it, and whether it is met."""

    goal: str
    measured: str
    met: bool


def timed(function: Callable[..., Any], *arguments: Any) -> Measured:
    """Time a call in this process. The memory is the process's peak so far."""
    start = time.perf_counter()
    value = function(*arguments)
    return Measured(value, time.perf_counter() - start, peak_megabytes())


def peak_megabytes() -> float:
    status = Path("/proc/self/status")
    if status.exists():  # Linux's ru_maxrss would include the peak of the parent process
        return int(status.read_text().split("VmHWM:")[1].split()[0]) / 1e3
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e3)


def isolated(function: Callable[..., Any], *arguments: Any) -> Measured:
    """Time a top-level function in a fresh process, so that the peak memory is its own."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(timed, function, *arguments).result()


def costs_of(calls: Sequence[Callable[[], Any]]) -> list[tuple[float, float]]:
    """Return each quick call's seconds, and the most megabytes that it allocates.

    The machine's speed drifts, which would look like growth. So the calls take turns, each
    repeated to last at least 0.2 s, and the median of five rounds counts.
    """
    timers = [(call, math.ceil(0.2 / timeit.timeit(call, number=1))) for call in calls]
    rounds = [[timeit.timeit(call, number=k) / k for call, k in timers] for _ in range(5)]
    return [(round(median(times), 4), _allocated(call)) for call, *times in zip(calls, *rounds)]


def _allocated(call: Callable[[], Any]) -> float:
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return round(peak / 1e6, 2)


def machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    processor = names[0] if names else platform.machine()
    return f"{os.cpu_count()} cores of {processor}, Python {platform.python_version()}"


def record(
    name: str,
    *,
    title: str,
    method: str,
    header: Sequence[str],
    rows: Sequence[Sequence[Any]],
    targets: Sequence[Target],
) -> None:
    """Print a report and save it. ``method`` says in Markdown how the rows were measured."""
    report: dict[str, Any] = {
        "title": title,
        "method": method,
        "machine": machine(),
        "header": header,
    }
    report |= {"rows": rows, "targets": [target._asdict() for target in targets]}
    REPORTS.mkdir(exist_ok=True)
    write_atomically(REPORTS / f"{name}.json", json.dumps(report, indent=1) + "\n")
    print(title, markdown_table(header, rows), sep="\n")
    for target in targets:
        print(f"{'met' if target.met else 'MISSED'}: {target.goal}: {target.measured}")
