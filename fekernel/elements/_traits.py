"""The records in which an element describes itself."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fekernel._base import _checks as check
from fekernel._base._checks import Checked, optional
from fekernel._base._types import Array, Ends
from fekernel.errors import ModelError
from fekernel.materials import Material
from fekernel.sections import Section

RIGID = math.inf, math.inf
STABILITIES = "two_term", "exact", "large_rotation"


def _each(rule: Callable[[str, Any], Any]) -> Callable[[str, object], tuple[Any, ...]]:
    def rule_for_all(item: str, values: object) -> tuple[Any, ...]:
        if not isinstance(values, list | tuple):
            raise ModelError(f"{item} must be a list or a tuple, not {values!r}")
        return tuple(rule(item, each) for each in values)

    return rule_for_all


def _a_rigidity(item: str, value: object) -> float:
    """It may be infinite. A product of two parameters may also exceed the limit of one."""
    if isinstance(value, float) and value >= 0:
        return float(value)
    return check.non_negative(item, value)


@dataclass(frozen=True)
class Guard(Checked):
    """A limit on a history variable of an element. A run that exceeds it gives one `AnalysisWarning`.

    Args:
        variable: Its name, as for `member_history`, such as "element.damage".
        limit: The value that it should not exceed.
        message: The warning. "{name}" in it stands for the member, and "{value}" for the largest value.
        indices: Which values of a vector are watched. By default all are.
    """

    variable: str
    limit: float
    message: str
    indices: Sequence[int] | None = None

    def __post_init__(self) -> None:
        self._check(variable=check.instance(str), limit=check.number, message=check.instance(str))
        self._check(indices=optional(_each(check.integer(0, 10**9))))
        try:
            self.message.format(name="", value=0.0)
        except (LookupError, ValueError, AttributeError, TypeError):
            raise ModelError(f"Guard: only {{name}} and {{value}} can be filled into {self.message!r}") from None


def _one_or_each(item: str, values: object) -> tuple[float, ...]:
    return _each(_a_rigidity)(item, values if isinstance(values, list | tuple) else (values,))


_RULES_OF_TRAITS: dict[str, check.Rule] = {
    **dict.fromkeys(("is_elastic", "is_linear", "is_axially_elastic", "warps"), check.flag),
    "EA": optional(_a_rigidity),
    "EI": _one_or_each,
    "GJ": optional(_a_rigidity),
    "connections": _each(check.pair(_a_rigidity)),
    "end_springs": check.pair(optional(check.instance(Material))),
    "stability": optional(check.one_of(STABILITIES)),
    "sections": _each(check.instance(Section)),
    "kept_variables": _each(check.instance(str)),
    "guards": _each(check.instance(Guard)),
}


@dataclass(frozen=True, kw_only=True)
class Traits(Checked):
    """What an element says of itself in `Element.traits`. `fk.testing.check` tests it against the formulation.

    Args:
        is_elastic: Whether it never yields. Its plastic deformations are then zero, and limit analysis takes it as
            infinitely strong.
        is_linear: Whether its basic stiffness never changes. A run then does not watch it for a change.
        is_axially_elastic: Whether its axial force is linear in its elongation, and uncoupled from its bending. Only
            such a member can be inextensible.
        EA: Its initial axial rigidity.
        EI: Its least initial flexural rigidity along the member: one value in 2D, and in 3D one about z and one about
            y. Effective lengths and the warnings of buckling need it.
        GJ: Its least torsional rigidity, in 3D.
        connections: The rotational stiffness between each node and the member, as a pair for ends i and j. There is one
            pair for each value of EI. A release is 0. By default both ends are rigid, which is `math.inf`.
        end_springs: The material of the nonlinear rotational spring about z at each end, or None.
        stability: How its formulation includes the effect of the axial force on its bending (P-delta): None,
            "two_term" or "exact" as in `ElasticBeam`, or "large_rotation" as in `ElasticaBeam`.
        warps: Whether it has the rate of twist as a seventh dof, and the terms of lateral-torsional buckling.
        sections: The section at each integration point. Its history must then have "section_forces" and
            "section_deformations".
        kept_variables: The history variables that a run keeps by default, by their names in `member_history`. List
            those that `plastic_deformations` and `strains_along` read.
        guards: The limits on its history variables.
    """

    is_elastic: bool = False
    is_linear: bool = False
    is_axially_elastic: bool = False
    EA: float | None = None
    EI: Sequence[float] = ()
    GJ: float | None = None
    connections: Sequence[tuple[float, float]] = ()
    end_springs: tuple[Material | None, Material | None] = (None, None)
    stability: str | None = None
    warps: bool = False
    sections: Sequence[Section] = ()
    kept_variables: Sequence[str] = ()
    guards: Sequence[Guard] = ()

    def __post_init__(self) -> None:
        self._check_given(_RULES_OF_TRAITS)
        self._require(len(self.EI) <= 2 and all(self.EI), "EI must be one or two positive values")
        self._require(bool(self.EI) or not self.stability, "stability needs EI")
        self._require(len(self.connections) in (0, len(self.EI)), "connections needs one pair for each value of EI")

    @property
    def _least_EI(self) -> float | None:
        return min(self.EI, default=None)

    def _connections(self, plane: int) -> tuple[float, float]:
        """Plane 0 is bending about z, and 1 about y."""
        return self.connections[plane] if plane < len(self.connections) else RIGID


@dataclass(frozen=True, eq=False)
class YieldPoint(Checked):
    """A place where an element yields, such as a plastic hinge. `Element.yield_points` lists them.

    A bar, or a beam with hinges "i" and "j", is taken to be as strong between its ends as its stronger yield point.

    Args:
        place: Its name in the results: "i" or "j" in a beam, "axial" in a bar, and the dof in a spring.
        force: The weights that give its force or moment from the basic forces, such as (0, 1, 0) for end i of a beam.
            Zeros at the end may be left out.
        capacity: The size of that force at yield. It is one value, or a pair for the positive and the negative sign.
        position: In a beam, its place as a fraction of the length from end i. By default it is 0 for "i" and 1 for "j".
        hardening: The slope after yield over the initial slope. In a beam they are those of antisymmetric bending.
        interaction: For a yield surface in several forces, a row of weights for each facet, which is `row . q <= 1`.
        demand: Its force less the back force, over the mean of its two capacities. It is given as weights
            on history variables, such as `{("element.demands", 0): 1.0}`. By default it follows from `force`. Only
            event-to-event analysis needs it, and only with hardening, an interaction, or a position within the span.
    """

    place: str
    force: ArrayLike
    capacity: Ends[float]
    _: KW_ONLY
    position: float | None = None
    hardening: float = 0.0
    interaction: ArrayLike | None = None
    demand: Mapping[tuple[str, int], float] | None = None

    def __post_init__(self) -> None:
        self._check(place=check.instance(str), force=check.numbers, capacity=check.pair(_a_rigidity))
        self._check(position=optional(check.between(0, 1)), hardening=check.non_negative)
        self._check(interaction=optional(_a_matrix), demand=optional(check.instance(Mapping)))
        self._require(0 < self._radius < math.inf and bool(np.any(self.force)), "it needs a force and a capacity")
        if self.position is None:
            object.__setattr__(self, "position", {"i": 0.0, "j": 1.0}.get(self.place))

    @property
    def _radius(self) -> float:
        """Half of the elastic range."""
        return sum(check.at_ends(self.capacity, 0)) / 2

    @property
    def _centre(self) -> float:
        """The middle of the elastic range, over its radius."""
        return check.at_ends(self.capacity, 0)[0] / self._radius - 1


def _a_matrix(item: str, rows: object) -> Array:
    shape = check.shape_of(rows)
    if len(shape) != 2 or not all(shape):
        raise ModelError(f"{item} must be rows of numbers, not {rows!r:.80}")
    return check.numbers(item, rows, shape)
