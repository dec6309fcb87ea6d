from __future__ import annotations

from dataclasses import dataclass

from fekernel._base._types import Array
from fekernel.core import element as core
from fekernel.core.elements import (
    zero_length_section,
)
from fekernel.elements._element import History
from fekernel.elements._stations import StationElement, a_section
from fekernel.sections import Section

DIRECTIONS = "ux", "rz", "uy", "ry", "uz", "rx"  # of a zero-length section, by Resultant


@dataclass(frozen=True)
class ZeroLengthSection(StationElement):
    """A spring that behaves as a section: its strain, curvature and shear strain are ux, rz and uy.

    In 3D, ry is its curvature about y, rx its rate of twist, and uz its shear strain along z.

    Args:
        section: Its resultants are the spring's forces. A direction for which it has no resultant is free.
    """

    family = "spring"
    section: Section

    def __post_init__(self) -> None:
        self._check(section=a_section)

    @property
    def sections(self) -> tuple[Section, ...]:
        return (self.section,)

    @property
    def directions(self) -> tuple[str, ...]:
        return tuple(DIRECTIONS[resultant] for resultant in self._resultants)

    def _check_dimensions(self) -> None:
        self._check_sections()

    def formulate(self) -> core.Element:
        return zero_length_section.ZeroLengthSection(self._formulate_sections(), *self._rule)

    def plastic_deformations(self, length: float, history: History) -> Array:
        if self._is_elastic:
            return super().plastic_deformations(length, history)
        return self._inelastic_strains(history)[..., 0, :]
