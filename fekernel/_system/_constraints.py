"""What a layout adds to its own copy of a model: nodes for warping, and springs for constraints.

A rigid link, a rigid floor and a skew support are springs whose deformations are held at zero, as the length of an
inextensible member is. Their stiffness changes no answer, and is chosen only to keep the equations well conditioned.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from fekernel._base._dofs import DOFS, WARP, is_rotation
from fekernel._base._types import Array, Name
from fekernel._members._axes import GLOBAL, Axes, in_space, local_axes
from fekernel._members._member import NO_OFFSETS, THEORIES, Restraint, needs_rotation
from fekernel.elements import Spring
from fekernel.materials import Elastic
from fekernel.model import Body, Model

if TYPE_CHECKING:
    from fekernel._system._layout import Layout


def ground_under(node: Name) -> str:
    return f"the ground under node {node!r}"


def link_between(first: Name, second: Name) -> str:
    return f"the rigid link of nodes {first!r} and {second!r}"


def add_warping_ends(model: Model) -> dict[Name, list[Name]]:
    """Give each end that does not share its node's warping a node for its own. Returns those of each such member."""
    ends = {}
    for name, member in model.members.items():
        if conditions := member.element._end_conditions:
            ends[name] = list(member.nodes)
            for end, warping in enumerate(conditions):
                if warping != "continuous":
                    own = ends[name][end] = f"end {'ij'[end]} of member {name!r}"
                    model.add_node(own, *model.nodes[member.nodes[end]])
                    if warping == "fixed":
                        model.fix(own, "warp")
    return ends


def add_constraints(layout: Layout) -> dict[Name, Array]:
    """Add them to the layout's model, by the stiffness that it has without them. Returns the idle axes of each node."""
    model, idle = layout.model, _idle_axes(layout) if layout.model.ndm == 3 else {}
    constraints = [each for body in model._bodies for each in _links(layout, body)]
    for (node, axes), codes in model._skew_supports.items():
        name = f"the support of node {node!r} in the axes {np.round(axes[:2], 12).tolist()}"
        constraints.append((name, _to_ground(layout, node, axes, sorted(codes), rigid=True)))
    for node, directions in idle.items():
        # Nothing else acts about these axes, so a spring holds them with no force.
        axes = local_axes(tuple(directions[0].tolist()), tuple(directions[1].tolist()) if len(directions) > 1 else None)
        spring = _to_ground(layout, node, axes, range(3, 3 + len(directions)), rigid=False)
        constraints.append((f"the idle rotation of node {node!r}", spring))
    for name, constraint in constraints:
        ground, node = constraint.nodes
        if ground not in model.nodes:
            model.add_node(ground, *model.nodes[node])
            model.fix(ground)
        model._members[model._new_name("member", name, model._members)] = constraint
    return idle


@lru_cache(256)
def _spring(codes: tuple[int, ...], translation: float, rotation: float) -> Spring:
    return Spring(**{DOFS[code]: Elastic(rotation if is_rotation(code) else translation) for code in codes})


def _stiffnesses(layout: Layout, nodes: Iterable[Name]) -> tuple[float, float]:
    """In translation and in rotation. They are rounded, so that few differ, and so that an edit seldom changes one."""
    codes = np.array(layout.codes)
    table = layout.dof_stiffness[: layout.n_nodal].reshape(-1, codes.size)
    near = table[[layout.nodes[node] for node in nodes]]
    translation = near[:, codes < 3].max() or table[:, codes < 3].max() or 1.0
    rotation = near[:, (codes >= 3) & (codes < WARP)].max(initial=0) or translation * (layout.size / 100) ** 2
    first, second = (16.0 ** np.round(np.log2([translation, rotation]) / 4)).tolist()
    return first, second


def _to_ground(layout: Layout, node: Name, axes: Axes, codes: Iterable[int], rigid: bool) -> Restraint:
    spring = _spring(tuple(codes), *_stiffnesses(layout, [node]))
    return Restraint(spring, (ground_under(node), node), "linear", 0.0, 0.0, axes, NO_OFFSETS, rigid)


def _links(layout: Layout, body: Body) -> Iterator[tuple[str, Restraint]]:
    model, first = layout.model, body.nodes[0]
    stiffnesses, theory = _stiffnesses(layout, body.nodes), body.geometry or _theory(layout, body)
    for second in body.nodes[1:]:
        arm = np.subtract(in_space(model.nodes[second]), in_space(model.nodes[first]))

        def is_needed(code: int, second: Name = second, arm: Array = arm) -> bool:
            """Not if the supports already hold all that it relates."""
            levers = [3 + axis for axis in range(3) if code < 3 and np.cross(GLOBAL[axis], arm)[code]]
            related = [(second, code), *((first, each) for each in (code, *levers) if each in body.codes)]
            if model._supports.issuperset(related):
                layout.held_together.update(dict.fromkeys(related, link_between(first, second)))
                return False
            return True

        if codes := tuple(filter(is_needed, body.codes)):
            offsets = tuple(arm.tolist()), NO_OFFSETS[1]
            spring = _spring(codes, *stiffnesses)
            link = Restraint(spring, (first, second), theory, 0.0, 0.0, GLOBAL, offsets, True, codes=body.codes)
            yield link_between(first, second), link


def _theory(layout: Layout, body: Body) -> str:
    """That of the members which lie in a floor, for it must not strain them; else the highest of those around it."""
    members, nodes = layout.model.members, set(body.nodes)
    around = [members[name] for node in nodes for name in layout.members_at.get(node, ())]
    within = [member for member in around if nodes.issuperset(member.nodes) and member.length]
    theories = {member.geometry for member in within or around or members.values()}
    return max(theories, key=THEORIES.index, default="linear")


def _idle_axes(layout: Layout) -> dict[Name, Array]:
    """For a node in space, the skew axes about which nothing resists it, as when all of its beams are released."""
    model, width = layout.model, len(layout.codes)
    dofs = np.add.outer(width * np.arange(len(layout.nodes)), np.arange(3, 6))
    rows, columns = np.broadcast_arrays(dofs[:, :, None], dofs[:, None, :])
    blocks = np.reshape(layout.matrix(layout.initial_stiffness)[rows.ravel(), columns.ravel()], (-1, 3, 3))
    counts = layout.dof_stiffness[dofs] != 0
    for node, code in model._supports:
        counts[layout.nodes[node]] &= np.arange(3, 6) != code
    blocks /= np.maximum(layout.dof_stiffness[dofs].max(axis=1), 1e-300)[:, None, None]
    values, vectors = np.linalg.eigh(np.where(counts[:, :, None] & counts[:, None, :], blocks, np.eye(3)))
    busy = {node for node, code in model._masses if is_rotation(code)}
    busy |= {node for *nodes, code in model._ties if is_rotation(code) for node in nodes}
    busy |= {node for body in model._bodies for node in body.nodes}
    busy |= {node for (node, _), codes in model._skew_supports.items() if is_rotation(max(codes))}
    idle, names = {}, list(layout.nodes)
    for index in np.flatnonzero(values[:, 0] < 1e-14).tolist():
        node = names[index]
        if node not in busy and not any(_may_turn(layout, name, node) for name in layout.members_at[node]):
            idle[node] = vectors[index].T[values[index] < 1e-14]
    return idle


def _may_turn(layout: Layout, name: Name, node: Name) -> bool:
    """Whether a member could put a moment on the node that its initial stiffness does not show."""
    member = layout.model.members[name]
    kind = layout.kind(name)
    if rotations := [i for i, dof in enumerate(member.element.directions) if dof.startswith("r")]:
        initial_stiffness = kind.element.evaluate(0.0, np.zeros(kind.n_basic))[1]
        if not initial_stiffness.diagonal()[rotations].all():
            return True
    return bool(needs_rotation(member, kind.geometry)[member.nodes.index(node)])
