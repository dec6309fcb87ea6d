"""recorder and record. A file is whole whenever a command returns."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

import fekernel as fk
from fekernel._base._types import Array
from fekernel.opensees._arguments import Arguments, OpenSeesError, choose, find
from fekernel.opensees._queries import Queries
from fekernel.opensees._responses import Results

OF_NODES = "disp", "vel", "accel", "reaction", "reactionIncInertia", "reactionIncludingInertia", "eigen"
Column = Callable[[Results, Array], Array]  # from the results and their times, values with the rows in front


@dataclass
class Recorder:
    is_envelope: bool
    path: Path = Path()
    with_time: bool = False
    precision: int = 6
    separator: str = " "
    interval: float = 0.0
    next_time: float = -np.inf
    columns: list[Column] = field(default_factory=list)
    needs: dict[str, list[int]] = field(default_factory=dict)  # by the fields of Output
    extremes: Array | None = None  # least, greatest and largest, each as (times, values)

    def take(self, results: Results, times: Array, rows: Any) -> None:
        """`rows` picks those of the results that belong to the times."""
        table = np.hstack([np.reshape(column(results, times)[rows], (times.size, -1)) for column in self.columns])
        if self.interval:
            is_due = np.zeros(times.size, bool)
            for row, time in enumerate(times.tolist()):
                is_due[row] = time - self.next_time >= -1e-5 * self.interval
                self.next_time = time + self.interval if is_due[row] else self.next_time
            times, table = times[is_due], table[is_due]
        if not times.size:
            return
        if self.is_envelope:
            self.widen(times, table)
        else:
            self.write(np.c_[times, table] if self.with_time else table, "a")

    def widen(self, times: Array, table: Array) -> None:
        found = []
        for kind, (sign, values) in enumerate([(-1, table), (1, table), (1, abs(table))]):
            pairs = np.stack(np.broadcast_arrays(times[:, None], values), axis=-1)
            pairs = pairs if self.extremes is None else np.concatenate([self.extremes[kind][None], pairs])
            found.append(pairs[(sign * pairs[..., 1]).argmax(axis=0), np.arange(table.shape[1])])
        self.extremes = np.array(found)
        self.write(self.extremes.reshape(3, -1) if self.with_time else self.extremes[..., 1], "w")

    def write(self, table: Array, mode: str) -> None:
        try:
            with self.path.open(mode) as file:
                np.savetxt(file, table + 0.0, f"%.{self.precision}g", self.separator)
        except (OSError, ValueError) as error:
            raise OpenSeesError(f"{self.path}: {getattr(error, 'strerror', error)}") from None


class Recorders(Queries):
    def __init__(self) -> None:
        super().__init__()
        self._recorders: dict[int, Recorder] = {}
        self._recorders_made, self._is_dynamic = 0, False

    def recorder(self, *words: object) -> int:
        """Write a response to a text file at every step, and return the tag of the recorder, from 0.

        - `recorder('Node', '-file', path, '-node', *tags, '-dof', *dofs, response)`. The response is 'disp', 'vel',
          'accel', 'reaction', 'eigen 1' for a mode, or 'reactionIncInertia' or 'reactionIncludingInertia' to include
          damping. `'-timeSeries', *tags` adds a series to the motion of each dof, such as that of the ground.
        - `recorder('Element', '-file', path, '-ele', *tags, *response)`. The response is as for `eleResponse`, and
          `'-dof', *numbers` picks among its values.
        - EnvelopeNode and EnvelopeElement keep three rows: the least, the greatest and the largest in size.

        All take these options:

        - `'-csv', path` in place of '-file', for commas.
        - `'-nodeRange', first, last` or `'-eleRange', first, last`, for the tags from the one to the other.
        - '-time', for the time in front of each row, or of each value of an envelope.
        - `'-dT', interval`, for the least time between rows.
        - `'-precision', digits`, which is 6 by default.
        - '-closeOnWrite', which is ignored, since a file is whole whenever a command returns.
        """
        with Arguments("recorder", words) as a:
            kind = a.choice("recorder", ("Node", "Element", "EnvelopeNode", "EnvelopeElement"))
            of_nodes, recorder = kind.endswith("Node"), Recorder(kind.startswith("Envelope"))
            subject, table = ("-node", self._dofs) if of_nodes else ("-ele", self._parts)
            options = ["-file", "-csv", "-precision", "-time", "-dT", "-closeOnWrite", "-dof", subject]
            options, given, asked = [*options, f"{subject}Range", *["-timeSeries"] * of_nodes], {}, []
            while a:
                if a.has_number or not (a.next_is(options) or a.peek().startswith("-")):
                    asked.append(a.number("a value") if a.has_number else a.text("the response"))
                    continue
                option = a.choice("option", options)
                if option in ("-file", "-csv"):
                    recorder.path, recorder.separator = Path(a.text(option)).absolute(), ", "[option == "-file"]
                else:
                    given[option] = a.all_numbers(option)
            tags = [int(tag) for tag in given.get(subject, [])]
            for first, last in [(given[each][0], given[each][-1]) for each in given if "Range" in each and given[each]]:
                tags += [tag for tag in sorted(table) if first <= tag <= last]
            if recorder.path == Path() or not tags or not asked:
                raise OpenSeesError(f"it needs -file, {subject} and a response")
            recorder.with_time, recorder.interval = "-time" in given, [0.0, *given.get("-dT", [])][-1]
            recorder.precision = int(np.clip([6, *given.get("-precision", [])][-1], 1, 17))
            for tag in tags:
                (self._watch_node if of_nodes else self._watch_element)(recorder, tag, asked, given)
            recorder.write(np.empty((0, 1)), "w")
            self._interrupt()
            self._recorders[self._recorders_made] = recorder
            self._recorders_made += 1
            return self._recorders_made - 1

    def _watch_node(self, recorder: Recorder, node: int, asked: list[Any], given: dict[str, list[float]]) -> None:
        word, *rest = " ".join(f"{each:g}" if isinstance(each, float) else each for each in asked).split() or [""]
        kind, numbers = choose("response", word, OF_NODES), given.get("-dof", [])
        if not numbers or len(rest) != (kind == "eigen") or not all(each.isdigit() for each in rest):
            raise OpenSeesError("it needs -dof, and one response, such as 'disp' or 'eigen 1'")
        added = [find("timeSeries", tag, self._series) for tag in given.get("-timeSeries", [])]
        if added and len(added) != len(numbers):
            raise OpenSeesError("-timeSeries needs a series for each dof")

        def read(results: Results, times: Array, place: int) -> Array:
            dof, shape = self._dofs[node][int(numbers[place]) - 1], np.shape(results.time)
            if kind == "eigen":
                return np.full(shape, self.nodeEigenvector(node, int(rest[0]), int(numbers[place])))
            if kind.startswith("reaction"):
                return np.asarray(self._reaction(results, node, dof, kind != "reaction" or not self._is_dynamic))
            if kind == "disp":
                values = results.displacement(node, dof)
            elif isinstance(results, fk.Post) and not self._is_dynamic:
                values = np.zeros(shape)
            else:
                values = (results.velocity if kind == "vel" else results.acceleration)(node, dof)
            ground = (
                np.resize([added[place].at(time) for time in times[::-1].tolist()], np.size(values))[::-1]
                if added
                else 0
            )
            return np.asarray(values + np.reshape(ground, np.shape(values) if added else ()))

        for place, number in enumerate(numbers):
            self._dof(node, number)
            recorder.columns.append(lambda results, times, place=place: read(results, times, place))  # type: ignore[misc]
        recorder.needs.setdefault("nodes", []).append(node)

    def _watch_element(self, recorder: Recorder, tag: int, asked: list[Any], given: dict[str, list[float]]) -> None:
        read, keeps = self._response(Arguments("", tuple(asked)), tag)
        columns: Any = [int(number) - 1 for number in given["-dof"]] if "-dof" in given else slice(None)

        def column(results: Results, _: Array) -> Array:
            values = read(results)
            if "-dof" in given and not all(0 <= each < values.shape[-1] for each in columns):
                raise OpenSeesError(f"the recorder of element {tag} has the dofs 1 to {values.shape[-1]}")
            return values[..., columns]

        recorder.columns.append(column)
        recorder.needs.setdefault(keeps, []).append(tag)
        recorder.needs.setdefault("nodes", []).extend(self._ends[tag])

    def _output(self) -> fk.Output | None:
        needs: dict[str, list[Any]] = {"nodes": [], "members": [], "sections": [], "fibres": []}
        for recorder in self._recorders.values():
            for kept, tags in recorder.needs.items():
                needs[kept] += tags
        for tag in {*needs["members"], *needs["sections"], *needs["fibres"]}.difference(self._parts):
            raise OpenSeesError(f"a recorder watches element {tag}, which is gone; remove the recorder")
        return fk.Output(**needs) if self._recorders else None

    def _record(self, results: Results, times: Array, rows: Any) -> None:
        for recorder in self._recorders.values() if times.size else ():
            recorder.take(results, times, rows)

    def record(self) -> None:
        """Make every recorder take the present state, as it does after a step."""
        self._record(self._current(), np.array([self._time]), ())
