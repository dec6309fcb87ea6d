"""Beams that lengthen as they crack, between nodes that a constraint keeps the same distance apart."""

from __future__ import annotations

import numpy as np

from fekernel._base._types import Array, Indices, Name
from fekernel._system._layout import Layout, once_per_layout
from fekernel.elements import Element
from fekernel.sections import Fibre

THRUST = 0.05  # N L over the larger end moment


def compressed_beam(layout: Layout, history: Array) -> Name | None:
    """The one with the most thrust, if that matters."""
    members, lengths, entries = tied_beams(layout)
    if not members:
        return None
    q = history[entries]
    thrust = -q[:, 0] * lengths / (abs(q[:, 1:]).max(axis=1) + 1e-300)
    return members[thrust.argmax()] if thrust.max() > THRUST else None


@once_per_layout
def tied_beams(layout: Layout) -> tuple[list[Name], Array, Indices]:
    """Their names, their lengths, and the entries of their basic forces."""
    members = _tied(layout)
    lengths = np.array([layout.member(name).length for name in members])
    return members, lengths, np.array([layout.entries(name, "basic_forces")[:3] for name in members], np.intp)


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
