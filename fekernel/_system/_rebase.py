"""Carrying a history over to another model, by the names of its nodes and members."""

from dataclasses import replace

import numpy as np

from fekernel._base._types import Array, Name
from fekernel._system._layout import Layout
from fekernel.core.solve.history import Nodal, Scalar
from fekernel.errors import ModelError


def survivors(old: Layout, new: Layout) -> set[Name]:
    """The members that keep their history. One that was removed and added again does not."""
    removals = old.model._removals, new.model._removals
    return {
        name
        for name, member in new.model.members.items()
        if name in old.members
        and removals[1].get(name, 0) <= removals[0].get(name, 0)
        and (name in new.given.members or member == old.model.members[name])  # a constraint may be made anew
    }


def carry_over(old: Layout, history: Array, new: Layout) -> Array:
    kept = survivors(old, new)
    _refuse_changes(old, new, kept)
    common = [node for node in new.nodes if node in old.nodes]
    source, target = (
        np.array(
            [layout.nodes[node] * len(new.codes) + column for node in common for column in range(len(new.codes))]
            + [slip for name in new.slips if name in kept for slip in layout.slips[name]],
            np.intp,
        )
        for layout in (old, new)
    )
    motions = np.zeros((3, new.n_dofs))
    for vector, motion in enumerate(motions):
        by_group = np.zeros(new.n_dofs)
        by_group[new.groups[target]] = history[old.nodal(Nodal(vector))][source]
        motion[:] = by_group[new.groups]  # a new node starts where one that it is tied to has gone
        motion[target] = history[old.nodal(Nodal(vector))][source]

    result = new.born(motions[Nodal.DISPLACEMENT])
    force_scale = max(result[Scalar.FORCE_SCALE], history[Scalar.FORCE_SCALE])
    result[: Scalar.N_SCALARS] = history[: Scalar.N_SCALARS]
    result[Scalar.FORCE_SCALE] = force_scale
    result[new.nodal(Nodal.VELOCITY)], result[new.nodal(Nodal.ACCELERATION)] = motions[1:]
    for vector in (Nodal.INCREMENT, Nodal.UNBALANCE, Nodal.DAMPING_FORCE):
        result[new.nodal(vector)][target] = history[old.nodal(vector)][source]
    resistance = result[new.nodal(Nodal.RESISTANCE)]
    resistance[:] = 0
    for member, index in new.members.items():
        if member in kept:
            start, there, size = new.starts[index], old.starts[old.members[member]], new.types[index].n_history
            result[start : start + size] = history[there : there + size]
        resistance[new.member_dofs(index)] += result[new.entries(member, "nodal_forces")]
    return result


def _refuse_changes(old: Layout, new: Layout, kept: set[Name]) -> None:
    if new.model.ndm != old.model.ndm:
        raise ModelError(f"a state with ndm={old.model.ndm} cannot move to a model with ndm={new.model.ndm}")
    for node, point in new.model.nodes.items():
        if old.model.nodes.get(node, point) != point:
            raise ModelError(f"node {node!r} has moved, so its history does not apply; give it a new name")
    for name, member in new.model.members.items():
        if (
            name in kept
            and replace(old.model.members[name], mass=member.mass, consistent_mass=member.consistent_mass) != member
        ):
            raise ModelError(f"member {name!r} has changed, so its history does not apply; give it a new name")
