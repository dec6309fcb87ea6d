"""Patterns of load.

In OpenSees a pattern's loads are its series at the present time. Natively, loads that are reached stay on the state.
So each run is given the difference: the patterns as they will be, less what the state carries of them.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

import fekernel as fk
from fekernel._base._types import Array
from fekernel.opensees._arguments import Arguments, OpenSeesError, find, warn
from fekernel.opensees._series import SERIES, Series
from fekernel.opensees._structure import Structure

FORCES = {"ux": "fx", "uy": "fy", "uz": "fz", "rx": "mx", "ry": "my", "rz": "mz"}
FOREVER = 1e12


class Load(NamedTuple):
    """For a unit factor. `class_tag` and `data` are as OpenSees reports them; the first is 0 for a load on a node."""

    on: int
    loading: fk.Loading
    class_tag: int
    data: list[float]


class Curve(NamedTuple):
    """slope * time + a table"""

    slope: float
    times: Array
    values: Array


@dataclass
class Pattern:
    series: Series
    scale: float = 1.0
    ground: str | None = None
    frozen: float | None = None  # its factor since loadConst
    loads: list[Load] = field(default_factory=list)
    imposed: dict[tuple[int, str], float] = field(default_factory=dict)
    reached: float = 0.0  # its factor in the last step
    carried: int = 0  # how many of its loads the state has, times that

    def factor(self, time: float) -> float:
        return self.scale * self.series.at(time) if self.frozen is None else self.frozen

    def curve(self, now: float, dynamic: bool, steps: Array) -> Curve:
        """Its factor from now on, on a clock that starts at zero. A smooth series is sampled at the `steps`."""
        series, start = self.series, np.full(1, self.factor(now))
        if self.frozen is None and not series.is_straight:
            times = _with_zero(np.sort(steps) if series.corners is None else series.corners - now)
            return Curve(0.0, times, self.scale * series.function(times + now))
        slope = self.scale * series.slope * (self.frozen is None)
        if slope and dynamic:
            return Curve(0.0, np.array([0, FOREVER]), start + np.array([0, slope * FOREVER]))
        return Curve(slope, np.zeros(1), start)


def _with_zero(rising: Array) -> Array:
    times = np.concatenate([[-np.inf], rising[: (place := rising.searchsorted(0.0))], [0.0], rising[place:]])
    return np.asarray(times[1:][times[1:] > times[:-1]])


def _combined(loads: list[fk.Loading], loading: fk.Loading, factor: float = 1.0) -> fk.Loading:
    for load in loads:
        loading.add(load, factor)
    return loading


class Loads(Structure):
    def __init__(self) -> None:
        super().__init__()
        self._time = 0.0
        self._series: dict[int, Series] = {}
        self._patterns: dict[int, Pattern] = {}
        self._removed: list[Pattern] = []  # whose loads the state still carries
        self._returning: set[tuple[int, str]] = set()  # supports that a pattern has moved, and let go of
        self._open_pattern: int | None = None

    def timeSeries(self, *words: object) -> None:
        """Define a factor that varies with time: `timeSeries(kind, tag, ..., '-factor', factor)`.

        - `'Linear', tag`. The time itself.
        - `'Constant', tag`. One.
        - `'Trig', tag, tStart, tEnd, period, '-shift', phase, '-zeroShift', offset`. A sine, with its phase in radians,
          and zero outside those times.
        - `'Path', tag, '-dt', dt, '-values', *values, '-startTime', time, '-prependZero', '-useLast'`
        - `'Path', tag, '-time', *times, '-values', *values, '-useLast'`

        A Path is straight between its values, and zero outside them unless '-useLast' holds the last. With
        `'-filePath', path` and `'-fileTime', path`, its values and its times come from files of plain numbers.
        """
        with Arguments("timeSeries", words) as a:
            build, tag = SERIES[a.choice("series", SERIES)], a.new_tag("timeSeries", self._series)
            self._series[tag] = build(a)

    def pattern(self, *words: object) -> None:
        """Begin a pattern of loads, or shake the supports. Either follows a `timeSeries`, times the factor.

        - `pattern('Plain', tag, seriesTag, '-fact', factor)` takes each `load`, `sp` and `eleLoad` that follows.
        - `pattern('UniformExcitation', tag, direction, '-accel', seriesTag, '-fact', factor)` is an acceleration of the
          ground, in the model's units, in a direction from 1 to ndm. A static analysis leaves it out. '-vel0' may only
          be 0.

        '-factor' is the same as '-fact'.
        """
        with Arguments("pattern", words) as a:
            kind, tag = a.choice("pattern", ("Plain", "UniformExcitation")), a.new_tag("pattern", self._patterns)
            series, ground, scale = None, None, 1.0
            if kind == "Plain":
                series = a.tagged("timeSeries", self._series)
            else:
                ground = self._model.dofs[a.numbered("direction", range(1, self._model.ndm + 1)) - 1]
            for option in a.options("-fact", "-factor", *["-accel", "-vel0"] * bool(ground)):
                if option == "-accel":
                    series = a.tagged("timeSeries", self._series)
                elif option == "-vel0":
                    a.require(option, a.number(option), 0)
                else:
                    scale = a.number(option)
            if series is None:
                raise OpenSeesError("it needs -accel")
            self._interrupt()
            self._patterns[tag], self._open_pattern = Pattern(series, scale, ground), None if ground else tag

    def _plain(self) -> Pattern:
        if self._open_pattern not in self._patterns:
            raise OpenSeesError("it must follow a Plain pattern")
        self._interrupt()
        return self._patterns[self._open_pattern]

    def load(self, *words: object) -> None:
        """Add a load to the last Plain pattern: `load(node, *values)`, with one for each dof, in global axes."""
        with Arguments("load", words) as a:
            node, values = self._node(a), a.all_numbers("a load")
            dofs = self._dofs[node]
            a.end()
            if len(values) < len(dofs) or any(values[len(dofs) :]):
                raise OpenSeesError(f"node {node} needs a load for each of its {len(dofs)} dofs")
            forces: dict[str, Any] = {FORCES[dof]: value for dof, value in zip(dofs, values, strict=False) if value}
            self._plain().loads.append(Load(node, fk.Loading().nodal(node, **forces), 0, values[: len(dofs)]))

    def sp(self, *words: object) -> None:
        """Hold a dof, and move it by a value times the factor of the last Plain pattern: `sp(node, dof, value)`."""
        with Arguments("sp", words) as a:
            node = self._node(a)
            dof, value = self._dof(node, a.integer("dof")), a.number("the displacement")
            a.end()
            if any((node, dof) in pattern.imposed for pattern in self._patterns.values()):
                raise OpenSeesError(f"a pattern moves that dof of node {node} already; remove it first")
            self._plain().imposed[node, dof] = value
            self._edit().fix(node, dof)

    def eleLoad(self, *words: object) -> None:
        """Add a load on beams to the last Plain pattern: `eleLoad('-ele', *tags, '-type', kind, *values)`.

        `'-range', first, last` chooses the elements whose tags lie from the one to the other. Forces are in local axes,
        and the places `a`, `b` and `at` are fractions of the length. Those along z are given only in space.

        - `'-beamUniform', Wy, Wz[, Wx, a, b, WyEnd, WzEnd, WxEnd]`. Forces per length, by default uniform over it all.
        - `'-beamPoint', Py, Pz, at[, Px]`
        - `'-beamTemp', top[, bottom]`. Changes of temperature, on a plane elasticBeamColumn with '-alpha' and '-depth'.
        """
        with Arguments("eleLoad", words) as a:
            tags, kind, values = [], None, []
            for option in a.options("-ele", "-range", "-type"):
                if option == "-ele":
                    tags += a.all_integers(option)
                elif option == "-range":
                    first, last = a.integer("the first tag"), a.integer("the last tag")
                    tags += [tag for tag in self._parts if first <= tag <= last]
                else:
                    kind = a.choice("load", ("-beamUniform", "-beamPoint", "-beamTemp"))
                    values = a.all_numbers(kind)
            if not (tags and kind and values):
                raise OpenSeesError("it needs elements, and a -type with its values")
            for tag in tags:
                if find("element", tag, self._parts).element.family != "beam":
                    raise OpenSeesError(f"element {tag} is no beam")
            translate = {"-beamUniform": self._spread, "-beamPoint": self._point, "-beamTemp": self._heat}[kind]
            self._plain().loads += [translate(tag, values) for tag in tags]

    def _across_then_along(self, values: list[float], least: int, most: int) -> list[str]:
        if not least <= len(values) <= most:
            raise OpenSeesError(f"it takes {least} to {most} values, not {len(values)}")
        return list("yzx" if self._model.ndm == 3 else "yx")

    def _spread(self, tag: int, values: list[float]) -> Load:
        n = self._model.ndm
        axes = self._across_then_along(values, n - 1, 2 * n + 2)
        first = [*values, 0.0][:n]
        start, end = [*values[n : n + 2], *[0.0, 1.0][len(values[n : n + 2]) :]]
        last = values[n + 2 :] + first[len(values[n + 2 :]) :]
        forces: dict[str, Any] = {f"w{axis}": pair for axis, *pair in zip(axes, first, last, strict=True)}
        loading = fk.Loading().distributed(tag, start=start, end=end, **forces)
        if (start, end, last) == (0, 1, first):
            return Load(tag, loading, 3 if n == 2 else 5, first)
        if n == 2:
            return Load(tag, loading, 12, [first[0], last[0], first[1], last[1], start, end])
        return Load(tag, loading, 121, [*first, start, end, *last])

    def _point(self, tag: int, values: list[float]) -> Load:
        n = self._model.ndm
        axes = self._across_then_along(values, n, n + 1)
        forces, at = [*values[: n - 1], [*values, 0.0][n]], values[n - 1]
        named: dict[str, Any] = {f"f{axis}": force for axis, force in zip(axes, forces, strict=True)}
        return Load(tag, fk.Loading().point(tag, at, **named), 4 if n == 2 else 6, [*forces, at])

    def _heat(self, tag: int, values: list[float]) -> Load:
        thermal = self._parts[tag].thermal
        if thermal is None or len(values) > 2:
            raise OpenSeesError(
                "-beamTemp takes a top and a bottom, on a plane elasticBeamColumn with -alpha and -depth"
            )
        top, bottom = values[0], values[-1]
        loading = fk.Loading().temperature(tag, (top + bottom) / 2, (top - bottom) / thermal[1], alpha=thermal[0])
        return Load(tag, loading, 8, [top, bottom, top, bottom])

    def loadConst(self, *words: object) -> None:
        """Hold every pattern at the factor that it has reached, and perhaps set the time: `loadConst('-time', time)`.

        That holds a ground motion too, at its last acceleration.
        """
        with Arguments("loadConst", words) as a:
            times = [a.number(option) for option in a.options("-time")]
            self._interrupt()
            for tag, pattern in self._patterns.items():
                if pattern.ground and pattern.frozen is None and (pattern.reached or not self._is_over(pattern)):
                    warn(f"as in OpenSees, loadConst holds the ground motion of pattern {tag} at {pattern.reached:g}")
                pattern.frozen = pattern.reached
            self._time = times[-1] if times else self._time

    def _is_over(self, pattern: Pattern) -> bool:
        corners = pattern.series.corners
        return corners is not None and corners.size > 0 and self._time >= corners[-2]

    def setTime(self, *words: object) -> None:
        """Set the time, which the patterns follow from the next step on: `setTime(time)`."""
        with Arguments("setTime", words) as a:
            time = a.number("the time")
            a.end()
            self._interrupt()
            self._time = time

    def _remove_pattern(self, tag: int) -> None:
        pattern = find("pattern", tag, self._patterns)
        self._interrupt()
        for node, dof in list(pattern.imposed):
            self._release(pattern, node, dof)
        pattern.frozen = 0.0
        self._removed.append(self._patterns.pop(tag))

    def _release(self, pattern: Pattern, node: int, dof: str) -> None:
        del pattern.imposed[node, dof]
        if self._dofs[node].index(dof) + 1 in self._fixed.get(node, ()):
            self._returning.add((node, dof))
        else:
            self._edit().free(node, dof)
            self._current()

    def _forget_loads(self, on_node: bool, tag: int) -> None:
        """Natively, loads leave with their node or member."""
        for pattern in (*self._patterns.values(), *self._removed):
            gone = [
                place for place, load in enumerate(pattern.loads) if (not load.class_tag, load.on) == (on_node, tag)
            ]
            pattern.loads = [load for place, load in enumerate(pattern.loads) if place not in gone]
            pattern.carried -= sum(place < pattern.carried for place in gone)
            pattern.imposed = {key: value for key, value in pattern.imposed.items() if not (on_node and key[0] == tag)}

    def _note_what_is_carried(self) -> None:
        for pattern in self._patterns.values():
            pattern.carried, pattern.reached = len(pattern.loads), pattern.factor(self._time)
        self._removed, self._returning = [], set()

    def _differences(self, state: fk.State) -> Iterator[tuple[list[fk.Loading], Pattern | None, float]]:
        """Loads, the pattern whose factor they are to follow, or None for zero, and the multiple that the state has."""
        for node, dof in self._returning:
            yield [_moving(node, dof, 1.0)], None, state.displacement(node, dof)
        for pattern in (*self._patterns.values(), *self._removed):
            for loads, carried in [
                (pattern.loads[: pattern.carried], pattern.reached),
                (pattern.loads[pattern.carried :], 0),
            ]:
                if loads:
                    yield [load.loading for load in loads], pattern, carried
            for (node, dof), value in pattern.imposed.items():
                yield (
                    [_moving(node, dof, value or 1)],
                    pattern if value else None,
                    state.displacement(node, dof) / (value or 1),
                )

    def _jumps(self, state: fk.State) -> bool:
        """Whether the patterns differ from what the state carries, even before time moves on."""
        return any(
            not math.isclose(pattern.factor(self._time) if pattern else 0, carried, rel_tol=1e-9, abs_tol=1e-14)
            for _, pattern, carried in self._differences(state)
        )

    def _one_step(self, state: fk.State, time: float) -> fk.Loading:
        """What takes the state straight to the loads of another time."""
        loading = fk.Loading()
        self._leave_out_the_ground(np.array([time - self._time]))
        for loads, pattern, carried in self._differences(state):
            _combined(loads, loading, (pattern.factor(time) if pattern else 0) - carried)
        return loading

    def _leave_out_the_ground(self, steps: Array) -> None:
        for tag, pattern in self._patterns.items():
            curve = pattern.curve(self._time, False, steps) if pattern.ground else None
            if curve and (curve.slope or curve.values[curve.times >= 0].any()):
                warn(f"a static analysis leaves out the ground motion of pattern {tag}, which OpenSees takes as a load")

    def _from_now_on(self, state: fk.State, dynamic: bool, steps: Array) -> fk.Loading:
        loading, nothing = fk.Loading(), Curve(0.0, np.zeros(1), np.zeros(1))
        for loads, pattern, carried in self._differences(state):
            slope, times, values = pattern.curve(self._time, dynamic, steps) if pattern else nothing
            if slope:
                _combined(loads, loading, slope)
            if not np.allclose(values, carried, rtol=1e-13, atol=0):
                loading.add(_combined(loads, fk.Loading()), history=(times, values - carried))
        for pattern in self._patterns.values():
            if pattern.ground and dynamic:
                loading.ground_acceleration(pattern.curve(self._time, True, steps)[1:], pattern.ground)
        if not dynamic:
            self._leave_out_the_ground(steps)
        return loading


def _moving(node: int, dof: str, value: float) -> fk.Loading:
    return fk.Loading().displacement(node, history=None, **{dof: value})
