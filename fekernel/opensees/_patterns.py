"""Load patterns, and the native loadings that follow them.

In OpenSees a pattern's loads are its series at the present time. Natively, loads that are reached stay on the state.
So each run is given the difference: the patterns as they will be, less what the state carries of them.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

import fekernel as fk
from fekernel._base._types import Array
from fekernel.opensees._arguments import warn

FOREVER = 1e12
NODAL = 0  # the class tag of a load on a node


@dataclass(frozen=True)
class Series:
    """slope * time + function(time).

    The function is linear between its `corners`. If it has none, it is smooth, and a run samples it at the steps.
    """

    slope: float
    function: Callable[[Array], Array] = np.zeros_like
    corners: Array | None = None
    is_straight: bool = False
    shortest_pulse: float = math.inf  # of a smooth function

    def at(self, time: float) -> float:
        return self.slope * time + float(self.function(np.array([time]))[0])


class Load(NamedTuple):
    """For a factor of 1. `class_tag` and `data` are as OpenSees reports them."""

    on: int  # the tag of its node or element
    loading: fk.Loading
    class_tag: int
    data: list[float]

    @property
    def is_nodal(self) -> bool:
        return self.class_tag == NODAL


class Curve(NamedTuple):
    """slope * time + a table"""

    slope: float
    times: Array
    values: Array


@dataclass
class Pattern:
    series: Series
    scale: float = 1.0
    ground: str | None = None  # the direction of a ground motion
    frozen: float | None = None  # its factor since loadConst
    loads: list[Load] = field(default_factory=list)
    imposed: dict[tuple[int, str], float] = field(default_factory=dict)  # displacements, by node and dof
    reached: float = 0.0  # its factor in the last step
    carried: int = 0  # how many of its loads the state has, times that factor

    def factor(self, time: float) -> float:
        return self.scale * self.series.at(time) if self.frozen is None else self.frozen

    def curve(self, now: float, dynamic: bool, steps: Array) -> Curve:
        """Its factor from now on, on a clock that starts at zero. A smooth series is sampled at the `steps`."""
        series = self.series
        if self.frozen is not None:
            return Curve(0.0, np.zeros(1), np.full(1, self.frozen))
        if not series.is_straight:
            times = _with_zero(np.sort(steps) if series.corners is None else series.corners - now)
            return Curve(0.0, times, self.scale * series.function(times + now))
        start = np.full(1, self.factor(now))
        slope = self.scale * series.slope
        if slope and dynamic:
            return Curve(0.0, np.array([0, FOREVER]), start + np.array([0, slope * FOREVER]))
        return Curve(slope, np.zeros(1), start)


class Difference(NamedTuple):
    """Loads of which the state carries some multiple, and which are to follow a pattern's factor, or to go to zero."""

    loadings: list[fk.Loading]
    pattern: Pattern | None
    carried: float

    def wanted(self, time: float) -> float:
        return self.pattern.factor(time) if self.pattern else 0.0

    def add_to(self, total: fk.Loading, factor: float = 1.0) -> fk.Loading:
        for loading in self.loadings:
            total.add(loading, factor)
        return total


@dataclass
class Loads:
    """The time, the series and the patterns of a script."""

    time: float = 0.0
    series: dict[int, Series] = field(default_factory=dict)
    patterns: dict[int, Pattern] = field(default_factory=dict)
    open_pattern: int | None = None  # the one that takes loads
    removed: list[Pattern] = field(default_factory=list)  # whose loads the state still carries
    returning: set[tuple[int, str]] = field(default_factory=set)  # supports that a pattern has moved, and released
    too_coarse: set[int] = field(default_factory=set)  # patterns whose steps it has warned of

    @property
    def is_sampled(self) -> bool:
        """Whether a run must sample a smooth series."""
        return any(each.frozen is None and each.series.corners is None for each in self.patterns.values())

    def note_what_is_carried(self) -> None:
        """The state has reached the patterns at the present time."""
        for pattern in self.patterns.values():
            pattern.carried = len(pattern.loads)
            pattern.reached = pattern.factor(self.time)
        self.removed = []
        self.returning = set()

    def forget(self, tag: int, is_node: bool) -> None:
        """Natively, loads leave with their node or member."""
        for pattern in (*self.patterns.values(), *self.removed):
            stays = [load.on != tag or load.is_nodal != is_node for load in pattern.loads]
            pattern.loads = [load for load, keep in zip(pattern.loads, stays, strict=True) if keep]
            pattern.carried = stays[: pattern.carried].count(True)
            if is_node:
                pattern.imposed = {(node, dof): value for (node, dof), value in pattern.imposed.items() if node != tag}

    def _differences(self, state: fk.State) -> Iterator[Difference]:
        for node, dof in self.returning:
            yield Difference([_moving(node, dof, 1.0)], None, state.displacement(node, dof))
        for pattern in (*self.patterns.values(), *self.removed):
            if old := pattern.loads[: pattern.carried]:
                yield Difference([load.loading for load in old], pattern, pattern.reached)
            if new := pattern.loads[pattern.carried :]:
                yield Difference([load.loading for load in new], pattern, 0.0)
            for (node, dof), value in pattern.imposed.items():
                if value:
                    yield Difference([_moving(node, dof, value)], pattern, state.displacement(node, dof) / value)
                else:
                    yield Difference([_moving(node, dof, 1.0)], None, state.displacement(node, dof))

    def jump(self, state: fk.State) -> bool:
        """Whether the patterns differ from what the state carries, even before time moves on."""
        return any(
            not math.isclose(each.wanted(self.time), each.carried, rel_tol=1e-9, abs_tol=1e-14)
            for each in self._differences(state)
        )

    def in_one_step(self, state: fk.State, time: float) -> fk.Loading:
        """What takes the state straight to the loads of another time."""
        self._warn_of_ground_motion(np.array([time - self.time]))
        loading = fk.Loading()
        for each in self._differences(state):
            each.add_to(loading, each.wanted(time) - each.carried)
        return loading

    def from_now_on(self, state: fk.State, dynamic: bool, steps: Array) -> fk.Loading:
        """What makes the state follow the patterns, on a clock that starts at zero."""
        loading = fk.Loading()
        for each in self._differences(state):
            if each.pattern:
                slope, times, values = each.pattern.curve(self.time, dynamic, steps)
            else:
                slope, times, values = Curve(0.0, np.zeros(1), np.zeros(1))
            if slope:
                each.add_to(loading, slope)
            if not np.allclose(values, each.carried, rtol=1e-13, atol=0):
                loading.add(each.add_to(fk.Loading()), history=(times, values - each.carried))
        if not dynamic:
            self._warn_of_ground_motion(steps)
            return loading
        self._warn_of_coarse_steps(float(steps[-1] - steps[-2]))
        for pattern in self.patterns.values():
            if pattern.ground:
                curve = pattern.curve(self.time, True, steps)
                loading.ground_acceleration((curve.times, curve.values), pattern.ground)
        return loading

    def _warn_of_coarse_steps(self, dt: float) -> None:
        """With fewer than four steps, the impulse of half a sine wave is wrong by more than 5 %."""
        for tag, pattern in self.patterns.items():
            pulse = pattern.series.shortest_pulse
            if pattern.frozen is None and 4 * dt > 1.001 * pulse and tag not in self.too_coarse:
                self.too_coarse.add(tag)
                warn(
                    f"steps of dt={dt:g} miss the shape of the series of pattern {tag}, whose pulses last {pulse:g}; "
                    f"use a dt of at most {pulse / 4:.3g}"
                )

    def _warn_of_ground_motion(self, steps: Array) -> None:
        for tag, pattern in self.patterns.items():
            if not pattern.ground:
                continue
            curve = pattern.curve(self.time, False, steps)
            if curve.slope or curve.values[curve.times >= 0].any():
                warn(f"a static analysis leaves out the ground motion of pattern {tag}, which OpenSees takes as a load")


def _with_zero(rising: Array) -> Array:
    """The same times with zero among them, and none twice."""
    place = rising.searchsorted(0.0)
    times = np.concatenate([[-np.inf], rising[:place], [0.0], rising[place:]])
    return np.asarray(times[1:][times[1:] > times[:-1]])


def _moving(node: int, dof: str, value: float) -> fk.Loading:
    return fk.Loading().displacement(node, history=None, **{dof: value})
