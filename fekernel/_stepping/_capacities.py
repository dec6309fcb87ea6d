"""The strength of members between their hinges or integration points, where no element enforces it."""

from __future__ import annotations

from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from fekernel._base._types import Array, Indices
from fekernel._system._kinds import Kind, kinds
from fekernel._system._layout import Layout
from fekernel._system._yield_points import sites_of, span_capacities
from fekernel.core.section import Resultant
from fekernel.core.solve.capacity import Capacity
from fekernel.errors import ModelError
from fekernel.materials import Material
from fekernel.sections import Aggregated, Fibre, Section

# The multiples of the capacity from which a run warns.
BETWEEN_HINGES = 1.02
BETWEEN_POINTS = 1.05
BEYOND_POINTS = 1.25  # at an end; a usual mesh of displacement-based beams stays below it
RIGID_JOINT = 25  # k L/EI, from which an end spring stands for a plastic hinge and not for a flexible connection


class Strength(NamedTuple):
    """It holds while `facets . (N, Mz, My) <= 1`, over the `extent` of a member that is at least `shortest` long."""

    facets: Array
    extent: tuple[float, float] = (0.0, 1.0)
    shortest: float = 0.0
    of_sections: bool = False


def watched_spans(layout: Layout, loaded: Indices, tolerance: float) -> tuple[list[int], list[Capacity]]:
    """The members whose forces can peak within the span, by loads or by second-order moments, and their capacities."""
    members: list[int] = []
    capacities: list[Capacity] = []
    is_loaded = np.zeros(len(layout.types), bool)
    is_loaded[loaded] = True
    for kind in kinds(layout):
        element = kind.sample.element
        if element._traits.is_elastic or not element._topology.has_span:
            continue
        can_peak = is_loaded[kind.indices] | _bows(kind)
        if can_peak.any() and (strength := _strength(layout, kind)):
            chosen = kind.indices[can_peak & (kind.lengths >= strength.shortest)].tolist()
            members += chosen
            capacities += [_compile(layout, kind, strength, tolerance)] * len(chosen)
    return members, capacities


def _bows(kind: Kind) -> bool:
    return kind.sample.element._topology.bends and kind.sample.geometry != "linear"


def _compile(layout: Layout, kind: Kind, strength: Strength, tolerance: float) -> Capacity:
    element, variables = kind.sample.element, layout.variables[kind.compiled]
    bending = []
    if element._topology.bends:
        for plane in range(2 if element.in_space else 1):
            EI = kind.EI[min(plane, len(kind.EI) - 1)]
            bending.append((1 / EI if EI and _bows(kind) else 0.0, kind.shear_flexibility(plane)))
    sections: list[int] = []
    end_tolerance = tolerance
    if strength.of_sections:
        forces, own = variables["element.section_forces"], element._traits.sections
        starts = forces[:: len(forces) // len(own)]
        sections = [start for start, section in zip(starts, own, strict=True) if not section._is_elastic]
        tolerance, end_tolerance = BETWEEN_POINTS, BEYOND_POINTS
    elif not element._topology.bends:  # a bar yields under its mean force
        sections = [variables["basic_forces"].start]
    is_exact = kind.stability in ("exact", "large_rotation")
    return Capacity(strength.facets, strength.extent, tolerance, end_tolerance, bending, is_exact, sections)


def _strength(layout: Layout, kind: Kind) -> Strength | None:
    """None if the element does not tell."""
    if (key := (_strength, kind.compiled)) not in layout.derived:
        layout.derived[key] = _of_yield_points(layout, kind) or _of_end_springs(kind) or _of_sections(layout, kind)
    strength: Strength | None = layout.derived[key]
    return strength


def _of_yield_points(layout: Layout, kind: Kind) -> Strength | None:
    name = layout.member_names[kind.indices[0]]
    with suppress(ModelError):
        sites = sites_of(name, kind.sample.element, kind.compiled.n_basic)
        if span := span_capacities(layout, sites, [name]).get(name):
            rows, reaches = np.r_[span.facets, -span.facets], np.r_[1 + span.centres, 1 - span.centres]
            has_strength = reaches > 1e-9
            return Strength(rows[has_strength] / reaches[has_strength, None], (span.start, span.end))
    return None


def _of_end_springs(kind: Kind) -> Strength | None:
    """Each end must have a spring with a strength, or be released."""
    traits = kind.sample.element._traits
    springs = [spring for spring in traits.end_springs if spring]
    if not (springs and kind.EI):
        return None
    at_i, at_j = (
        _limits(spring) if connection > 0 else (0.0, 0.0)
        for spring, connection in zip(traits.end_springs, traits._connections(0), strict=True)
    )
    stiffness = min(spring._initial_modulus for spring in springs)
    if not (at_i and at_j and stiffness > 0):
        return None
    # A counter-clockwise moment is hogging at end i, and sagging at end j.
    sagging, hogging = max(at_i[1], at_j[0]), max(at_i[0], at_j[1])
    if not (sagging and hogging):
        return None
    facets = np.array([[0, 1 / sagging, 0], [0, -1 / hogging, 0]])
    return Strength(facets, shortest=RIGID_JOINT * kind.EI[0] / stiffness)


def _limits(material: Material | None) -> tuple[float, float] | None:
    """Its positive and its negative strength, if it has both."""
    limits = material and (material._traits.strength or material._traits.yield_stress)
    return limits if limits and all(limits) else None


def _of_sections(layout: Layout, kind: Kind) -> Strength | None:
    """In each direction the span is as strong as the strongest section. Elastic ones between two hinges are too."""
    element = kind.sample.element
    sections = element._traits.sections
    has_forces = "element.section_forces" in layout.variables[kind.compiled]
    if not (sections and element._topology.bends and has_forces) or sections[0]._is_elastic or sections[-1]._is_elastic:
        return None
    yielding = [section for section in {id(each): each for each in sections}.values() if not section._is_elastic]
    modes = _plastic_modes(yielding[0], element.in_space)
    work = np.max([_plastic_work(section, modes) for section in yielding], axis=0)
    if not (work > 0).all() or not (are_bounded := np.isfinite(work)).any():
        return None
    return Strength(modes[are_bounded] / work[are_bounded, None], of_sections=True)


def _plastic_modes(section: Section, in_space: bool) -> Array:
    """Rows of axial strain and curvatures, whose neutral axes lie all over the section."""
    fibres = section._core
    if not isinstance(fibres, Fibre):
        return np.vstack([np.eye(3), -np.eye(3)])
    levers = np.c_[-fibres.y, fibres.z * in_space]
    sizes = np.ptp(levers, axis=0)
    curvatures = _directions(24 if in_space else 2) / np.where(sizes > 0, sizes, np.inf)
    strains = curvatures @ levers.T
    axial = -np.linspace(strains.min(axis=1), strains.max(axis=1), 9 if in_space else 17, axis=1)
    return np.column_stack([axial.ravel(), np.repeat(curvatures, axial.shape[1], axis=0)])


@lru_cache(2)
def _directions(n: int) -> Array:
    angles = 2 * np.pi * np.arange(n) / n
    return np.column_stack([np.cos(angles), np.sin(angles)]).round(12)


def _plastic_work(section: Section, modes: Array) -> Array:
    """The most that the section's forces can do in each mode. It is infinite where the strength is unknown."""
    core = section._core
    if isinstance(core, Fibre):
        strengths = [material._traits.strength for material in core.materials]
        if all(strengths):
            tension, compression = np.array(strengths, float).T * core.area
            strains = modes @ np.array([np.ones(core.y.size), -core.y, core.z])
            return np.asarray(strains.clip(min=0) @ tension - strains.clip(max=0) @ compression)
    elif isinstance(core, Aggregated):
        work = np.zeros(len(modes))
        for resultant, rates in zip((Resultant.N, Resultant.Mz, Resultant.My), modes.T, strict=True):
            positive, negative = _limits(getattr(core, resultant.name)) or (np.inf, np.inf)
            work[rates > 0] += positive * rates[rates > 0]
            work[rates < 0] -= negative * rates[rates < 0]
        return work
    return np.full(len(modes), np.inf)
