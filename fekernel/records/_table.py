"""The rows of numbers in a text or CSV file, and the lines of text above them."""

import re
from typing import NamedTuple

import numpy as np

from fekernel._base._leading_numbers import LeadingNumbers, leading_numbers
from fekernel._base._plain_text import DECIMAL_COMMA, split_touching, to_number
from fekernel._base._types import Array
from fekernel.errors import RecordError
from fekernel.records._text import in_range

_MISSING = re.compile(r"[-+]?(nan|inf(inity)?|n/?a|null|none|#[\w/]+[!?]?|\*+)", re.IGNORECASE)

_QUALIFIED = re.compile(r"(about|approx\.?|ca\.?|[~<>\u2248])\s*[-+]?\d*\.\d\S*", re.IGNORECASE)


class NumberTable(NamedTuple):
    header: list[str]
    names: list[str]  # of the columns, if the header ends with one for each
    values: Array  # along the rows, of which the last may be short
    width: int
    lines: list[int]  # the number of each row in the file
    leading: LeadingNumbers = LeadingNumbers()  # which are in neither the header nor the values


def read_table(lines: list[str], given_dt: float | None) -> NumberTable:
    numbered = [(n, line.strip()) for n, line in enumerate(lines, 1) if line.strip(' \t,;|"') or line == '""']
    separator = _separator([line for _, line in numbered if re.search(r"\d", line)])
    fields = [_fields(line, separator) for _, line in numbered]
    labels = _label_columns(fields)
    fields = [[field for c, field in enumerate(row) if c not in labels] for row in fields]
    rows = [[to_number(field.replace(",", ".")) for field in row] for row in fields]
    numeric = [i for i, row in enumerate(rows) if row and None not in row]
    if not numeric:
        raise RecordError("it has no rows of numbers")
    header = [line for _, line in numbered[: numeric[0]]]
    values = [[in_range(value, numbered[i][0]) for value in rows[i] if value is not None] for i in numeric]
    leading = leading_numbers(values, fields[numeric[0]][0], numbered[numeric[0]][0], given_dt)
    if leading.is_unknown:
        raise RecordError(f"{leading.finding}; delete what is not an acceleration")
    start = 0
    if leading.rows:
        start = numeric[leading.rows - 1] + 1
        numeric = numeric[leading.rows :]
        values = values[leading.rows :]
        header += [line for _, line in numbered[start : numeric[0]]]
    first, last = numeric[0], numeric[-1]
    width = len(rows[numeric[(len(numeric) - 1) // 2]])
    for i, ((number, line), row) in enumerate(zip(numbered, rows, strict=True)):
        if i < start or line.startswith(("# ", "%", "//")):
            continue
        if None in row and first - 1 <= i <= last + 1 and (first < i < last or _is_damaged(fields[i], row, width)):
            raise RecordError(f"line {number}: {fields[i][row.index(None)][:40]!r} is not a number")
        if row and None not in row and (len(row) > width or (len(row) < width and i != last)):
            raise RecordError(f"line {number} has {len(row)} values, where other rows have {width}")
    names = []
    if first > start:
        names = [name for c, name in enumerate(_names(header[-1], separator)) if c not in labels]
    flat = np.array([value for row in values for value in row], float)
    return NumberTable(
        header, names if len(names) == width else [], flat, width, [numbered[i][0] for i in numeric], leading
    )


def _label_columns(fields: list[list[str]]) -> set[int]:
    """Columns of words, such as the name of the station, in the body of the table."""
    body = fields[len(fields) // 2 :][:100]
    if len(body) < 5 or len({len(row) for row in body}) > 1:
        return set()
    return {
        c
        for c, column in enumerate(zip(*body, strict=True))
        if all(field[:1].isalpha() and not _MISSING.fullmatch(field) for field in column)
    }


def _is_damaged(fields: list[str], row: list[float | None], width: int) -> bool:
    """Whether a line of text next to the table is a spoilt row, and not a heading or a note."""
    if width > 1 and len(row) == width:
        spoilt = [
            _MISSING.fullmatch(field) or re.search(r"\d", field)
            for field, value in zip(fields, row, strict=True)
            if value is None
        ]
        return row[0] is not None or (all(spoilt) and len(spoilt) < width)
    if width > 1:
        return len(row) > width and None not in row[-width:]
    if _QUALIFIED.fullmatch(" ".join(fields)):
        return True
    return len(row) == 1 and bool(
        not fields[0] or _MISSING.fullmatch(fields[0]) or re.fullmatch(r"[-+]?\d*\.\d\S*", fields[0])
    )


def _separator(rows: list[str]) -> str:
    """A space stands for any white space. With any separator but the comma, a comma is a decimal mark."""
    rows = rows[len(rows) // 4 :][:2000]
    for separator in ";|":
        if sum(separator in row for row in rows) > len(rows) / 2:
            return separator
    if sum("," in row for row in rows) < max(len(rows) / 100, 1):
        return " "
    if not all(DECIMAL_COMMA.fullmatch(field.strip('"')) for row in rows for field in row.split()):
        return ","
    # "3,25" is one number or two. It is two only if the first counts steadily upward, as a time does.
    pairs = [re.fullmatch(r"(\d{1,9}),\d+", row) for row in rows]
    steps = set(np.diff([int(pair[1]) for pair in pairs if pair]).tolist())
    return "," if all(pairs) and len(steps) == 1 and steps.pop() > 0 else " "


def _fields(line: str, separator: str) -> list[str]:
    if separator == ",":  # a spreadsheet quotes a number that has a decimal comma
        line = re.sub(r'"([-+]?\d*),(\d+(?:[eE][-+]?\d+)?)"', r"\1.\2", line)
    if separator == " ":
        line = re.sub(r'(?<!\S)" *([^"\s]+) *"', r'"\1"', line)  # spaces inside the quotes of one number
    parts = split_touching(line).split() if separator == " " else line.strip(separator + " \t").split(separator)
    return [part.strip().strip("\"'").strip() for part in parts]


def _names(line: str, separator: str) -> list[str]:
    line = line.lstrip("#%/ ")
    if separator != " ":
        return [name.strip(' "\t') for name in line.rstrip(separator).split(separator)]
    return line.split("\t") if "\t" in line else re.split(r"\s+(?![\s(\[])", line)
