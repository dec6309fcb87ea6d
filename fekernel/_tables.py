"""Results as columns, and objects as HTML. A name that a user gave is only ever text in them."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from html import escape
from itertools import islice
from typing import TYPE_CHECKING, Any

import numpy as np

from fekernel._checks import Array
from fekernel._files._archive import FilePath, replacing
from fekernel.errors import ModelError

if TYPE_CHECKING:
    from fekernel._results import Results

SHOWN = 12  # rows of a table in a notebook


def columns(results: Results[Any], is_dynamic: bool) -> dict[str, Array]:
    """All that was kept of the nodes and of the basic forces, each under the call that gives it."""
    layout, clock = results._layout, "time" if is_dynamic else "load_factor"
    table = {clock: results.time, "error": results.error}
    places = [(node, dof) for node in layout.given.nodes for dof in layout.given.dofs]
    moving = [place for place in places if layout.used[layout.dof(*place)]]
    skew = {node for node, _ in layout.given._skew_supports}
    held = [place for place in moving if layout.dof(*place) in results._held or place[0] in skew]
    motions = ("displacement", "velocity", "acceleration") if is_dynamic else ("displacement",)
    for question, where in [*((motion, moving) for motion in motions), ("reaction", held)]:
        for place in where:
            with suppress(ModelError):  # the run did not keep it
                table[f"{question}{place!r}"] = getattr(results, question)(*place)
    for name in layout.given.members:
        with suppress(ModelError):
            table |= {f"basic_forces({name!r})[{i}]": q for i, q in enumerate(results.basic_forces(name).T)}
    return table


def write_csv(path: FilePath, table: dict[str, Array]) -> None:
    """A spreadsheet takes a cell that begins with = for a formula. No heading does, even where it splits at a ;."""
    with replacing(path) as file:
        text = io.TextIOWrapper(file, "utf-8", newline="")
        writer = csv.writer(text)
        writer.writerow([heading.replace(";", r"\x3b") for heading in table])
        writer.writerows(row.tolist() for row in np.column_stack(list(table.values())))
        text.detach()


def _cells(tag: str, row: Iterable[object]) -> str:
    texts = (f"{cell:.6g}" if isinstance(cell, float) else str(cell) for cell in row)
    return "<tr>" + "".join(f"<{tag}>{escape(text)}</{tag}>" for text in texts) + "</tr>"


def html(title: str, *tables: tuple[Sequence[str], Iterator[Iterable[object]]]) -> str:
    """The first rows of each table."""
    parts = [f"<p><b>{escape(title.strip('<>'))}</b></p>"]
    for headings, rows in tables:
        lines = [_cells("th", headings), *(_cells("td", row) for row in islice(rows, SHOWN))]
        lines += [_cells("td", ["..."])] if next(rows, None) else []
        parts.append(f"<table>{''.join(lines)}</table>")
    return "".join(parts)
