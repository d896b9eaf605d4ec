"""The benchmarks' reports, as the performance page shows them."""

import json
import re
import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from wdmlib.book.display import markdown_table, say
from wdmlib.draw.style import WIDTH, chart, style_chart
from wdmlib.palette import BLUE, GREY, INK, PALETTE, colour

Report = dict[str, Any]


def read_reports() -> dict[str, Report]:
    """Return each report that ``make bench`` saved, by name."""
    paths = sorted((Path(__file__).parent / "results").glob("*.json"))
    return {path.stem: json.loads(path.read_text(encoding="utf-8")) for path in paths}


def show_report(report: Report) -> None:
    """Show a report's targets, with its method and measurements folded."""
    verdict = {True: "met", False: "**missed**"}
    targets = (f"- {t['goal']}: {t['measured']} ({verdict[t['met']]})" for t in report["targets"])
    details = f"{report['method']}\n\n{markdown_table(report['header'], report['rows'])}"
    fold = f"<details><summary>Method and measurements</summary>\n\n{details}\n\n</details>"
    say("\n\n".join([f"**{report['title']}**", "\n".join(targets), fold]))


def _leads(report: Report) -> Iterator[tuple[str, float, float]]:
    """Yield each target that asks to beat a peer by a factor: its name, the goal, the result."""
    for target in report["targets"]:
        goal = re.search(r"(\d+) times (?:faster|sooner) than (.*)", target["goal"])
        if goal and (measured := re.search(r"([\d.]+) times", target["measured"])):
            yield (
                f"{report['title'].partition(':')[0]}\nagainst {goal[2]}",
                float(goal[1]),
                float(measured[1]),
            )


def lead_chart(reports: Sequence[Report]) -> Figure:
    """Return a bar for each race against a peer, with a tick at its target."""
    names, goals, results = zip(*(lead for report in reports for lead in _leads(report)))
    figure, ax = chart("times sooner than the peer", "", height=0.7 + 0.6 * len(names))
    rows = range(len(names))
    bars = ax.barh(rows, results, color=BLUE, height=0.55, log=True)
    ax.bar_label(bars, [f"{result:g}" for result in results], padding=6)
    ax.plot(goals, rows, "|", color=INK, markersize=26, markeredgewidth=2)
    ax.set_yticks(rows, ["\n".join(map(_shortened, n.splitlines())) for n in names], fontsize=9)
    ax.set(xlim=(1, 3 * max(results)), ylim=(len(names) - 0.5, -0.5))
    return figure


def _shortened(text: str) -> str:
    return textwrap.shorten(text, 44, placeholder="…")


def growth_chart(rows: Sequence[Sequence[Any]]) -> Figure:
    """Return plots of rows (name, size, seconds, megabytes), with one line for each name."""
    figure = Figure(figsize=(WIDTH, 4.6), layout="constrained")
    for column, (ax, unit) in enumerate(zip(figure.subplots(1, 2), ("seconds", "MB")), start=2):
        style_chart(ax, "size", unit)
        for index, (name, group) in enumerate(groupby(rows, key=lambda row: row[0])):
            points = [(row[1], row[column]) for row in group]
            marker = "os^"[index // len(PALETTE) % 3]
            ax.loglog(*zip(*points), marker=marker, markersize=4, color=colour(index), label=name)
        x, y = min(row[1] for row in rows), min(row[column] for row in rows)
        ax.loglog([x, 10 * x], [y / 2, 5 * y], ":", color=GREY)
    handles, names = figure.axes[0].get_legend_handles_labels()
    figure.legend(handles, names, loc="outside lower center", ncols=3, frameon=False, fontsize=9)
    return figure
