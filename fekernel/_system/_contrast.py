"""Members that are very much stiffer than the rest, as when a large area stands for a rigid link.

In the assembled matrix, the round-off of such a member can be as large as the whole stiffness of its neighbours. Member
by member there is no such loss, since a member that moves without deforming then gives no force.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fekernel._base._types import Array, Indices, Name
from fekernel._system._kinds import kinds
from fekernel._system._layout import Layout, once_per_layout


class _Batch(NamedTuple):
    """The members of one kind, with a row for each."""

    stiffness: Indices  # entries of a history, as matrices
    compatibility: Indices
    forces: Indices
    dofs: Indices
    is_constraint: bool


@once_per_layout
def _batches(layout: Layout) -> list[_Batch]:
    batches = []
    for alike in kinds(layout):
        kind, indices = alike.compiled, alike.indices.tolist()
        starts = np.array([layout.starts[index] for index in indices])
        k, a, q = (
            np.add.outer(starts, layout.variables[kind][name])
            for name in ("basic_stiffness", "compatibility", "basic_forces")
        )
        dofs = np.array([layout.member_dofs(index)[: kind.geometry.n_dofs] for index in indices])
        shape = len(indices), kind.n_basic, -1
        batches.append(_Batch(k.reshape(shape), a.reshape(shape), q, dofs, kind.n_slips > 0))
    return batches


@once_per_layout
def _sizes(layout: Layout) -> list[Array]:
    """The initial stiffness that each basic force puts on a node, with rotations scaled by the size of the model."""
    virgin = layout.born(np.zeros(layout.n_dofs))
    sizes = []
    for batch in _batches(layout):
        levers = abs(virgin[batch.compatibility] * layout.scales[batch.dofs][:, None, :]).max(axis=2)
        sizes.append(abs(virgin[batch.stiffness].diagonal(0, 1, 2)) * levers**2)
    return sizes


def stiffness_range(layout: Layout) -> tuple[float, float]:
    """The least and the largest initial stiffness in any member, leaving out releases."""
    sizes = np.concatenate([[], *(each[each > 0] for each in _sizes(layout))])
    return (float(sizes.min()), float(sizes.max())) if sizes.size else (1.0, 1.0)


def stiffest_member(layout: Layout) -> Name:
    sizes = np.zeros(len(layout.members))
    for alike, of_kind in zip(kinds(layout), _sizes(layout), strict=True):
        sizes[alike.indices] = of_kind.max(axis=1)
    return layout.member_names[int(sizes.argmax())]


def equalised(layout: Layout, history: Array) -> Array:
    """The stiffness if every member were as stiff as the stiffest. It has the same mechanisms, and no contrast."""
    least, largest = stiffness_range(layout)
    material, geometric = history.copy(), history.copy()
    for batch, sizes in zip(_batches(layout), _sizes(layout), strict=True):
        factors = np.sqrt(largest / np.where(sizes > 0, sizes, largest))
        material[batch.stiffness] *= factors[:, :, None] * factors[:, None, :]
        material[batch.forces] = 0
        geometric[batch.stiffness] = 0
    K, Kg = layout.assembly.matrix(material), layout.assembly.matrix(geometric)
    of_forces = abs(Kg[layout.diagonal] * layout.scales**2).max()
    return K + Kg * (largest / of_forces if of_forces > 1e-6 * least else 1.0)  # else the forces are round-off


class ExactProduct:
    """K x, without the round-off of the assembled K."""

    def __init__(self, layout: Layout, history: Array, added: Array | float = 0.0) -> None:
        self.layout = layout
        self.members = [
            (batch.dofs, history[batch.compatibility], history[batch.stiffness])
            for batch in _batches(layout)
            if not batch.is_constraint
        ]
        rest = history.copy()
        for batch in _batches(layout):
            if not batch.is_constraint:
                rest[batch.stiffness] = 0
        self.rest = layout.assembly.matrix(rest) + added

    def __call__(self, x: Array) -> Array:
        forces = self.layout.assembly.product(self.rest, x)
        for dofs, a, k in self.members:
            q = np.einsum("mrs,ms->mr", k, np.einsum("mrj,mj->mr", a, x[dofs]))
            forces += np.bincount(dofs.ravel(), np.einsum("mrj,mr->mj", a, q).ravel(), x.size)
        return forces
