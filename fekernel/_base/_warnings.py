"""Warnings of a run. A suite collects those of each of its runs, which Python's filters cannot do across threads."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from fekernel.errors import AnalysisWarning

_collector: ContextVar[list[str] | None] = ContextVar("collector", default=None)


def warn(doubts: Iterable[str], stacklevel: int = 3) -> None:
    for doubt in doubts:
        if (found := _collector.get()) is None:
            warnings.warn(doubt, AnalysisWarning, stacklevel=stacklevel)
        else:
            found.append(doubt)


@contextmanager
def collected() -> Iterator[list[str]]:
    found: list[str] = []
    token = _collector.set(found)
    try:
        yield found
    finally:
        _collector.reset(token)


def is_in_suite() -> bool:
    return _collector.get() is not None
