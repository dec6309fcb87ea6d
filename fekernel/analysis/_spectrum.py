"""Response spectra of records, and the analysis of a structure by them."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import asdict, dataclass

import numpy as np
from numpy.typing import ArrayLike

from fekernel._base import _checks as check
from fekernel._base._dofs import DOFS
from fekernel._base._tables import Columns, Tabular
from fekernel._base._types import Array, Name
from fekernel._base._warnings import warn
from fekernel._loads._terms import a_table
from fekernel._members._member import place
from fekernel._results._output import Output
from fekernel._system._mass import mass_matrix
from fekernel._system._solution import Solution
from fekernel.analysis._linear import member_matrix, member_response
from fekernel.analysis._modes import Modes, find_modes
from fekernel.core.solve.history import Nodal, Scalar
from fekernel.errors import ModelError
from fekernel.post import Post
from fekernel.records import Record
from fekernel.state import State, solution_of

ENOUGH_MASS = 0.9  # the fraction that the modes must have, as seismic codes ask
SAMPLES = 100  # in a period, which finds a peak to 5e-4
a_ratio = check.at_least(0, below=1)


@dataclass(frozen=True, eq=False, repr=False)
class Spectrum(Tabular):
    """The peak response of linear oscillators to a record. Each array has a value for each period.

    Attributes:
        periods: The periods of the oscillators, in the order in which they were given.
        displacement: The peak displacement, relative to the ground.
        velocity: The peak velocity, relative to the ground.
        acceleration: The peak absolute acceleration.
        pseudo_velocity: The peak displacement times the circular frequency.
        pseudo_acceleration: The peak displacement times the square of the circular frequency.
        damping: Their share of critical damping.
        g: The gravity that it was scaled by, or None if it is in the units of its record.
    """

    periods: Array
    displacement: Array
    velocity: Array
    acceleration: Array
    pseudo_velocity: Array
    pseudo_acceleration: Array
    damping: float
    g: float | None

    def table(self) -> Columns:
        """The periods and the peaks as named columns, with a row for each period."""
        return {name: values for name, values in asdict(self).items() if name not in ("damping", "g")}

    def __repr__(self) -> str:
        return f"<Spectrum: {self.periods.size} periods, {100 * self.damping:g} % of critical damping>"


def response_spectrum(record: Record, periods: ArrayLike, damping: float = 0.05, *, g: float | None = None) -> Spectrum:
    """The response spectrum of a record.

    It is exact for a record that is straight between its samples, with the free vibration after its end.

    Args:
        record: The accelerations of the ground.
        periods: The periods of the oscillators. At 0 the accelerations are the peak of the ground's.
        damping: Their share of critical damping, from 0 to below 1.
        g: The acceleration of gravity in the units of a model, which the spectrum is then in. By default it is in those
            of the record.
    """
    check.instance(Record)("response_spectrum: the record", record)
    damping = a_ratio("response_spectrum: damping, a share of critical,", damping)
    given = np.array(
        [
            check.between(0, 1e4 * record.duration)("response_spectrum: periods", each)
            for each in check.numbers("response_spectrum: periods", periods)
        ]
    )
    ground = (
        record.acceleration if g is None else check.positive("response_spectrum: g", g) * record.to("g").acceleration
    )
    rigid = given < 1e-3 * record.dt
    omega, pga = 2 * np.pi / np.where(rigid, np.inf, given), abs(ground).max()
    u, v, a = np.transpose([_peaks(ground, record.dt, each, damping) if each else (0, 0, pga) for each in omega])
    return Spectrum(given, u, v, a, omega * u, np.where(rigid, pga, omega**2 * u), damping, g)


def _peaks(ground: Array, dt: float, omega: float, ratio: float) -> tuple[float, float, float]:
    """With s the oscillator's pole, z' = s z - ground, and the displacement is Im(z) over Im(s)."""
    from scipy.signal import lfilter

    parts = min(math.ceil(SAMPLES * omega * dt / (2 * math.pi)), 50)  # faster oscillators just follow the ground
    load = -np.interp(np.arange(ground.size * parts + 1) / parts, np.arange(ground.size + 1), np.append(ground, 0))
    h, s = dt / parts, omega * complex(-ratio, math.sqrt(1 - ratio**2))
    whole = np.expm1(s * h) / s
    late = (whole - h) / (s * h) if abs(s * h) > 1e-4 else h / 2 + s * h * h / 6
    z = lfilter([1], [1, -np.exp(s * h)], (whole - late) * load[:-1] + late * load[1:])
    z = np.append(z, z[-1] * np.exp(s * np.linspace(0, math.pi / s.imag, 5 * SAMPLES)))
    u, v, a = (float(abs((s**n * z).imag).max() / s.imag) for n in range(3))
    return u, v, a


class SpectrumResponse:
    """Peak responses to a spectrum, without the forces that the state had. They have no sign.

    Attributes:
        modes: The `Modes` that were used.
        modal: A `Post` with a row for each mode at its peak, and the period as its time.
    """

    def __init__(self, modes: Modes, modal: Post, correlation: Array) -> None:
        self.modes, self.modal, self._correlation = modes, modal, correlation

    def combine(self, response: ArrayLike) -> Array:
        """The peak of any response, from its values in the modes, by the rule of the analysis.

        Args:
            response: An array with a row for each mode, such as `fk.storeys(result.modal).drift`.
        """
        values = self.modal._by_row("combine", response)
        return np.asarray(np.einsum("i...,ij,j...->...", values, self._correlation, values).clip(min=0) ** 0.5)

    def displacement(self, node: Name, dof: str) -> float:
        """The peak displacement or rotation of a node, relative to the ground.

        Args:
            node: The name of the node.
            dof: The direction, one of `Model.dofs`, such as "ux".
        """
        return float(self.combine(self.modal.displacement(node, dof)))

    def reaction(self, node: Name, dof: str) -> float:
        """The peak force of a support on the structure.

        Args:
            node: The name of the node.
            dof: The direction, one of `Model.dofs`, such as "ux".
        """
        return float(self.combine(self.modal.reaction(node, dof)))

    def basic_forces(self, member: Name) -> Array:
        """The peak of each of a member's basic forces, in the order of `State.basic_forces`.

        Args:
            member: The name of the member.
        """
        return self.combine(self.modal.basic_forces(member))

    def end_forces(self, member: Name) -> Array:
        """The peak of each of a member's end forces, laid out as in `State.end_forces`.

        Args:
            member: The name of the member.
        """
        return self.combine(self.modal.end_forces(member))

    def __repr__(self) -> str:
        return f"<SpectrumResponse of {len(self.modes)} modes>"


def spectrum_analysis(
    state: State,
    spectrum: Spectrum | tuple[ArrayLike, ArrayLike] | Callable[[float], float],
    dof: str = "ux",
    n: int | None = None,
    *,
    damping: float | None = None,
    rule: str = "cqc",
) -> SpectrumResponse:
    """The linear response of a state to a motion of the ground that is given by its spectrum.

    Args:
        state: The state, which does not change.
        spectrum: The pseudo-acceleration in the units of the model: a `Spectrum` that was made with `g`, a table
            (periods, values), or a function of the period. The first two are straight between their points, and must
            cover the periods of the modes.
        dof: The direction of the ground's motion: "ux", "uy" or "uz".
        n: How many of the lowest modes are used. By default it is all of them. If they have less than 90 % of the mass
            along `dof`, there is an `AnalysisWarning`.
        damping: The share of critical damping in the correlation of "cqc". It does not change the spectrum. By default
            it is that of the `Spectrum`, or else 0.05.
        rule: How the modes are combined: "cqc", with Der Kiureghian's correlation, or "srss".
    """
    if isinstance(spectrum, Spectrum) and spectrum.g is None:
        raise ModelError("spectrum_analysis: the Spectrum is in the units of its record; give response_spectrum its g")
    if damping is None:
        damping = spectrum.damping if isinstance(spectrum, Spectrum) else 0.05
    n, damping = (
        check.optional(check.integer(1, 10**9))("spectrum_analysis: n", n),
        a_ratio("spectrum_analysis: damping", damping),
    )
    rule = check.one_of(("cqc", "srss"))("spectrum_analysis: rule", rule)
    solution = solution_of("spectrum_analysis: the state", state)
    with solution.running():
        dof, history = check.one_of(DOFS[: state.model.ndm])("spectrum_analysis: dof", dof), solution.without_rates()
        modes = find_modes(solution.system(), history, n)
        _check_mass(modes, dof, has_all=n is None)
        amplitudes = modes.participation(dof) * _accelerations(spectrum, modes.periods) / modes.omega**2
        entries = Output()._entries(solution.layout, solution.held, dynamic=True)
        entries = entries[(entries < Scalar.INPUT_ENERGY) | (entries >= Scalar.N_SCALARS)]
        table = [
            _modal_history(solution, history, amplitude * shape, omega)[entries]
            for amplitude, shape, omega in zip(amplitudes, modes._vectors, modes.omega, strict=True)
        ]
    r = np.divide.outer(modes.omega, modes.omega)
    correlation = np.eye(len(modes))
    if rule == "cqc":
        ratio = max(damping, 1e-8)
        correlation = 8 * ratio**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * ratio**2 * r * (1 + r) ** 2)
    return SpectrumResponse(
        modes, Post(solution.layout, solution.held, entries, np.array(table), ([], [])), correlation
    )


def _check_mass(modes: Modes, dof: str, has_all: bool) -> None:
    if not modes.total_mass(dof, free=True) > 0:
        raise ModelError(f"spectrum_analysis: no mass can move along {dof}, so the ground motion would do nothing")
    if not has_all and (found := modes.mass_share(dof).sum()) < ENOUGH_MASS:
        used = "the 1 mode that is used has" if len(modes) == 1 else f"the {len(modes)} modes that are used have"
        message = (
            f"{used} {100 * found:.1f} % of the mass along {dof}, so the response is too low; use more modes, until "
            f"they have {100 * ENOUGH_MASS:.0f} %"
        )
        warn([message], stacklevel=4)


def _accelerations(spectrum: object, periods: Array) -> Array:
    item = "spectrum_analysis: the spectrum"
    if callable(spectrum):
        return np.array(
            [check.non_negative(f"{item} at {period:.4g}", spectrum(period)) for period in periods.tolist()]
        )
    if isinstance(spectrum, Spectrum):
        known, first = np.unique(spectrum.periods, return_index=True)
        spectrum = known, spectrum.pseudo_acceleration[first]
    known, values = a_table(item, spectrum)
    for period in periods[(periods < known[0] * (1 - 1e-9)) | (periods > known[-1] * (1 + 1e-9))]:
        raise ModelError(f"{item} covers periods from {known[0]:.4g} to {known[-1]:.4g}, but a mode has {period:.4g}")
    return np.asarray(np.interp(periods, known, values))


def _modal_history(solution: Solution, history: Array, displacements: Array, omega: float) -> Array:
    """The changes that one mode makes, laid out like a history."""
    layout = solution.layout
    changes = member_response(layout, history, displacements)
    changes[Scalar.TIME] = 2 * np.pi / omega
    changes[layout.nodal(Nodal.DISPLACEMENT)] = displacements
    changes[layout.nodal(Nodal.VELOCITY)] = omega * displacements
    changes[layout.nodal(Nodal.ACCELERATION)] = -(omega**2) * displacements
    unbalance = changes[layout.nodal(Nodal.UNBALANCE)]
    unbalance[:] = omega**2 * (layout.matrix(mass_matrix(layout)) @ displacements)
    standing = history[layout.nodal(Nodal.DISPLACEMENT)]
    for name, index in layout.members.items():
        geometry, q = layout.types[index].geometry, layout.entries(name, "basic_forces")
        dofs = layout.member_dofs(index)[: geometry.n_dofs]
        own = [
            each
            for variable, at in layout.variables[layout.types[index]].items()
            if variable.startswith("geometry.")
            for each in at
        ]
        past = history[layout.starts[index] + np.array(own, np.intp)]
        kg = geometry.evaluate(place(layout.model.members[name]), standing[dofs], history[q], past)[3]
        forces = member_matrix(layout, history, name, "compatibility").T @ changes[q] + kg @ displacements[dofs]
        changes[layout.entries(name, "nodal_forces")[: dofs.size]] = forces
        changes[layout.entries(name, "chord")] = history[layout.entries(name, "chord")]
        unbalance[dofs] -= forces
    return changes
