"""The files of plain numbers that a Path series reads."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fekernel._base._leading_numbers import FEWEST, leading_numbers
from fekernel._base._plain_text import DECIMAL_COMMA, lines_of, split_touching, to_number
from fekernel._base._types import Array
from fekernel.opensees._arguments import Arguments, OpenSeesError, file_error, warn

# No list of whole numbers has "0,05", "-0,5", "1,25e-3", or both commas and semicolons or spaces between its numbers.
_ONLY_DECIMAL = re.compile(r",0\d|-0,|(?<!\d),\d|,\d\d+[ed]|;|,\d+[^\S\n]+[-+\d]", re.IGNORECASE)


class PathFile(NamedTuple):
    name: str
    values: Array
    rows: list[list[float]]
    first_word: str
    first_line: int


def read_path_file(name: str) -> PathFile:
    """Every number counts as a value, as in OpenSees. Notes after the last number are passed over."""
    try:
        text = "\n".join(lines_of(Path(name).read_bytes()))
    except (OSError, ValueError) as error:
        raise file_error(name, error) from None
    text = re.sub(r'"([^"\n]+)"', r"\1", text)
    text = text.replace(",", "." if _has_decimal_commas(name, text) else " ").replace(";", " ")
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    parsed = [_numbers(line) for _, line in lines]
    rows = [row for row in parsed if row is not None]
    for place, (number, line) in enumerate(lines):
        if parsed[place] is None and (place < len(rows) or not rows or not _is_note(line)):
            raise OpenSeesError(f"{name}: line {number} is not numbers; fekernel.read_record reads headers")
    values = Arguments([value for row in rows for value in row]).array(f"each value in {name}")
    first_line, first_text = lines[0] if lines else (1, "0")
    return PathFile(name, values, rows, first_text.split()[0], first_line)


def _numbers(line: str) -> list[float] | None:
    try:
        return [float(word) for word in line.split()]
    except ValueError:
        numbers = [to_number(word) for word in split_touching(line).split()]
    return None if None in numbers else [number for number in numbers if number is not None]


def _is_note(line: str) -> bool:
    """Such as "*** End of data ***", but not a spoilt value such as "0.1x" or "#N/A"."""
    return bool(
        re.match(r"\s*(#\s|[^\w\s.+#-]|-{2}|[a-z]{3})", line, re.IGNORECASE) and re.search(r"(?i)[a-z]{3}", line)
    )


def _has_decimal_commas(name: str, text: str) -> bool:
    if "," not in text:
        return False
    numeric = "\n".join(line for line in text.split("\n") if not _is_note(line))
    words = numeric.replace(";", " ").split()
    if len(words) < 2 or "," not in numeric or not all(DECIMAL_COMMA.fullmatch(word) for word in words):
        return False
    if _ONLY_DECIMAL.search(numeric) or not all("," in word for word in words[:-1]):
        return True
    example = next(word for word in words if "," in word)
    warn(
        f"{name}: {example!r} is read as two values, and so is each line like it; if its comma is a decimal mark, "
        "write a point, and if not, write a space after it"
    )
    return False


def warn_of_other_numbers(file: PathFile, dt: float) -> None:
    """A count, a time step or a column of times in a file of values. OpenSees takes them for values, and so do we."""
    leading = leading_numbers(file.rows, file.first_word, file.first_line, dt)
    if leading.finding:
        warn(
            f"{file.name}: {leading.finding}. As in OpenSees, every number is taken for a value of the series, and the "
            f"first is {file.values[0]:g}; delete what is not a value, or read the file with fekernel.read_record"
        )
    elif _has_times(file.rows):
        warn(
            f"{file.name}: its first column rises evenly to {file.rows[-1][0]:g}, like a time. As in OpenSees, every "
            "number is taken for a value of the series; delete that column, or read the file with fekernel.read_record"
        )


def _has_times(rows: list[list[float]]) -> bool:
    if len(rows) < FEWEST / 2 or len(rows[0]) < 2 or len(set(map(len, rows))) > 1:
        return False
    table = np.array(rows)
    steps = np.diff(table[:, 0])
    changes = np.diff(table[:, 1])
    oscillates = changes.min() < 0 < changes.max()  # unlike the rows "1 -1", "2 -2" of a cyclic protocol
    return bool(steps.min() > 0 and np.ptp(steps) < 0.3 * steps.mean() and oscillates)
