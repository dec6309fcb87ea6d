import numpy as np
from scipy import sparse

from fekernel._base._checks import flag, integer, one_of
from fekernel._base._dofs import DOFS
from fekernel._base._tables import Columns
from fekernel._base._types import Array
from fekernel._base._warnings import warn
from fekernel._system._mass import mass_matrix
from fekernel._system._system import System
from fekernel.analysis._eigen import Pencil
from fekernel.analysis._one_way import doubts_of_kinks
from fekernel.analysis._shapes import ModeShapes, upright
from fekernel.errors import MechanismError, ModelError
from fekernel.state import State, solution_of

MOST = 3000  # dofs with mass, of which all modes are found


class Modes(ModeShapes):
    """Modes of vibration, longest period first.

    Each shape has a modal mass of 1, and its largest translation is positive.
    """

    def __init__(self, system: System, eigenvalues: Array, vectors: Array) -> None:
        super().__init__(system.layout, upright(system.layout, vectors, unit=False))
        self._eigenvalues, self._held, self._is_free = eigenvalues, system.held, system.is_free

    @property
    def omega(self) -> Array:
        """The circular frequency of each mode, in radians per unit of time."""
        return np.sqrt(self._eigenvalues)

    @property
    def frequencies(self) -> Array:
        """The frequency of each mode, in cycles per unit of time."""
        return self.omega / (2 * np.pi)

    @property
    def periods(self) -> Array:
        """The period of each mode."""
        return 2 * np.pi / self.omega

    def participation(self, dof: str) -> Array:
        """The participation factor of each mode in a motion of the ground.

        Args:
            dof: The direction of the ground's motion: a translation, or a rotation about the centre of mass.
        """
        return np.asarray(self._vectors @ self._layout.matrix(mass_matrix(self._layout)) @ self._influence(dof))

    def effective_mass(self, dof: str) -> Array:
        """The effective mass of each mode, which is the square of its participation factor.

        Args:
            dof: The direction of the ground's motion: a translation, or a rotation about the centre of mass.
        """
        return self.participation(dof) ** 2

    def mass_share(self, dof: str) -> Array:
        """The effective mass of each mode, as a share of all the mass that is off the supports.

        Args:
            dof: The direction of the ground's motion: a translation, or a rotation about the centre of mass.
        """
        mass = self._layout.matrix(mass_matrix(self._layout))
        system = System(self._layout, self._held)
        moving = system.reduce(mass_matrix(self._layout))
        forces = system.expansion.T @ (mass @ self._influence(dof))
        # What all the modes add up to. A consistent mass next to a support adds to the forces without moving.
        scale = sparse.diags_array(1 / np.sqrt(np.where(moving.diagonal() > 0, moving.diagonal(), 1)))
        regular = sparse.csc_array(scale @ moving @ scale + 1e-14 * sparse.eye_array(forces.size))
        return self.effective_mass(dof) / (float(scale @ forces @ sparse.linalg.spsolve(regular, scale @ forces)) or 1)

    def total_mass(self, dof: str, *, free: bool = False) -> float:
        """All the mass along a dof, or its inertia about the centre of mass.

        Args:
            dof: The direction of the ground's motion: a translation, or a rotation about the centre of mass.
            free: Whether to count only what is free of the supports.
        """
        motion = self._influence(dof) * (self._is_free if flag("total_mass: free", free) else 1)
        return float(motion @ self._layout.matrix(mass_matrix(self._layout)) @ motion)

    @property
    def centre_of_mass(self) -> Array:
        """The coordinates of the centre of mass. Each is the mean by the mass that is free to move along it."""
        layout, points = self._layout, np.array(list(self._layout.model.nodes.values()))
        forces = [
            layout.matrix(mass_matrix(layout)) @ self._influence(dof) * self._is_free
            for dof in DOFS[: layout.model.ndm]
        ]
        weights = np.array([each[axis : layout.n_nodal : len(layout.codes)] for axis, each in enumerate(forces)]).T
        weights += weights.sum(axis=1, keepdims=True) * (weights.sum(axis=0) == 0)
        return np.asarray((weights * points).sum(axis=0) / np.where(weights.sum(axis=0), weights.sum(axis=0), 1))

    def table(self) -> Columns:
        """The period, the frequency and the share of the mass along each axis, with a row for each mode, from 1."""
        shares = {f"mass_share({dof!r})": self.mass_share(dof) for dof in DOFS[: self._layout.model.ndm]}
        return {"mode": np.arange(1, len(self) + 1), "period": self.periods, "frequency": self.frequencies} | shares

    def _influence(self, dof: str) -> Array:
        layout = self._layout
        code = DOFS.index(one_of(layout.model.dofs[:6])("the direction of the ground motion", dof))
        motion = np.zeros((len(layout.nodes), 7))
        motion[:, code] = 1
        if code >= 3:
            arms = np.zeros((len(layout.nodes), 3))
            arms[:, : layout.model.ndm] = list(layout.model.nodes.values()) - self.centre_of_mass
            motion[:, :3] = np.cross(np.eye(3)[code - 3], arms)
        return layout.on_nodes(motion[:, layout.codes])

    def __repr__(self) -> str:
        return f"<Modes: periods {np.array2string(self.periods, precision=4, threshold=8)}>"


def modes(state: State, n: int = 1) -> Modes:
    """The lowest modes of small vibrations about a state, with its tangent and geometric stiffness.

    Args:
        state: The state, which does not change. It must be stable.
        n: The number of modes. A model has one for each way that its masses can move.
    """
    n = integer(1, 10**9)("modes: n", n)
    solution = solution_of("modes: the state", state)
    with solution.running():
        history = solution.linearised()
        found = find_modes(solution.system(), history, n)
        warn(doubts_of_kinks(solution.layout, history, found._vectors))
        return found


def find_modes(system: System, history: Array, n: int | None) -> Modes:
    """With n None, all of them."""
    layout = system.layout
    K = layout.assembly.matrix(history)
    system.refuse_mechanism(history)
    if system.unstable_modes(history, K) > 0:
        raise MechanismError("the state is unstable, so it has no periods: its stiffness is not positive")
    pencil = Pencil(system, history, K, mass_matrix(layout))
    if n is None and pencil.dofs.size > MOST:
        raise ModelError(f"the model has {pencil.dofs.size} modes, too many to find them all; say how many are wanted")
    hopeless = (n or 1) > pencil.dofs.size and not layout.slips
    eigenvalues, vectors = (np.empty(0), np.empty(0)) if hopeless else pencil.lowest(n or pencil.dofs.size)
    if n and 0 < eigenvalues.size < n and not layout.slips:
        eigenvalues, vectors = pencil.beyond_round_off(eigenvalues, vectors, n)
    if eigenvalues.size < (n or 1):
        count = pencil.dofs.size if hopeless else eigenvalues.size
        raise ModelError(
            f"{n or 'all'} modes were asked for, but the model has {count}: one for each way that its masses can move"
        )
    return Modes(system, eigenvalues, vectors)
