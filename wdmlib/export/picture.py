"""A design as a picture: the network, then one small panel for each of its first parts."""

import io
import textwrap
import warnings
from collections.abc import Iterable, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.patches import Circle

from wdmlib.design import counted
from wdmlib.draw.style import settings_of, write_figure
from wdmlib.explore.canvas import SIZE, Canvas
from wdmlib.export.view import Stroke, View, ends_of
from wdmlib.network.model import Node
from wdmlib.palette import GREY, INK, PALE, RED, colour

MAX_PANELS = 24
#: The lines drawn in one panel. Past this many nodes, the small panels leave the network out.
MAX_STROKES, MAX_GROUND = 2_000, 1_100
#: Fonts to try, where installed, for letters that matplotlib's own lacks.
FALLBACK_FONTS = ("Noto Sans CJK SC", "Droid Sans Fallback", "Microsoft YaHei", "Arial Unicode MS")

_HEADING, _TITLE, _LINE = 0.45, 0.28, 0.18  # heights in inches


def to_svg(view: View[Any]) -> bytes:
    return _written(view, "svg")


def to_png(view: View[Any]) -> bytes:
    return _written(view, "png")


def picture(view: View[Any], width: float = 9, most: int = MAX_PANELS) -> Figure:
    """Return a figure, ``width`` inches wide, of a design and at ``most`` so many of its parts."""
    canvas, sizes = view.canvas(), view.sizes()
    shown = min(most, len(sizes))
    aspect = canvas.box[3] / canvas.box[2]
    columns = max(3, min(shown, int(width / (3 if canvas.circle and aspect < 0.9 else 2))))
    overview = 0 if shown and (canvas.circle or canvas.step) else min(aspect, 0.75) * width
    cell = aspect * width / columns
    note = textwrap.wrap(_note(view, canvas, sizes[:shown], len(sizes)), int(14 * width))
    height = _HEADING + overview + -(-shown // columns) * (cell + _TITLE) + _LINE * (len(note) + 1)
    figure = Figure(figsize=(width, height))

    def panel(left: float, top: float, across: float, down: float) -> Axes:
        return figure.add_axes(
            (left / width, 1 - (top + down) / height, across / width, down / height)
        )

    heading = repr(view.design)
    size = min(12, 115 * width / len(heading))
    figure.text(0.5, 1 - 0.3 / height, heading, ha="center", fontsize=size, color=INK)
    figure.text(0.5, 0.1 / height, "\n".join(note), ha="center", fontsize=9, color=INK)
    if overview:
        _draw_overview(view, canvas, panel(0, _HEADING, width, overview), overview)
    for index in range(shown):
        row, column = divmod(index, columns)
        top = _HEADING + overview + _TITLE + row * (cell + _TITLE)
        ax = panel(column * width / columns, top, width / columns, cell)
        title = f"{view.part} {index}: {counted(sizes[index], view.member)}"
        ax.set_title(title, fontsize=9, color=INK, pad=2)
        ends = _draw_part(canvas, view.strokes(index)[:MAX_STROKES], ax, colour(index))
        if not overview and not canvas.step:
            _draw_labels(canvas, ends, ax, cell, 8)
    return figure


def _note(view: View[Any], canvas: Canvas, shown: Sequence[int], parts: int) -> str:
    sentences = [canvas.caption, view.legend]
    if any(loss.route for loss in view.losses()):
        sentences.append("Dotted links carry lightpaths that are unprotected.")
    if len(shown) < parts:
        sentences.append(f"Only the first {len(shown)} of {counted(parts, view.part)} are drawn.")
    if max(shown, default=0) > MAX_STROKES:
        sentences.append(f"A panel has at most {MAX_STROKES:,} lines.")
    return " ".join(sentences)


def _draw_overview(view: View[Any], canvas: Canvas, ax: Axes, inches: float) -> None:
    _draw_ground(canvas, ax, dots=26)
    exposed = [line for link in view.exposed_links() for line in canvas.lines(link)]
    ax.add_collection(LineCollection(exposed, color=RED, linewidth=1.2, linestyle=":"))
    nodes = canvas.busiest_first(view.adms())
    _draw_labels(canvas, nodes, ax, inches, 10 if len(canvas.points) < 40 else 7)


def _draw_part(canvas: Canvas, strokes: Sequence[Stroke], ax: Axes, color: str) -> list[Node]:
    """Draw a part, and return the nodes at which its members end."""
    _draw_ground(canvas, ax, dots=6 if len(canvas.points) <= MAX_GROUND else 0)
    for dashed, style in ((False, "-"), (True, (0, (2, 1.2)))):
        lines = [line for s in strokes if s.dashed == dashed for line in canvas.lines(s.nodes)]
        ax.add_collection(LineCollection(lines, color=color, linewidth=1.8, linestyle=style))
    ends = ends_of(strokes)
    _draw_dots(canvas, ends, ax, s=26, c=color, edgecolors="white", zorder=3)
    return ends


def _draw_ground(canvas: Canvas, ax: Axes, dots: float) -> None:
    left, top, width, height = canvas.box
    ax.set(xlim=(left, left + width), ylim=(top + height, top), aspect="equal")
    ax.set_axis_off()
    if canvas.circle:
        ax.add_patch(Circle((SIZE / 2, SIZE / 2), SIZE / 2, fill=False, color=PALE, linewidth=1.5))
    if dots:
        dense = len(canvas.points) > 100
        lines = [line for link in canvas.links for line in canvas.lines(link)]
        style = {"color": PALE, "linewidth": 0.5 if dense else 1.5, "rasterized": dense}
        ax.add_collection(LineCollection(lines, zorder=1, **style))
        _draw_dots(
            canvas, canvas.points, ax, s=dots / 3 if dense else dots, c=GREY, rasterized=dense
        )


def _draw_dots(canvas: Canvas, nodes: Iterable[Node], ax: Axes, **style: Any) -> None:
    points = [canvas.points[node] for node in nodes]
    ax.scatter([x for x, _ in points], [y for _, y in points], linewidths=0.5, **style)


def _draw_labels(canvas: Canvas, nodes: Iterable[Node], ax: Axes, inches: float, size: int) -> None:
    """Name nodes in ``size`` points, in a panel that is so many ``inches`` high."""
    for text, x, y in canvas.labels(nodes, size / 72 / inches * canvas.box[3]).values():
        ax.text(x, y, text, fontsize=size, color=INK, ha="center", va="center", parse_math=False)


def _written(view: View[Any], format: str) -> bytes:
    installed = {font.name for font in fontManager.ttflist}
    fonts = ["DejaVu Sans", *(font for font in FALLBACK_FONTS if font in installed), "sans-serif"]
    settings: Any = {"svg.fonttype": "none", "font.family": fonts, "text.usetex": False}
    file = io.BytesIO()
    with settings_of(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        write_figure(picture(view), file, format)
    return file.getvalue()
