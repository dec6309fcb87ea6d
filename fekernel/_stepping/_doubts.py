"""Reasons to doubt that a state, though in equilibrium, is what was meant."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fekernel._base._types import Array, Indices, Name
from fekernel._system._layout import Layout
from fekernel.core.solve.history import History
from fekernel.core.solve.recorder import exceeds
from fekernel.elements import Element
from fekernel.errors import ModelError
from fekernel.sections import Fibre


class Watch(NamedTuple):
    """An entry for each member that should stay within a limit; or a row of them, and the measure that should."""

    members: list[Name]
    entries: Indices
    limit: float
    message: str
    measure: Callable[[Array], Array] | None = None


class Doubts:
    """Cheap enough to ask after every step. It gives each kind once."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout

    def about(self, history: History) -> list[str]:
        doubts = []
        for watch in self._watches:
            if watch.measure is None and not exceeds(history, watch.entries, watch.limit):
                continue
            measures = (watch.measure or np.asarray)(history.committed[watch.entries])
            if measures.max() > watch.limit:
                self._watches = [other for other in self._watches if other is not watch]
                doubts.append(watch.message.format(name=watch.members[measures.argmax()], value=measures.max()))
        return doubts

    @cached_property
    def _watches(self) -> list[Watch]:
        return [watch for watch in (*self._guards(), self._tied_concrete()) if watch.members]

    def _guards(self) -> list[Watch]:
        """The limits that the elements set. Guards with one message and one limit make one watch."""
        layout = self.layout
        watched: dict[tuple[float, str], list[tuple[Name, int]]] = {}
        for name, kind in zip(layout.members, layout.types, strict=True):
            for guard in layout.elements[kind]._traits.guards:
                entries = layout.entries(name, guard.variable).tolist()
                indices = range(len(entries)) if guard.indices is None else guard.indices
                if max(indices, default=0) >= len(entries):
                    raise ModelError(f"member {name!r}: its guard watches values that {guard.variable!r} does not have")
                watched.setdefault((guard.limit, guard.message), []).extend((name, entries[i]) for i in indices)
        return [
            Watch([name for name, _ in places], np.array([entry for _, entry in places], np.intp), limit, message)
            for (limit, message), places in watched.items()
        ]

    def _tied_concrete(self) -> Watch:
        members = _tied(self.layout)
        lengths = np.array([self.layout.member(name).length for name in members])

        def thrust(q: Array) -> Array:
            return np.asarray(-q[:, 0] * lengths / (abs(q[:, 1:]).max(axis=1) + 1e-300))

        message = (
            "member {name!r} cannot lengthen as it cracks, since its ends are tied, so it is in compression and too "
            "strong; free one end axially, or give it a section whose axial force is apart from its bending"
        )
        entries = np.array([self.layout.entries(name, "basic_forces")[:3] for name in members])
        return Watch(members, entries, 0.05, message, thrust)


def _cracks(element: Element) -> bool:
    if not element._topology.bends:
        return False
    sections = {section._core for section in element._traits.sections}
    for material in {each for section in sections if isinstance(section, Fibre) for each in set(section.materials)}:
        tension, compression = material.formulate().evaluate([0.002, -0.002])[0]
        if tension < -0.5 * compression:
            return True
    return False


def _tied(layout: Layout) -> list[Name]:
    """The beams that crack, in straight runs of which a constraint keeps two nodes the same distance apart."""
    model = layout.given
    if not (model._ties or model._bodies or layout.slips):
        return []
    cracks = {element: _cracks(element) for element in {member.element for member in model.members.values()}}
    beams = {name: member for name, member in model.members.items() if cracks[member.element]}
    if not beams:
        return []
    from scipy.cluster.hierarchy import DisjointSet

    along = {name: int(np.abs(member.axes[0]).argmax()) for name, member in model.members.items()}
    rigid, runs = (DisjointSet([(node, axis) for node in model.nodes for axis in range(3)]) for _ in range(2))
    pairs = [
        *model._ties,
        *((body.nodes[0], node, code) for body in model._bodies for node in body.nodes for code in body.codes),
    ]
    pairs += [(*member.nodes, along[name]) for name, member in model.members.items() if member.inextensible]
    for first, second, code in pairs:
        if code < 3:
            rigid.merge((first, code), (second, code))
    for name, member in beams.items():
        runs.merge(*((node, along[name]) for node in member.nodes))
    tied = set().union(*(run for run in runs.subsets() if len({rigid[each] for each in run}) < len(run)))
    return [name for name, member in beams.items() if (member.nodes[0], along[name]) in tied]
