"""Beams in a row that nothing else joins, such as the elements of a divided brace. They buckle as one."""

from __future__ import annotations

import math
import operator
from typing import NamedTuple

import numpy as np

from fekernel._base._types import Name
from fekernel._system._kinds import Kind, kind_of, kinds
from fekernel._system._layout import Layout, once_per_layout

LARGEST_KINK = 0.085  # radians between two elements, up to which it is an imperfection


class Line(NamedTuple):
    """Its members in their order, and its nodes from one end to the other."""

    members: list[Name]
    nodes: list[Name]

    @property
    def inner_nodes(self) -> list[Name]:
        return self.nodes[1:-1]

    def lengths(self, layout: Layout) -> list[float]:
        return [layout.model.members[name].length for name in self.members]

    def euler(self, layout: Layout) -> float:
        """pi^2 EI/L^2. Where EI varies, the flexibility is weighted by the square of a half sine, after Timoshenko."""
        kind, lengths = kind_of(layout), self.lengths(layout)
        total = sum(lengths)
        angle = flexibility = 0.0
        for name, length in zip(self.members, lengths, strict=True):
            start, angle = angle, angle + 2 * math.pi * length / total
            weight = (angle - math.sin(angle) - start + math.sin(start)) / (2 * math.pi)
            flexibility += weight / (kind[layout.types[layout.members[name]]].least_EI or math.inf)
        return math.pi**2 / (total**2 * flexibility)


@once_per_layout
def beams(layout: Layout) -> list[Kind]:
    """The kinds that have an Euler load."""
    return [kind for kind in kinds(layout) if kind.least_EI and math.isfinite(kind.least_EI)]


def alone(layout: Layout, name: Name) -> Line:
    return Line([name], list(layout.model.members[name].nodes))


def lines_of_several(layout: Layout) -> list[Line]:
    """A closed ring is none."""
    pairs = _inner_nodes(layout)
    lines, seen = [], set()
    for node, pair in pairs.items():
        for name in pair:
            end = _far_node(layout, name, node)
            if name in seen or end in pairs:
                continue
            line = Line([name], [end, node])
            while (last := line.nodes[-1]) in pairs:
                first, second = pairs[last]
                line.members.append(second if first == line.members[-1] else first)
                line.nodes.append(_far_node(layout, line.members[-1], last))
            seen.update(line.members)
            is_backward = layout.members[line.members[-1]] < layout.members[name]
            lines.append(Line(line.members[::-1], line.nodes[::-1]) if is_backward else line)
    return lines


def _far_node(layout: Layout, name: Name, near: Name) -> Name:
    i, j = layout.model.members[name].nodes
    return j if i == near else i


def _inner_nodes(layout: Layout) -> dict[Name, list[Name]]:
    """Each with the two beams that it joins. Both are of first order, or both of second."""
    at_ux = layout.all_member_dofs[layout.all_member_dofs < layout.n_nodal]
    at_ux = at_ux[at_ux % len(layout.codes) == 0] // len(layout.codes)
    joints = np.flatnonzero(np.bincount(at_ux) == 2).tolist()
    if not joints:
        return {}
    model, nodes = layout.model, list(layout.nodes)
    names = layout.member_names
    are_beams = {names[index] for kind in beams(layout) for index in kind.indices.tolist()}
    supported = {node for node, code in model._supports if code < model.ndm}
    tied = {node for first, second, _ in model._ties for node in (first, second)}
    found = {}
    for node in (nodes[joint] for joint in joints):
        if node in tied or len(pair := layout.members_at.get(node, [])) != 2:
            continue
        first, second = (model.members[name] for name in pair)
        cosine = sum(map(operator.mul, first.axes[0], second.axes[0]))
        if first.nodes.index(node) == second.nodes.index(node):
            cosine = -cosine
        if cosine < math.cos(LARGEST_KINK) or not are_beams.issuperset(pair):
            continue
        is_linear = first.geometry == "linear"
        # The tangent of a second-order line knows its supports, but the Euler load of a first-order one does not.
        is_braced = is_linear and node in supported
        if is_linear == (second.geometry == "linear") and not is_braced:
            found[node] = pair
    return found
