"""How long ``wdm verify --strict`` takes to refuse the forgeries that are slowest to check."""

import subprocess
import sys
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import networkx as nx

from benchmarks.harness import Target, record, timed
from wdmlib import Budget, Design, protect, save
from wdmlib.grooming import Grooming
from wdmlib.grooming.certificate import Refused, check
from wdmlib.partition.model import Certificate
from wdmlib.records.table import read_table

SECONDS = 10


def wasteful(ratio: int, nodes: int, **certificate: Any) -> Grooming:
    """Return a grooming of all pairs that has a wavelength for each, with a forged bound."""
    wavelengths = [[pair] for pair in combinations(range(nodes), 2)]
    bound = certificate.setdefault("bound", 2 * len(wavelengths))
    return Grooming(ratio, range(nodes), wavelengths, lower_bound=bound, certificate=certificate)


def endless(ratio: int, nodes: int, largest: int, cases: int, **more: Any) -> Grooming:
    """Return a tree that splits again and again, and never strikes out a set."""
    split = {"requests": [1] * (nodes * (nodes - 1) // 2), "split": [[], 0, 0], **more}
    tree = [split | {"conditions": [1] * depth} for depth in range(cases)]
    roundings = [[0, 2, [0] + [1] * (nodes - 1)]]
    return wasteful(
        ratio, nodes, kind="branching", largest=largest, roundings=roundings, cases=tree
    )


def longest_degrees(ratio: int, nodes: int, bound: int) -> Grooming:
    """Return a case with rank prices, as dear as the checker will try."""
    case = {"degree_prices": [1] * nodes, "size_prices": [1] * ratio, "rank_prices": [1, 1]}
    while True:
        design = wasteful(ratio, nodes, kind="degrees", bound=bound, cases=[case])
        try:
            check(ratio, list(design.demands()), design.certificate)
        except Refused as reason:
            if "too many cases" not in str(reason):
                return design
        ratio -= 1


def forgeries() -> Iterator[tuple[str, Design]]:
    table = read_table()
    for cell in ((10, 16), (16, 24), (64, 48)):
        cost = table[cell].cost if cell in table else 6 * cell[1]
        yield f"`types`, on A{cell}", wasteful(*cell, kind="types", bound=cost)
    yield "`degrees`, on 100 nodes", longest_degrees(100, 100, bound=2_000)
    fares = {"request_prices": [1] * 153, "node_prices": [1] * 18}
    yield "`prices`, on 18 nodes", wasteful(100, 18, kind="prices", **fares)
    yield "`branching`, with 524,288 sets", endless(171, 19, 19, 1_000)
    yield "`branching`, with 1,891 pairs", endless(2, 62, 4, 500)
    yield "`branching`, with roundings", endless(66, 12, 12, 500, roundings=[[0, 1]] * 200)
    yield "`branching`, with twins", endless(2, 62, 2, 500, twins=[1, [list(range(62))]])
    yield "`branching`, 1,500 cases deep", endless(6, 4, 4, 1_500)
    yield "20 MB of padding", wasteful(4, 9, kind="types", padding=[0] * 10**7)

    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(10, 10))
    for stretch in (None, float("inf")):
        plan = protect(grid, list(grid.edges), budget=Budget(steps=0))
        # No chain profits, but the first link starts one that is followed all over the grid.
        prices = Certificate(1_000, (999, *[1_000] * (len(plan.lightpaths) - 1)), ())
        plan = replace(plan, lower_bound=plan.cost, certificate=prices)
        if stretch:
            plan = replace(plan, stretch=stretch, fixed_routes=plan.lightpaths)
        yield f"a ring partition of a grid, on {'free' if stretch else 'fixed'} routes", plan


def refuse(path: Path) -> None:
    command = [sys.executable, "-m", "wdmlib", "verify", "--strict", str(path)]
    run = subprocess.run(command, capture_output=True, text=True)
    if run.returncode != 1 or "was not re-derived" not in run.stdout or "Traceback" in run.stderr:
        raise AssertionError(run.stdout + run.stderr)


def main() -> None:
    rows: list[tuple[str, float]] = []
    with TemporaryDirectory() as folder:
        for name, design in forgeries():
            save(design, path := Path(folder) / "forged.json")
            rows.append((name, round(min(timed(refuse, path).seconds for _ in range(2)), 1)))
    slowest = max(seconds for _, seconds in rows)
    record(
        "forged_certificates",
        title="Refusing forged certificates",
        method="Each is built to keep its checker busy for as long as it can. The time is that "
        "of a whole `wdm verify --strict`, once the checker is compiled.",
        header=["forgery", "seconds"],
        rows=rows,
        targets=[
            Target(
                f"each refused within the {SECONDS} s that a true one may take",
                f"the slowest in {slowest} s",
                slowest <= SECONDS,
            )
        ],
    )


if __name__ == "__main__":
    main()
