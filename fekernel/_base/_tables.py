"""Results as columns, for CSV, pandas, a terminal or a notebook. A name that a user gave is only ever text in them."""

from __future__ import annotations

import csv
import io
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fekernel._base._checks import optional_module
from fekernel._base._paths import FilePath, replacing

SHOWN = 12  # rows of a table that are printed
Columns = dict[str, NDArray[Any]]
Sheet = tuple[Sequence[str], Iterator[Iterable[object]]]  # headings and rows


class Printable(ABC):
    """`print` and a notebook show its `repr`, and then the first rows of its tables."""

    @abstractmethod
    def _sheets(self) -> list[Sheet]: ...

    def __str__(self) -> str:
        parts = [repr(self).strip("<>")]
        for rows in map(_texts, self._sheets()):
            widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
            parts.append("\n".join("  ".join(map(str.rjust, row, widths)) for row in rows))
        return "\n\n".join(parts)

    def _repr_html_(self) -> str:
        parts = [f"<p><b>{escape(repr(self).strip('<>'))}</b></p>"]
        for headings, *rows in map(_texts, self._sheets()):
            parts += ["<table>", _cells("th", headings), *(_cells("td", row) for row in rows), "</table>"]
        return "".join(parts)


class Tabular(Printable):
    @abstractmethod
    def table(self) -> Columns:
        """Its values as named columns of one length."""

    def to_csv(self, path: FilePath) -> None:
        """Write `table()` with all of its digits.

        Args:
            path: The file, which is replaced only by a whole new one.
        """
        headings, rows = sheet(self.table())
        with replacing(path) as file:
            text = io.TextIOWrapper(file, "utf-8", newline="")
            writer = csv.writer(text)
            writer.writerow(_harmless(self._csv_heading(name)) for name in headings)
            writer.writerows(map(_harmless, row) for row in rows)
            text.detach()

    def to_pandas(self) -> Any:
        """`table()` as a DataFrame. It needs the extra `pandas`."""
        return optional_module("pandas", "to_pandas", "pandas").DataFrame(self.table())

    def _csv_heading(self, name: str) -> str:
        """The heading of a column in a file, which may add its unit."""
        return name

    def _sheets(self) -> list[Sheet]:
        return [sheet(self.table())]


def flat(columns: Mapping[str, ArrayLike]) -> Columns:
    """With a row for each entry of the shape that they broadcast to."""
    return {name: each.flatten() for name, each in zip(columns, np.broadcast_arrays(*columns.values()), strict=True)}


def from_rows(headings: Sequence[str], rows: Sequence[Sequence[object]]) -> Columns:
    """Columns that are not all numbers keep their objects, since NumPy would make text of 1 beside "A"."""
    columns = {name: [row[place] for row in rows] for place, name in enumerate(headings)}
    return {
        name: np.array(cells) if all(isinstance(cell, int | float) for cell in cells) else np.fromiter(cells, object)
        for name, cells in columns.items()
    }


def sheet(table: Columns) -> Sheet:
    return list(table), zip(*(column.tolist() for column in table.values()), strict=True)


def _harmless(cell: object) -> object:
    """A spreadsheet takes text that begins with = for a formula. None does here, even where it splits at a ;."""
    if cell is None or isinstance(cell, int | float):
        return cell
    text = str(cell).replace(";", r"\x3b")
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def _texts(given: Sheet) -> list[list[str]]:
    headings, rows = given
    texts = [
        [f"{cell + 0.0:.6g}" if isinstance(cell, float) else str(cell) for cell in row] for row in islice(rows, SHOWN)
    ]
    return [list(headings), *texts, *[["..."] * len(headings)] * (next(rows, None) is not None)]


def _cells(tag: str, row: Iterable[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{escape(text)}</{tag}>" for text in row) + "</tr>"
