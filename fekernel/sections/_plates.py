from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from fekernel._base._checks import instance, integer, numbers, one_of, optional, positive, shape_of
from fekernel._base._types import Array
from fekernel.core import section as core
from fekernel.core.section import Resultant
from fekernel.core.sections.yielding_torsion import YieldingTorsion
from fekernel.materials import Material
from fekernel.sections._fibre import CORNERS, Fibre
from fekernel.sections._sectorial import lengths_and_directions, refuse_overlap, shear_centre_and_sectorial


def gauss_points(cells: int) -> Array:
    """Two in each of so many equal cells from 0 to 1. Their weights are equal."""
    return np.asarray((np.arange(cells)[:, None] + 0.5 + np.array([-0.5, 0.5]) / math.sqrt(3)).ravel() / cells)


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Plates(Fibre):
    """An open, thin-walled fibre section of flat plates.

    Each plate is cut into cells, with four fibres at the Gauss points of each, so the elastic properties are exact. Two
    plates are joined where the end of one lies on or within the outline of the other. All must be joined, and may not
    close a cell. They should not overlap: a web ends on the face of its flange.

    Args:
        material: That of every fibre.
        plates: A row (y1, z1, y2, z2, t) for each, with the ends of its midline and its thickness. There are at most
            200.
        G: The shear modulus, which a beam in space needs.
        J: The torsion constant. By default it is the sum of `b t^3 / 3` over the plates, of length b.
        G_yielded: The shear modulus after yield, at most G. With it, GJ falls as the fibres yield, and does not
            recover. By default torsion stays elastic.
        origin: What comes to lie on the member's axis: the "centroid", the "shear_centre", or y = z = 0 as "given".
        along: The number of cells along each plate, from 1 to 200.
        through: The number of cells through its thickness, from 1 to 50.

    Attributes:
        plates: The rows, with their y and z measured from the member's axis.
        J: The torsion constant, as given or as summed.
    """

    plates: Array
    J: float
    _cells: tuple[int, int]
    _yielded_ratio: float | None

    def __init__(
        self,
        material: Material,
        plates: ArrayLike,
        *,
        G: float | None = None,
        J: float | None = None,
        G_yielded: float | None = None,
        origin: str = "centroid",
        along: int = 8,
        through: int = 2,
    ) -> None:
        instance(Material)("Plates: material", material)
        count = len(plates) if isinstance(plates, list | tuple | np.ndarray) and shape_of(plates) else 1
        self._require(count <= 200, "a section has at most 200 plates")
        rows = numbers("Plates: plates", plates, (max(count, 1), 5))
        cells = integer(1, 200)("Plates: along", along), integer(1, 50)("Plates: through", through)
        given = {"G": G, "J": J, "G_yielded": G_yielded}
        G, J, G_yielded = (optional(positive)(f"Plates: {name}", value) for name, value in given.items())
        self._require(G_yielded is None or G_yielded <= (G or 0), "G_yielded needs G, and must not exceed it")
        lengths, directions = lengths_and_directions(rows)
        for plate, (length, t) in enumerate(zip(lengths, rows[:, 4], strict=True)):
            positive(f"Plates: the length of plate {plate}", length), positive(f"Plates: t of plate {plate}", t)
        refuse_overlap(rows)
        shift = np.zeros(2)
        if one_of(("centroid", "shear_centre", "given"))("Plates: origin", origin) == "centroid":
            shift = np.average(rows[:, :2] + rows[:, 2:4], 0, lengths * rows[:, 4]) / 2
        elif origin == "shear_centre":
            shift = shear_centre_and_sectorial(rows)[0]
        rows = rows - [*shift, *shift, 0]

        s, n = (np.array(grid).ravel() for grid in np.meshgrid(*map(gauss_points, cells), indexing="ij"))
        normals = np.c_[-directions[:, 1], directions[:, 0]] * rows[:, 4:]
        y, z = (
            np.outer(rows[:, c], 1 - s) + np.outer(rows[:, 2 + c], s) + np.outer(normals[:, c], n - 0.5) for c in (0, 1)
        )
        J = J or float(lengths @ rows[:, 4] ** 3 / 3)
        area = np.repeat(lengths * rows[:, 4] / s.size, s.size)
        super().__init__(material, y.ravel(), area, z.ravel(), GJ=G and G * J)
        # Each fibre stands for the quarter of its cell that it lies in.
        places, quarters = np.c_[s, n], 2 * np.array(cells)
        corners = ((np.floor(places * quarters) + 0.5)[:, None] + CORNERS) / quarters - places[:, None]
        sides = np.stack([rows[:, 2:4] - rows[:, :2], normals], axis=1)
        self.__dict__["_corners"] = (corners @ sides[:, None]).reshape(-1, 4, 2)
        rows.flags.writeable = False
        ratio = G_yielded / G if G and G_yielded else None
        self.__dict__.update(
            plates=rows, J=J, _cells=cells, _yielded_ratio=ratio, _warping=shear_centre_and_sectorial(rows)
        )

    def moved(self, y: float = 0.0, z: float = 0.0) -> Self:
        return super().moved(y, z)._changed(plates=self.plates + np.array([y, z, y, z, 0]))

    @property
    def shear_centre(self) -> tuple[float, float]:
        """The y and z of the shear centre, from the member's axis."""
        y, z = np.where(abs(self._warping[0]) > 1e-13 * np.ptp(self.plates), self._warping[0], 0).tolist()
        return y, z

    @cached_property
    def sectorial(self) -> Array:
        """The principal sectorial coordinate of each fibre, which is that of the midline beside it."""
        omega = self._warping[1] @ [1 - self._places, self._places]
        return np.broadcast_to(omega.ravel(), self.y.shape)

    @property
    def Cw(self) -> float:
        """The warping constant of the midline. That of a tee or an angle is zero."""
        return float(self.area @ self.sectorial**2)

    @property
    def beta_z(self) -> float:
        """The monosymmetry constant for bending about z, as `ThinWalled` defines it."""
        return -self._moment(1, 0, self._levers[Resultant.W]) / self.I

    @property
    def beta_y(self) -> float:
        """The monosymmetry constant for bending about y, as `ThinWalled` defines it."""
        return self._moment(0, 1, self._levers[Resultant.W]) / self.Iy

    @cached_property
    def _warping(self) -> tuple[Array, Array]:
        return shear_centre_and_sectorial(self.plates)

    @property
    def _places(self) -> Array:
        """Of the fibres of any one plate, as fractions of its length."""
        return np.repeat(gauss_points(self._cells[0]), 2 * self._cells[1])

    @property
    def _levers(self) -> dict[Resultant, Array]:
        y, z = self.shear_centre
        return super()._levers | {
            Resultant.B: -self.sectorial,
            Resultant.W: (self.y - y) ** 2 + (self.z - z) ** 2,
        }

    def _formulate(self, resultants: tuple[Resultant, ...]) -> core.Section:
        if self._yielded_ratio is None or Resultant.T not in resultants:
            return super()._formulate(resultants)
        parts: Any = np.repeat(lengths_and_directions(self.plates)[0] * self.plates[:, 4] ** 3, 2 * self._cells[0])
        E = self.materials[0].response(0)[1][0]
        groups = self._compiled_groups(resultants)
        return YieldingTorsion(resultants, groups, self.GJ or 0, parts / parts.sum(), E, self._yielded_ratio)
