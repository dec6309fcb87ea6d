"""timeSeries, and a row for each type."""

from __future__ import annotations

import math

import numpy as np

from fekernel._base._types import Array
from fekernel.opensees._arguments import Arguments, OpenSeesError
from fekernel.opensees._path_files import read_path_file, warn_of_other_numbers
from fekernel.opensees._patterns import Series
from fekernel.opensees._session import Session
from fekernel.opensees._table import Types, command

SUBJECT = "Time series"
SERIES: Types[Series] = Types("series")
EDGE = 1e-9  # as a fraction of a step: how sharply a series drops to zero at its ends


@command("timeSeries", "type, tag, ..., '-factor', factor", types=SERIES)
def time_series(session: Session, a: Arguments) -> None:
    """Define a factor that varies with time."""
    row = SERIES.read(a)
    tag = a.new_tag("timeSeries", session.loads.series)
    session.loads.series[tag] = row.build(a)


@SERIES.add("Linear")
def _linear(a: Arguments) -> Series:
    """The time itself."""
    return Series(a.last_option("-factor", 1.0), corners=np.empty(0), is_straight=True)


@SERIES.add("Constant")
def _constant(a: Arguments) -> Series:
    """One."""
    factor = a.last_option("-factor", 1.0)
    return Series(0, lambda times: np.full(times.size, factor), corners=np.empty(0), is_straight=True)


@SERIES.add("Path", "'-dt', dt, '-values', *values", example=("-dt", 0.5, "-values", 0, 1, -0.5, 0))
def _path(a: Arguments) -> Series:
    """With '-dt' it also takes `'-startTime', time` and '-prependZero'. `'-time', *times` may take the place of '-dt'.
    It is linear between its values, and zero outside them unless '-useLast' holds the last. With `'-filePath', path`
    and `'-fileTime', path`, its values and its times come from files of plain numbers.
    """
    values = times = np.empty(0)
    numbers = {"-dt": 0.0, "-factor": 1.0, "-startTime": 0.0}
    flags = set()
    file = None
    for option in a.options(*numbers, "-values", "-time", "-filePath", "-fileTime", "-useLast", "-prependZero"):
        if option in numbers:
            numbers[option] = a.number(option)
        elif option == "-values":
            values = a.array(option)
            file = None
        elif option == "-time":
            times = a.array(option)
        elif option == "-filePath":
            file = read_path_file(a.text(option))
            values = file.values
        elif option == "-fileTime":
            times = read_path_file(a.text(option)).values
        else:
            flags.add(option)
    values = numbers["-factor"] * values
    dt = numbers["-dt"]
    if dt:
        if file:
            warn_of_other_numbers(file, dt)
        if "-prependZero" in flags:
            values = np.append(0.0, values)
        times = numbers["-startTime"] + dt * np.arange(float(values.size))
    return _piecewise_linear(times, values, dt, "-useLast" in flags)


def _piecewise_linear(times: Array, values: Array, dt: float, holds_last: bool) -> Series:
    """`dt` is zero if the script listed the times."""
    steps = np.array([dt]) if dt else np.diff(times)
    if values.size < 2 or times.size != values.size or steps.min() < 0 or times[-1] == times[0]:
        raise OpenSeesError("it needs two or more values, and a positive -dt or a rising -time for each")
    edge = max(EDGE * steps.max(), 1e-12 * max(-times[0], times[-1]))
    # With -dt, OpenSees is back at zero already at the last time; with -time, only after it.
    if dt:
        end = [times[-1] - 2 * edge, times[-1] - edge]
    else:
        times[1:][steps == 0] += edge  # a time that is given twice is a jump
        end = [times[-1] + edge, times[-1] + 2 * edge]
    last = float(np.interp(end[0], times, values))
    beyond = values[-1] if holds_last else 0.0
    corners = np.concatenate([[times[0] - 2 * edge, times[0] - edge], times[1:-1], end])
    heights = np.concatenate([[0], values[:-1], [last, beyond]])
    return Series(0, lambda at: np.interp(at, corners, heights), corners)


@SERIES.add("Trig", "tStart, tEnd, period, '-shift', phase, '-zeroShift', offset", example=(0, 10, 1.5, "-shift", 0.1))
def _trig(a: Arguments) -> Series:
    """A sine, with its phase in radians. It is zero outside those times."""
    start, end, period = a.numbers("tStart tEnd period")
    given = {option: a.number(option) for option in a.options("-factor", "-shift", "-zeroShift")}
    factor = given.get("-factor", 1.0)
    offset = given.get("-zeroShift", 0.0)
    if period <= 0 or abs(offset) > abs(factor):
        raise OpenSeesError("the period must be positive, and zeroShift no larger than the factor")
    phase = given.get("-shift", 0.0)
    if offset:
        phase -= period / (2 * math.pi) * math.asin(offset / factor)

    def function(times: Array) -> Array:
        inside = (start - EDGE * period <= times) & (times <= end + EDGE * period)
        return np.where(inside, factor * np.sin(2 * np.pi * (times - start) / period + phase) + offset, 0)

    return Series(0, function, shortest_pulse=min(period / 2, end - start) if factor and end > start else math.inf)
