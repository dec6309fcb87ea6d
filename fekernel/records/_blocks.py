"""The blocks of numbers in the networks' files, whose headers say how many values there are."""

import re
from collections.abc import Iterable

import numpy as np

from fekernel._base._plain_text import split_touching, to_number
from fekernel._base._types import Array
from fekernel.errors import RecordError
from fekernel.records._text import in_range

HEADER_LINES = 100
_EXPONENT = re.compile(r"[-+]\d{2,3},?$")
Numbered = Iterable[tuple[int, str]]


def filled(lines: list[str], first: int = 0, last: int | None = None) -> list[tuple[int, str]]:
    """The lines that are not blank, with their numbers."""
    return [(number, line) for number, line in enumerate(lines[first:last], first + 1) if line.strip()]


def _row(line: str, width: int | None) -> tuple[list[str], list[float | None]]:
    """Numbers that fill their fields touch, even without a minus, and then only the width tells them apart."""
    fields = split_touching(line).split()
    values = [to_number(field.rstrip(",").replace(",", ".")) for field in fields]
    if None in values and width and len(line.rstrip()) % width == 0:
        fixed = [line[i : i + width].strip() for i in range(0, len(line.rstrip()), width)]
        if None not in map(to_number, fixed):
            return fixed, list(map(to_number, fixed))
    return fields, values


def counted_values(lines: Numbered, count: int, promised_at: int, width: int | None = None) -> Array:
    """Exactly so many, along the rows. Zeros may pad the last row, and notes may follow it."""
    values: list[float] = []
    widest, last = 1, (0, [""])
    for number, line in lines:
        fields, row = _row(line, width)
        if None in row:
            if len(values) >= count and row[0] is None:
                continue
            raise RecordError(f"line {number}: {fields[row.index(None)][:40]!r} is not a number")
        last = number, fields
        values += [in_range(value, number) for value in row if value is not None]
        widest = max(widest, len(row))
    padding = values[count:]
    if len(values) < count or any(padding) or len(padding) >= widest:
        raise RecordError(f"line {promised_at} promises {count} values, but the file has {len(values)}")
    if (
        values
        and values[-1]
        and len(last[1]) > 1
        and _EXPONENT.search(last[1][-2])
        and not _EXPONENT.search(last[1][-1])
    ):
        raise RecordError(f"line {last[0]} is cut off within its last number")
    return np.array(values[:count])


def refuse_unless_acceleration(kind: str) -> None:
    if not re.search(r"(?i)accel", kind) or re.search(r"(?i)spectr", kind):
        raise RecordError(f"it holds {kind.lower()}, not a record of acceleration")
