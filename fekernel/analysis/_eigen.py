"""The lowest positive roots of K x = root B x, where K is stable and B is symmetric.

It works with the flexibility, on the dofs that B touches, so B may be singular or indefinite. The signs of
the pivots of K - root B then prove that no root was skipped.
"""

import numpy as np
from scipy import sparse

from fekernel._base._types import Array
from fekernel._system._system import System
from fekernel.errors import ConvergenceError

DENSE = 150  # dofs, up to which all roots are found at once
RESOLVED = 1e-13  # a root that is further than this from the lowest is lost in round-off


class Pencil:
    def __init__(self, system: System, history: Array, K: Array, B: Array) -> None:
        self.system = system
        self.history = history
        self.K = K
        self.B = B
        reduced = system.reduce(B)
        touched = np.flatnonzero(abs(reduced).sum(axis=1))
        self.dofs = system.leaders[touched]
        # Scaling by the stiffness makes rotations and translations comparable.
        stiffness = system.gather(np.maximum(abs(K[system.layout.diagonal]), system.layout.dof_stiffness))[self.dofs]
        self.scale = np.sqrt(np.where(stiffness, stiffness, 1))
        unscale = sparse.diags_array(1 / self.scale)
        self.weights = sparse.csr_array(unscale @ reduced[touched][:, touched] @ unscale)

    def lowest(self, n: int) -> tuple[Array, Array]:
        """Up to n roots, and their vectors over all dofs as rows, with x' B x = 1."""
        size, wanted = self.dofs.size, n
        while True:
            self._solve = self.system.solver(self.history, self.K)
            everything = size <= max(DENSE, 3 * wanted)
            roots, vectors = self._ritz(np.eye(size) if everything else self._arnoldi(wanted), n)
            if everything or (roots.size == n and self._none_skipped(roots)):
                return roots, vectors
            if wanted > 8 * n + 100 and size > 5000:
                raise ConvergenceError(f"the lowest {n} roots could not be told apart; ask for fewer")
            wanted = 2 * wanted + 4

    def beyond_round_off(self, roots: Array, vectors: Array, n: int) -> tuple[Array, Array]:
        """Add the roots that are too far above the lowest to show beside it. B must have no negative energy.

        Those of K + shift B are greater by the shift, and so closer together.
        """
        shift = roots[-1]
        while roots.size < n and shift < 1e40 * roots[0]:
            shift *= 1e5
            self.system.equations.factor(self.K + shift * self.B)
            self._solve = self.system.equations.solve
            shifted, shapes = self._ritz(np.eye(self.dofs.size), n)
            are_clear = (np.arange(shifted.size) >= roots.size) & (shifted < 1e5 * shift)
            roots = np.append(roots, shifted[are_clear] - shift)
            vectors = np.vstack([vectors, shapes[are_clear]])
        return roots, vectors

    def _deflect(self, load: Array) -> Array:
        forces = np.zeros(self.system.layout.n_dofs)
        forces[self.dofs] = self.scale * load
        return self._solve(forces)

    def _flexibility(self, load: Array) -> Array:
        return np.asarray(self.scale * self._deflect(load)[self.dofs])

    def _arnoldi(self, n: int) -> Array:
        """Loads, as rows, whose deflections span the first n vectors."""
        size = self.dofs.size
        operator = sparse.linalg.LinearOperator(
            (size, size), lambda x: self._flexibility(self.weights @ x), dtype=float
        )
        try:
            _, vectors = sparse.linalg.eigs(
                operator, n, which="LR", v0=np.random.default_rng(0).random(size), maxiter=300, tol=1e-9
            )
        except sparse.linalg.ArpackError:
            return np.empty((0, size))
        loads = self.weights @ np.hstack([vectors.real, vectors.imag[:, vectors.imag.any(axis=0)]])
        return np.asarray(np.linalg.qr(loads)[0].T)

    def _ritz(self, loads: Array, n: int) -> tuple[Array, Array]:
        whole = np.reshape([self._deflect(load) for load in loads], (len(loads), self.system.layout.n_dofs))
        deflections = self.scale * whole[:, self.dofs]
        flexibility = deflections @ loads.T
        # Beside a stiff member one flexibility may be 1e15 times another, whose digits its round-off would take.
        units = 1 / np.sqrt(np.maximum(flexibility.diagonal(), 1))
        energies, mixes = np.linalg.eigh(units[:, None] * flexibility * units)
        independent = energies > max(1e-15 * energies.max(initial=0), RESOLVED)  # a constraint leaves round-off
        mixes = units[:, None] * mixes[:, independent] / np.sqrt(energies[independent])
        basis = deflections.T @ mixes
        inverses, combinations = np.linalg.eigh(basis.T @ (self.weights @ basis))
        found = np.flatnonzero(inverses > RESOLVED * abs(inverses).max(initial=0))[::-1][:n]
        return 1 / inverses[found], (mixes @ combinations[:, found] / np.sqrt(inverses[found])).T @ whole

    def _none_skipped(self, roots: Array) -> bool:
        # The count comes from the assembled matrix, whose roots are only rough beside very stiff members.
        below = roots[-1] * (0.9 if self.system.is_ill_conditioned else 1 - 1e-6)
        return bool(self.system.equations.factor(self.K - below * self.B) == np.sum(roots < below))
