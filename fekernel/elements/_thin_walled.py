from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property

import numpy as np

from fekernel._base._checks import for_each_end, integer, one_of
from fekernel._base._types import Array, Ends
from fekernel.core import element as core
from fekernel.core import section as core_section
from fekernel.core.elements import thin_walled_beam
from fekernel.core.section import Resultant
from fekernel.elements._element import Element, History
from fekernel.elements._stations import Rule, _Beam
from fekernel.elements._traits import Traits
from fekernel.errors import ModelError
from fekernel.sections import Plates, Section, ThinWalled
from fekernel.sections._section import WARPING


@dataclass(frozen=True)
class ThinWalledBeam(_Beam):
    """Vlasov's beam in 3D, with the rate of twist as a seventh dof. It is displacement-based, so divide a member.

    With a corotational geometry, and in `buckling`, it has all the terms of torsional and lateral-torsional buckling.
    It refuses a "pdelta" geometry.

    Args:
        section: One of `Plates`, which needs G and whose fibres may yield, or a `ThinWalled` section. The nodes lie at
            its y = z = 0.
        points: The number of integration points, from 3 to 32. If `rule` lists positions, it must be their number.
        rule: The name of a rule, or (positions, weights), as for `ForceBeam`.
        warping: One word for both ends, or a pair for ends i and j. "continuous" shares the node's `warp`, which a
            support may hold; "free" and "fixed" leave the node out of it. If the section has no Cw, both ends are free
            whatever is given.
    """

    _in_space = True
    section: Plates | ThinWalled
    points: int = 3
    rule: Rule = "legendre"
    _: KW_ONLY
    warping: Ends[str] = "continuous"

    def __post_init__(self) -> None:
        self._require(
            isinstance(self.section, Plates | ThinWalled),
            f"its section must be ThinWalled, or of plates as from i_section, not {self.section!r}",
        )
        self._require(isinstance(self.section, ThinWalled) or self.section.GJ is not None, "its section needs G")
        self._check(points=integer(3, 32), warping=for_each_end(one_of(("continuous", "free", "fixed"))))
        super().__post_init__()

    def _check_dimensions(self) -> None:
        self._require(self._in_space, "it needs a space model; in the plane, use ForceBeam or DisplacementBeam")
        super()._check_dimensions()

    def _check_geometry(self, item: str, geometry: str) -> None:
        if geometry == "pdelta":
            raise ModelError(f'{item}: P-Delta would hide the buckling of a ThinWalledBeam; use "corotational"')

    def _formulate_section(self, section: Section) -> core_section.Section:
        return self.section._formulate(WARPING)

    def formulate(self) -> core.Element:
        return self._formulate_in("corotational")

    def _formulate_in(self, geometry: str) -> core.Element:
        return thin_walled_beam.ThinWalledBeam(
            self._formulate_sections(), *self._rule, self.section.centroid, self._centre, geometry != "linear"
        )

    @cached_property
    def _centre(self) -> tuple[float, float]:
        return self.section.shear_centre

    @property
    def _warping(self) -> tuple[str, str]:
        return self.warping if isinstance(self.warping, tuple) else (self.warping, self.warping)

    @cached_property
    def _end_conditions(self) -> tuple[str, str]:
        """To hold the rate of twist of a section that does not warp would stiffen it falsely."""
        return self._warping if self.section.Cw else ("free", "free")

    @property
    def _centroid(self) -> tuple[float, float]:
        return self.section.centroid

    def traits(self) -> Traits:
        return replace(
            super().traits(),
            is_axially_elastic=False,
            stability="two_term",
            warps=True,
            kept_variables=["element.section_deformations"],
        )

    def strains_along(self, at: Array, forces: Array, history: History) -> Array:
        # Its forces do not say how it warps, so all is interpolated.
        rows = list(self._resultants)
        strains = np.zeros((len(Resultant), at.size))
        strains[rows] = (self._interpolation(at) @ history("element.section_deformations").reshape(-1, len(rows))).T
        return strains[: len(forces)]

    def mass_matrix(self, length: float, consistent: bool) -> Array:
        if consistent:
            return super().mass_matrix(length, consistent)
        # A slice of the beam at each node. Without its rotary inertia there would be no torsional modes.
        section = self.section
        moments = [[section.I + section.Iy, 0, 0], [0, section.Iy, -section.Iyz], [0, -section.Iyz, section.I]]
        at_centroid = np.c_[np.eye(3), np.cross(np.eye(3), [0, *section.centroid]).T]
        inertia = np.zeros((7, 7))
        inertia[:6, :6] = at_centroid.T @ at_centroid
        inertia[3:6, 3:6] += np.divide(moments, section.A)
        return np.kron(np.eye(2), length / 2 * inertia).astype(float)

    def _piece(self, first: bool, last: bool) -> Element:
        i, j = np.where([first, last], self._warping, "continuous").tolist()
        return self if (i, j) == self._warping else replace(self, warping=(i, j))
