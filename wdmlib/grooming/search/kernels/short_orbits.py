"""Choosing the base wavelengths that part of a group leaves in place.

Such a wavelength has fewer images than the group has elements. The choice is a random walk, which
adds and drops them until the bound allows ordinary base wavelengths to carry the other pairs.
A *row* is an orbit of pairs. Sets of nodes, and sets of the group's elements, are bits of a word.
"""

from typing import NamedTuple

import numpy as np

from wdmlib.grooming.search.kernels.dice import LUCK, high, low, roll
from wdmlib.solvers.jit import helper, kernel

#: The walk drops a wavelength once in this many steps, and tries a hole once in so many.
DROP, HOLE = 40, 4
#: Allows for rounding in sums of prices.
TOLERANCE = 1e-6


class Orbits(NamedTuple):
    """What a group does to the nodes and their pairs."""

    order: int  # the group's elements
    orbit: np.ndarray  # [node] its orbit
    length: np.ndarray  # [orbit] its nodes
    row: np.ndarray  # [node, node] the pair's row
    pair: np.ndarray  # [row] one of its pairs
    size: np.ndarray  # [row] its pairs
    keepers: np.ndarray  # [node, node] the elements that leave the pair in place
    members: np.ndarray  # [subgroup] its elements
    cosets: np.ndarray  # [subgroup] its index: the images of a wavelength that it leaves in place
    reach: np.ndarray  # [subgroup, node] the nodes to which it moves the node


class Costs(NamedTuple):
    """Lower bounds on what is left to pay, and the cost of filling a hole."""

    ratio: int
    widest: int  # the most nodes on a wavelength
    by_pairs: np.ndarray  # [m] the fewest ADMs for m requests
    by_degree: np.ndarray  # [price list, d] the least price of a node with d requests
    holes: np.ndarray  # [n] the ADMs of a grooming of all pairs of n nodes


class Choice(NamedTuple):
    """Base wavelengths, each numbered by one of its rows."""

    host: np.ndarray  # [row] its base wavelength, or −1
    pair: np.ndarray  # [row] a pair of it that is on the base wavelength
    subgroup: np.ndarray  # [wavelength] what leaves it in place
    cost: np.ndarray  # [wavelength] the ADMs of all its images


@helper
def _still_to_pay(orbits: Orbits, costs: Costs, tips: np.ndarray, copies: int) -> float:
    """Bound the cost of ``tips[orbit]`` ends of requests, if each wavelength has ``copies``."""
    most = float(costs.by_pairs[tips.sum() // (2 * copies)])
    for prices in costs.by_degree:
        total = 0.0
        for orbit in range(len(tips)):
            share = max(copies, orbits.length[orbit])
            total += prices[tips[orbit] // share] * share / copies
        most = max(most, total)
    return most if copies == 1 else copies * np.ceil(most - TOLERANCE)


@kernel
def choose_short_orbits(
    orbits: Orbits, costs: Costs, choice: Choice, goal: int, steps: int, heat: float, seed: int
) -> bool:
    """Walk from an empty ``choice``. Return whether it now leaves hope of ``goal`` ADMs."""
    order, orbit, _, row, pair, size, keepers, members, index, reach = orbits
    host, nodes, word = choice.host, len(orbit), roll(roll(np.uint64(seed)))
    tips = orbits.length * (nodes - 1)
    inside, spent = np.zeros(nodes, np.int64), 0
    taken, used = np.zeros(len(size), np.int64), np.zeros(len(size), np.int64)
    awkward = 0  # free rows that are too short for an ordinary wavelength
    for r in range(len(size)):
        awkward += size[r] < order

    def settle(r: int, wavelength: int) -> int:
        """Give a row to a wavelength, or free it. Return the change in awkward rows."""
        sign = 1 if wavelength < 0 else -1
        host[r] = wavelength
        tips[orbit[pair[r, 0]]] += sign * size[r]
        tips[orbit[pair[r, 1]]] += sign * size[r]
        return sign * (size[r] < order)

    changed, bound = True, _still_to_pay(orbits, costs, tips, 1)
    for step in range(1, steps):
        word = roll(word)
        may_stop = changed and awkward == 0 and (high(word, 2) > 0 or tips.sum() == 0)
        if may_stop and spent + _still_to_pay(orbits, costs, tips, order) <= goal:
            return True
        changed, first = False, low(word, len(size))
        word = roll(word)
        if high(word, DROP) == 0:
            for _ in range(len(size)):
                first = first if host[first] == first else (first + 1) % len(size)
            if host[first] == first:
                for r in range(len(size)):
                    if host[r] == first:
                        awkward += settle(r, -1)
                spent -= choice.cost[first]
                bound = spent + _still_to_pay(orbits, costs, tips, 1)
            changed = True
            continue
        while awkward and (host[first] >= 0 or size[first] == order):
            first = (first + 1) % len(size)
        u, v, group = pair[first, 0], pair[first, 1], low(word, len(members))
        if host[first] >= 0:
            continue
        while keepers[u, v] & ~members[group]:
            group = (group + 1) % len(members)

        # The nodes: whole orbits of the subgroup, up to a random number.
        word = roll(word)
        hole = high(word, HOLE) == 0
        room = 2 + low(word, len(costs.holes) - 2) if hole else costs.widest - low(word, 3)
        count, chosen = 0, 0
        for attempt in range(4 * room):
            word = roll(word)
            node = u if attempt == 0 else v if attempt == 1 else high(word, nodes)
            if not chosen >> node & 1:
                more = count
                for other in range(nodes):
                    if reach[group, node] >> other & 1:
                        inside[more], more = other, more + 1
                if more <= room or attempt < 2:
                    count, chosen = more, chosen | reach[group, node]
            if count >= room and attempt:
                break
        if count > (len(costs.holes) - 1 if hole else costs.widest):
            continue

        # The pairs: u–v, then all that fit, from a random place.
        load, rows, touched, start = 0, 0, 0, low(word, count * count)
        for place in range(-1, count * count):
            x, y = u, v
            if place >= 0:
                x, y = inside[(start + place) // count % count], inside[(start + place) % count]
            r = row[x, y]
            if x == y or host[r] >= 0 or used[r] == step or keepers[x, y] & ~members[group]:
                continue
            if hole or load + size[r] // index[group] <= costs.ratio:
                load += size[r] // index[group]
                touched |= reach[group, x] | reach[group, y]
                taken[rows], used[r], rows = r, step, rows + 1
                choice.pair[r, 0], choice.pair[r, 1] = x, y
        if used[first] != step or (hole and 2 * load != count * (count - 1)):
            continue
        adms = 0
        for place in range(count):
            adms += touched >> inside[place] & 1
        cost = index[group] * (costs.holes[count] if load > costs.ratio else adms)

        for place in range(rows):
            awkward += settle(taken[place], first)
        after = spent + cost + _still_to_pay(orbits, costs, tips, 1)
        word = roll(word)
        changed = after <= min(goal, bound + heat * LUCK[low(word, len(LUCK))]) + TOLERANCE
        if changed:
            spent, bound = spent + cost, after
            choice.subgroup[first], choice.cost[first] = group, cost
        else:
            for place in range(rows):
                awkward += settle(taken[place], -1)
    return False
