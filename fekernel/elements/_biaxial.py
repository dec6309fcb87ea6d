from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np

from fekernel._base._checks import at_least, one_of, optional, positive
from fekernel._base._types import Array
from fekernel._loads._span import force_interpolation
from fekernel.core import element as core
from fekernel.core.elements import biaxial_hinge_beam
from fekernel.elements._hinged import FACETS, HingedBeam
from fekernel.elements._traits import Traits, YieldPoint
from fekernel.sections import Fibre
from fekernel.sections._section import BIAXIAL
from fekernel.sections._surface import facets_through, plastic_surface, sphere

SURFACES = (*FACETS, "ellipsoid")


@dataclass(frozen=True)
class BiaxialHingeBeam(HingedBeam):
    """An `ElasticBeam` in 3D with a hinge at each end, which yields in N, Mz and My together and obeys normality.

    The torque stays elastic, and plays no part in yield. The other arguments are those of `ElasticBeam`.

    Args:
        Np: The squash load, as a magnitude.
        Mp, Mpy: The plastic moments about z and about y. Each is one value for both ends.
        surface: The yield surface, with `p = N/Np`, `mz = Mz/Mp` and `my = My/Mpy`. "adams", "aisc_1969" and "aisc" are
            the `interaction` of `PlasticBeam` in `|p|` and `|mz| + |my|`, so that "aisc" is equation H1-1. "ellipsoid"
            is `p^2 + mz^2 + my^2 = 1`, by facets that lie within 1 % inside it. Each of those needs Np, Mp and Mpy. Or
            it is a `Fibre` section, whose `plastic_surface` then stands for those three, which must be left out.
        gamma: The fraction of the beam that stays elastic, as in `TwoComponentBeam`, but along its axis too. It is at
            least 0 and below 1.
    """

    _in_space = True
    _: KW_ONLY
    Np: float | None = None
    Mp: float | None = None
    Mpy: float | None = None
    surface: str | Fibre = "aisc"
    gamma: float = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check(Np=optional(positive), Mp=optional(positive), Mpy=optional(positive), gamma=at_least(0, below=1))
        capacities = self.Np, self.Mp, self.Mpy
        if isinstance(self.surface, Fibre):
            self._require(not any(capacities), "a section as its surface takes the place of Np, Mp and Mpy")
        else:
            self._check(surface=one_of(SURFACES))
            self._require(all(capacities), "it needs Np, Mp and Mpy, or a section as its surface")
        self._check_dimensions()
        self._require(
            bool(np.isfinite(self._facets).all()), "its section must have a strength in tension and in compression"
        )

    def _check_dimensions(self) -> None:
        self._require(self._in_space, "it needs a space model; in the plane, use PlasticBeam")
        super()._check_dimensions()

    @cached_property
    def _facets(self) -> Array:
        """A row f for each plane  f . (N, Mz, My) = 1."""
        if isinstance(self.surface, Fibre):
            return facets_through(plastic_surface(self.surface).points)
        if self.surface == "ellipsoid":
            unit = facets_through(sphere(24))
        else:
            signs = np.array(list(product((1, -1), repeat=3)))
            unit = np.unique(
                [np.array([a, b, b]) * sign + 0.0 for a, b in FACETS[self.surface] for sign in signs], axis=0
            )
        return np.asarray(unit / np.array([self.Np, self.Mp, self.Mpy], float))

    def formulate(self) -> core.Element:
        return biaxial_hinge_beam.BiaxialHingeBeam(super().formulate(), self._facets, self.gamma)

    def traits(self) -> Traits:
        return replace(super().traits(), is_axially_elastic=False)

    def yield_points(self) -> Sequence[YieldPoint]:
        at_ends = force_interpolation(1, np.array([0.0, 1.0]))[:, BIAXIAL]  # N, Mz and My from the basic forces
        return [
            YieldPoint(
                "ij"[end],
                np.eye(6)[1 + end],
                1 / abs(self._facets[:, 1]).max(),
                hardening=self.gamma,
                interaction=self._facets @ at_ends[end],
                demand={("element.hinge_demands", end): 1.0},
            )
            for end in range(2)
        ]
