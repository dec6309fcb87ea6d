"""Modes, damping and spectra."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np

import fekernel as fk
from fekernel.opensees._arguments import Arguments, OpenSeesError, warn
from fekernel.opensees._queries import show
from fekernel.opensees._recorders import Recorders

LABELS = {"ux": "MX", "uy": "MY", "uz": "MZ", "rx": "RMX", "ry": "RMY", "rz": "RMZ"}


class Dynamics(Recorders):
    def __init__(self) -> None:
        super().__init__()
        self._rayleigh: fk.Rayleigh | None = None
        self._modal_damping: fk.ModalDamping | None = None

    def eigen(self, *words: object) -> list[float]:
        """The squares of the n lowest circular frequencies of the present state: `eigen([solver, ]n)`.

        The solver is ignored. It may be '-genBandArpack', '-fullGenLapack', '-symmBandLapack', 'frequency' or
        'generalized'.
        """
        with Arguments("eigen", words) as a:
            while a and not a.has_number:
                a.choice("solver", ("-genBandArpack", "-fullGenLapack", "-symmBandLapack", "frequency", "generalized"))
            n = a.integer("the number of modes")
            self._modes = fk.modes(self._current(), n)
            return (self._modes.omega**2).tolist()  # type: ignore[no-any-return]

    def _found_modes(self) -> fk.Modes:
        if self._modes is None:
            raise OpenSeesError("it must follow eigen")
        return self._modes

    def rayleigh(self, *words: object) -> None:
        """Set Rayleigh damping: `rayleigh(alphaM, betaK, betaKinit, betaKcomm)`.

        The factors are on the mass, and on the current, the initial and the committed stiffness. As in OpenSees, it
        reaches only what exists, and no truss or `zeroLength` without '-doRayleigh'.
        """
        with Arguments("rayleigh", words) as a:
            mass, current, initial, committed = a.numbers("alphaM betaK betaKinit betaKcomm")
            a.end()
            members = [tag for tag, part in self._parts.items() if part.is_damped]
            damping = fk.Rayleigh(
                mass=mass,
                current=current,
                initial=initial,
                committed=committed,
                members=members,
                nodes=list(self._dofs),
            )
            bars = any(
                not part.is_damped and (part.element.family == "bar" or any(dof[0] == "u" for dof in part.directions))
                for part in self._parts.values()
            )  # a hinge is better left undamped
            if (current or initial or committed) and (bars or not members):
                warn("as in OpenSees, a truss or zeroLength without '-doRayleigh', 1 gets no damping on its stiffness")
            self._interrupt()
            self._rayleigh = damping

    def modalDamping(self, *words: object) -> None:
        """Damp the modes that `eigen` has found: `modalDamping(*ratios)`, as shares of critical damping.

        One ratio is for all of them. Several are for the lowest in turn, and the modes that are left over get none.
        """
        with Arguments("modalDamping", words) as a:
            ratios = a.all_numbers("a ratio")
            a.end()
            modes = self._found_modes()
            if len(ratios) > 1:  # as in OpenSees, the modes that are left over get none
                ratios = [*ratios, *[0.0] * len(modes)][: len(modes)]
            damping = fk.ModalDamping(ratios[0] if len(ratios) == 1 else ratios, modes=modes)
            self._interrupt()
            self._modal_damping = damping

    def _dampings(self) -> list[fk.Damping]:
        dampings: list[fk.Damping] = [self._modal_damping] if self._modal_damping else []
        if given := self._rayleigh:
            members = tuple(tag for tag in given.members or () if tag in self._parts)
            nodes = tuple(tag for tag in given.nodes or () if tag in self._dofs)
            is_whole = members == given.members and nodes == given.nodes
            dampings.append(given if is_whole else replace(given, members=members, nodes=nodes))
        return dampings

    def modalProperties(self, *words: object) -> dict[str, list[float]] | None:
        """The periods, participation factors and effective masses of the modes that `eigen` has found.

        In `modalProperties('-print', '-file', path, '-unorm', '-return')`, the first two options print the table and
        write it. '-unorm' gives the factors for shapes whose largest component is 1.

        Returns:
            With '-return', a dict of lists by names such as "eigenPeriod" and "partiMassRatiosMX", whose ratios are in
            per cent. Otherwise None.
        """
        with Arguments("modalProperties", words) as a:
            given = {
                each: a.text(each) if each == "-file" else ""
                for each in a.options("-print", "-file", "-unorm", "-return")
            }
            modes, dofs = self._found_modes(), self._model.dofs[:6]
            scale = np.ones(len(modes))
            if "-unorm" in given:
                scale = np.abs([modes.shape(node, dof) for node, own in self._dofs.items() for dof in own]).max(axis=0)
            table: dict[str, Any] = {
                "domainSize": [self._model.ndm],
                "eigenLambda": modes.omega**2,
                "eigenOmega": modes.omega,
                "eigenFrequency": modes.frequencies,
                "eigenPeriod": modes.periods,
                "totalMass": [modes.total_mass(dof) for dof in dofs],
                "totalFreeMass": [modes.total_mass(dof, free=True) for dof in dofs],
                "centerOfMass": modes.centre_of_mass,
            }
            for dof, free in zip(dofs, table["totalFreeMass"], strict=True):
                factors, masses = modes.participation(dof), modes.effective_mass(dof)
                ratios = 100 * masses / (free or math.inf)
                columns = factors * scale, masses, np.cumsum(masses), ratios, np.cumsum(ratios)
                for name, column in zip(
                    ("Factor", "Mass", "MassesCumu", "MassRatios", "MassRatiosCumu"), columns, strict=True
                ):
                    table[f"parti{name}{LABELS[dof]}"] = column
            lists = {name: np.array(column, float).tolist() for name, column in table.items()}
            text = "\n".join(f"{name:24}" + "".join(f"{value:14.6g}" for value in row) for name, row in lists.items())
            for option in given.keys() & {"-print", "-file"}:
                show(text, given[option] or None)
            return lists if "-return" in given else None

    def responseSpectrumAnalysis(self, *words: object) -> None:
        """Find the peak response to a spectrum of each mode that `eigen` has found. The modes are not combined.

        - `responseSpectrumAnalysis(seriesTag, direction, '-scale', scale, '-mode', *modes)`
        - `responseSpectrumAnalysis(direction, '-Tn', *periods, '-Sa', *values, '-scale', scale, '-mode', *modes)`

        The spectrum is the pseudo-acceleration in the model's units, and the time of a series stands for the period.
        The direction is from 1 to ndm. The peak of each mode in turn is recorded, and the last is what the queries read
        until the next analysis.
        """
        with Arguments("responseSpectrumAnalysis", words) as a:
            series = a.tagged("timeSeries", self._series) if a.count > 1 else None
            modes, dof = (
                self._found_modes(),
                self._model.dofs[a.numbered("direction", range(1, self._model.ndm + 1)) - 1],
            )
            given = {option: a.all_numbers(option) for option in a.options("-scale", "-mode", "-Tn", "-Sa")}
            periods, values, scale = given.get("-Tn", []), given.get("-Sa", []), [1.0, *given.get("-scale", [])][-1]
            if series is None and not (periods and len(periods) == len(values)):
                raise OpenSeesError("it needs a timeSeries, or as many values of -Sa as of -Tn")
            chosen = [int(mode) - 1 for mode in given.get("-mode", [])] or list(range(len(modes)))
            if not set(chosen) <= set(range(len(modes))):
                raise OpenSeesError(f"eigen has found the modes 1 to {len(modes)}")

            def spectrum(period: float) -> float:
                return scale * (series.at(period) if series else float(np.interp(period, periods, values)))

            peaks = fk.spectrum_analysis(self._current(), spectrum, dof, len(modes)).modal
            self._record(peaks, np.full(len(chosen), self._time), chosen)
            self._shown = peaks, chosen[-1]
