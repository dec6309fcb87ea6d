"""The places where a model of concentrated plasticity can yield, as its elements describe them."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from fekernel._base._checks import about, instance
from fekernel._base._types import Array, Name
from fekernel._system._layout import Layout
from fekernel.elements import Element, YieldPoint
from fekernel.errors import ModelError


class Site(NamedTuple):
    """A yield point of one member. It is elastic while |limits . q - centre| <= 1 in every row."""

    member: Name
    point: YieldPoint
    force: Array  # the weights of all of the basic forces
    limits: Array

    @property
    def centre(self) -> float:
        return self.point._centre if self.point.interaction is None else 0.0

    @property
    def is_biaxial(self) -> bool:
        return self.point.position is not None and bool(self.limits[:, 3:5].any())


class Span(NamedTuple):
    """The forces that a member can carry from `start` to `end`: |facets . (N, Mz, My) - centres| <= 1."""

    facets: Array
    centres: Array
    start: float = 0.0
    end: float = 1.0

    def demand(self, forces: Array) -> Array:
        return np.asarray(abs(self.facets @ forces - self.centres[:, None]).max(axis=0))


def sites_of(name: Name, element: Element, n_basic: int) -> list[Site]:
    kind = type(element).__name__
    sites = []
    points = element._ask("yield_points")
    if not isinstance(points, Iterable):
        raise ModelError(f"{kind}.yield_points must return a list of YieldPoint, not {points!r}")
    for point in points:
        instance(YieldPoint)(f"each of {kind}.yield_points", point)
        force = np.atleast_2d(point.force)
        limits = force / point._radius if point.interaction is None else np.asarray(point.interaction)
        if max(force.shape[1], limits.shape[1]) > n_basic:
            raise ModelError(f"the yield point {point.place!r} of a {kind} has weights for more than {n_basic} forces")
        force, limits = (np.pad(rows, [(0, 0), (0, n_basic - rows.shape[1])]) for rows in (force, limits))
        sites.append(Site(name, point, force[0], limits))
    return sites


def yield_sites(analysis: str, layout: Layout) -> list[Site]:
    sites = []
    for name, member in layout.model.members.items():
        with about(f"{analysis}: member {name!r}"):
            sites += sites_of(name, member.element, layout.kind(name).n_basic)
    if not sites:
        raise ModelError(f"{analysis}: nothing in the model can yield; use PlasticBeam, or a Bilinear material")
    return sites


def on_section(rows: Array, position: float | None) -> Array:
    """Rows of weights on the basic forces, as weights on N, Mz and My at a position along a beam."""
    rows = np.pad(rows, [(0, 0), (0, 5)])
    if position is None:
        return np.asarray(rows[:, :3] * [1, 0, 0])
    b = np.array([position - 1, position])
    return np.column_stack([rows[:, 0], rows[:, 1:3] @ b / (b @ b), rows[:, 3:5] @ b / (b @ b)])


def span_capacities(layout: Layout, sites: list[Site], names: list[Name]) -> dict[Name, Span]:
    """For those of these members that have one. Of two capacities of a beam, the lower is taken for a connection's."""
    by_place = {(site.member, site.point.place): site for site in sites}
    spans = {}
    for name in names:
        i, j = by_place.get((name, "i")), by_place.get((name, "j"))
        if i and j:
            stronger = max(j, i, key=lambda site: site.point._radius)
            spans[name] = _span(stronger)._replace(start=i.point.position or 0.0, end=j.point.position or 1.0)
        elif (name, "axial") in by_place and not layout.model.members[name].element._topology.bends:
            spans[name] = _span(by_place[name, "axial"])
    return spans


def _span(site: Site) -> Span:
    facets = on_section(site.limits, site.point.position)
    signs = np.where(facets[:, 1] < 0, -1, 1)  # so that a hinge rotates with the sign of its moment
    distinct = np.unique(signs[:, None] * np.c_[facets, np.full(len(facets), site.centre)] + 0.0, axis=0)
    return Span(distinct[:, :3], distinct[:, 3])
