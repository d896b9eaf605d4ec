"""Figures. Functions take a design and ``ax=``, and compute nothing about the problem."""

from wdmlib.draw.graphs import draw_graph, draw_route
from wdmlib.draw.rings import draw_arc, draw_chords, draw_ring, mark_cut
from wdmlib.draw.style import chart, panels
from wdmlib.palette import PALETTE, colour

__all__ = [
    "PALETTE",
    "chart",
    "colour",
    "draw_arc",
    "draw_chords",
    "draw_graph",
    "draw_ring",
    "draw_route",
    "mark_cut",
    "panels",
]
