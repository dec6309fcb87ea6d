"""What a buckling analysis misses within its elements."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from fekernel._base._types import Array, Name
from fekernel._loads._span import NO_LOADS, first_order_forces
from fekernel._system._kinds import kind_of
from fekernel._system._layout import Layout
from fekernel.core.member import simple_span
from fekernel.core.section import Resultant

# Filippou's rule: the L sqrt(N/EI) up to which an element is good to a few per cent.
LONGEST = {None: 0.5, "two_term": 2.0, "exact": np.inf, "large_rotation": np.inf}
EXACT = "exact", "large_rotation"
POINTS = np.linspace(0, 1, 21)


def doubts_of_buckling(layout: Layout, history: Array, loads: dict[Name, Array]) -> Iterator[str]:
    """From the basic forces and the loads along the members, both at the lowest buckling factor."""
    forces = {name: history[layout.entries(name, "basic_forces")] for name in layout.members}
    yield from _of_long_elements(layout, forces)
    if layout.model.ndm == 3:
        yield from _of_twisting(layout, forces, loads)
    yield from _of_axial_loads(layout, forces, loads)


def _of_long_elements(layout: Layout, forces: dict[Name, Array]) -> Iterator[str]:
    excess = {}
    for name, member in layout.model.members.items():
        beam, force = member.element._traits, forces[name][0]
        if force < 0 and (EI := kind_of(layout)[layout.kind(name)].least_EI):
            psi = member.length * np.sqrt(-force / EI)
            is_pinned = bool(beam.connections) and not np.any(beam.connections)
            is_strut = is_pinned and beam.stability not in EXACT
            excess[name] = psi / (np.pi if is_strut else LONGEST[beam.stability]), psi
    if excess and max(excess.values())[0] > 1:
        name = max(excess, key=excess.__getitem__)
        yield (
            f"the buckling factor may be too high: member {name!r} reaches L sqrt(N/EI) = {excess[name][1]:.3g}, "
            'so its bowing counts; divide it, or give it stability="exact"'
        )


def _of_twisting(layout: Layout, forces: dict[Name, Array], loads: dict[Name, Array]) -> Iterator[str]:
    """A beam without the terms of lateral-torsional buckling within it shows that only through its nodes."""
    ratios = {}
    for name, member in layout.model.members.items():
        kind = kind_of(layout)[layout.kind(name)]
        if kind.GJ and kind.least_EI and not member.element._traits.warps:
            moment = _largest_moment(member.length, loads.get(name, NO_LOADS), forces[name])
            ratios[name] = moment * member.length / np.sqrt(kind.GJ * kind.least_EI)
    if ratios and max(ratios.values()) > 1:
        name = max(ratios, key=ratios.__getitem__)
        yield (
            f"the buckling factor may be too high: member {name!r} reaches M L / sqrt(EI GJ) = {ratios[name]:.3g}, so "
            "it may buckle sideways between its nodes; divide it, or use ThinWalledBeam"
        )


def _largest_moment(length: float, loads: Array, q: Array) -> float:
    if not len(loads):
        return float(abs(q[1:5]).max())
    forces = first_order_forces(length, loads, q, np.union1d(POINTS, loads[:, :2]))
    return float(abs(forces[[Resultant.Mz, Resultant.My]]).max())


def _of_axial_loads(layout: Layout, forces: dict[Name, Array], loads: dict[Name, Array]) -> Iterator[str]:
    """An element bows under its mean axial force, which must then be close to the true one."""
    for name, rows in loads.items():
        length = layout.model.members[name].length
        departure = abs(simple_span(length, rows, POINTS)[:, 0]).max()
        EI = kind_of(layout)[layout.kind(name)].least_EI
        if EI and departure > 0.1 * abs(forces[name][0]) and departure * length**2 > 0.1 * EI:
            yield f"the axial force varies along member {name!r}, but buckling takes its mean; divide the member"
            return
