"""Release 0.1.0 had a tie about a global axis where a layout now has the torsional spring of a pin."""

import numpy as np

from fekernel._base._archive import Json
from fekernel._base._types import Array, Indices, Name
from fekernel._system._layout import Layout
from fekernel.core.solve.history import Nodal


def _unsaved_springs(directory: Json, layout: Layout) -> list[Name]:
    saved = {name for name, _ in directory["members"]} if layout.pins else set()
    return [name for name in layout.pins if name not in saved]


def add_springs(directory: Json, layout: Layout, history: Array) -> None:
    """Those that the file lacks start free of stress, at the saved displacements."""
    springs = _unsaved_springs(directory, layout)
    if not springs:
        return
    born = layout.born(history[layout.nodal(Nodal.DISPLACEMENT)].copy())
    for name in springs:
        start = layout.starts[layout.index(name)]
        own = slice(start, start + layout.kind(name).n_history)
        history[own] = born[own]
    gather_reactions(directory, layout, np.arange(history.size), history[None])


def gather_reactions(directory: Json, layout: Layout, entries: Indices, table: Array) -> None:
    """Move the moment of each old tie from the pin to its node, whose reaction it is a part of."""
    for name in _unsaved_springs(directory, layout):
        node, pin, code = layout.pins[name]
        start = layout.nodal(Nodal.UNBALANCE).start
        at_node, at_pin = (entries == start + layout.dof_by_code(each, code) for each in (node, pin))
        if at_node.any() and at_pin.any():
            table[:, at_node] += table[:, at_pin]
            table[:, at_pin] = 0
