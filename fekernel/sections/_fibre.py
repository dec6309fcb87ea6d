from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, NamedTuple, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from fekernel._base._checks import instance, number, numbers, optional, positive
from fekernel._base._memory import refuse_beyond_memory
from fekernel._base._types import Array, Indices
from fekernel.core import section as core
from fekernel.core.section import Resultant
from fekernel.core.sections.fibre import FibreSection
from fekernel.errors import ModelError
from fekernel.materials import Material
from fekernel.sections._section import BIAXIAL, PLANE, Section

CORNERS = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) / 2  # of a unit cell
BYTES_A_FIBRE = 600.0  # its tables, its weights in the kernel, and one history
Kind = TypeVar("Kind", bound="Fibre")


class Group(NamedTuple):
    """The fibres of one material. In the plane, those that strain alike count as one."""

    material: Material
    fibres: Indices  # their places in the section
    leaders: Indices  # the places of those that the kernel keeps
    stored_as: Indices  # for each fibre, which of those stands for it


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Fibre(Section):
    """A section of fibres at the points (y, z), with these areas.

    Sections combine with `+`, and their GJ add up. The arrays are read-only.

    Args:
        material: One for all, or a list or tuple with one for each fibre.
        y: The place of each fibre along the depth, from the member's axis.
        area: One for all, or one for each fibre. Each is positive.
        z: The place along the width; one for all, or one for each fibre. It plays no part in a plane frame.
        GJ: The torsional rigidity, which stays elastic. A beam in space needs it.

    Attributes:
        materials: The material of each fibre.
        y: The y of each fibre.
        z: The z of each fibre.
        area: The area of each fibre.
        GJ: The torsional rigidity, or None.
        residual_stress: The stress of each fibre at no strain, as `with_residual_stress` sets it. By default it is
            zero.
    """

    materials: tuple[Material, ...]
    y: Array
    z: Array
    area: Array
    GJ: float | None
    residual_stress: Array

    def __init__(
        self,
        material: Material | Sequence[Material],
        y: ArrayLike,
        area: ArrayLike,
        z: ArrayLike = 0.0,
        *,
        GJ: float | None = None,
    ) -> None:
        n = y.size if isinstance(y, np.ndarray) else numbers("Fibre: y", y).size
        refuse_beyond_memory(f"a section of {n:,} fibres", BYTES_A_FIBRE * n, "use fewer; a few hundred serve")
        for field, given in {"y": y, "z": z, "area": area, "residual_stress": 0}.items():
            values = numbers(f"Fibre: {field}", given)
            self._require(values.size in (1, n), f"{field} has {values.size} values for {n} fibres")
            object.__setattr__(self, field, np.broadcast_to(values + 0.0, n))
        worst = self.area.argmin()
        self._require(self.area[worst] > 0, f"area must be positive, but value {worst} is {self.area[worst]}")
        materials = tuple(material) if isinstance(material, list | tuple) else (material,) * n
        self._require(len(materials) == n, f"material has {len(materials)} values for {n} fibres")
        for each in {id(each): each for each in materials}.values():
            instance(Material)("Fibre: material", each)
        object.__setattr__(self, "materials", materials)
        object.__setattr__(self, "GJ", optional(positive)("Fibre: GJ", GJ))

    def _changed(self, **changes: Any) -> Self:
        return _rebuild(type(self), self._values | changes)

    @property
    def _values(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)} | {"_corners": self._corners}

    @cached_property
    def _corners(self) -> Array:
        """From each fibre to the corners of its cell. They are only for pictures, so are neither compared nor saved."""
        return np.broadcast_to(np.nan, (self.y.size, 4, 2))

    def _in_cells(self, corners: ArrayLike) -> Self:
        return self._changed(_corners=np.broadcast_to(corners, (self.y.size, 4, 2)))

    @property
    def cells(self) -> Array:
        """The y and z of the four corners of each fibre's cell, of shape (fibres, 4, 2).

        They are NaN for a bar, or any fibre given as a point, and for all of a section that was loaded from a file.
        """
        return np.asarray(np.c_[self.y, self.z][:, None] + self._corners)

    @property
    def A(self) -> float:
        """The area. Like the centroid and the second moments, it takes no account of the materials."""
        return float(self.area.sum())

    @cached_property
    def centroid(self) -> tuple[float, float]:
        """The y and z of the centroid, from the member's axis."""
        y, z = np.average([self.y, self.z], 1, self.area).tolist()
        return y, z

    @property
    def I(self) -> float:  # noqa: E743
        """The second moment about the z through the centroid."""
        return self._moment(2, 0)

    @property
    def Iy(self) -> float:
        """The second moment about the y through the centroid."""
        return self._moment(0, 2)

    @property
    def Iyz(self) -> float:
        """The integral of y z, from the centroid."""
        return self._moment(1, 1)

    def _moment(self, of_y: int, of_z: int, weight: Array | float = 1.0) -> float:
        y, z = self.centroid
        return float(self.area @ (weight * (self.y - y) ** of_y * (self.z - z) ** of_z))

    @property
    def faces(self) -> tuple[float, float]:
        """The y of its bottom and of its top: those of its `cells`, or else of its outermost fibres."""
        levels = np.append(self.cells[..., 0], self.y)
        return float(np.nanmin(levels)), float(np.nanmax(levels))

    def moved(self, y: float = 0.0, z: float = 0.0) -> Self:
        """The same fibres, shifted from where they are. The member's axis stays at y = z = 0.

        Args:
            y, z: What is added to the y and to the z of every fibre.
        """
        return self._changed(y=self.y + number("Fibre.moved: y", y), z=self.z + number("Fibre.moved: z", z))

    def with_torsion(self, GJ: float) -> Self:
        """The same fibres, with this torsional rigidity.

        Args:
            GJ: The torque for a unit rate of twist. It replaces any that the section has.
        """
        return self._changed(GJ=positive("with_torsion: GJ", GJ))

    def with_residual_stress(self, stress: ArrayLike | Callable[[Array, Array], ArrayLike]) -> Self:
        """The same fibres, with these stresses at no strain in place of any that they have.

        The stresses must be in equilibrium by themselves, and each material must be able to carry its own.
        `fibre_strains` includes the strains that go with them.

        Args:
            stress: One for each fibre, or a function of the arrays y and z that returns them. Tension is positive.
        """
        item = "with_residual_stress: the stresses"
        stresses = numbers(item, stress(self.y, self.z) if callable(stress) else stress, self.y.shape)
        for name, lever in {"N": np.ones(1), "Mz": -self.y, "My": self.z}.items():
            parts = lever * stresses * self.area
            if abs(parts.sum()) > 0.01 * abs(stresses).max() * np.sum(abs(lever) * self.area):
                raise ModelError(f"{item} are not in equilibrium: they add up to {name} = {parts.sum():.4g}")
        section = self._changed(residual_stress=stresses)
        for fibre in np.flatnonzero(np.isnan(section._initial_strains)):
            raise ModelError(f"{item}: the material of fibre {fibre} cannot carry {stresses[fibre]:g}")
        return section

    def __add__(self, other: Fibre) -> Fibre:
        if not isinstance(other, Fibre):
            raise ModelError(f"only another Fibre section can be added to a Fibre section, not {other!r}")
        y, area, z, stress = np.hstack([[each.y, each.area, each.z, each.residual_stress] for each in (self, other)])
        GJ = (self.GJ or 0) + (other.GJ or 0) or None
        section = Fibre(self.materials + other.materials, y, area, z, GJ=GJ)
        return section._changed(residual_stress=stress, _corners=np.vstack([self._corners, other._corners]))

    def formulate(self, ndm: int = 2) -> core.Section:
        return self._formulate(PLANE if ndm < 3 else (*BIAXIAL, Resultant.T) if self.GJ else BIAXIAL)

    def _formulate(self, resultants: tuple[Resultant, ...]) -> core.Section:
        return FibreSection(resultants, self._compiled_groups(resultants), self.GJ or 0)

    @property
    def _levers(self) -> dict[Resultant, Array]:
        """The strain of each fibre for a unit of each deformation."""
        return {Resultant.N: np.ones_like(self.y), Resultant.Mz: -self.y, Resultant.My: self.z}

    def _compiled_groups(self, resultants: tuple[Resultant, ...]) -> list[tuple[Any, Array, Array, Array]]:
        table = self._levers
        levers = np.array([table[resultant] for resultant in resultants if resultant != Resultant.T])
        return [
            (
                group.material.formulate(),
                levers[:, group.leaders],
                np.bincount(group.stored_as, self.area[group.fibres]).astype(float),
                self._initial_strains[group.leaders],
            )
            for group in self._groups(Resultant.My in resultants)
        ]

    def _groups(self, biaxial: bool) -> list[Group]:
        if biaxial:
            return [Group(material, at, at, np.arange(at.size)) for material, at, _, _ in self._layers]
        return self._layers

    @cached_property
    def _layers(self) -> list[Group]:
        distinct: dict[Material, int] = {}
        by_identity = {id(material): material for material in self.materials}
        group_of = {key: distinct.setdefault(each, len(distinct)) for key, each in by_identity.items()}
        groups = np.array([group_of[id(material)] for material in self.materials])
        levels, stresses = (np.round(each / (abs(each).max() or 1), 13) for each in (self.y, self.residual_stress))
        layers = []
        for material, group in distinct.items():
            fibres = np.flatnonzero(groups == group)
            _, first, layer = np.unique((levels + 1j * stresses)[fibres], return_index=True, return_inverse=True)
            layers.append(Group(material, fibres, fibres[first], layer))
        return layers

    @cached_property
    def _initial_strains(self) -> Array:
        strains = np.zeros(self.y.size)
        for group in self._layers if self.residual_stress.any() else ():
            stresses = self.residual_stress[group.fibres]
            elastic = stresses / (group.material.response(0)[1][0] or np.inf)
            is_elastic = np.isclose(group.material.formulate().evaluate(elastic)[0], stresses, rtol=1e-12, atol=0)
            beyond, which = np.unique(stresses[~is_elastic], return_inverse=True)
            elastic[~is_elastic] = np.array([group.material._strain_at(each) for each in beyond])[which]
            strains[group.fibres] = elastic
        return strains

    @cached_property
    def _identity(self) -> tuple[Any, ...]:
        values = (getattr(self, field.name) for field in fields(self) if field.name != "materials")
        return tuple(value.tobytes() if isinstance(value, np.ndarray) else value for value in values)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Fibre) and (self._identity, self.materials) == (other._identity, other.materials)

    def __hash__(self) -> int:
        return hash(self._identity)

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuild, (type(self), self._values)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} section of {self.y.size} fibres, area {self.area.sum():.6g}>"


def _rebuild(kind: type[Kind], values: dict[str, Any]) -> Kind:
    section = object.__new__(kind)
    for name, value in values.items():
        is_array = isinstance(value, np.ndarray)  # a view of a copy is read-only, and adding zero clears -0.0
        object.__setattr__(section, name, np.broadcast_to(value + 0.0, value.shape) if is_array else value)
    return section
