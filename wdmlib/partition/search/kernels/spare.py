"""The shortest way back by length, which is a chain's spare fibre."""

from typing import NamedTuple

import numpy as np

from wdmlib.partition.search.kernels.walks import Walks, mark
from wdmlib.solvers.jit import helper, lean_kernel


class Ruler(NamedTuple):
    """The ``lengths`` of the links of ``Walks``, and scratch space by node."""

    lengths: np.ndarray
    gone: np.ndarray
    queued: np.ndarray


@helper
def distance(w: Walks, ruler: Ruler, source: int, target: int, direct: bool) -> float:
    """Return the length of the shortest way between two taken nodes, and fill ``parent``.

    It runs through free nodes. The link between the two counts only with ``direct``.
    """
    gone, size = ruler.gone, len(w.taken)
    for v in range(size):
        gone[v] = np.inf
    gone[source], w.queue[0], head, waiting = 0.0, source, 0, 1
    while waiting:
        u = w.queue[head]
        head, waiting, ruler.queued[u] = (head + 1) % size, waiting - 1, 0
        for k in range(w.link_start[u], w.link_start[u + 1]):
            v, through = w.links[k], gone[u] + ruler.lengths[k]
            allowed = (direct or u != source) if v == target else not w.taken[v]
            if allowed and through < gone[v] and through < gone[target]:
                gone[v], w.parent[v] = through, u
                if v != target and not ruler.queued[v]:
                    w.queue[(head + waiting) % size], ruler.queued[v] = v, 1
                    waiting += 1
    return gone[target]


@helper
def spare_from(w: Walks, ruler: Ruler, mate: np.ndarray, first: int) -> float:
    """Return the spare fibre of the open chain that begins with the free end ``first``."""
    home, tip, spare = w.at[first], w.at[first], 0.0
    direct = mate[first ^ 1] >= 0 or w.hop_start[first + 1] - w.hop_start[first] > 1
    for value in range(1, -1, -1):
        w.taken[home], end = value, first
        while end >= 0:
            mark(w, end, value)
            tip, end = w.at[end ^ 1], mate[end ^ 1]
        if value:
            spare = distance(w, ruler, tip, home, direct)
    return spare


@lean_kernel
def shortest_way(w: Walks, ruler: Ruler, source: int, target: int, direct: bool) -> float:
    """Run ``distance`` for a caller in Python, who has marked the ``taken`` nodes."""
    return distance(w, ruler, source, target, direct)
