"""The terms of a design problem: its variables and its limits."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from fekernel._base import _checks as check
from fekernel._base._checks import Checked, instance, optional, positive
from fekernel._base._types import Name
from fekernel.design._catalogue import Catalogue
from fekernel.errors import ModelError


def _members(item: str, names: object) -> tuple[Name, ...]:
    if not (isinstance(names, list | tuple) and names):
        raise ModelError(f"{item} must be a list of names, not {names!r}")
    return tuple(check.name("member", name) for name in names)


@dataclass(frozen=True)
class Variable(Checked):
    start: float
    _: KW_ONLY
    lower: float | None = None
    upper: float | None = None

    def __post_init__(self) -> None:
        self._check(start=positive, lower=optional(positive), upper=optional(positive))
        lower, upper = self._bounds
        self._require(lower <= upper, f"its lower bound {lower:g} exceeds its upper bound {upper:g}")

    @property
    def _bounds(self) -> tuple[float, float]:
        upper = self.upper or math.inf
        return self.lower or min(self.start, upper) / 1000, upper


@dataclass(frozen=True)
class Length(Variable):
    """A dimension that is free to vary, such as the length of a haunch. It weighs only through the members.

    Args:
        start: Its first value, which is positive. One outside the bounds is moved to the nearer.
        lower, upper: Its bounds, which are positive. By default it may go from a thousandth of `start` upward.
    """


@dataclass(frozen=True, kw_only=True)
class Group(Variable):
    """One size, such as a second moment or an area, for all the members whose element depends on it.

    It must move no nodes; only a Length may.

    Args:
        start: Its first value, which is positive. One outside the bounds is moved to the nearer.
        lower, upper: Its bounds. By default they are the range of the catalogue, which they can only narrow, or else
            from a thousandth of `start` upward.
        cost: A factor on the weight per length, which is the catalogue's, or else the size itself; or a function that
            gives the weight or cost per length from the size.
        catalogue: The sections that it may be rounded to. Without one it stays continuous.
        members: Their names. By default they are found by changing the size, which cannot be done if `build` makes
            elements that hold functions.
    """

    cost: float | Callable[[float], float] = 1.0
    catalogue: Catalogue | None = None
    members: Sequence[Name] | None = None

    def __post_init__(self) -> None:
        self._check(catalogue=optional(instance(Catalogue)), members=optional(_members))
        self._check(cost=lambda item, cost: cost if callable(cost) else positive(item, cost))
        super().__post_init__()
        self._require(self.catalogue is None or bool(self._choices), "no section of its catalogue is within its bounds")

    @property
    def _bounds(self) -> tuple[float, float]:
        if self.catalogue is None:
            return super()._bounds
        sizes = self.catalogue.sizes
        return max(self.lower or 0, sizes[0]), min(self.upper or math.inf, sizes[-1])

    @property
    def _choices(self) -> dict[float, str]:
        """The sections within its bounds, by size."""
        (lower, upper), catalogue = self._bounds, self.catalogue
        named = zip(catalogue.sizes.tolist(), catalogue.names, strict=True) if catalogue else ()
        return {size: name for size, name in named if lower <= size <= upper}

    def _per_length(self, size: float, smooth: bool) -> float:
        if callable(self.cost):
            return positive(f"Group: the cost of the size {size:g}", self.cost(size))
        return self.cost * (self.catalogue._weight(size, smooth) if self.catalogue else size)


@dataclass(frozen=True)
class Ratio(Checked):
    """Bounds on the size of one variable over that of another.

    Args:
        numerator, denominator: The names of two different variables.
        lower, upper: The bounds, which are positive. Give one or both.
    """

    numerator: str
    denominator: str
    _: KW_ONLY
    lower: float | None = None
    upper: float | None = None

    def __post_init__(self) -> None:
        self._check(numerator=instance(str), denominator=instance(str))
        self._check(lower=optional(positive), upper=optional(positive))
        self._require(self.numerator != self.denominator, "it needs two different variables")
        self._require(bool(self.lower or self.upper), "give lower or upper")
        self._require((self.lower or 0) <= (self.upper or math.inf), "lower must not exceed upper")

    def __str__(self) -> str:
        return f"the ratio of {self.numerator!r} to {self.denominator!r}"


def _a_node(_: str, node: object) -> Name:
    return check.name("node", node)


def _cases(item: str, cases: object) -> tuple[str, ...]:
    return tuple(
        instance(str)(item, case) for case in (cases if isinstance(cases, list | tuple) and cases else [cases])
    )


@dataclass(frozen=True)
class Displacement(Checked):
    """A limit on the size of a displacement or a rotation.

    Args:
        node: The node.
        dof: The direction, such as "uy" or "rz".
        limit: The most that it may be in either sense: a length, or an angle in radians.
        cases: The name of the load case in which it holds, or a list of them. By default it holds in all.
    """

    node: Name
    dof: str
    limit: float
    _: KW_ONLY
    cases: str | Sequence[str] | None = None

    def __post_init__(self) -> None:
        self._check(node=_a_node, dof=instance(str), limit=positive, cases=optional(_cases))

    def _read(self, displacement: Callable[[Name, str], Any]) -> Any:
        return displacement(self.node, self.dof)

    def __str__(self) -> str:
        return f"{self.dof} of node {self.node!r}"


@dataclass(frozen=True)
class Drift(Checked):
    """A limit on how far one node moves from another in a dof, such as a storey's drift or a portal's spread.

    Args:
        node, other: The two nodes. The drift is the displacement of `node` less that of `other`.
        dof: The direction, such as "ux".
        limit: The most that it may be in either sense: a length, or an angle in radians. It is no share of a height.
        cases: The name of the load case in which it holds, or a list of them. By default it holds in all.
    """

    node: Name
    other: Name
    dof: str
    limit: float
    _: KW_ONLY
    cases: str | Sequence[str] | None = None

    def __post_init__(self) -> None:
        self._check(node=_a_node, other=_a_node, dof=instance(str), limit=positive, cases=optional(_cases))

    def _read(self, displacement: Callable[[Name, str], Any]) -> Any:
        return displacement(self.node, self.dof) - displacement(self.other, self.dof)

    def __str__(self) -> str:
        return f"{self.dof} of node {self.node!r} from node {self.other!r}"
