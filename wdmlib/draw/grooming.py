"""Figures of groomings: one ring a wavelength, with a shaded node for each ADM."""

from collections.abc import Hashable, Mapping, Sequence
from itertools import combinations

import networkx as nx
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from wdmlib.blocks.model import Block
from wdmlib.design import counted
from wdmlib.draw.graphs import draw_edges, draw_nodes
from wdmlib.draw.rings import Ring, draw_chords, draw_ring, ring_positions
from wdmlib.draw.style import FONT, panels
from wdmlib.explore.grooming import LEVELS, wheel
from wdmlib.grooming.model import Grooming, Wavelength, ends
from wdmlib.palette import BLUE, GREY, INK, PALE, SHADE, colour

#: Characters that fit in a node's disc.
LONGEST_LABEL = 3
#: Discs that fit round a ring as wide as the figure.
LABELS_ACROSS = 48


def draw_wavelength(
    ring: Ring, wavelength: Wavelength, ax: Axes, color: str = BLUE, labels: bool = True
) -> None:
    """Draw a wavelength's requests as chords, and shade the nodes that need an ADM."""
    adms = ends(wavelength)
    draw_ring(ring, ax, marked=adms, labels=labels)
    if not labels:  # the usual shade is too pale for a dot
        draw_nodes([n for n in ring if n in adms], ring_positions(ring), ax, False, fill=color)
    draw_chords(ring, wavelength, ax, color=color, linewidth=2 if len(wavelength) < 12 else 1.2)


def _labels_fit(ring: Sequence[Hashable], columns: int) -> bool:
    short = all(len(str(node)) <= LONGEST_LABEL for node in ring)
    return short and len(ring) * max(columns, 2) <= LABELS_ACROSS


def wavelength_panels(
    grooming: Grooming, columns: int = 3, most: int = 24, labels: bool | None = None
) -> Figure:
    """Return one panel for each wavelength, or for the first ``most`` of them.

    Nodes go clockwise from the top. By default they carry their names if those fit.

    >>> len(wavelength_panels(Grooming(1, "abc", [["ab"], ["bc"], ["ca"]])).axes)
    3
    """
    ring, shown = grooming.nodes, grooming.wavelengths[:most] or ((),)
    titles = [f"{counted(len(w), 'request')}\n{counted(len(ends(w)), 'ADM')}" for w in shown]
    columns = min(columns, len(shown))
    figure, axes = panels(
        [t.replace("\n", ", ") for t in titles] if columns < 4 else titles, columns
    )
    named = _labels_fit(ring, columns) if labels is None else labels
    for index, (ax, wavelength) in enumerate(zip(axes, shown)):
        draw_wavelength(ring, wavelength, ax, colour(index), named)
    if len(grooming.wavelengths) > most:
        note = f"the first {most:,} of {len(grooming.wavelengths):,} wavelengths"
        figure.supxlabel(note, fontsize=FONT, color=INK)
    return figure


def part_panels(nodes: int, parts: Mapping[str, Wavelength], columns: int = 3) -> Figure:
    """Return a ring for each set of requests, under its title."""
    figure, axes = panels(list(parts), columns)
    for index, (ax, part) in enumerate(zip(axes, parts.values())):
        draw_wavelength(range(nodes), part, ax, colour(index), _labels_fit(range(nodes), columns))
    return figure


def shape_panels(shapes: Mapping[str, Wavelength], hub: int = 5) -> Figure:
    """Return wavelengths without their ring: each node shows its degree, and idle pairs are dashed.

    Nodes of degree ``hub`` or more are shaded.
    """
    figure, axes = panels(list(shapes))
    for ax, requests in zip(axes, shapes.values()):
        graph = nx.Graph(list(requests))
        places = ring_positions(sorted(graph))
        draw_edges(nx.complement(graph).edges, places, ax, color=GREY, linewidth=1, linestyle="--")
        draw_edges(graph.edges, places, ax)
        for node, degree in graph.degree:
            fill = SHADE if degree >= hub else "white"
            draw_nodes([degree], {degree: places[node]}, ax, fill=fill)
        ax.set(xlim=(-1.25, 1.25), ylim=(-1.25, 1.25))
    return figure


def wheel_panels(points: int, triples: Mapping[str, Block]) -> Figure:
    """Return Bose's wheel of columns and levels for each triple, under its title."""
    places = wheel(points)
    figure, axes = panels(list(triples))
    for ax, triple in zip(axes, triples.values()):
        for radius in LEVELS:
            ax.add_patch(Circle((0, 0), radius, fill=False, color=PALE))
        spokes = [(p, p + 2) for p in range(0, points, 3)]
        draw_edges(spokes, places, ax, color=PALE, linewidth=1, zorder=1)
        draw_edges(combinations(triple, 2), places, ax)
        draw_nodes(places, places, ax, labels=False)
        draw_nodes(triple, places, ax, fill=SHADE)
        ax.set(xlim=(-1.2, 1.2), ylim=(-1.2, 1.2))
    return figure
