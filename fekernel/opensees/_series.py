"""timeSeries. Each is a straight line, or a table over the times that a run asks for."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fekernel._base._types import Array
from fekernel.opensees._arguments import Arguments, OpenSeesError

EDGE = 1e-9  # of a step: how sharply a series drops to zero at its ends


@dataclass(frozen=True)
class Series:
    """slope * time + a function, which is straight between its `corners`. Without those it is sampled at the steps."""

    slope: float
    function: Callable[[Array], Array] = np.zeros_like
    corners: Array | None = None
    is_straight: bool = False

    def at(self, time: float) -> float:
        return self.slope * time + float(self.function(np.array([time]))[0])


def _factor(a: Arguments) -> float:
    return [1.0, *(a.number(option) for option in a.options("-factor"))][-1]


def _constant(a: Arguments) -> Series:
    factor = _factor(a)
    return Series(0, lambda times: np.full(times.size, factor), np.empty(0), True)


def _trig(a: Arguments) -> Series:
    start, end, period = a.numbers("tStart tEnd period")
    given = {option: a.number(option) for option in a.options("-factor", "-shift", "-zeroShift")}
    factor, zero = given.get("-factor", 1.0), given.get("-zeroShift", 0.0)
    if period <= 0 or abs(zero) > abs(factor):
        raise OpenSeesError("the period must be positive, and zeroShift no larger than the factor")
    phase = given.get("-shift", 0.0) - period / (2 * math.pi) * math.asin(zero / (factor or 1))

    def function(times: Array) -> Array:
        inside = (start - EDGE * period <= times) & (times <= end + EDGE * period)
        return np.where(inside, factor * np.sin(2 * np.pi * (times - start) / period + phase) + zero, 0)

    return Series(0, function)


def _from_file(name: str) -> Array:
    try:
        lines = Path(name).read_text(encoding="utf-8-sig", errors="replace").splitlines()
    except (OSError, ValueError) as error:
        raise OpenSeesError(f"{name}: {getattr(error, 'strerror', error)}") from None
    values = []
    for number, line in enumerate(lines, 1):
        try:
            values += [float(word) for word in line.replace(",", " ").split()]
        except ValueError:
            raise OpenSeesError(f"{name}: line {number} is not numbers; fekernel.read_record reads headers") from None
    return Arguments("", tuple(values)).array(f"each value in {name}")


def _path(a: Arguments) -> Series:
    lists: dict[str, Array] = {}
    given: dict[str, float] = {}
    files = {"-filePath": "-values", "-fileTime": "-time"}
    for option in a.options("-dt", "-values", "-time", *files, "-factor", "-useLast", "-prependZero", "-startTime"):
        if option in files:
            lists[files[option]] = _from_file(a.text(option))
        elif option in files.values():
            lists[option] = a.array(option)
        else:
            given[option] = 1.0 if option in ("-useLast", "-prependZero") else a.number(option)
    values = given.get("-factor", 1.0) * lists.get("-values", np.empty(0))
    if dt := given.get("-dt", 0.0):
        values = np.append(0.0, values) if "-prependZero" in given else values
        times, steps = given.get("-startTime", 0.0) + dt * np.arange(float(values.size)), None
    else:
        steps = np.diff(times := lists.get("-time", np.empty(0)))
    least, most = (dt, dt) if steps is None else (steps.min(initial=0), steps.max(initial=0))
    if values.size < 2 or times.size != values.size or least < 0 or times[-1] == times[0]:
        raise OpenSeesError("it needs two or more values, and a positive -dt or a rising -time for each")
    edge = max(EDGE * most, 1e-12 * max(-times[0], times[-1]))
    if steps is not None:
        times[1:][steps == 0] += edge  # a time that is given twice is a jump
    # With -dt, OpenSees is back at zero already at the last time; with -time, only after it.
    before, after = (2 * edge, edge) if dt else (-edge, -2 * edge)
    last = float(np.interp(times[-1] - before, times, values))
    times = np.concatenate(
        [[times[0] - 2 * edge, times[0] - edge], times[1:-1], [times[-1] - before, times[-1] - after]]
    )
    values = np.concatenate([[0], values[:-1], [last, values[-1] * given.get("-useLast", 0)]])
    return Series(0, lambda at: np.interp(at, times, values), times)


SERIES: dict[str, Callable[[Arguments], Series]] = {
    "Linear": lambda a: Series(_factor(a), corners=np.empty(0), is_straight=True),
    "Constant": _constant,
    "Path": _path,
    "Trig": _trig,
}
