"""The symmetries to try: a small group, and its orbits on the nodes."""

from functools import cache
from typing import NamedTuple

import numpy as np

from wdmlib.blocks.symmetry import Subgroup, action, small_groups, subgroups
from wdmlib.grooming.search.kernels.short_orbits import Orbits

#: A set of nodes must fit in a word.
MAX_NODES = 64
#: A random symmetry has at most this many orbits that are shorter than its group.
SHORT_ORBITS = 8


@cache
def _subgroups(order: int, name: str) -> list[Subgroup]:
    return subgroups(small_groups(order)[name])


class Symmetry(NamedTuple):
    """One of the ``small_groups``, with an orbit of nodes for each of the ``stabilisers``.

    Those are places in its list of ``subgroups``: 0 makes a full orbit, and −1 a fixed node.

    >>> Symmetry(3, "Z3", stabilisers=(0, -1)).moves().tolist()
    [[0, 1, 2, 3], [1, 2, 0, 3], [2, 0, 1, 3]]
    """

    order: int
    name: str
    stabilisers: tuple[int, ...]

    @property
    def subgroups(self) -> list[Subgroup]:
        """The group's subgroups, from the trivial one to itself."""
        return _subgroups(self.order, self.name)

    def moves(self) -> np.ndarray:
        """Return the image of each node under each element."""
        stabilisers = [self.subgroups[place] for place in self.stabilisers]
        return action(small_groups(self.order)[self.name], stabilisers)

    def orbits(self, first: int = 0) -> Orbits:
        """Return the orbits on nodes and pairs, and those of the subgroups from ``first`` on."""
        moves, groups = self.moves(), self.subgroups[first:]
        nodes = moves.shape[1]
        _, orbit, length = np.unique(moves.min(axis=0), return_inverse=True, return_counts=True)
        u, v = moves[:, :, None], moves[:, None, :]
        codes, upper = np.minimum(u, v) * nodes + np.maximum(u, v), np.triu_indices(nodes, 1)
        leaders, rows, size = np.unique(
            codes.min(axis=0)[upper], return_inverse=True, return_counts=True
        )
        row = np.zeros((nodes, nodes), dtype=np.int64)
        row[upper] = rows
        return Orbits(
            self.order,
            orbit,
            length,
            row + row.T,
            np.column_stack(np.divmod(leaders, nodes)),
            size,
            keepers=np.tensordot(1 << np.arange(self.order), codes == codes[0], axes=1),
            members=np.array([sum(1 << g for g in group) for group in groups]),
            cosets=np.array([self.order // len(group) for group in groups]),
            reach=np.array([np.bitwise_or.reduce(1 << moves[list(group)]) for group in groups]),
        )


def random_symmetry(nodes: int, least: int, most: int, rng: np.random.Generator) -> Symmetry:
    """Return a symmetry of an order between ``least`` and ``most``, that leaves few nodes still.

    Small groups and long orbits are the likeliest. Some such order must be at most ``nodes``.
    """
    while True:
        order = int(least * ((most + 1) / least) ** rng.random())
        name = str(rng.choice(list(small_groups(order))))
        lengths = np.array([order // len(group) for group in _subgroups(order, name)])
        weights = lengths ** rng.choice([1, 2, 4]) / np.bincount(lengths)[lengths]
        places: list[int] = []
        while left := nodes - lengths[places].sum():
            chances = weights * (lengths <= left)
            places.append(int(rng.choice(len(lengths), p=chances / chances.sum())))
        symmetry = Symmetry(order, name, tuple(sorted(places)))
        if np.count_nonzero(places) <= SHORT_ORBITS:
            still = (symmetry.moves()[1:] == np.arange(nodes)).sum(axis=1)
            if still.max(initial=0) <= nodes // 3 + 1:
                return symmetry
