"""Confirming a table's lower bounds, and finding their certificates.

``python -m`` on this module checks every stored bound. Given a number of steps, it first proves
each cell anew with that many, and stores the bound and its certificate if they are no worse.
"""

import math
import sys
from collections.abc import Iterator, Mapping
from dataclasses import replace

from wdmlib.budget import Budget
from wdmlib.grooming.bounds import formula_bounds, strongest
from wdmlib.grooming.search.prove import prove
from wdmlib.records.closure import closed, implied_bounds
from wdmlib.records.table import STORED, Cell, Record, read_table, write_table


def unproved(table: Mapping[Cell, Record], steps: float = math.inf) -> Iterator[Cell]:
    """Yield the cells whose bound is not confirmed. One with no certificate gets ``steps``.

    >>> stored = read_table()[12, 10]
    >>> list(unproved({(12, 10): stored}, steps=0))
    []
    >>> list(unproved({(12, 10): stored._replace(certificate={})}, steps=0))
    [(12, 10)]
    """
    known = {cell: record.proved_bound for cell, record in table.items()}
    # Bounds carry over to smaller ratios and to more nodes.
    for cell in sorted(table, key=lambda cell: (-cell[0], cell[1])):
        record = table[cell]
        if known[cell] < record.lower_bound:
            known[cell] = max(known[cell], record.grooming().derive_bound(Budget(steps=steps)))
        if known[cell] < record.lower_bound:
            yield cell
        for target, bound in implied_bounds(record._replace(lower_bound=known[cell]), table):
            known[target] = max(known[target], bound)


def proved_anew(record: Record, steps: float) -> Record:
    """Return the record with the bound that ``steps`` prove from nothing, if that is no lower."""
    design, formula = record.grooming(), strongest(formula_bounds(*record.cell))
    if formula.value >= record.cost:
        return record.with_bound(formula)
    demands = list(design.demands())
    bound, wavelengths = prove(record.ratio, demands, formula, record.cost, Budget(steps=steps))
    if wavelengths:
        found = replace(design, wavelengths=wavelengths, method="type search")
        record = Record.of(found.check(), record.effort)
    return record.with_bound(bound) if bound.value >= record.lower_bound else record


if __name__ == "__main__":
    if sys.argv[1:]:
        anew = {cell: proved_anew(old, float(sys.argv[1])) for cell, old in read_table().items()}
        write_table(closed(anew).values(), STORED)
    if failed := list(unproved(read_table(), steps=0)):
        sys.exit(f"these bounds are NOT confirmed: {failed}")
    print("every bound in the table of records is confirmed")
