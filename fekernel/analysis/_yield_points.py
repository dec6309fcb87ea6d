"""The places where a model of concentrated plasticity can yield."""

import math
from typing import NamedTuple

import numpy as np

from fekernel._base._types import Array, Name
from fekernel._members._member import Member
from fekernel._results._diagram import force_interpolation
from fekernel._system._layout import Layout
from fekernel.elements import BiaxialHingeBeam, ElasticBeam, PlasticBeam, Spring, TaperedBeam, Truss
from fekernel.elements._hinged import FACETS
from fekernel.elements._stations import StationElement
from fekernel.errors import ModelError
from fekernel.materials import Bilinear, Material
from fekernel.sections._section import BIAXIAL


class YieldPoint(NamedTuple):
    member: Name
    place: str  # "i", "j", "axial", or the dof of a spring
    force: Array  # its force, from the basic forces
    capacity: float
    hardens: bool
    demand: dict[int, float]  # its force less the back force, over its capacity, from entries of a history
    position: float | None = None  # of a hinge in a beam, as a fraction of the length


def yield_points(analysis: str, layout: Layout) -> list[YieldPoint]:
    points = []
    for name, member in layout.model.members.items():
        element = member.element
        if isinstance(element, PlasticBeam):
            points += _hinges(layout, name, element)
        elif isinstance(element, BiaxialHingeBeam):
            reach, hardens = abs(element._facets).max(axis=0), element.gamma > 0
            for end, demand in enumerate(layout.entries(name, "element.hinge_demands").tolist()):
                force = reach @ end_forces(end)
                points.append(YieldPoint(name, "ij"[end], force, 1.0, hardens, {demand: 1.0}, float(end)))
        elif isinstance(element, Truss) and element.strain != "green":
            points += _law(analysis, layout, name, "axial", element.material, element.A, np.ones(1))
        elif isinstance(element, Spring):
            for dof, force in zip(element.directions, np.eye(len(element.directions)), strict=True):
                points += _law(analysis, layout, name, dof, getattr(element, dof), 1.0, force)
        elif not _is_elastic(member):
            raise ModelError(
                f"{analysis}: member {name!r} does not yield at points; use PlasticBeam and its relatives, or fk.static"
            )
    if not points:
        raise ModelError(f"{analysis}: nothing in the model can yield; use PlasticBeam, or a Bilinear material")
    return points


def end_forces(end: int) -> Array:
    """N, Mz and My at one end of a space beam, from its basic forces."""
    return np.asarray(force_interpolation(1, np.array([end], float))[0, BIAXIAL])


class Span(NamedTuple):
    """The forces that a member can carry between its ends: |facet . (N, Mz, My)| <= 1 from `start` to `end`."""

    facets: Array
    start: float = 0.0
    end: float = 1.0

    def demand(self, forces: Array) -> Array:
        return np.asarray(abs(self.facets @ forces).max(axis=0))


def span_capacity(member: Member) -> Span | None:
    """Of two capacities of a beam, the lower is taken for that of a connection."""
    element = member.element
    if isinstance(element, PlasticBeam) and max(element._capacities) < math.inf:
        chi_i, chi_j = element._hinges[1]
        return Span(facets_of(element, max(element._capacities)), chi_i, 1 - chi_j)
    if isinstance(element, BiaxialHingeBeam):
        return Span(element._facets)
    if isinstance(element, Truss) and isinstance(element.material, Bilinear):
        return Span(np.array([[1 / (element.A * element.material.fy), 0, 0]]))
    return None


def facets_of(beam: PlasticBeam, Mp: float) -> Array:
    if not (beam.interaction and beam.Np):
        return np.array([[0, 1 / Mp, 0]])
    return np.array([[sign * p / beam.Np, m / Mp, 0] for p, m in FACETS[beam.interaction] for sign in {-1, 1}])


def _is_elastic(member: Member) -> bool:
    element = member.element
    if isinstance(element, StationElement):
        return element._is_elastic
    return type(element) in (ElasticBeam, TaperedBeam)


def _hinges(layout: Layout, name: Name, beam: PlasticBeam) -> list[YieldPoint]:
    etas, (chi_i, chi_j), gamma = beam._hinges
    forces = np.array([[0, 1 - chi_i, -chi_i], [0, -chi_j, 1 - chi_j]])
    forces = np.pad(forces, [(0, 0), (0, layout.kind(name).n_basic - 3)])
    demands = layout.entries(name, "element.hinge_demands").tolist()
    return [
        YieldPoint(name, "ij"[h], forces[h], Mp, bool(etas[h] or gamma), {demands[h]: 1.0}, (chi_i, 1 - chi_j)[h])
        for h, Mp in enumerate(beam._capacities)
        if Mp < math.inf
    ]


def _law(
    analysis: str, layout: Layout, name: Name, place: str, material: Material, area: float, force: Array
) -> list[YieldPoint]:
    if material._is_linear:
        return []
    if not isinstance(material, Bilinear) or material != Bilinear(
        material.E, material.fy, min(abs(material.b), 0.999999)
    ):
        raise ModelError(
            f"{analysis}: the material of member {name!r} must be Elastic, or Bilinear with kinematic hardening or none"
        )
    part = "material" if place == "axial" else place
    strain, stress = (int(layout.entries(name, f"element.{part}.{variable}")[0]) for variable in ("strain", "stress"))
    scale = 1 / ((1 - material.b) * material.fy)
    demand = {stress: scale, strain: -material.b * material.E * scale}
    return [YieldPoint(name, place, force, area * material.fy, material.b > 0, demand)]
