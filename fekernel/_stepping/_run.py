"""The results of one call of an analysis, as they gather."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeVar

from fekernel._base._memory import explaining_lack_of_memory, refuse_beyond_memory
from fekernel._base._types import Array, Indices
from fekernel._results._output import Output
from fekernel._system._solution import Solution
from fekernel.core.solve.recorder import Recorder
from fekernel.errors import Error
from fekernel.post import Post

Results = TypeVar("Results", bound=Post)
KEEP_LESS = "keep less with output=fk.Output(nodes=[...], members=[...]), or take fewer steps"


def recorder_for(entries: Indices, rows: int) -> Recorder:
    refuse_beyond_memory("the results", 8.0 * entries.size * rows, KEEP_LESS)
    return Recorder(entries, rows)


class Run:
    """One call of an analysis. Whatever ends it, `post` holds the steps that converged."""

    def __init__(self, solution: Solution, held: frozenset[int], output: Output, dynamic: bool) -> None:
        self.solution = solution
        self.held = held
        self.entries = output._entries(solution.layout, held, dynamic)
        self.loads_before = None if dynamic else solution.closed_ledger().acting()

    def reserve(self, steps: int) -> None:
        self.recorder = recorder_for(self.entries, steps + 2)

    def append(self, history: Array) -> None:
        """For a run whose number of steps is not known: the table grows as it fills."""
        if self.recorder.count == self.recorder.capacity:
            with explaining_lack_of_memory("the results", KEEP_LESS):
                self.recorder.grow()
        self.recorder.append(history)

    def results(self, kind: type[Results]) -> Results:
        acting = self.solution.ledger.acting()
        loads = self.loads_before or acting, acting
        return kind(self.solution.layout, self.held, self.entries, self.recorder.written, loads)

    @property
    def post(self) -> Post:
        return self.results(Post)

    @contextmanager
    def keeping_results(self) -> Iterator[None]:
        try:
            yield
        except (Error, KeyboardInterrupt) as error:
            error.post = self.post  # type: ignore[union-attr]
            raise
