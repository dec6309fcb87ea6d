"""The equations of the free dofs: their numbering, and the search for mechanisms."""

from __future__ import annotations

from functools import cached_property, lru_cache

import numpy as np
from scipy import sparse

from fekernel._base._dofs import WARP
from fekernel._base._memory import refuse_beyond_memory
from fekernel._base._types import Array, Indices
from fekernel._system._active import active_dofs
from fekernel._system._layout import Layout
from fekernel._system._numbering import SPARSE_FROM, Graph, Numbering
from fekernel.core.solve.equations import Equations
from fekernel.errors import MechanismError, ModelError

# A motion is free if its energy is this share of what the diagonal terms alone would give it. Round-off
# leaves a true mechanism about 1e-16, and a cantilever of 1,000 elements has 5e-13.
FREE_MOTION = 1e-14
FEW = 12  # equations, whose order does not matter


def mechanism_error(layout: Layout, dof: int, message: str) -> MechanismError:
    node, direction = layout.label(dof)
    error = MechanismError(message.format(where=f"node {node!r} in {direction}"))
    error.node, error.dof = node, direction
    return error


@lru_cache(1)
def _arbitrary(n: int) -> Array:
    return np.random.default_rng(0).standard_normal(n)


class System:
    """For one set of held dofs. It keeps a factor, so each state has its own."""

    def __init__(self, layout: Layout, held: frozenset[int]) -> None:
        self.layout, self.held = layout, held
        marked = np.zeros(layout.n_dofs, bool)
        marked[list(held)] = True
        self.is_held = layout.spread(marked)
        self.is_free = active_dofs(layout) & ~self.is_held
        self.free = np.flatnonzero(self.is_free)
        first = natural = np.arange(self.free.size)
        if layout.model._ties:
            _, first, natural = np.unique(layout.groups[self.free], return_index=True, return_inverse=True)
        self.leaders: Indices = self.free[first]
        """One dof of each equation, in the order of the model."""
        self._natural = natural
        equation = np.full(layout.n_dofs, -1)
        equation[self.free] = natural
        n = self.leaders.size
        numbering = self._graph(equation).best() if n > FEW else Numbering(np.arange(n), None, 0.0, n * n)
        advice = "use fewer nodes, or ties in place of links and diaphragms"
        refuse_beyond_memory("the factor of the stiffness", 16.0 * numbering.size, advice)
        equation[self.free] = numbering.place[natural]
        # Slips and warping are no motion of the frame, so they hardly count in the length of a step.
        metric = np.where(layout.on_nodes([code != WARP for code in layout.codes]), 1, 1e-8) / layout.scales**2
        self.equations = Equations(
            layout.assembly, equation, layout.dof_stiffness, metric, layout.n_dofs - layout.n_nodal, numbering.panels,
            self._dearness(numbering),
        )  # fmt: skip

    def _graph(self, equation: Indices) -> Graph:
        layout = self.layout
        rows, columns = equation[layout.assembly.rows], equation[layout.assembly.columns]
        are_free, is_slip = (rows >= 0) & (columns >= 0), self.leaders >= layout.n_nodal
        nodes = self.leaders // len(layout.codes)
        for place in np.flatnonzero(is_slip).tolist():
            nodes[place] = layout.nodes[layout.model.members[layout.label(int(self.leaders[place]))[0]].nodes[1]]
        return Graph(rows[are_free], columns[are_free], nodes, is_slip)

    def _dearness(self, numbering: Numbering) -> float:
        """A tangent and its factor, over the members' update and a solution. Each is a guess in nanoseconds."""
        if self.leaders.size < SPARSE_FROM:
            return 0.0
        assembly = self.layout.assembly
        return (numbering.cost + 10.0 * assembly.n_entries) / (1.5 * assembly.n_history + 2.0 * numbering.size)

    @cached_property
    def expansion(self) -> sparse.csr_array:
        """From a value for each of the leaders to one for each dof."""
        shape = self.layout.n_dofs, self.leaders.size
        return sparse.csr_array((np.ones(self.free.size), (self.free, self._natural)), shape=shape)

    def reduce(self, values: Array) -> sparse.csr_array:
        """A matrix over the leaders."""
        return sparse.csr_array(self.expansion.T @ self.layout.matrix(values) @ self.expansion)

    def gather(self, forces: Array) -> Array:
        """The force on each equation, put on its leader."""
        gathered = np.zeros(self.layout.n_dofs)
        gathered[self.leaders] = np.bincount(self._natural, forces[self.free], self.leaders.size)
        return gathered

    def unstable_modes(self, history: Array, K: Array | None = None) -> int:
        """How many buckling loads a state has passed, also inside members whose nodes do not show it."""
        assembly = self.layout.assembly
        return self.equations.factor(assembly.matrix(history) if K is None else K) + assembly.buckled_inside(history)

    def free_motion(self, K: Array) -> Array | None:
        """A motion that the matrix does not resist, found by inverse iteration; None if there is none."""
        if not self.free.size:
            return None
        layout = self.layout
        diagonal = np.maximum(abs(K[layout.diagonal]), layout.dof_stiffness)
        weights = self.gather(diagonal)
        if not weights[self.leaders].all():
            motion: Array = (self.expansion @ (weights[self.leaders] == 0)).astype(float)
            return motion
        self.equations.factor(K)
        roots = np.sqrt(weights)
        motion = _arbitrary(layout.n_dofs) / np.where(weights, roots, 1)
        for _ in range(3):
            motion = self.equations.solve(weights * motion)
            motion /= abs(roots * motion).max()
        energy = motion @ layout.assembly.product(K, motion)
        return None if abs(energy) > FREE_MOTION * (weights @ motion**2) else motion

    def refuse_mechanism(self, *matrices: Array) -> None:
        """Raise unless one of the matrices is regular."""
        motion = None
        for K in matrices:
            motion = self.free_motion(K)
            if motion is None:
                return
        size = np.nan_to_num(abs(motion / self.layout.scales))
        slips = size[self.layout.n_nodal :]
        if slips.max(initial=0) == size.max():
            moving = self.layout.n_nodal + np.flatnonzero(slips > 1e-6 * size.max())
            names = list(dict.fromkeys(self.layout.label(dof)[0] for dof in moving.tolist()))[:10]
            if not all(name in self.layout.given.members for name in names):
                raise ModelError(
                    f"the forces are indeterminate in {', '.join(map(str, names))}: supports or other constraints "
                    "hold the same motion already; take one of them away"
                )
            raise ModelError(
                f"the axial force is indeterminate in the inextensible members {', '.join(map(repr, names))}; make one "
                "of them extensible, since the supports and the others already hold its length"
            )
        # Of a hinge line that folds, the translation says more than the rotations.
        dof = int(np.argmax(np.where(self.layout.rotations, 1e-3 * size, size)))
        message = "the structure is a mechanism: nothing resists a motion of {where}; add a support or a member"
        raise mechanism_error(self.layout, dof, message)
