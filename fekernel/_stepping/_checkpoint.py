"""A long run that saves itself, and goes on from its file when it is started again."""

from __future__ import annotations

import time
from dataclasses import dataclass

import numpy as np

from fekernel._base._checks import Checked, non_negative
from fekernel._base._paths import FilePath, a_path
from fekernel._files._contents import SavedState, load_post, load_run, load_state, save
from fekernel._files._model import describe_ledger
from fekernel._stepping._run import Run
from fekernel.core.solve.march import March
from fekernel.errors import ModelError


@dataclass(frozen=True)
class Checkpoint(Checked):
    """A file in which `static` or `transient` saves the state and the results from time to time, and at the end.

    If the file is there already, the same call from the same state goes on from it, to the same bits as a run that was
    never stopped. `State.load` and `Post.load` read it too.

    Args:
        path: The file. One that another run wrote is refused.
        seconds: The time between saves, by the clock and not that of the model.
    """

    path: FilePath
    seconds: float = 60.0

    def __post_init__(self) -> None:
        self._check(path=a_path, seconds=non_negative)


class Keeper:
    """The checkpoint of one run, made before that changes the state. `options` tell the run from others."""

    def __init__(self, checkpoint: Checkpoint, run: Run, **options: object) -> None:
        self.path, self.seconds, self.run = a_path("Checkpoint: path", checkpoint.path), checkpoint.seconds, run
        self.options = {name: repr(value) for name, value in options.items()}
        self.saved_at = -np.inf  # so that a path that cannot be written is found at once
        self.before = run.solution.history.committed.copy(), run.solution.ledger.copy()

    def resume(self, steps: March) -> None:
        try:
            self._resume(steps)
        except ModelError:
            self.run.solution.restore(self.before[0])
            self.run.solution.adopt(self.before[1])
            raise
        finally:
            del self.before

    def _resume(self, steps: March) -> None:
        if not self.path.exists():
            self.keep(steps)
            return
        solution, recorder = self.run.solution, self.run.recorder
        saved, post = load_state(self.path, solution.layout), load_post(self.path, solution.layout)
        run = load_run(self.path)
        matches = {name: run["options"].get(name, value) == value for name, value in self.options.items()}
        matches["loading"] = describe_ledger(saved.ledger) == describe_ledger(solution.ledger)
        matches["output"] = np.array_equal(post.entries, self.run.entries)
        matches["start"] = matches["output"] and np.array_equal(post.table[0], recorder.written[0])
        for name in (name for name, is_same in matches.items() if not is_same):
            raise ModelError(f"{self.path} is the checkpoint of a run with another {name}; delete it, or name another")
        solution.restore(saved.history)
        recorder.extend(post.table[1:])
        steps.bookmark, self.saved_at = tuple(run["bookmark"]), time.monotonic()

    def keep(self, steps: March) -> None:
        if not steps.finished and time.monotonic() - self.saved_at < self.seconds:
            return
        while steps.bookmark is None and not steps.failed:  # it can only go on from the end of a step
            steps.advance(1)
        if not steps.failed:
            solution, run = self.run.solution, {"options": self.options, "bookmark": steps.bookmark}
            save(self.path, solution.layout, SavedState.of(solution), self.run.post._saved(), run)
            self.saved_at = time.monotonic()
