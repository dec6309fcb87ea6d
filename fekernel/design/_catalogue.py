from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from fekernel import sections
from fekernel._base._checks import between, instance, look_up, number, positive
from fekernel._base._types import Array, Name
from fekernel.errors import ModelError

POWERS_OF_LENGTH = {"d": 1, "bf": 1, "tf": 1, "tw": 1, "area": 2, "Sx": 3, "Sy": 3, "Zx": 3, "Zy": 3}
POWERS_OF_LENGTH |= {"Ix": 4, "Iy": 4, "J": 4, "Cw": 6}


class Catalogue:
    """The sections that a group may take.

    Only the economical sections are kept: those that are lighter than every larger one.

    Args:
        table: For each name, a mapping of the section's properties, or just its size, which is then its weight too.
            Properties that are text, or that a kept section lacks, are left out.
        size: The property that is the group's size. Its values must be positive.
        weight: The property that is the weight per length. Its values must be positive.

    Attributes:
        names: Those of the sections that are kept, from the smallest to the largest.
    """

    def __init__(
        self, table: Mapping[str, Mapping[str, float] | float], size: str = "size", weight: str = "weight"
    ) -> None:
        rows: dict[str, dict[Name, float]] = {}
        for name, row in instance(Mapping)("Catalogue: the table", table).items():
            given = row if isinstance(row, Mapping) else {size: row, weight: row}
            rows[name] = {
                key: number(f"Catalogue: {key} of {name!r}", value)
                for key, value in given.items()
                if not isinstance(value, str)
            }
            for key in (size, weight):
                positive(f"Catalogue: {key} of {name!r}", look_up(f"property of {name!r} named", key, rows[name]))
        if not rows:
            raise ModelError("Catalogue: the table is empty")
        names: list[str] = []
        for name in sorted(rows, key=lambda name: (-rows[name][size], rows[name][weight])):
            if not names or rows[name][weight] < rows[names[0]][weight]:
                names.insert(0, name)
        self.names = tuple(names)
        shared = [key for key in rows[names[0]] if all(key in rows[name] for name in names)]
        self._columns = {str(key): np.array([rows[name][key] for name in names]) for key in shared}
        self._sizes, self._weights = self._columns[size], self._columns[weight]

    @classmethod
    def aisc(cls, family: str = "W", size: str = "Ix", *, inch: float = 1.0) -> Catalogue:
        """The AISC shapes of a family.

        Its weight is the area. It has d, bf, tf, tw, area, Sx, Sy, Zx, Zy, Ix, Iy, J and Cw, where they apply.

        Args:
            family: Such as "W", or "W14" for one depth.
            size: Which of those properties is the group's size.
            inch: An inch in the model's units, such as 0.0254 for metres.
        """
        inch = between(1e-12, 1e12)("Catalogue.aisc: inch", inch)
        rows = {name: sections.aisc_properties(name) for name in sections.aisc_names(family)}
        table = {
            name: {key: row[key] * inch**power for key, power in POWERS_OF_LENGTH.items() if key in row}
            for name, row in rows.items()
        }
        return cls(table, size, "area")

    @property
    def sizes(self) -> Array:
        """The size of each section, in the order of `names`."""
        return self._sizes.copy()

    def at(self, size: float) -> dict[str, float]:
        """The properties of the section of a size, or those on a straight line between its neighbours.

        Args:
            size: From the smallest of `sizes` to the largest.
        """
        size = positive("Catalogue.at: size", size)
        if not (1 - 1e-9) * self._sizes[0] <= size <= (1 + 1e-9) * self._sizes[-1]:
            raise ModelError(
                f"Catalogue.at: its sizes are from {self._sizes[0]:g} to {self._sizes[-1]:g}, not {size:g}"
            )
        return {key: float(np.interp(size, self._sizes, column)) for key, column in self._columns.items()}

    def _weight(self, size: float, smooth: bool) -> float:
        """The steps of a table would trap a continuous search, so that follows a power law through the nearer ones."""
        if smooth and len(self.names) > 1:
            distances = np.log(self._sizes / size)
            reach = max(0.5, np.diff(distances).max())
            fit = np.polyfit(distances, np.log(self._weights), 1, w=1 / (1 + (distances / reach) ** 4))
            return float(np.exp(fit[-1]))
        return float(np.interp(size, self._sizes, self._weights))

    def __repr__(self) -> str:
        return f"<Catalogue of {len(self.names)} sections, {self.names[0]} to {self.names[-1]}>"
