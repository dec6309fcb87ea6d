"""What the steps of a static run prescribe."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from itertools import pairwise
from typing import ClassVar

import numpy as np

from fekernel._base import _checks as check
from fekernel._base._checks import Checked
from fekernel._base._dofs import DOFS
from fekernel._base._types import Array, Name
from fekernel._system._layout import Layout
from fekernel._system._path import OpenPath
from fekernel._system._system import System
from fekernel.core.solve import control as core
from fekernel.core.solve import path_control
from fekernel.core.solve.history import Nodal, Scalar
from fekernel.core.solve.path_control import Constraint
from fekernel.errors import ModelError

MAX_STEPS = 50_000_000
SLIVER = 1e-9  # of a step; what round-off leaves over is not a step of its own


def equal_steps(item: str, stops: Sequence[float], step: float) -> Array:
    """From the first stop through the others. The last step before each is shortened to land on it."""
    if sum(abs(b - a) for a, b in pairwise(stops)) > MAX_STEPS * step:
        raise ModelError(f"{item}: a step of {step:g} would take more than {MAX_STEPS:,} steps")
    legs = [np.empty(0)]
    for a, b in pairwise(stops):
        n = math.ceil(abs(b - a) / step * (1 - 1e-14) - SLIVER)
        legs += [a + math.copysign(step, b - a) * np.arange(1, n), np.full(min(n, 1), b)]
    return np.concatenate(legs)


class Control(Checked, ABC):
    """The base of the controls, which say how a static run moves along its path. A `SolStrat` takes one."""

    _quantity: ClassVar[str]  # that it steps
    step: float

    @abstractmethod
    def _formulate(self, system: System) -> core.Control: ...

    @abstractmethod
    def _targets(self, start: float) -> Array: ...

    @abstractmethod
    def _next_target(self, position: float, path: OpenPath) -> float:
        """By hand, the steps go on past the end."""

    def _until(self, layout: Layout) -> tuple[int, float] | None:
        """An entry of the history, and the value at which it ends the run."""
        return None

    def _check_step(self) -> None:
        self._check(step=check.number)
        self._require(self.step != 0, "step must not be zero")


class _Prescribed(Control):
    to: float | Sequence[float]

    def _check_stops(self) -> None:
        self._check_step()
        stops = check.numbers(f"{type(self).__name__}: to", self.to)
        object.__setattr__(self, "to", tuple(stops.tolist()) if np.ndim(self.to) else stops.item())

    @property
    def _stops(self) -> tuple[float, ...]:
        return tuple(np.atleast_1d(self.to).tolist())

    def _targets(self, start: float) -> Array:
        return equal_steps(type(self).__name__, (start, *self._stops), abs(self.step))

    def _next_target(self, position: float, path: OpenPath) -> float:
        step = abs(self.step)
        if path.stops != self._stops:
            path.stops, path.leg, path.direction = self._stops, 0, math.copysign(1, self.step)
        while path.leg < len(path.stops) and abs(path.stops[path.leg] - position) <= SLIVER * step:
            path.leg += 1
        if path.leg < len(path.stops):
            left = path.stops[path.leg] - position
            path.direction = math.copysign(1, left)
            if abs(left) <= step * (1 + SLIVER):
                return path.stops[path.leg]
        return position + path.direction * step


@dataclass(frozen=True)
class LoadControl(_Prescribed):
    """Steps of the load factor, from 0 to a value or through a list of them.

    Args:
        step: The size of a step. The last before each value is shortened to land on it. It may be negative only if the
            first value is.
        to: The load factor to reach, or a list of them to pass through in turn. It gives the direction.
    """

    _quantity = "load factor"
    step: float = 0.1
    to: float | Sequence[float] = 1.0

    def __post_init__(self) -> None:
        self._check_stops()
        self._require(
            self.step > 0 or self._stops[0] < 0, f"step ({self.step:g}) leads away from to ({self._stops[0]:g})"
        )

    def _formulate(self, system: System) -> core.Control:
        return core.Control()


@dataclass(frozen=True)
class DisplacementControl(_Prescribed):
    """Steps of one displacement, for which the load factor is found. No load may have a history.

    Args:
        node: The name of the node.
        dof: The direction, one of `Model.dofs`, such as "ux". It must be free.
        step: The size of a step. The last before each total is shortened to land on it.
        to: The total displacement to reach, or a list of totals to pass through in turn. It gives the direction.
    """

    _quantity = "displacement"
    node: Name
    dof: str
    _: KW_ONLY
    step: float
    to: float | Sequence[float]

    def __post_init__(self) -> None:
        self._check(node=lambda _, node: check.name("node", node), dof=check.one_of(DOFS))
        self._check_stops()

    def _formulate(self, system: System) -> core.Control:
        dof = system.layout.dof(self.node, self.dof)
        if not system.is_free[dof]:
            why = "is held" if system.is_held[dof] else "has no stiffness"
            raise ModelError(f"DisplacementControl: node {self.node!r} {why} in {self.dof}")
        return core.DisplacementControl(dof)


def _an_end(item: str, until: object) -> float | tuple[Name, str, float]:
    if not isinstance(until, list | tuple):
        return check.number(item, until)
    if len(until) != 3:
        raise ModelError(f"{item} must be a load factor or (node, dof, displacement), not {until!r}")
    return check.name("node", until[0]), check.one_of(DOFS)(item, until[1]), check.number(item, until[2])


@dataclass(frozen=True)
class _Following(Control):
    _quantity = ""
    _constraint: ClassVar[Constraint]
    step: float
    steps: int | None = None
    _: KW_ONLY
    until: float | tuple[Name, str, float] | None = None
    exponent: float | None = None

    def __post_init__(self) -> None:
        self._check_step()
        self._check(steps=check.optional(check.integer(1, MAX_STEPS)), until=check.optional(_an_end))
        self._check(exponent=check.optional(check.positive))
        self._require(self.steps is not None or self.until is not None, "give the number of steps, or until")

    def _formulate(self, system: System) -> core.Control:
        self._until(system.layout)
        if not system.free.size:
            raise ModelError(f"{type(self).__name__}: the model has no free dof, so no path to follow")
        return path_control.PathControl(self.step, self.exponent or 0, self._constraint)

    def _targets(self, start: float) -> Array:
        return np.arange(1.0, (self.steps or 2000) + 1)

    def _next_target(self, position: float, path: OpenPath) -> float:
        return position + 1

    def _until(self, layout: Layout) -> tuple[int, float] | None:
        if isinstance(self.until, tuple):
            return layout.nodal(Nodal.DISPLACEMENT).start + layout.dof(*self.until[:2]), self.until[2]
        return None if self.until is None else (Scalar.TIME, self.until)


@dataclass(frozen=True)
class ArcLength(_Following):
    """Steps of equal length in the displacements, which follow the path through limit points and snap-backs.

    Args:
        step: The change of the load factor in the first predictor, which sets the length of the steps. Its sign gives
            the direction.
        steps: How many to take. With `until` it is the most that may be taken, by default 2,000.
        until: Stop after passing this load factor, or this (node, dof, displacement). If the steps run out first, it is
            a `ConvergenceError`. At least one of `steps` and `until` is needed.
        exponent: Size the predictors by the rule of `Bergan` with this exponent instead, up to twice that length.
    """

    _constraint = Constraint.ARC_LENGTH


@dataclass(frozen=True, kw_only=True)
class SphericalArcLength(_Following):
    """Steps of a given length in the displacements and the load factor together.

    Each step has `du . du + (alpha dlambda)^2 = step^2`. Translations and rotations add up as they are, so it depends
    on the units; `ArcLength` does not.

    Args:
        step: The length of each step, which is positive. The first raises the load factor.
        steps: How many to take. With `until` it is the most that may be taken, by default 2,000.
        until: Stop after passing this load factor, or this (node, dof, displacement). If the steps run out first, it is
            a `ConvergenceError`. At least one of `steps` and `until` is needed.
        exponent: It must be None, since the steps are of one length.
        alpha: The displacement that a unit of the load factor counts as. With 0, only the displacements count.
    """

    alpha: float = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check(step=check.positive, alpha=check.non_negative)
        self._require(self.exponent is None, "its steps are of one length, so it takes no exponent")

    _constraint = Constraint.ARC_LENGTH

    def _formulate(self, system: System) -> core.Control:
        super()._formulate(system)
        layout, counts = system.layout, np.zeros(system.layout.n_dofs)
        counts[system.leaders[system.leaders < layout.n_nodal]] = 1
        for body in layout.model._bodies:  # as with a tie, what only follows adds no length
            counts[[layout.dof_by_code(node, code) for node in body.nodes[1:] for code in body.codes]] = 0
        return path_control.Sphere(self.step, self.alpha, counts)


@dataclass(frozen=True)
class MinimumNorm(_Following):
    """As `ArcLength`, but each correction of the displacements is the shortest that it can be.

    Args:
        step: The change of the load factor in the first predictor, which sets the length of the steps. Its sign gives
            the direction.
        steps: How many to take. With `until` it is the most that may be taken, by default 2,000.
        until: Stop after passing this load factor, or this (node, dof, displacement). If the steps run out first, it is
            a `ConvergenceError`. At least one of `steps` and `until` is needed.
        exponent: Size the predictors by the rule of `Bergan` with this exponent instead, up to twice that length.
    """

    _constraint = Constraint.MINIMUM_NORM


@dataclass(frozen=True)
class ConstantWork(_Following):
    """As `ArcLength`, but the reference load does no work on the corrections.

    Args:
        step: The change of the load factor in the first predictor, which sets the length of the steps. Its sign gives
            the direction.
        steps: How many to take. With `until` it is the most that may be taken, by default 2,000.
        until: Stop after passing this load factor, or this (node, dof, displacement). If the steps run out first, it is
            a `ConvergenceError`. At least one of `steps` and `until` is needed.
        exponent: Size the predictors by the rule of `Bergan` with this exponent instead, up to twice that length.
    """

    _constraint = Constraint.CONSTANT_WORK


@dataclass(frozen=True, kw_only=True)
class Bergan(_Following):
    """Steps of load that shrink as the structure softens: `step` times the current stiffness parameter.

    The parameter is the stiffness along the reference load over that at the start, raised to `exponent`. The load is
    constant within a step, so at a limit point it fails or jumps.

    Args:
        step: The change of the load factor in the first step. Its sign gives the direction.
        steps: How many to take. With `until` it is the most that may be taken, by default 2,000.
        until: Stop after passing this load factor, or this (node, dof, displacement). If the steps run out first, it is
            a `ConvergenceError`. At least one of `steps` and `until` is needed.
        exponent: The power of the ratio of stiffnesses, which is positive. The larger it is, the faster the steps
            shrink.
    """

    _constraint = Constraint.CONSTANT_LOAD
    exponent: float = 1.0

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check(exponent=check.positive)
