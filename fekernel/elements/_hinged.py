import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, fields, replace
from itertools import pairwise, product

import numpy as np

from fekernel._base._checks import at_ends, at_least, flag, for_each_end, non_negative, one_of, optional, positive
from fekernel._base._types import Array, Ends
from fekernel.core import element as core
from fekernel.core.elements import hinged_beam, interaction_beam, spring_beam
from fekernel.elements._connections import (
    at_outer_ends,
)
from fekernel.elements._elastic import END_ROTATIONS, ElasticBeam
from fekernel.elements._element import Element, History
from fekernel.elements._traits import Guard, Traits, YieldPoint
from fekernel.materials import Material
from fekernel.materials._material import a_material

# Each facet (a, b) is  a |N|/Np + b |M|/Mp <= 1, from N = 0 upward.
FACETS: dict[str, list[tuple[float, float]]] = {
    "adams": [(1, 0.847)],
    "aisc_1969": [(0, 1), (1, 1 / 1.18)],
    "aisc": [(0.5, 1), (1, 8 / 9)],
}
HINGE_VARIABLES = (*END_ROTATIONS, "element.hinge_rotations", "element.plastic_deformations")
SQUASHED = Guard(
    "element.largest_axial_demand",
    1.0,
    "member {name!r} has carried {value:.3g} times its Np; with axial_flow=True it would have yielded",
)


class HingedBeam(ElasticBeam):
    """An elastic beam whose inelastic deformation is concentrated in hinges or springs."""

    def traits(self) -> Traits:
        return replace(super().traits(), is_elastic=False, is_linear=False, kept_variables=HINGE_VARIABLES)

    def plastic_deformations(self, length: float, history: History) -> Array:
        plastic = np.zeros_like(history("basic_deformations"))
        known = history("element.plastic_deformations")  # a hinge about z has none about y
        plastic[..., : known.shape[-1]] = known
        return plastic

    def _hinge_rotations(self, length: float, history: History) -> Array:
        return history("element.hinge_rotations")


def _corners(facets: list[tuple[float, float]], Np: float) -> list[tuple[float, float]]:
    crossings = [((d - b) / (a * d - b * c), (a - c) / (a * d - b * c)) for (a, b), (c, d) in pairwise(facets)]
    return [(p * Np, m) for p, m in [(0, 1 / facets[0][1]), *crossings, (1, 0)]]


@dataclass(frozen=True)
class PlasticBeam(HingedBeam):
    """An `ElasticBeam` with a perfectly plastic hinge at each end. The hinges unload and cycle.

    No hinge forms within the span. In 3D the hinges rotate about z, and the beam stays elastic about y; see
    `BiaxialHingeBeam`. The other arguments are those of `ElasticBeam`.

    Args:
        Mp: The plastic moment. It is one value, or a pair for ends i and j in which None stays elastic.
        interaction: Lowers the capacity with the axial force. With `p = |N|/Np` and `m = |M|/Mp`, "adams" is
            `0.847 m + p = 1`, with no cap at Mp; "aisc_1969" is `m = 1.18 (1 - p)`, at most 1; and "aisc" is the two
            lines of equation H1-1. By default the capacity is Mp under any axial force.
        Np: The squash load, as a magnitude. It and `interaction` need each other.
        axial_flow: Makes it consistent plasticity: hinges return to that surface along its normal, and so also shorten.
            It needs an `interaction`, and a 2D model.
    """

    Mp: Ends[float | None]
    _: KW_ONLY
    interaction: str | None = None
    Np: float | None = None
    axial_flow: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check(Mp=for_each_end(optional(positive)))
        self._require(min(self._capacities) < math.inf, "Mp is needed for at least one end")
        self._check(interaction=optional(one_of(FACETS)), Np=optional(positive), axial_flow=flag)
        self._require((self.interaction is None) == (self.Np is None), "interaction and Np need each other")
        self._require(not self.axial_flow or self.Np is not None, "axial_flow needs an interaction")

    def _check_dimensions(self) -> None:
        super()._check_dimensions()
        self._require(not (self._in_space and self.axial_flow), "for axial flow in space, use BiaxialHingeBeam")

    def _piece(self, first: bool, last: bool) -> Element:
        self._require(len(set(self._capacities)) == 1, "to be divided it needs one Mp, which every piece then has")
        self._require(
            not any(sum(self._hinges[:2], ())), "eta and chi belong to its whole length, so it is not divided"
        )
        return super()._piece(first, last)

    def traits(self) -> Traits:
        guards = [SQUASHED] if self.interaction and not self.axial_flow else []
        return replace(super().traits(), is_axially_elastic=not self.axial_flow, guards=guards)

    def yield_points(self) -> Sequence[YieldPoint]:
        etas, (chi_i, chi_j), gamma = self._hinges
        forces = np.array([[0, 1 - chi_i, -chi_i], [0, -chi_j, 1 - chi_j]])
        return [
            YieldPoint(
                "ij"[end],
                forces[end],
                Mp,
                position=(chi_i, 1 - chi_j)[end],
                hardening=gamma + etas[end] / (1 + etas[end]),
                interaction=self._interaction(forces[end] / Mp),
                demand={("element.hinge_demands", end): 1.0},
            )
            for end, Mp in enumerate(self._capacities)
            if Mp < math.inf
        ]

    def _interaction(self, m: Array) -> Array | None:
        """The facets in all four quadrants. `m` gives M / Mp from the basic forces."""
        if self.interaction is None or self.Np is None:
            return None
        p = np.array([1 / self.Np, 0, 0])
        signs = list(product((1, -1), repeat=2))
        return np.array([of_p * a * p + of_m * b * m for a, b in FACETS[self.interaction] for of_p, of_m in signs])

    def _kinks(self, history: History) -> dict[float, float]:
        chi_i, chi_j = self._hinges[1]
        if not (chi_i or chi_j):
            return {}
        turn_i, turn_j = history("element.hinge_rotations")
        return {position: turn for position, turn in [(chi_i, -turn_i), (1 - chi_j, turn_j)] if 0 < position < 1}

    @property
    def _capacities(self) -> tuple[float, float]:
        return at_ends(self.Mp, math.inf)

    @property
    def _hinges(self) -> tuple[tuple[float, float], tuple[float, float], float]:
        """eta and chi for each end, and gamma."""
        return (0.0, 0.0), (0.0, 0.0), 0.0

    def _formulate_about_z(self) -> core.Element:
        arguments = *self._body, self._capacities, *self._hinges
        if self.interaction is None or self.Np is None:
            return hinged_beam.HingedBeam(*arguments)
        kind = interaction_beam.FlowingBeam if self.axial_flow else interaction_beam.InteractionBeam
        return kind(*arguments, _corners(FACETS[self.interaction], self.Np))


@dataclass(frozen=True)
class TwoComponentBeam(PlasticBeam):
    """Clough's beam: a fraction of its bending stiffness stays elastic, beside a `PlasticBeam`.

    The two together yield at Mp. The other arguments are those of `PlasticBeam`.

    Args:
        gamma: The fraction that stays elastic, at least 0 and below 1.
    """

    gamma: float

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check(gamma=at_least(0, below=1))

    @property
    def _hinges(self) -> tuple[tuple[float, float], tuple[float, float], float]:
        return (0.0, 0.0), (0.0, 0.0), self.gamma


@dataclass(frozen=True)
class OneComponentBeam(PlasticBeam):
    """Giberson's beam: its end springs are rigid up to Mp, and then harden kinematically.

    Each of eta and chi is one value, or a pair for ends i and j. The other arguments are those of `PlasticBeam`.

    Args:
        eta: The stiffness of a spring after yield, over 6 EI/L. It may be zero.
        chi: Makes it the offset-spring beam, whose springs lie this fraction of the length in from the ends. It is at
            least 0 and below 0.5, and must be 0 with `stability`.
    """

    eta: Ends[float]
    _: KW_ONLY
    chi: Ends[float] = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check(eta=for_each_end(non_negative), chi=for_each_end(at_least(0, below=0.5)))
        self._require(not (self.stability and any(self._hinges[1])), "offset springs do not go with stability")

    @property
    def _hinges(self) -> tuple[tuple[float, float], tuple[float, float], float]:
        return at_ends(self.eta, 0.0), at_ends(self.chi, 0.0), 0.0


@dataclass(frozen=True)
class SpringBeam(HingedBeam):
    """An `ElasticBeam` with a rotational spring of any material at each end: Aziz's general single component.

    The springs need no nodes of their own. In 3D they rotate about z. The other arguments are those of `ElasticBeam`.

    Args:
        springs: One material, or a pair for ends i and j in which None is rigid. Each relates the end moment to the
            rotation of the node less that of the beam, both counter-clockwise. A released end takes none.
    """

    springs: Ends[Material | None]

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check(springs=for_each_end(optional(a_material)))
        self._require(any(self._springs), "springs needs a material for at least one end")
        for end, spring, stiffness in zip("ij", self._springs, self._connections, strict=True):
            self._require(not spring or stiffness > 0, f"end {end} is released, so it takes no spring")

    def _piece(self, first: bool, last: bool) -> Element:
        if (first and self._springs[0]) or (last and self._springs[1]):
            return at_outer_ends(self, first, last, "connection", "connection_y", "springs")
        return ElasticBeam(**{field.name: getattr(self, field.name) for field in fields(ElasticBeam)})._piece(
            first, last
        )

    def traits(self) -> Traits:
        return replace(super().traits(), end_springs=self._springs)

    @property
    def _springs(self) -> tuple[Material | None, Material | None]:
        return self.springs if isinstance(self.springs, tuple) else (self.springs, self.springs)

    def _formulate_about_z(self) -> core.Element:
        return spring_beam.SpringBeam(*self._body, [spring.formulate() if spring else None for spring in self._springs])
