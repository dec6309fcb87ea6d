"""Runs on an executor, each kept as soon as it has finished."""

from __future__ import annotations

import os
import traceback
import warnings
from collections import deque
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Any, NamedTuple

import fekernel as fk
from fekernel._base._checks import flag, instance, optional
from fekernel._base._paths import FilePath
from fekernel._base._warnings import collected
from fekernel.suite._judge import Identity, Judge
from fekernel.suite._question import Question
from fekernel.suite._store import Done, Store


class Failed(NamedTuple):
    message: str


def _attempt(task: Callable[[Any], Any], case: Any) -> Done | Failed:
    """In the worker. Many analyses share the cores better than the threads of one do."""
    try:
        with fk.threads(1), collected() as doubts:
            return Done(task(case), tuple(dict.fromkeys(doubts)))
    except fk.Error as error:
        return Failed(f"{type(error).__name__}: {error}")
    except Exception:
        return Failed(traceback.format_exc())


class Pool:
    """A context. On the way out, whatever ends it, it keeps what has finished and cancels what has not begun."""

    def __init__(self, executor: Executor | None, folder: FilePath | None, keep_results: bool, stacklevel: int) -> None:
        self.stacklevel = stacklevel  # of the user's call, for the warning
        self.given = optional(instance(Executor))("the executor", executor)
        self.store = None if folder is None else Store(folder)
        self.judge = Judge(flag("keep_results", keep_results))
        self.pending: dict[Future[Done | Failed], tuple[Hashable, Identity | None]] = {}
        self.queued: deque[tuple[Hashable, Callable[[Any], Any], Any, Identity | None]] = deque()
        self.ready: deque[tuple[Hashable, Done | Failed]] = deque()
        self.failures: dict[Any, str] = {}
        self.warnings: dict[Any, tuple[str, ...]] = {}

    def __enter__(self) -> Pool:
        self.executor = self.given or ThreadPoolExecutor(os.cpu_count())
        return self

    def __exit__(self, kind: object, *_: object) -> None:
        for future in list(self.pending):
            if not future.cancel() and future.done():
                with suppress(Exception):
                    self._finish(future)
        if self.given is None:
            self.executor.shutdown(wait=False)
        if kind is None and (summary := self._summary()):
            warnings.warn(summary, fk.AnalysisWarning, stacklevel=self.stacklevel)

    def _summary(self) -> str:
        found = {"failed": self.failures, "gave warnings": {name: each[0] for name, each in self.warnings.items()}}
        parts = [f"{len(runs)} {how}, the first {next(iter(runs.items()))}" for how, runs in found.items() if runs]
        sentences = [f"of the runs, {'; '.join(parts)}"] if parts else []
        if self.judge.doubt:
            sentences.append(self.judge.doubt)
        return ". ".join(sentences)

    def submit(self, name: Hashable, task: Callable[[Any], Any], case: Any, question: Question) -> None:
        identity = None
        if self.store:
            identity = self.judge.identify(question)
            if stored := self.store.load(name):
                self.judge.check(name, question, identity, stored.fingerprint, stored.post)
                self.ready.append((name, stored.done))
                return
        self.queued.append((name, task, case, identity))

    def _start(self, name: Hashable, task: Callable[[Any], Any], case: Any, identity: Identity | None) -> None:
        try:
            self.pending[self.executor.submit(_attempt, task, case)] = name, identity
        except RuntimeError as error:  # the executor has broken
            self.ready.append((name, Failed(repr(error))))

    def _finish(self, future: Future[Done | Failed]) -> tuple[Hashable, Done | Failed]:
        name, identity = self.pending[future]
        try:
            outcome = future.result()
        except Exception as error:  # its worker died, or it could not be sent
            outcome = Failed(repr(error))
        if self.store and identity and isinstance(outcome, Done):
            self.store.save(name, self.judge.fingerprint(identity), outcome)
        del self.pending[future]
        return name, outcome

    def __iter__(self) -> Iterator[tuple[Any, Done | Failed]]:
        """Each as it finishes. More may be submitted meanwhile."""
        while self.queued or self.ready or self.pending:
            while self.queued:  # only now, so that no run changes a variable before all have been identified
                self._start(*self.queued.popleft())
            if not self.ready:
                self.ready.extend(map(self._finish, wait(self.pending, 0.5, FIRST_COMPLETED).done))
                continue
            name, outcome = self.ready.popleft()
            if isinstance(outcome, Failed):
                self.failures[name] = outcome.message
            elif outcome.warnings:
                self.warnings[name] = outcome.warnings
            yield name, outcome
