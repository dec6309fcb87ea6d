"""analyze, which keeps a native Stepper open while nothing changes, and the commands that end such a run."""

from __future__ import annotations

import sys
from dataclasses import replace
from typing import Any

import numpy as np

import fekernel as fk
from fekernel._base._types import Array
from fekernel.opensees._arguments import Arguments, OpenSeesError, UnsupportedCommand, find, warn
from fekernel.opensees._loads import Pattern
from fekernel.opensees._strategy import Strategy

FAILED = -3
CHUNK = 1000  # steps for which results are held, and a smooth series is sampled


class OpenSees(Strategy):
    """One model, with OpenSeesPy's commands as its methods."""

    def __init__(self) -> None:
        super().__init__()
        self._opened_for: object = None
        self._origin, self._horizon, self._iterations = 0.0, 0.0, 0
        self.wipeAnalysis()

    def __getattr__(self, name: str) -> Any:
        raise UnsupportedCommand(name, COMMANDS)

    def wipe(self) -> None:
        """Forget everything: the model, its state, its loads, the recorders and the analysis."""
        OpenSees.__init__(self)

    def _interrupt(self) -> None:
        if self._stepper is not None:
            self._note_what_is_carried()
        self._stepper, self._shown = None, None

    def remove(self, *words: object) -> None:
        """Take something out of the model: `remove(kind, tag)`.

        The kinds are 'element' or 'ele', 'node', 'loadPattern' or 'pattern', 'timeSeries' and 'recorder'. Loads leave
        with their node or element. `remove('recorders')` takes all of those. `remove('sp', node, dof[, patternTag])`
        takes away a `fix`, or the `sp` of that pattern.
        """
        with Arguments("remove", words) as a:
            kinds = "loadPattern", "pattern", "element", "ele", "node", "sp", "timeSeries", "recorder", "recorders"
            kind = a.choice("object", kinds)
            tag = None if kind == "recorders" else a.integer("the tag")
            self._interrupt()
            if tag is None:
                self._recorders.clear()
            elif kind in ("recorder", "timeSeries"):
                table: dict[int, Any] = self._recorders if kind == "recorder" else self._series
                find(kind, tag, table)
                del table[tag]
            elif kind.endswith("attern"):
                self._remove_pattern(tag)
            elif kind == "sp":
                self._remove_support(tag, a.integer("the dof"), a.tagged("pattern", self._patterns) if a else None)
            else:
                (self._remove_node if kind == "node" else self._remove_element)(tag)
                self._forget_loads(kind == "node", tag)
                if self._state is not None and self._dofs:
                    self._current()  # before the tag is used again

    def _remove_support(self, node: int, number: int, pattern: Pattern | None) -> None:
        dof = self._dof(node, number)
        if pattern and (node, dof) in pattern.imposed:
            self._release(pattern, node, dof)
        elif pattern is None and number in self._fixed.get(node, ()):
            self._fixed[node].remove(number)
            if not any((node, dof) in each.imposed for each in self._patterns.values()):
                self._edit().free(node, dof)
        else:
            raise OpenSeesError(f"node {node} has no such constraint on dof {number}")

    def initialize(self) -> None:
        """Bring the state up to date with the model, without a step. The commands that need that do it themselves."""
        self._current()

    def testIter(self) -> int:
        """The number of iterations that the last step took."""
        return self._iterations

    def analyze(self, *words: object) -> int:
        """Take n steps: `analyze([n])` in a static analysis, by default one, and `analyze(n, dt)` in a transient one.

        Further numbers, such as the limits on dt of VariableTransient, are ignored.

        Returns:
            0, or -3 if a step found no equilibrium. The cause is then printed, and the model is at its last
            equilibrium, which may lie within the step.
        """
        try:
            if not self._steps_again(words):
                self._analyze(words)
        except (fk.ConvergenceError, fk.MechanismError) as error:
            print(f"analyze failed at time {self._time:g}: {error}", file=sys.stderr)
            return FAILED
        return 0

    def _steps_again(self, words: tuple[object, ...]) -> bool:
        """The call in the loop of most scripts: one more step of the open run, with nothing to read afresh."""
        if len(words) != 2 or type(words[0]) is not int or type(dt := words[1]) is not float or words[0] != 1:
            return False
        stepper = self._stepper
        if stepper is None or self._recorders or self._opened_for != (self._transient, dt, self._strategy):
            return False
        if self._kind == "Static" or self._time - self._origin + dt > self._horizon:
            return False
        self._shown = None
        try:
            stepper.step()
        finally:
            self._time, self._iterations = self._origin + stepper.position, stepper.iterations
        return True

    def _analyze(self, words: tuple[object, ...]) -> None:
        with Arguments("analyze", words) as a:
            if self._kind is None:
                raise OpenSeesError("it must follow analysis('Static') or analysis('Transient')")
            n, dynamic = a.integer("the number of steps", 1), self._kind != "Static"
            dt = a.number("dt") if dynamic else 0.0
            if n < 0 or (dynamic and dt <= 0):
                raise OpenSeesError("the number of steps must not be negative, and dt must be positive")
            if a.all_numbers("a limit on dt") and self._kind == "VariableTransient":
                warn("VariableTransient takes steps of dt here, and cuts only those that fail")
            a.end()
            chunk = CHUNK if self._recorders or self._is_sampled else 1000 * CHUNK
            while n > 0:
                n -= self._advance(min(n, chunk), dt) if dynamic else self._advance_statically(min(n, CHUNK))

    def _advance(self, n: int, dt: float) -> int:
        integrator = fk.Newmark() if type(self._transient) is fk.Integrator else self._transient
        if stepper := self._reusable(key := (self._transient, dt, self._strategy), n * dt):
            return self._step(stepper, stepper.position + dt * np.arange(1.0, n + 1))
        state, steps = self._current(), dt * np.arange(-1.0, 2 * CHUNK if self._is_sampled else 1)
        if self._jumps(state):
            warn("the loads jump at the start, and as in OpenSees the first acceleration does not balance them")
        loading, damping, output = self._from_now_on(state, True, steps), self._dampings(), self._output()
        stepper = fk.Stepper.transient(
            state, loading, self._strategy, dt=dt, damping=damping, integrator=integrator, output=output, balance=False
        )
        self._open(stepper, key, True, steps)
        return 0

    def _advance_statically(self, n: int) -> int:
        control, size = self._static.control, self._static.size
        n, by_load = 1 if self._static.limits else n, isinstance(control, fk.LoadControl)
        key = control, size * self._is_sampled, self._strategy
        stepper, state = self._reusable(key, abs(n * size)), self._current()
        start = state.displacement(control.node, control.dof) if isinstance(control, fk.DisplacementControl) else None
        if stepper is None:
            strategy = replace(self._strategy, control=control)
            if by_load and self._jumps(state):
                return self._jump(state, strategy, size)
            steps = size * np.arange(2.0 * CHUNK) if by_load else np.zeros(1)
            stepper = fk.Stepper.static(state, self._from_now_on(state, False, steps), strategy, output=self._output())
            self._open(stepper, key, False, steps)
        done = self._step(stepper, (stepper.position if start is None else start) + size * np.arange(1.0, n + 1))
        self._static = self._static.after(self._iterations)
        return done

    def _jump(self, state: fk.State, strategy: fk.SolStrat, size: float) -> int:
        """One step straight to loads that do not follow on from the last. If it fails, the state is as it was."""
        trial = state.copy()
        stepper = fk.Stepper.static(trial, self._one_step(state, self._time + size), strategy)
        stepper.to([1.0])
        self._state, self._time, self._iterations, self._is_dynamic = (
            trial,
            self._time + size,
            stepper.iterations,
            False,
        )
        self._note_what_is_carried()
        self.record()
        return 1

    @property
    def _is_sampled(self) -> bool:
        return any(each.frozen is None and each.series.corners is None for each in self._patterns.values())

    def _reusable(self, key: object, reach: float) -> fk.Stepper | None:
        if key != self._opened_for or abs(self._time - self._origin) + reach > self._horizon:
            self._interrupt()
        self._shown = None
        return self._stepper

    def _open(self, stepper: fk.Stepper, key: object, dynamic: bool, steps: Array) -> None:
        self._stepper, self._opened_for, self._is_dynamic = stepper, key, dynamic
        self._origin, self._horizon = self._time, abs(steps[-1]) if self._is_sampled else np.inf

    def _step(self, stepper: fk.Stepper, targets: Array) -> int:
        post = None
        try:
            post = stepper.to(targets)
        except fk.ConvergenceError as error:
            post = error.post
            raise
        finally:
            self._time, self._iterations = self._origin + self._current().time, stepper.iterations
            if post is not None:
                # After a failure, the last row may lie part of the way through a step.
                is_short = len(post) > 1 and not np.isclose(stepper.position, targets[len(post) - 2], 1e-12, 1e-15)
                rows = len(post) - is_short
                self._record(post, self._origin + post.time[1:rows], slice(1, rows))
        return targets.size


COMMANDS = tuple(name for name in dir(OpenSees) if not name.startswith("_"))
