"""A recorder and its file, which is whole whenever a command returns."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import fekernel as fk
from fekernel._base._types import Array
from fekernel.opensees._arguments import file_error
from fekernel.opensees._patterns import Series

Results = fk.State | fk.Post


class Source(NamedTuple):
    """One or more columns of a recorder."""

    read: Callable[[Results], Array]  # with the rows of a Post in front
    added: Series | None = None  # such as the motion of the ground

    def take(self, results: Results, times: Array, rows: Any) -> Array:
        values: Array = np.reshape(self.read(results)[rows], (times.size, -1))
        if self.added is None:
            return values
        added: Array = np.array([[self.added.at(time)] for time in times.tolist()])
        return values + added


@dataclass
class Recorder:
    is_envelope: bool
    path: Path = Path()
    with_time: bool = False
    precision: int = 6
    separator: str = " "
    interval: float = 0.0  # the least time between rows
    next_time: float = -np.inf
    sources: list[Source] = field(default_factory=list)
    needs: dict[str, list[int]] = field(default_factory=dict)  # what a run must keep, by the fields of fk.Output
    extremes: Array | None = None  # the minimum, the maximum and the absolute maximum, each as pairs of time and value

    def need(self, kept: str, *tags: int) -> None:
        self.needs.setdefault(kept, []).extend(tags)

    def take(self, results: Results, times: Array, rows: Any) -> None:
        """`rows` picks the rows of the results that belong to the times."""
        table = np.hstack([source.take(results, times, rows) for source in self.sources])
        if self.interval:
            due = self._due(times)
            times = times[due]
            table = table[due]
        if not times.size:
            return
        if self.is_envelope:
            self._widen(times, table)
        elif self.with_time:
            self.write(np.c_[times, table], "a")
        else:
            self.write(table, "a")

    def _due(self, times: Array) -> list[int]:
        rows = []
        for row, time in enumerate(times.tolist()):
            if time - self.next_time >= -1e-5 * self.interval:
                rows.append(row)
                self.next_time = time + self.interval
        return rows

    def _widen(self, times: Array, table: Array) -> None:
        found = []
        for line, (sign, values) in enumerate([(-1, table), (1, table), (1, abs(table))]):
            pairs = np.stack(np.broadcast_arrays(times[:, None], values), axis=-1)
            if self.extremes is not None:
                pairs = np.concatenate([self.extremes[line][None], pairs])
            rows = (sign * pairs[..., 1]).argmax(axis=0)
            found.append(pairs[rows, np.arange(table.shape[1])])
        self.extremes = np.array(found)
        self.write(self.extremes.reshape(3, -1) if self.with_time else self.extremes[..., 1], "w")

    def write(self, table: Array, mode: str) -> None:
        try:
            with self.path.open(mode) as file:
                np.savetxt(file, table + 0.0, f"%.{self.precision}g", self.separator)  # the sum turns -0 into 0
        except (OSError, ValueError) as error:
            raise file_error(self.path, error) from None
