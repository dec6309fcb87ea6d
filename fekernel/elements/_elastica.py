from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from fekernel._base._checks import (
    integer,
    one_of,
)
from fekernel._base._quadrature import RULES
from fekernel._base._types import Array
from fekernel._loads._span import CURVATURE, STRAIN
from fekernel._loads._terms import Load
from fekernel.core import element as core
from fekernel.core.elements import (
    elastica_beam,
)
from fekernel.core.member import simple_span
from fekernel.elements._element import History
from fekernel.elements._stations import GAUSSIAN, _Beam
from fekernel.elements._traits import Traits
from fekernel.errors import ModelError
from fekernel.sections import Section


@dataclass(frozen=True)
class ElasticaBeam(_Beam):
    """The force-based beam with large rotation inside it: Adams's Complex model.

    One element buckles and follows the elastica, for as long as its ends stay apart. It needs a 2D model and a
    corotational geometry.

    Args:
        section: One for all points, or a list or tuple with one for each, from end i to end j. They may not shear.
        points: The number of integration points, from 3 to 32. By default it is the number of sections, if those are
            listed, and otherwise 9.
        rule: The name of a rule, as for `ForceBeam`. It does not take (positions, weights).
    """

    def __post_init__(self) -> None:
        if self.points is None and isinstance(self.section, Section):
            object.__setattr__(self, "points", 9)
        super().__post_init__()
        self._check(points=integer(3, 32), rule=one_of(RULES))
        self._require(len(self._rigidities[0]) == 2, "it does not shear; use several corotational ForceBeam elements")

    def _check_dimensions(self) -> None:
        self._require(not self._in_space, "it is plane; in space, divide a corotational member with add_member")
        super()._check_dimensions()

    def formulate(self) -> core.Element:
        x, w = self._rule
        if self.rule in GAUSSIAN:  # integrate the polynomial through the stations
            legendre = np.polynomial.legendre
            integrals = legendre.legval(2 * x - 1, legendre.legint(np.eye(x.size), lbnd=-1)) / 2
            W = np.linalg.solve(legendre.legvander(2 * x - 1, x.size - 1).T, integrals).T
        else:  # each station stands for a cell, whose weight is such that the moments of a straight beam are exact
            W = np.tril(np.tile(w, (x.size, 1)), -1) + np.diag(np.cumsum(w) - x)
        return elastica_beam.ElasticaBeam(self._formulate_sections(), x, w, W)

    def traits(self) -> Traits:
        return replace(
            super().traits(),
            is_axially_elastic=False,
            stability="large_rotation",
            kept_variables=["element.end_forces"],
        )

    def check_load(self, load: Load) -> None:
        if load.span != (0, 1):
            raise ModelError("an ElasticaBeam takes only loads over its whole length; put a node where this acts")

    def _own_diagram(self, length: float, loads: Array, history: History, at: Array) -> Array:
        """The forces are along and across the deformed axis."""
        x = np.union1d(at, np.linspace(0, 1, 2001))

        def integral(values: Array) -> Array:
            return np.append(0, np.cumsum(length * np.diff(x) * (values[1:] + values[:-1]) / 2))

        weights = self._interpolation(x)
        strain, curvature = (weights @ history("element.section_deformations").reshape(-1, 2)).T
        moment = weights @ history("element.section_forces")[1::2]
        stretch = 1 + strain + loads[:, STRAIN].sum()
        slope = history("basic_deformations")[1] + integral(curvature + loads[:, CURVATURE].sum())
        cos, sin = np.cos(slope), np.sin(slope)
        X, Y, _ = history("element.end_forces")
        span = simple_span(length, loads, x)
        Fx, Fy = X + span[:, 0], Y - span[:, 2]
        forward, across = integral(stretch * cos), integral(stretch * sin)
        rows = [Fx * cos + Fy * sin, Fx * sin - Fy * cos, moment, forward - x * forward[-1], across - x * across[-1]]
        return np.array(rows)[:, np.searchsorted(x, at)]

    def _check_geometry(self, item: str, geometry: str) -> None:
        if geometry != "corotational":
            raise ModelError(f'{item}: an ElasticaBeam needs geometry="corotational"')
