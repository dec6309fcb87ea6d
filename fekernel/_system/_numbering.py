"""The order of the equations and the kind of solver, by the cost that each is predicted to have."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from fekernel._base._types import Indices, Mask
from fekernel.core.solve import elimination

SPARSE_FROM = 100  # equations
CHEAP = 100  # ns a row, of which 40 are fixed. No other order would repay a small model the import that finds it
WIDE = 150  # terms in a row of the factor, beyond which no skyline can compete


class Numbering(NamedTuple):
    """`panels` is None for a skyline. `cost` is the time of one factor, roughly in nanoseconds; `size`, its terms."""

    place: Indices
    panels: tuple[Indices, Indices, Indices] | None
    cost: float
    size: int


class Graph:
    """Which equations are coupled. Each has a node, and some are slips."""

    def __init__(self, rows: Indices, columns: Indices, nodes: Indices, is_slip: Mask) -> None:
        self.n, self.nodes, self.is_slip = nodes.size, nodes, is_slip
        self.rows, self.columns = rows, columns

    def best(self) -> Numbering:
        sparse_ones = [self._supernodal(self._slips_last(self._minimum_degree()))] if self.n >= SPARSE_FROM else []
        if sparse_ones and sparse_ones[0].size > WIDE * self.n:
            return sparse_ones[0]
        given = self._skyline(self._slips_last(np.arange(self.n)))
        if not sparse_ones and given.cost < CHEAP * self.n:
            return given
        from scipy.sparse.csgraph import reverse_cuthill_mckee

        narrow = np.argsort(reverse_cuthill_mckee(_pattern(self.rows, self.columns, self.n), symmetric_mode=True))
        return min(given, self._skyline(self._slips_last(narrow)), *sparse_ones, key=_cost)

    def _slips_last(self, rank: Indices) -> Indices:
        """A slip has no diagonal term, so it must wait until the dofs of its member are eliminated."""
        rank = np.argsort(np.argsort(rank, kind="stable"))
        if not self.is_slip.any():
            return rank
        delayed, terms = np.where(self.is_slip, -1.0, rank), self.is_slip[self.rows] & ~self.is_slip[self.columns]
        np.maximum.at(delayed, self.rows[terms], rank[self.columns[terms]] + 0.5)
        return np.argsort(np.argsort(delayed, kind="stable"))

    def _skyline(self, place: Indices) -> Numbering:
        widths = np.zeros(self.n, np.intp)
        np.maximum.at(widths, row := place[self.rows], row - place[self.columns])
        cost = widths @ (3.0 + widths * (0.05 + 0.00025 * widths)) + 40.0 * self.n  # wide rows leave the nearest cache
        return Numbering(place, None, float(cost), int(widths.sum()) + self.n)

    def _minimum_degree(self) -> Indices:
        """Of the nodes, whose graph is far smaller. SciPy gives it only with a factor, here one that drops all fill."""
        from scipy.sparse.linalg import spilu

        used, node = np.unique(self.nodes, return_inverse=True)
        rows, columns = node[self.rows], node[self.columns]
        is_new = np.append(True, (rows[1:] != rows[:-1]) | (columns[1:] != columns[:-1]))
        graph = _pattern(rows[is_new], columns[is_new], used.size) + used.size * sparse.eye_array(used.size)
        factor = spilu(sparse.csc_array(graph), 0.5, 1, permc_spec="MMD_AT_PLUS_A", options={"SymmetricMode": True})
        return np.asarray(factor.perm_c[node], np.intp)

    def _supernodal(self, place: Indices) -> Numbering:
        parent, count = elimination.tree(*self._neighbours, place)
        after = elimination.postorder(parent)
        back, place = np.argsort(after), after[place]
        parent, count = np.where(parent < 0, -1, after[parent])[back], count[back]
        first = elimination.supernodes(parent, count)
        widths, below = np.diff(first), count[first[1:] - 1]
        first_row, owner = np.append(0, np.cumsum(widths + below)), np.repeat(np.arange(widths.size), widths)
        rows = elimination.panel_rows(*self._neighbours, place, parent, owner, first, first_row)
        w, m = widths.astype(float), below.astype(float)
        cost = 900 + 0.2 * w**3 + 8 * w * w + m * w * (0.06 * w + 8) + m * m * (0.04 * w + 1)
        return Numbering(place, (first, first_row, rows), float(cost.sum()), int(widths @ (widths + below)))

    @cached_property
    def _neighbours(self) -> tuple[Indices, Indices]:
        """In compressed rows. Unless dofs are tied, the terms are in that order already."""
        order = slice(None) if (self.rows[1:] >= self.rows[:-1]).all() else np.argsort(self.rows, kind="stable")
        return np.searchsorted(self.rows[order], np.arange(self.n + 1)), self.columns[order]


def _cost(numbering: Numbering) -> float:
    return numbering.cost


def _pattern(rows: Indices, columns: Indices, n: int) -> sparse.csr_array:
    pattern = sparse.csr_array((np.ones(rows.size, np.float32), (rows, columns)), shape=(n, n))
    pattern.data[:] = 1
    return pattern
