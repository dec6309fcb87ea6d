"""Modes, damping and response spectra."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np

import fekernel as fk
from fekernel._base._types import Array
from fekernel.opensees._arguments import Arguments, OpenSeesError, warn
from fekernel.opensees._commands.queries import show
from fekernel.opensees._commands.recorders import record_rows
from fekernel.opensees._definitions import Part
from fekernel.opensees._session import Session
from fekernel.opensees._table import command

SUBJECT = "Modes, damping and spectra"
SOLVERS = "-genBandArpack", "-fullGenLapack", "-symmBandLapack", "frequency", "generalized"
LABELS = {"ux": "MX", "uy": "MY", "uz": "MZ", "rx": "RMX", "ry": "RMY", "rz": "RMZ"}


@command("eigen", "[type, ]n", types=SOLVERS)
def eigen(session: Session, a: Arguments) -> list[float]:
    """The squares of the n lowest circular frequencies of the present state. The type of solver is ignored."""
    while a and not a.has_number:
        a.choice("solver", SOLVERS)
    n = a.integer("the number of modes")
    modes = session.dynamics.modes = fk.modes(session.current(), n)
    eigenvalues: list[float] = (modes.omega**2).tolist()
    return eigenvalues


def _found_modes(session: Session) -> fk.Modes:
    if session.dynamics.modes is None:
        raise OpenSeesError("it must follow eigen")
    return session.dynamics.modes


@command("rayleigh", "alphaM, betaK, betaKinit, betaKcomm")
def rayleigh(session: Session, a: Arguments) -> None:
    """Set Rayleigh damping.

    The factors are on the mass, and on the current, the initial and the committed stiffness. As in OpenSees, it reaches
    only what exists, and no truss or `zeroLength` without '-doRayleigh'.
    """
    mass, current, initial, committed = a.numbers("alphaM betaK betaKinit betaKcomm")
    a.end()
    parts = session.structure.parts
    members = [tag for tag, part in parts.items() if part.is_damped]
    nodes = list(session.structure.dofs)
    damping = fk.Rayleigh(
        mass=mass, current=current, initial=initial, committed=committed, members=members, nodes=nodes
    )
    if (current or initial or committed) and (not members or any(map(_misses_damping, parts.values()))):
        warn("as in OpenSees, a truss or zeroLength without '-doRayleigh', 1 gets no damping on its stiffness")
    session.interrupt()
    session.dynamics.rayleigh = damping


def _misses_damping(part: Part) -> bool:
    """A rotational spring does not: a hinge is better left undamped."""
    if part.is_damped:
        return False
    return part.element._topology.is_bar or any(dof.startswith("u") for dof in part.directions)


@command("modalDamping", "*ratios")
def modal_damping(session: Session, a: Arguments) -> None:
    """Give damping ratios to the modes that `eigen` has found.

    One ratio is for all of them. Several are for the lowest in turn, and the modes that are left over get none.
    """
    ratios = a.all_numbers("a ratio")
    a.end()
    modes = _found_modes(session)
    if len(ratios) > 1:
        ratios = ratios[: len(modes)]
        ratios += [0.0] * (len(modes) - len(ratios))
    damping = fk.ModalDamping(ratios[0] if len(ratios) == 1 else ratios, modes=modes)
    session.interrupt()
    session.dynamics.modal_damping = damping


def dampings(session: Session) -> list[fk.Damping]:
    """For a run, without the nodes and elements that have been removed."""
    found: list[fk.Damping] = []
    if session.dynamics.modal_damping is not None:
        found.append(session.dynamics.modal_damping)
    given = session.dynamics.rayleigh
    if given is not None:
        members = tuple(tag for tag in given.members or () if tag in session.structure.parts)
        nodes = tuple(tag for tag in given.nodes or () if tag in session.structure.dofs)
        if members != given.members or nodes != given.nodes:
            given = replace(given, members=members, nodes=nodes)
        found.append(given)
    return found


@command("modalProperties", "'-print', '-file', path, '-unorm', '-return'")
def modal_properties(session: Session, a: Arguments) -> dict[str, list[float]] | None:
    """The periods, participation factors and effective masses of the modes that `eigen` has found.

    '-print' prints the table, and '-file' writes it. '-unorm' gives the factors for shapes whose largest component
    is 1.

    Returns:
        With '-return', a dict of lists by names such as "eigenPeriod" and "partiMassRatiosMX", whose ratios are in per
        cent. Otherwise None.
    """
    file = None
    flags = set()
    for option in a.options("-print", "-file", "-unorm", "-return"):
        if option == "-file":
            file = a.text(option)
        else:
            flags.add(option)
    modes = _found_modes(session)
    scale = np.ones(len(modes))
    if "-unorm" in flags:
        components = [modes.shape(node, dof) for node, dofs in session.structure.dofs.items() for dof in dofs]
        scale = np.abs(components).max(axis=0)
    table = _modal_table(session.model, modes, scale)
    text = "\n".join(f"{name:24}" + "".join(f"{value:14.6g}" for value in row) for name, row in table.items())
    if "-print" in flags:
        show(text, None)
    if file is not None:
        show(text, file or None)
    return table if "-return" in flags else None


def _modal_table(model: fk.Model, modes: fk.Modes, scale: Array) -> dict[str, list[float]]:
    dofs = model.dofs[:6]
    table: dict[str, Any] = {
        "domainSize": [model.ndm],
        "eigenLambda": modes.omega**2,
        "eigenOmega": modes.omega,
        "eigenFrequency": modes.frequencies,
        "eigenPeriod": modes.periods,
        "totalMass": [modes.total_mass(dof) for dof in dofs],
        "totalFreeMass": [modes.total_mass(dof, free=True) for dof in dofs],
        "centerOfMass": modes.centre_of_mass,
    }
    for dof, free_mass in zip(dofs, table["totalFreeMass"], strict=True):
        label = LABELS[dof]
        masses = modes.effective_mass(dof)
        ratios = 100 * masses / (free_mass or math.inf)
        table[f"partiFactor{label}"] = modes.participation(dof) * scale
        table[f"partiMass{label}"] = masses
        table[f"partiMassesCumu{label}"] = np.cumsum(masses)
        table[f"partiMassRatios{label}"] = ratios
        table[f"partiMassRatiosCumu{label}"] = np.cumsum(ratios)
    return {name: np.array(column, float).tolist() for name, column in table.items()}


@command(
    "responseSpectrumAnalysis",
    "seriesTag, direction, '-scale', scale, '-mode', *modes",
    "direction, '-Tn', *periods, '-Sa', *values, '-scale', scale, '-mode', *modes",
)
def response_spectrum_analysis(session: Session, a: Arguments) -> None:
    """Find the peak response to a spectrum of each mode that `eigen` has found. The modes are not combined.

    The spectrum is the pseudo-acceleration in the model's units, and the time of a series stands for the period. The
    direction is from 1 to ndm. The peak of each mode in turn is recorded, and the last is what the queries read until
    the next analysis.
    """
    series = a.tagged("timeSeries", session.loads.series) if a.count > 1 else None
    modes = _found_modes(session)
    dof = session.read_direction(a)
    given = {option: a.all_numbers(option) for option in a.options("-scale", "-mode", "-Tn", "-Sa")}
    periods = given.get("-Tn", [])
    values = given.get("-Sa", [])
    scale = given["-scale"][-1] if given.get("-scale") else 1.0
    if series is None and not (periods and len(periods) == len(values)):
        raise OpenSeesError("it needs a timeSeries, or as many values of -Sa as of -Tn")
    rows = [int(mode) - 1 for mode in given.get("-mode", [])] or list(range(len(modes)))
    if not all(0 <= row < len(modes) for row in rows):
        raise OpenSeesError(f"eigen has found the modes 1 to {len(modes)}")

    def spectrum(period: float) -> float:
        if series is not None:
            return scale * series.at(period)
        return scale * float(np.interp(period, periods, values))

    peaks = fk.spectrum_analysis(session.current(), spectrum, dof, len(modes)).modal
    record_rows(session, peaks, np.full(len(rows), session.loads.time), rows)
    session.run.shown = peaks, rows[-1]
