"""Lower bounds for uneven traffic, from prices.

Give each request a price. If no wavelength can collect more than its number of ADMs, then no
grooming costs less than the price of all requests. Theorem 3 is the case of one price, 1/ρ_max.
Here a linear programme chooses the prices, and ``certificate`` checks them.
"""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from math import ceil, inf

import numpy as np

from wdmlib.budget import Budget
from wdmlib.errors import NotKnown
from wdmlib.grooming.bounds import Bound, fewest_nodes, pairs
from wdmlib.grooming.bounds.traffic import degrees
from wdmlib.grooming.model import Demand
from wdmlib.grooming.search.kernels.collect import carried
from wdmlib.solvers.highs import new_highs

#: Every set of nodes is tried, which limits their number.
MAX_NODES = 18
#: Prices are whole multiples of one ADM divided by this.
SCALE = 10**7
#: How many overpaid wavelengths each round adds to the programme.
CUTS = 60
MAX_ROWS = 5_000


def tariff_bound(ratio: int, demands: Sequence[Demand]) -> int:
    """Return a bound from prices that depend only on how many requests a pair has.

    A wavelength with k ADMs can charge a fee for each of its k(k − 1)/2 pairs and a fare for each
    of its C seats, k in all. A pair pays the least that any k would ask of it.

    >>> tariff_bound(4, [("a", "b", 4), ("b", "c", 1), ("c", "d", 1), ("d", "e", 1)])
    5
    """
    return best_tariffs(ratio, demands, Budget()).value


def price_bound(ratio: int, demands: Sequence[Demand], budget: Budget | None = None) -> int:
    """Return a bound from a price for each pair, tried on every set of nodes.

    An ADM at a node has a price too, and is collected at least ⌈degree/C⌉ times.

    >>> price_bound(4, [("a", "b", 4), ("b", "c", 1), ("c", "d", 1), ("d", "e", 1)])
    6
    """
    return best_prices(ratio, demands, budget or Budget()).value


def best_tariffs(ratio: int, demands: Sequence[Demand], budget: Budget) -> Bound:
    """Return the bound of :func:`tariff_bound` with its certificate."""
    ratio = min(ratio, sum(count for *_, count in demands))
    requests: Counter[int] = Counter()  # by how many of their pair fit on one wavelength
    for *_, count in demands:
        requests[min(count, ratio)] += count
    sizes = range(2, min(len(degrees(demands)), fewest_nodes(ratio)) + 1)
    if len(sizes) * len(requests) > MAX_ROWS:
        raise NotKnown("there are too many tariffs to choose")
    highs = new_highs()
    for _ in sizes:  # how much of the k comes from fees
        highs.addCol(0, 0, 1, 0, [], [])
    for price, (count, number) in enumerate(requests.items(), start=len(sizes)):
        highs.addCol(-number, 0, 2, 0, [], [])
        for share, k in enumerate(sizes):
            fee, fares = k / pairs(k), count * k / ratio
            highs.addRow(-inf, fares, 2, [share, price], [fares - fee, count])
    highs.run()
    budget.spend(10 * len(sizes) * len(requests))
    shares = _whole(highs.getSolution().col_value[: len(sizes)]).clip(max=SCALE).tolist()

    def least_price(count: int) -> Fraction:
        return min(
            Fraction(k * s, pairs(k) * count) + Fraction(k * (SCALE - s), ratio)
            for k, s in zip(sizes, shares)
        )

    bound = ceil(sum(number * least_price(count) for count, number in requests.items()) / SCALE)
    certificate = {"kind": "tariffs", "bound": bound, "whole": SCALE, "shares": shares}
    return Bound(bound, "tariffs", certificate)


def best_prices(ratio: int, demands: Sequence[Demand], budget: Budget) -> Bound:
    """Return the bound of :func:`price_bound` with its certificate."""
    degree = degrees(demands)
    if len(degree) > MAX_NODES:
        raise NotKnown(f"the price bound is limited to {MAX_NODES} nodes")
    ratio = min(ratio, degree.total() // 2)
    place = {node: index for index, node in enumerate(degree)}
    pair_ends = np.array([(place[u], place[v]) for u, v, _ in demands])
    masks, sets = (1 << pair_ends).sum(axis=1), np.arange(1 << len(degree))
    counts = np.array([count for *_, count in demands])
    amounts = np.append(counts, [-(-ends // ratio) for ends in degree.values()])
    sizes = np.maximum(1, np.bitwise_count(sets)).astype(np.int64)

    highs = new_highs(presolve="off")
    for amount, most in zip(amounts, [*2 / np.minimum(ratio, counts), *[1] * len(degree)]):
        highs.addCol(-amount, 0, most, 0, [], [])
    best = Bound(0, "prices")
    while not budget.exhausted:
        highs.run()
        prices = _whole(highs.getSolution().col_value)
        fares, rents = prices[: len(masks)], prices[len(masks) :]
        order = np.argsort(-fares, kind="stable")
        collected = carried(sets, pair_ends, counts, fares, ratio) + _subset_sums(rents)
        rate = collected / sizes
        richest = np.argsort(-rate, kind="stable")[:CUTS].tolist()
        top = Fraction(max(1, int(collected[richest[0]])), int(sizes[richest[0]]))
        if (bound := ceil(int(amounts @ prices) / top)) > best.value:
            lists = {"request_prices": fares.tolist(), "node_prices": rents.tolist()}
            best = Bound(bound, "prices", {"kind": "prices", "bound": bound, **lists})
        if best.value >= -highs.getObjectiveValue() - 1e-3 or top <= SCALE * (1 + 1e-5):
            break
        for nodes in (nodes for nodes in richest if rate[nodes] > SCALE):
            offered = counts[order] * (nodes & masks[order] == masks[order])
            row = np.append(0 * counts, nodes >> np.arange(len(degree)) & 1)
            row[order] = np.diff(np.minimum(ratio, np.cumsum(offered)), prepend=0)
            used = np.flatnonzero(row)
            highs.addRow(-inf, sizes[nodes], len(used), used, row[used])
        budget.spend(100_000 + 5 * len(sizes))
    return best


def _whole(values: Sequence[float]) -> np.ndarray:
    return np.rint(SCALE * np.maximum(0, values)).astype(np.int64)


def _subset_sums(values: np.ndarray) -> np.ndarray:
    """Return the sum over each set of the values, in the order of the sets' bit masks."""
    return reduce(lambda sums, value: np.append(sums, sums + value), values, np.zeros(1, np.int64))
