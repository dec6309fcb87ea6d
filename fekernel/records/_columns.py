"""What a table of numbers means: a time column beside the channels, channels alone, or values along rows."""

import re

import numpy as np

from fekernel._base._types import Array
from fekernel.errors import RecordError
from fekernel.records._header import check_stated_units, labelled_units, stated_steps, units_in, units_of_heading
from fekernel.records._table import NumberTable, read_table
from fekernel.records._text import MAX_LINE, Reading

_HEADER_LINES = 300
_COUNT = re.compile(r"\bNPTS\s*[=:]\s*(\d{1,12})", re.IGNORECASE)
_TIME = re.compile(r"t(?:ime)?(?:[\s_]+(?:in\s+)?|(?<=time)|(?=[(\[])|$)[(\[]?\s*(\w*)\s*[)\]]?", re.IGNORECASE)
_SECONDS = {
    "s|secs?|seconds?": 1.0,
    "ms|msecs?|millisec\\w*": 1e-3,
    "[u\u03bc]s|usecs?|microsec\\w*": 1e-6,
    "mins?|minutes?": 60.0,
}
_NOT_ACCELERATION = re.compile(r"veloc|displ|\b(vel|disp?)\b|[(\[]\s*([cm]?m|in|ft)(/s(ec)?)?\s*[)\]]", re.IGNORECASE)
_SCALED_UNIT = re.compile(r"[(\[]\s*(mg|mgal|%\s*g|[u\u03bc](g|m/).*|10\s*[\^*].*)\s*[)\]]", re.IGNORECASE)


def read_columns(lines: list[str], channel: int | None, given_dt: float | None, given_units: str | None) -> Reading:
    table = read_table(lines, given_dt)
    leading = table.leading
    table = _unfold_pairs(_stand_up(table))
    header = [line[:MAX_LINE] for line in table.header[:_HEADER_LINES]]
    definite, others = stated_steps(header)
    values, name, dt = _choose(table, channel, definite)
    if leading.step:
        others.append(leading.step)
    dt, doubts = _reconcile(dt, others, given_dt)
    if leading.finding and not leading.rows:
        doubts.append(f"{leading.finding}; it is kept in the record, so delete it if it is not an acceleration")
    if leading.gravity:
        doubts.append(f"{leading.finding}; the values are not scaled by {leading.gravity:g}, so check their units")
    if table.width == 1 and values[0] == given_dt and values.size > 10 and values[0] > 3 * abs(values[1:4]).max():
        raise RecordError(f"line {table.lines[0]} looks like the time step and not an acceleration; delete it")
    if _NOT_ACCELERATION.search(name):
        raise RecordError(f"the column {name!r} is not an acceleration")
    if (count := _COUNT.search("\n".join(header))) and int(count[1]) != values.size:
        raise RecordError(f"its header promises {count[1]} values, but it has {values.size}")
    units = _units(header, name, bool(table.names), given_units)
    title = header[0] if len(table.header) > bool(table.names) else ""
    return Reading(values, dt, units, title, tuple(doubts))


def _reconcile(dt: float | None, stated: list[float], given: float | None) -> tuple[float | None, list[str]]:
    """The time step, and any doubts. `dt` is from the times or a line "dt = ...", and outranks what else is stated."""
    known = dt or given
    if not stated or (known and np.isclose(stated, known, rtol=1e-3, atol=0).any()):
        return (known if stated else dt), []
    if dt is not None:
        return dt, [f"its header also states a time step of {stated[0]:g}; {dt:g} is used"]
    if np.ptp(stated) > 1e-3 * max(stated):
        raise RecordError(f"it gives two time steps, {min(stated):g} and {max(stated):g}; pass the right one as dt")
    return stated[0], []


def _units(header: list[str], heading: str, has_names: bool, given: str | None) -> str | None:
    """The heading of the column is the best witness, also when it names a unit that we do not know."""
    if _SCALED_UNIT.search(heading):
        if given:
            raise RecordError(
                f"the column {heading!r} is not in {given}; read it without units, and scale it in a Record"
            )
        return None
    if units := units_of_heading(heading) or labelled_units(header):
        return units
    if not check_stated_units(header, given) or re.search(r"[(\[]", heading):
        return None
    return units_in("\n".join(header[:-1] if has_names else header))


def _columns(table: NumberTable) -> Array:
    return table.values[: table.values.size // table.width * table.width].reshape(-1, table.width).T


def _stand_up(table: NumberTable) -> NumberTable:
    """A long row of times, with a row of values under it for each channel, makes columns."""
    rows = len(table.lines)
    if not (1 < rows < 10 < table.width and table.values.size == rows * table.width):
        return table
    if not (np.diff(table.values[: table.width]) > 0).all():
        return table
    return NumberTable(table.header, [], _columns(table).ravel(), rows, table.lines[:1] * table.width)


def _unfold_pairs(table: NumberTable) -> NumberTable:
    """Several pairs of a time and a value in each row make two columns."""
    pairs = table.width // 2
    if table.width % 2 or pairs < 2 or table.values.size % 2 or not (np.diff(table.values[::2]) > 0).all():
        return table
    return table._replace(names=table.names[:2], width=2, lines=np.repeat(table.lines, pairs).tolist())


def _choose(table: NumberTable, channel: int | None, dt: float | None) -> tuple[Array, str, float | None]:
    """The accelerations, the heading over them, and the time step."""
    columns = _columns(table)
    clocks = [c for c in range(table.width) if _is_clock(table, c, columns[c])]
    if table.width == 1:
        _check_single_column(table, bool(clocks))
    if table.width == 1 or not (clocks or _has_channels(table, columns)):
        if channel and (channel > 1 or table.width > 1):
            raise RecordError(f"it looks like one channel that runs along the rows, so has no channel {channel}")
        return table.values, table.header[-1] if table.header and table.width == 1 else "", dt
    if columns.size != table.values.size:
        raise RecordError(f"line {table.lines[-1]} has fewer values than the other rows")
    for clock in clocks:
        dt = _time_step(table, clock, columns[clock], dt)
    channels = [c for c in range(table.width) if c not in clocks]
    if not channels or (channel or 0) > len(channels) or (channel is None and len(channels) > 1):
        names = f" ({', '.join(table.names[c] for c in channels)})" if table.names else ""
        raise RecordError(f"it has {len(channels)} columns of values{names}; choose one with channel=1, 2, ...")
    column = channels[(channel or 1) - 1]
    return columns[column], table.names[column] if table.names else "", dt


def _check_single_column(table: NumberTable, rises: bool) -> None:
    values = table.values
    for row, value in enumerate(values[:3]):
        if value > 10 and value.is_integer() and 1 <= values.size - value <= 3:
            raise RecordError(f"line {table.lines[row]} looks like a count and not an acceleration; delete it")
        if values.size > 10 and value.is_integer() and abs(value) > 30 * abs(values[3:]).max() > 0:
            raise RecordError(f"line {table.lines[row]} looks like a title and not an acceleration; delete it")
    if values.size > 10 and rises and np.ptp(np.diff(values)) < 1e-6 * np.ptp(values):
        raise RecordError("its only column rises evenly, like a time; the accelerations are missing")


def _seconds_in(heading: str) -> float | None:
    """The unit of a column of times, if its heading is that of one."""
    unit = _TIME.fullmatch(heading)
    if unit and not unit[1]:
        return 1.0
    word = unit[1] if unit else "".join(re.findall(r"(?i)(?<![a-z])(ms|msec|millisec\w*)\b", heading)[:1])
    return next((size for names, size in _SECONDS.items() if re.fullmatch(names, word, re.IGNORECASE)), None)


def _is_clock(table: NumberTable, index: int, column: Array) -> bool:
    """Whether a column holds times or row numbers."""
    if table.names and _seconds_in(table.names[index]):
        return True
    steps = np.diff(column)
    if not steps.size or (steps.min() <= 0 and _rises_along_rows(table)):
        return False
    return (
        bool(np.mean(steps > 0) > 0.9) if index == 0 else bool(steps[0] > 0 and np.allclose(steps, steps[0], 1e-2, 0))
    )


def _rises_along_rows(table: NumberTable) -> bool:
    """Whether most rows rise from value to value and on into the next row, as in a smooth pad before the motion."""
    rises = np.diff(table.values) >= 0
    rows = rises[: rises.size // table.width * table.width].reshape(-1, table.width)
    return table.width > 1 and bool(np.mean(rows.all(axis=1)) > 0.8)


def _has_channels(table: NumberTable, columns: Array) -> bool:
    """One signal that runs along the rows is smoother that way than down the columns."""
    if table.names and (columns.shape[1] < 10 or re.search(r"(?i)[(\[\t,;|]|acc", table.header[-1])):
        return True
    # Plain words above the columns may be a title, but only if the rows are far smoother.
    down, along = abs(np.diff(columns)).mean() if columns.shape[1] > 2 else np.inf, abs(np.diff(table.values)).mean()
    return bool(down < along * (2 if table.names else 1))


def _time_step(table: NumberTable, index: int, times: Array, known: float | None) -> float | None:
    name = table.names[index] if table.names else ""
    if times.size < 2 or (np.all(np.diff(times) == 1) and not re.match(r"(?i)t\b|time", name)):
        return known  # row numbers
    dt, steps = (times[-1] - times[0]) / (times.size - 1), np.diff(times)
    if re.match(r"(?i)period|freq", name):
        raise RecordError(f"the column {name!r} is not a time, so this is a spectrum and not a record")
    # Times are rounded when they are printed, but that cannot make them drift.
    printed = next((10.0**-k for k in range(9) if np.allclose(times, times.round(k), 0, 1e-10)), 0)
    slack = max(0.1 * dt, min(printed, 0.3 * dt))
    if not dt > 0 or abs(times - times[0] - dt * np.arange(times.size)).max() > slack:
        row = int(abs(steps - np.median(steps)).argmax()) + 1
        raise RecordError(
            f"line {table.lines[row]}: the time goes from {times[row - 1]:g} to {times[row]:g}, but the steps "
            "must be equal and positive"
        )
    if dt * (_seconds_in(name) or 1) > 1 and _seconds_in(name) in (None, 1):
        raise RecordError(f"its times are {dt:g} apart, which cannot be seconds; head their column, as in 'time (ms)'")
    dt = float(f"{dt * (_seconds_in(name) or 1):.10g}")
    if known is not None and not np.isclose(dt, known, rtol=1e-3, atol=0):
        raise RecordError(f"it gives two time steps, {known:g} and {dt:g}")
    return dt
