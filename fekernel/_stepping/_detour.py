"""Round a snap-back under displacement control.

Where the controlled displacement would have to turn back, the one that is running away takes over, as in Rheinboldt's
local parametrisation, until the first can go on.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from fekernel._base._types import Array
from fekernel._system._solution import Solution
from fekernel.core.solve.control import Control, DisplacementControl
from fekernel.core.solve.history import Nodal, Scalar
from fekernel.core.solve.march import March
from fekernel.core.solve.newton import Newton
from fekernel.core.solve.recorder import Recorder

if TYPE_CHECKING:
    from fekernel.core.solve.newton import Options

FIRST, LONGEST, SHORTEST = 2e-4, 2e-3, 1e-7  # steps, as shares of the size of the model
MOST_STEPS, MOST_MISSES = 300, 6
NOTHING = Recorder([], 0)


class Detour:
    """If it neither `passes` nor `collapses`, the state is as it was."""

    def __init__(
        self, solution: Solution, newton: Newton, control: Control, target: float, options: Options, descent: Options
    ) -> None:
        self.solution = solution
        self.newton = newton
        self.control = control
        self.target = target
        self.options = options
        self.passes = self.collapses = False
        self.iterations, self.leader = 0, control.anchor
        start = solution.history.committed.copy()
        self.turning_point = control.at(start)
        self.sense = np.sign(target - self.turning_point)
        try:
            self._follow(start, self._slide(descent))
        finally:
            if not (self.passes or self.collapses):
                solution.restore(start)

    def _slide(self, descent: Options) -> Array:
        """The way that it begins to fall when it is pushed just past the turning point."""
        history = self.solution.history
        self.newton.increment(self.control, self.turning_point + (self.target - self.turning_point) / 1000, descent)
        self.newton.iterate(self.control, descent | {"max_iterations": 15}, None)
        history.revert()
        return history.last_trial[self.solution.layout.nodal(Nodal.INCREMENT)].copy()

    def _follow(self, start: Array, slide: Array) -> None:
        history, increment = self.solution.history, self.solution.layout.nodal(Nodal.INCREMENT)
        size, misses = FIRST, 0
        directions = [slide, start[increment]]
        for _ in range(MOST_STEPS):
            before = history.committed.copy()
            if self._step(directions[misses % len(directions)], size):
                size, misses, directions = min(2 * size, LONGEST), 0, [history.committed[increment].copy()]
                self.passes = (self.control.at(history.committed) - self.turning_point) * self.sense > 0
                self.collapses = history.committed[Scalar.TIME] * start[Scalar.TIME] < 0 and not self.passes
                if self.passes or self.collapses:
                    return
            else:
                self.solution.restore(before)
                size, misses = size / 2, misses + 1
                if misses == MOST_MISSES or size < SHORTEST:
                    return

    def _step(self, direction: Array, size: float) -> bool:
        """Whether it went on along the path: not past the target, and not back by mere unloading."""
        layout, history = self.solution.layout, self.solution.history
        rates = np.nan_to_num(direction) * (self.solution.system().is_free & ~layout.rotations)
        self.leader = int(abs(rates[: layout.n_nodal]).argmax())
        if not rates[self.leader]:
            return False
        leading, position = DisplacementControl(self.leader), self.control.at(history.committed)
        goal = leading.at(history.committed) + np.copysign(size * layout.size, rates[self.leader])
        step = March(self.newton, leading, np.array([goal]), self.options, 2, NOTHING)
        step.advance(10**6)
        self.iterations += step.iterations or int(history.committed[Scalar.ITERATIONS])
        reached = self.control.at(history.committed)
        # A step that snaps may end in a stable state, which is no mere unloading either.
        is_onward = (reached - position) * self.sense > 0 or history.committed[Scalar.UNSTABLE_MODES] > 0
        is_onward = is_onward or self.solution.system().unstable_modes(history.committed) > 0
        return not step.failed and is_onward and (self.target - reached) * self.sense > 0
