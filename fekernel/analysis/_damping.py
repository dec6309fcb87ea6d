"""The kinds of viscous damping of a whole structure. A run takes one, or a list to be added up."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fekernel._base import _checks as check
from fekernel._base._checks import Checked
from fekernel._base._types import Array, Name
from fekernel._results._output import a_list_of_names
from fekernel._system._mass import mass_matrix, member_masses, nodal_masses
from fekernel._system._system import System
from fekernel.analysis._modes import Modes, find_modes
from fekernel.errors import ModelError

STIFFNESSES = ("initial", "committed", "current")


class Terms(NamedTuple):
    """What the dampings of a run add up to."""

    mass: Array  # a matrix
    stiffness: Array  # a row of factors on the members for each of STIFFNESSES
    modes: list[Array]  # the dense part is the sum of their outer products


class Damping(Checked, ABC):
    """The base of the kinds of viscous damping of the structure, as a matrix. A run takes one, or a list of them."""

    @abstractmethod
    def _add(self, terms: Terms, system: System, history: Array) -> None: ...


def _ratios(item: str, values: object) -> tuple[float, ...]:
    """A higher mode may be overdamped, but a first value of 1 or more is a percentage by mistake."""
    return tuple(
        check.at_least(0, below=math.inf if mode else 1)(f"{item}, a share of critical,", each)
        for mode, each in enumerate(check.numbers(item, values).tolist())
    )


def _series(item: str, periods: ArrayLike, ratios: ArrayLike) -> tuple[float, Array]:
    """A frequency w, and the coefficients of 2 ratio omega as a polynomial in (omega / w)^2."""
    omega = np.array(
        [2 * math.pi / check.positive(f"{item}: periods", each) for each in check.numbers(f"{item}: periods", periods)]
    )
    given = np.array(_ratios(f"{item}: ratios", ratios))
    if given.size not in (1, omega.size) or np.unique(omega).size < omega.size:
        raise ModelError(f"{item} needs different periods, and one ratio for all or one for each")
    return omega.min(), np.linalg.solve(np.vander((omega / omega.min()) ** 2, increasing=True), 2 * given * omega)


@dataclass(frozen=True, kw_only=True)
class Rayleigh(Damping):
    """Damping that is the sum of factors times the mass and times each stiffness.

    Use `committed` for a frame that yields: `initial` keeps its damping forces when the member has lost its stiffness.
    A member with a `Viscous` material gets none on its stiffness.

    It is on the whole structure, unless `members` or `nodes` is given; then it is on those alone. No factor may be
    negative.

    Args:
        mass: The factor on the mass, per unit of time.
        initial: The factor on the stiffness undeformed and unloaded, in units of time.
        committed: The factor on the stiffness at the start of each step, in units of time.
        current: The factor on the stiffness of each iterate, in units of time.
        members: The names of the members whose stiffness and own mass are damped.
        nodes: The names of the nodes whose own mass is damped.
    """

    mass: float = 0.0
    initial: float = 0.0
    committed: float = 0.0
    current: float = 0.0
    members: Sequence[Name] | None = None
    nodes: Sequence[Name] | None = None

    def __post_init__(self) -> None:
        self._check(
            **dict.fromkeys(("mass", *STIFFNESSES), check.non_negative),
            **dict.fromkeys(("members", "nodes"), check.optional(a_list_of_names)),
        )

    @classmethod
    def from_periods(
        cls,
        periods: ArrayLike,
        ratios: ArrayLike,
        stiffness: str = "committed",
        *,
        members: Sequence[Name] | None = None,
        nodes: Sequence[Name] | None = None,
    ) -> Rayleigh:
        """The damping on the mass and on one stiffness that has given shares of critical damping at two periods.

        Args:
            periods: Two different periods.
            ratios: The share of critical damping, such as 0.05: one for both periods, or one for each.
            stiffness: "initial", "committed" or "current".
            members, nodes: Those that it is confined to, as in `Rayleigh`. By default it is the whole structure.
        """
        omega, (mass, factor) = _series("Rayleigh", check.numbers("Rayleigh: periods", periods, (2,)), ratios)
        if min(mass, factor) < -1e-12 * max(mass, factor):
            raise ModelError("Rayleigh: these ratios differ so much that other periods would have negative damping")
        factors = {check.one_of(STIFFNESSES)("Rayleigh: stiffness", stiffness): max(factor, 0) / omega**2}
        return cls(mass=max(mass, 0), members=members, nodes=nodes, **factors)

    def _add(self, terms: Terms, system: System, history: Array) -> None:
        layout = system.layout
        everywhere = self.members is None and self.nodes is None
        names = set(layout.given.members) if everywhere else layout.pieces(self.members or ())
        chosen = np.array([name in names for name in layout.members], bool)
        mass = (
            mass_matrix(layout) if everywhere else member_masses(layout, names) + nodal_masses(layout, self.nodes or ())
        )
        if self.mass and self.nodes is None and not everywhere and not mass.any():
            raise ModelError("Rayleigh: its members have no mass of their own; name the nodes= whose mass is damped")
        terms.mass[:] += self.mass * mass
        terms.stiffness[:] += np.outer([self.initial, self.committed, self.current], chosen & ~layout.rate_dependent)


def _add_modal(terms: Terms, system: System, modes: Modes, twice_ratio_omega: Array) -> None:
    inertia = (system.layout.matrix(mass_matrix(system.layout)) @ modes._vectors.T).T
    terms.modes.extend(np.sqrt(twice_ratio_omega)[:, None] * inertia)


@dataclass(frozen=True)
class ModalDamping(Damping):
    """A share of critical damping in each mode of the state at the start of the run.

    Args:
        ratios: The share of critical damping, such as 0.05: one for all the modes that are damped, or a list with one
            for each of the lowest.
        n: How many of the lowest modes are damped. By default it is all of them, or as many as the list has.
        modes: What `fk.modes` returned, to take the place of the modes of the state, as when it has yielded since. All
            of them are damped.
    """

    ratios: float | Sequence[float]
    n: int | None = None
    _: KW_ONLY
    modes: Modes | None = None

    def __post_init__(self) -> None:
        is_list = isinstance(self.ratios, list | tuple | np.ndarray)
        ratios = _ratios("ModalDamping: ratios", self.ratios)
        self._check(n=check.optional(check.integer(1, 10**6)), ratios=lambda *_: ratios if is_list else ratios[0])
        self._check(modes=check.optional(check.instance(Modes)))
        wanted = len(ratios) if is_list else self.n
        self._require(self.modes is None or wanted in (None, len(self.modes)), "it needs a ratio for each of its modes")
        self._require(not is_list or self.n in (None, len(ratios)), f"there are {len(ratios)} ratios for n={self.n}")

    def _add(self, terms: Terms, system: System, history: Array) -> None:
        modes = self.modes or find_modes(
            system, history, len(self.ratios) if isinstance(self.ratios, tuple) else self.n
        )
        same = (modes._layout.nodes, modes._layout.n_dofs) == (system.layout.nodes, system.layout.n_dofs)
        self._require(same, "its modes are those of a model with other nodes or constraints")
        _add_modal(terms, system, modes, 2 * np.array(self.ratios) * modes.omega)


@dataclass(frozen=True)
class Caughey(Damping):
    """Caughey's series, with a term for each period, and with given shares of critical damping at those periods.

    It is built from all the modes of the state at the start of the run, and is refused if it would feed any, or give
    any critical damping or more.

    Args:
        periods: The periods, which must all differ.
        ratios: The share of critical damping, such as 0.05: one for all periods, or one for each.
    """

    periods: Sequence[float]
    ratios: float | Sequence[float]

    def __post_init__(self) -> None:
        _series("Caughey", self.periods, self.ratios)
        self._check(periods=lambda item, values: tuple(check.numbers(item, values).tolist()), ratios=_ratios)

    def _add(self, terms: Terms, system: System, history: Array) -> None:
        modes, (omega, coefficients) = find_modes(system, history, None), _series("Caughey", self.periods, self.ratios)
        values = np.polynomial.polynomial.polyval((modes.omega / omega) ** 2, coefficients)
        ratios = values / (2 * modes.omega)
        for mode in np.flatnonzero((ratios < -1e-12) | (ratios >= 1)):
            raise ModelError(
                f"Caughey: the series gives mode {mode + 1}, of period {modes.periods[mode]:.4g}, the ratio "
                f"{ratios[mode]:.3g}; include the shortest period, {modes.periods[-1]:.4g}, or use ModalDamping"
            )
        _add_modal(terms, system, modes, values.clip(min=0))


def add_up(dampings: object, system: System, history: Array) -> Terms:
    layout = system.layout
    terms = Terms(np.zeros(layout.assembly.n_entries), np.zeros((3, len(layout.members))), [])
    for damping in dampings if isinstance(dampings, list | tuple) else [] if dampings is None else [dampings]:
        check.instance(Damping)("transient: damping", damping)._add(terms, system, history)
    return terms
