"""Runs on an executor, each kept as soon as it has finished."""

from __future__ import annotations

import os
import warnings
from collections import deque
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Any, NamedTuple

import fekernel as fk
from fekernel._base._checks import flag, instance, optional
from fekernel._base._paths import FilePath
from fekernel.suite._cluster import ClusterExecutor
from fekernel.suite._guard import NO_GUARD, imports_script, is_unguarded, refuse_in_starting_worker
from fekernel.suite._judge import Identity, Judge
from fekernel.suite._question import Question
from fekernel.suite._store import Done, Store
from fekernel.suite._worker import Failed, attempt, received, this_process


class Job(NamedTuple):
    name: Hashable
    task: Callable[[Any], Any]
    case: Any
    identity: Identity | None  # if there is a folder
    is_alone: bool = False


class Pool:
    """A context. On the way out, whatever ends it, it keeps what has finished and cancels what has not begun."""

    def __init__(self, executor: Executor | None, folder: FilePath | None, keep_results: bool, stacklevel: int) -> None:
        self.stacklevel = stacklevel  # of the user's call, for the warning
        self.given = optional(instance(Executor))("the executor", executor)
        if imports_script(self.given):
            refuse_in_starting_worker()
        self.store = None if folder is None else Store(folder)
        self.judge = Judge(flag("keep_results", keep_results))
        self.queued: deque[Job] = deque()
        self.pending: dict[Future[Any], Job] = {}
        self.suspects: deque[Job] = deque()  # their workers died, perhaps through another run
        self.has_answered = False  # whether any worker has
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
        self.queued.append(Job(name, task, case, identity))

    def _start(self, job: Job) -> None:
        try:
            self.pending[self.executor.submit(attempt, job.task, job.case, this_process())] = job
        except Exception as error:  # the executor has broken, or the case cannot be pickled
            self.ready.append((job.name, Failed(repr(error))))

    def _finish(self, future: Future[Any]) -> None:
        job = self.pending[future]
        try:
            outcome: Done | Failed | None = received(future.result())
            self.has_answered = True
        except Exception as error:  # its worker died, or it could not be sent
            outcome = self._explain(job, error)
        if self.store and job.identity and isinstance(outcome, Done):
            self.store.save(job.name, self.judge.fingerprint(job.identity), outcome)
        del self.pending[future]
        if outcome is None:
            self.suspects.append(job._replace(is_alone=True))
        else:
            self.ready.append((job.name, outcome))

    def _explain(self, job: Job, error: Exception) -> Failed | None:
        """None if the run is to be tried again. Dask blames every run that was waiting at a worker that died."""
        if type(error).__name__ == "KilledWorker":
            if not job.is_alone:
                return None
            return Failed(f"it ended its worker each time, as a crash or a lack of memory does: {error!r}")
        is_broken_at_once = isinstance(error, BrokenExecutor) and not self.has_answered
        if is_broken_at_once and imports_script(self.executor) and is_unguarded():
            raise fk.ModelError(NO_GUARD) from None
        return Failed(repr(error))

    def _wait(self) -> None:
        done = wait(self.pending, 0.5, FIRST_COMPLETED).done
        for future in done:
            self._finish(future)
        if not done and isinstance(self.executor, ClusterExecutor) and self.executor.is_deserted():
            for future in self.pending:
                future.cancel()
            for job in (*self.pending.values(), *self.suspects):
                self.ready.append((job.name, Failed("the cluster has lost all of its workers")))
            self.pending.clear()
            self.suspects.clear()

    def __iter__(self) -> Iterator[tuple[Any, Done | Failed]]:
        """Each as it finishes. More may be submitted meanwhile."""
        while self.queued or self.ready or self.pending or self.suspects:
            while self.queued:  # only now, so that no run changes a variable before all have been identified
                self._start(self.queued.popleft())
            if not self.ready:
                if self.pending:
                    self._wait()
                else:
                    self._start(self.suspects.popleft())
                continue
            name, outcome = self.ready.popleft()
            if isinstance(outcome, Failed):
                self.failures[name] = outcome.message
            elif outcome.warnings:
                self.warnings[name] = outcome.warnings
            yield name, outcome
