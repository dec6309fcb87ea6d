"""Sections, transformations, integration rules and elements, as a script defined them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from fekernel import sections
from fekernel._base._types import Array
from fekernel.elements import Element
from fekernel.materials import Material
from fekernel.opensees._arguments import OpenSeesError, find

Vector = tuple[float, ...]
RESULTANTS = {"P": "N", "Mz": "Mz", "My": "My", "T": "T", "Vy": "Vy", "Vz": "Vz"}  # OpenSees's names, and the native


@dataclass(frozen=True)
class Draft:
    """A section. It is a draft until an element takes it, since its fibres come call by call."""

    ndm: int
    materials: Mapping[int, Material]
    fibres: Array | None = None  # rows of the material's tag, y, z and the area
    centred: bool = True  # whether the member's axis passes through the centroid of the fibres' areas
    elastic: sections.Elastic | None = None
    laws: dict[str, Material] = field(default_factory=dict)  # the resultants beside those of `fibres` or `elastic`
    GJ: float | None = None  # the modulus of the law for T, if that law is linear
    order: tuple[str, ...] = ()  # of the resultants in OpenSees's output

    @cached_property
    def section(self) -> sections.Section:
        """The native section."""
        laws = {RESULTANTS[name]: law for name, law in self.laws.items()}
        base: sections.Section | None = self.elastic
        if self.fibres is not None:
            base = self._fibre_section(self.fibres)
            if self.GJ is not None:
                del laws["T"]
                base = base.with_torsion(self.GJ)
        if base is not None and not laws:
            return base
        return sections.Aggregated(base=base, **laws)

    def _fibre_section(self, rows: Array) -> sections.Fibre:
        if not len(rows):
            raise OpenSeesError("its Fiber section has no fibres")
        tags, y, z, area = rows.T
        section = sections.Fibre([self.materials[tag] for tag in tags.astype(int).tolist()], y, area, z)
        if self.centred:
            return section.moved(*-np.average([y, z], 1, area))
        return section

    @property
    def is_taken(self) -> bool:
        """Whether the native section has been made for an element, which keeps it as it was."""
        return "section" in vars(self)

    @property
    def columns(self) -> list[int]:
        """Where each resultant of OpenSees's output is in the native output."""
        native = [resultant.name for resultant in self.section.formulate(self.ndm).resultants]
        return [native.index(RESULTANTS[name]) for name in self.order]

    def with_fibres(self, tag: int, y: Array, z: Array, area: Array) -> Draft:
        """With more fibres, of the material of this tag."""
        assert self.fibres is not None
        find("material", tag, self.materials)
        if not np.min(area) > 0:
            raise OpenSeesError("the area must be positive")
        if self.ndm < 3:
            z = np.zeros_like(z)
        rows = np.transpose([each.ravel() for each in np.broadcast_arrays(tag, y, z, area)])
        return replace(self, fibres=np.vstack([self.fibres, rows]))


class Transformation(NamedTuple):
    geometry: str
    vecxz: Vector | None  # in 3D
    offsets: Array | None


class Integration(NamedTuple):
    """The tags of the sections at the integration points, and the name of a rule or the lengths of two hinges."""

    sections: tuple[int, ...]
    rule: str | tuple[float, float]


@dataclass
class Part:
    """An element as the script gave it. All that the commands need to know of its type is here."""

    type: str  # OpenSees's name for its class
    class_tag: int  # OpenSees's number for its class
    element: Element
    options: dict[str, Any] = field(default_factory=dict)  # for Model.add_element
    is_damped: bool = True  # whether Rayleigh damping acts on its stiffness
    drafts: tuple[Draft, ...] = ()  # the sections at its integration points
    directions: tuple[str, ...] = ()  # of a spring, in the order of its output
    has_materials: bool = False  # whether each basic force is that of a uniaxial material
    area: float | None = None  # of a truss, whose material has a stress and a strain
    thermal: tuple[float, float] | None = None  # the coefficient of thermal expansion, and the depth
