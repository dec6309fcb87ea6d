"""Beams in compression: the forces at which they buckle between nodes that do not move."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from fekernel._base._dofs import DOFS
from fekernel._base._types import Array, Indices, Mask, Name
from fekernel._system._kinds import Kind, kinds
from fekernel._system._layout import Layout, once_per_layout
from fekernel._system._system import System

SLENDEREST = 1000  # L/r, beyond which A or I is a nominal value, as in a leaning column
STOCKIEST = 30  # L/r, below which a real member yields long before its Euler load
STRAIGHT = 1e-7  # an end rotation from the chord that is only round-off
CLOSER = 1.02  # the growth of a compression after which the nodes are checked again


class Struts(NamedTuple):
    """The indices of the members that are watched, and for each the three forces of the kernel's Strut."""

    members: Indices
    forces: Array


NO_STRUTS = Struts(np.empty(0, np.intp), np.empty((0, 3)))


class Line(NamedTuple):
    """One element, or several in a straight line that nothing else joins. It buckles as one."""

    members: list[Name]
    inner_nodes: list[Name]
    euler: float


@once_per_layout
def struts(layout: Layout) -> Struts:
    beams = [kind for kind in kinds(layout) if kind.least_EI and math.isfinite(kind.least_EI)]
    if not beams:
        return NO_STRUTS
    stiffest = max(kind.least_EI or 0 for kind in beams)
    members, forces = [], []
    for kind in beams:
        own = _forces(kind)
        is_watched = _is_real(kind, stiffest)
        members.append(kind.indices[is_watched])
        forces.append(own[is_watched])
    found = Struts(np.concatenate(members), np.concatenate(forces))
    if lines := _lines(layout):
        rows = {index: row for row, index in enumerate(found.members.tolist())}
        for index, line in lines.items():
            if index in rows:
                found.forces[rows[index], 2] = line.euler
    return found


def _forces(kind: Kind) -> Array:
    euler = held = np.full(kind.lengths.size, np.inf)
    for plane, EI in enumerate(kind.EI):
        if 0 < EI < math.inf:
            pinned = 1 / (kind.lengths**2 / (math.pi**2 * EI) + kind.shear_flexibility(plane))
            euler = np.minimum(euler, pinned)
            if kind.stability:
                held = np.minimum(held, pinned * _restraint(kind, plane))
    if not kind.stability:
        return np.column_stack([euler, np.zeros(euler.size), np.full(euler.size, np.inf)])
    return np.column_stack([euler, held, euler])


def _restraint(kind: Kind, plane: int) -> Array:
    """The buckling load between clamped nodes over Euler's: Newmark's formula, raised so that it is never too low."""
    traits, factor = kind.sample.element._traits, np.ones(kind.lengths.size)
    if kind.stability == "large_rotation":  # it follows its own buckling to higher loads
        return factor * np.inf
    springs = traits.end_springs if plane == 0 else (None, None)
    for connection, spring in zip(traits._connections(plane), springs, strict=True):
        stiffness = min(connection, spring._initial_modulus if spring else math.inf)
        if stiffness > 0:
            factor *= 1.03 * (1 + 1 / (1 + 5 * kind.EI[plane] / (stiffness * kind.lengths)))
    return factor


def _is_real(kind: Kind, stiffest: float) -> Mask:
    """Whether the Euler load of each member means something. It does not if its properties are nominal."""
    if kind.stability:
        return np.ones(kind.lengths.size, bool)
    EI = kind.least_EI or 0
    slenderness = kind.lengths * math.sqrt(max(kind.EA, 0) / EI)
    if kind.sample.geometry == "linear":  # a first-order model is often made of unit values
        return (slenderness > STOCKIEST) & (slenderness < SLENDEREST) & (not kind.sample.inextensible)
    return (slenderness < SLENDEREST) | (1e-3 * stiffest < EI)


@once_per_layout
def _lines(layout: Layout) -> dict[int, Line]:
    """Those of several second-order beams, by the index of their first."""
    bowing = [kind for kind in kinds(layout) if kind.least_EI and kind.sample.geometry != "linear"]
    if sum(kind.indices.size for kind in bowing) < 2:
        return {}
    at_ux = layout.all_member_dofs[layout.all_member_dofs < layout.n_nodal]
    at_ux = at_ux[at_ux % len(layout.codes) == 0] // len(layout.codes)
    joints = np.flatnonzero(np.bincount(at_ux) == 2).tolist()
    if not joints:
        return {}
    model, nodes = layout.model, list(layout.nodes)
    EI = {layout.member_names[index]: kind.least_EI or 0 for kind in bowing for index in kind.indices.tolist()}
    tied = {node for first, second, _ in model._ties for node in (first, second)}
    lines: dict[Name, Line] = {}
    for node in (nodes[joint] for joint in joints):
        pair = layout.members_at.get(node, [])
        if node in tied or len(pair) != 2 or not all(name in EI for name in pair):
            continue
        if abs(np.dot(model.members[pair[0]].axes[0], model.members[pair[1]].axes[0])) < 1 - 1e-12:
            continue
        first, second = (lines.get(name) or Line([name], [], 0.0) for name in pair)
        first.members.extend(second.members)
        first.inner_nodes.extend([node, *second.inner_nodes])
        lines.update(dict.fromkeys([pair[0], *second.members], first))
    found = {}
    for name, line in lines.items():
        if name == line.members[0]:
            length = sum(model.members[each].length for each in line.members)
            euler = math.pi**2 * min(EI[each] for each in line.members) / length**2
            found[layout.members[name]] = line._replace(euler=euler)
    return found


class Joints:
    """Finds a strut that has buckled by turning its nodes, which no element can tell by itself.

    A time history does not count unstable modes, and a static run does not know where they are.
    """

    def __init__(self, system: System, is_dynamic: bool) -> None:
        self.system = system
        self.is_dynamic = is_dynamic
        self.struts = struts(system.layout)
        self.queries = self.struts.forces[:, 2].copy()

    def buckled(self, history: Array) -> tuple[Line, float] | None:
        """The worst of those that are due to be checked, and its compression over its Euler load."""
        layout, found = self.system.layout, []
        forces = [layout.entries(layout.member_names[index], "basic_forces")[0] for index in self.struts.members]
        compression, K = -history[forces], None
        for row in np.flatnonzero(compression > self.queries).tolist():
            self.queries[row] = CLOSER * compression[row]
            index = int(self.struts.members[row])
            line = _lines(layout).get(index) or Line([layout.member_names[index]], [], self.struts.forces[row, 0])
            # A strut that bends shows its buckling in the results, unless one step of time can pass over it.
            if not (self._is_straight(line, history) or (self.is_dynamic and not line.inner_nodes)):
                continue
            K = layout.assembly.matrix(history) if K is None else K
            if self._is_unstable(line, K):
                found.append((line, compression[row] / line.euler))
        return max(found, key=lambda each: each[1], default=None)

    def _is_straight(self, line: Line, history: Array) -> bool:
        """In either plane of bending."""
        layout = self.system.layout
        rotations = np.array([history[layout.entries(name, "basic_deformations")[1:5]] for name in line.members])
        by_plane = abs(rotations).max(axis=0).reshape(-1, 2).max(axis=1)
        return bool(by_plane.min() < STRAIGHT)

    def _is_unstable(self, line: Line, K: Array) -> bool:
        """With all else held but its inner nodes, and the rotations of its own nodes and of their neighbours."""
        system, layout = self.system, self.system.layout
        matrix = system.reduce(K)
        is_slip = system.leaders >= layout.n_nodal
        own = np.zeros(layout.n_dofs)
        for name in line.members:
            own[layout.member_dofs(layout.members[name])] = 1
        inner = np.zeros(layout.n_dofs, bool)
        inner[[layout.dof(node, dof) for node in line.inner_nodes for dof in DOFS[: layout.model.ndm]]] = True
        is_near = abs(matrix) @ (system.expansion.T @ own) > 0
        is_constrained = abs(matrix) @ is_slip > 0
        moves = is_near & (layout.rotations | inner)[system.leaders] & ~is_constrained & ~is_slip
        if not moves.any():
            return False
        scale = np.sqrt(layout.dof_stiffness[system.leaders[moves]])
        scale[scale == 0] = 1
        free = np.flatnonzero(moves)
        return bool(np.linalg.eigvalsh(matrix[free][:, free].toarray() / np.outer(scale, scale))[0] < -1e-9)
