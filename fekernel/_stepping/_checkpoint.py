"""A long run that saves itself, and goes on from its file when it is started again."""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fekernel._base._checks import Checked, non_negative
from fekernel._base._paths import FilePath, a_path
from fekernel._files._contents import SavedPost, SavedState, load_post, load_run, load_state, save
from fekernel._keys._key import first_difference, key_of, to_json
from fekernel._keys._loads import of_ledger
from fekernel._keys._old_files import differing_option, has_same_damping, has_same_start
from fekernel._keys._state import largest_force, of_response
from fekernel._keys._values import Describer
from fekernel._stepping._run import Run
from fekernel._stepping._stability import Stability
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

    def __init__(
        self,
        checkpoint: Checkpoint,
        run: Run,
        options: dict[str, Any],
        damping_sums: Sequence[tuple[float, float]] = (),
    ) -> None:
        self.path = a_path("Checkpoint: path", checkpoint.path)
        self.seconds = checkpoint.seconds
        self.run = run
        self.options = options
        self.damping_sums = damping_sums
        self.saved_at = -np.inf  # so that a path that cannot be written is found at once
        self.before = run.solution.history.committed.copy(), run.solution.ledger.copy()

    def resume(self, steps: March, stability: Stability) -> None:
        self.stability = stability
        try:
            self._resume(steps)
        except ModelError:
            self.run.solution.restore(self.before[0])
            self.run.solution.adopt(self.before[1])
            raise
        finally:
            del self.before

    def _resume(self, steps: March) -> None:
        self.key = key_of(self.options | {"start": of_response(self.run.solution)}, Describer())
        if not self.path.exists():
            self.keep(steps)
            return
        solution, recorder = self.run.solution, self.run.recorder
        saved, post = load_state(self.path, solution.layout), load_post(self.path, solution.layout)
        run = load_run(self.path)
        if name := self._difference(run["options"], saved, post):
            raise ModelError(f"{self.path} is the checkpoint of a run with another {name}; delete it, or name another")
        solution.restore(saved.history)
        recorder.extend(post.table[1:])
        steps.bookmark, self.saved_at = tuple(run["bookmark"]), time.monotonic()
        if run["snap"]:
            self.stability.report_snap(run["snap"])

    def _difference(self, options: dict[str, Any], saved: SavedState, post: SavedPost) -> str | None:
        """The name of a part of the input in which the saved run differs from this one."""
        solution = self.run.solution
        is_old = "start" not in options  # release 0.1.0 wrote no key
        name = differing_option(options, self.options) if is_old else first_difference(options, self.key)
        if name not in (None, "start"):
            return name
        floor = largest_force(solution)
        if not of_ledger(saved.ledger, floor).matches(of_ledger(solution.ledger, floor)):
            return "loading"
        if not np.array_equal(post.entries, self.run.entries):
            return "output"
        if is_old:
            start = solution.history.committed.copy()
            start[self.run.entries] = self.run.recorder.written[0]
            if not has_same_start(post, solution, start):
                return "start"
            if not has_same_damping(options, self.damping_sums):
                return "damping"
        return name

    def keep(self, steps: March) -> None:
        if not steps.finished and time.monotonic() - self.saved_at < self.seconds:
            return
        while steps.bookmark is None and not (steps.failed or steps.is_in_doubt):
            steps.advance(1)  # it can only go on from the end of a step
        if not (steps.failed or steps.is_in_doubt):
            solution = self.run.solution
            run: dict[str, Any] = {"options": to_json(self.key), "bookmark": steps.bookmark}
            if self.stability.snap_report:
                run["snap"] = self.stability.snap_report
            save(self.path, solution.layout, SavedState.of(solution), self.run.post._saved(), run)
            self.saved_at = time.monotonic()
