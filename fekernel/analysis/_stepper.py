"""A run that stays open, for a caller who decides on each step."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from fekernel._base._checks import flag, instance, integer, number, numbers, optional, positive
from fekernel._base._types import Array
from fekernel._base._warnings import warn
from fekernel._results._output import Output
from fekernel._stepping._controls import MAX_STEPS, Control, DisplacementControl, LoadControl
from fekernel._stepping._marcher import Marcher, begin_static, plan_static
from fekernel._stepping._run import Run, recorder_for
from fekernel._system._patterns import vary
from fekernel._system._solution import Solution
from fekernel.analysis._damping import Damping
from fekernel.analysis._integrators import Integrator
from fekernel.analysis._motion_doubts import MotionDoubts
from fekernel.analysis._transient import begin_transient, plan_transient
from fekernel.core.solve import control as core
from fekernel.core.solve.history import Scalar
from fekernel.core.solve.newton import Newton
from fekernel.errors import ConvergenceError, ModelError
from fekernel.loading import Loading
from fekernel.post import Post
from fekernel.solstrat import SolStrat
from fekernel.state import State, solution_of

WATCHED = np.array([Scalar.TIME, Scalar.UNSTABLE_MODES], np.intp)


class Stepper:
    """The steps of `static` or `transient`, with their recovery, a few at a time and with no new set-up.

    Make one with `Stepper.static` or `Stepper.transient`. It lasts until the state is used for another run. Histories
    must be tables. The steps return a `Post` only if it has an `output`.

    A transient Stepper gives the warnings of `transient`. Those about a collapse and about damping that feeds in energy
    need an `output`, and come after calls of more than one step.
    """

    def __init__(
        self,
        solution: Solution,
        newton: Newton,
        control: core.Control,
        strategy: SolStrat,
        run: Run | None,
        dt: float | None,
    ) -> None:
        self._solution = solution
        self._run = run
        self._ledger = solution.ledger
        self._given: Control | None = None if dt else strategy._control
        what = self._given._quantity if self._given else "time"
        self._marcher = Marcher(solution, newton, control, strategy._strategy, what, is_dynamic=dt is not None)
        self._stability = self._marcher.stability
        self._only_forward = not (self._given and self._given._quantity)
        self._guards = self._marcher.guard(is_whole_run=False)
        self._size = dt or 1.0
        if isinstance(self._given, LoadControl | DisplacementControl):
            is_back = self._given.step < 0 or self._given._stops[0] < self.position
            self._size = abs(self._given.step) * (-1 if is_back else 1)
        self._motion_doubts: MotionDoubts | None = None  # of a transient run

    @classmethod
    def static(
        cls,
        state: State,
        loading: Loading | None = None,
        strategy: SolStrat | None = None,
        *,
        output: Output | None = None,
    ) -> Stepper:
        """A Stepper along a static path, with the load factor at zero.

        Args:
            state: The state, which is moved on.
            loading: The loads to add to those that the state carries. By default there are none. Histories must be
                tables.
            strategy: How equilibrium is sought, and what the steps prescribe. By default it is `SolStrat()`. Of its
                control it takes the kind and the step, but not the end. `step` goes backward if the step is negative,
                or if the control would.
            output: What is kept of each step. By default nothing is, and the steps return None.
        """
        solution, loading, strategy = _checked(state, loading, strategy, output)
        with solution.running():
            varying = vary(solution.layout, loading, None, dynamic=False)
            ledger, varying, control = plan_static(solution, loading.name, varying, strategy._control)
            run = Run(solution, ledger.held(solution.layout), output, dynamic=False) if output else None
            return cls(
                solution, begin_static(solution, ledger, varying, strategy._strategy), control, strategy, run, None
            )

    @classmethod
    def transient(
        cls,
        state: State,
        loading: Loading | None = None,
        strategy: SolStrat | None = None,
        *,
        dt: float,
        damping: Damping | Sequence[Damping] | None = None,
        integrator: Integrator | None = None,
        output: Output | None = None,
        balance: bool = True,
    ) -> Stepper:
        """A Stepper through time, from time zero of the loading, with the velocities that the state has.

        Args:
            state: The state, which is moved on.
            loading: The loads to add to those that the state carries. By default there are none. Histories must be
                tables.
            strategy: How equilibrium is sought. It must have no control. By default it is `SolStrat()`.
            dt: The time step that `step` takes.
            damping: The viscous damping of the structure, or a list of dampings to be added up. By default there is
                none.
            integrator: How it steps through time. By default it is `Newmark()`, the average acceleration.
            output: What is kept of each step. By default nothing is, and the steps return None.
            balance: Whether it starts with the accelerations that balance the loads at time zero, as `transient` does.
                If not, it starts with those that the state has, whatever the loads.
        """
        solution, loading, strategy = _checked(state, loading, strategy, output)
        dt, balance = positive("Stepper: dt", dt), flag("Stepper: balance", balance)
        with solution.running():
            plan = plan_transient(solution, loading, strategy, damping, integrator, dt, None)
            run = Run(solution, plan.dynamics.system.held, output, dynamic=True) if output else None
            newton = begin_transient(solution, plan, balance, keeps_energy=run is not None)
            stepper = cls(solution, newton, core.Control(), strategy, run, dt)
        stepper._motion_doubts = plan.doubts
        return stepper

    @property
    def position(self) -> float:
        """The time, the load factor or the controlled displacement; on a path that is followed, the count of steps."""
        return self._marcher.steps.position

    @property
    def iterations(self) -> int:
        """How many solutions the last step took."""
        return self._marcher.steps.last_iterations

    def step(self, n: int = 1) -> Post | None:
        """Take steps of its own size: `dt`, or the step of the control.

        Args:
            n: The number of steps.

        Returns:
            The results, with a row for the start of this call and one for each step; or None without an `output`.
        """
        if type(n) is int and n == 1:
            return self._go(self._marcher.steps.position + self._size)
        return self._go(self.position + self._size * np.arange(1.0, integer(1, MAX_STEPS)("step: n", n) + 1))

    def to(self, positions: ArrayLike) -> Post | None:
        """Take a step to a position, or to each of several.

        Args:
            positions: One value of `position`, or a list of them. In time, and on a path that is followed, they must
                increase.

        Returns:
            The results, with a row for the start of this call and one for each step; or None without an `output`.
        """
        item, position = "Stepper.to: positions", self.position
        targets = number(item, positions) if isinstance(positions, float) else numbers(item, positions)
        if self._only_forward and not (
            targets > position
            if isinstance(targets, float)
            else targets[0] > position and (targets[1:] > targets[:-1]).all()
        ):
            raise ModelError("Stepper.to: in time, and along a path, the positions must increase")
        return self._go(targets)

    def __repr__(self) -> str:
        return f"<Stepper at {self.position:g}>"

    def _continue_after(self, earlier: Stepper | None) -> None:
        """Leave out the warnings about the motion that an earlier part of the same run has given."""
        if earlier and earlier._motion_doubts and self._motion_doubts:
            self._motion_doubts.said = earlier._motion_doubts.said

    def _go(self, targets: Array | float) -> Post | None:
        try:
            with self._solution.running():
                post = self._march(targets)
        except (ConvergenceError, KeyboardInterrupt):
            if self._motion_doubts:  # it must know the steps that were taken, since the caller may go on
                warn(self._motion_doubts.about_steps(np.minimum(np.ravel(targets), self.position)), stacklevel=4)
            raise
        if self._guards.may_warn or self._stability.has_news:
            warn(self._guards.warnings(self._stability.news()), stacklevel=4)
        if motion := self._motion_doubts:
            if motion.may_object(targets) and (doubts := motion.about_steps(targets)):
                warn(doubts, stacklevel=4)
            if post and len(post) > 2:  # they would cost a single step too much
                warn(motion.about_results(post, float(f"{np.diff(post.time).max():.6g}")), stacklevel=4)
        return post

    def _march(self, targets: Array | float) -> Post | None:
        solution, run = self._solution, self._run
        if solution.ledger is not self._ledger:
            raise ModelError("the state has been used for something else since; make a new Stepper")
        if run is None:
            if self._given:
                self._march_watching(targets)
            elif self._motion_doubts and self._motion_doubts.rotations:
                self._march_sampling(targets, self._motion_doubts)
            else:
                self._marcher.to(targets)
            return None
        first_step = self._marcher.steps.step_of_run
        run.reserve(np.size(targets))
        run.append(solution.history.committed)
        with run.keeping_results():
            self._marcher.to(targets, run.recorder)
        run.loads_before, post = None, run.post
        if self._given:
            self._stability.note_steps(first_step, post.load_factor[1:], post.unstable_modes[1:] > 0)
        return post

    def _march_sampling(self, targets: Array | float, motion: MotionDoubts) -> None:
        """Steps in time that keep no results, with a pause wherever the check on damping wants to see the state."""
        if isinstance(targets, float) and motion.rotations and targets < motion.rotations.due:
            self._marcher.to(targets)
            return
        left = np.atleast_1d(targets)
        while left.size and (rotations := motion.rotations):
            now, left = np.split(left, [left.searchsorted(rotations.due) + 1])
            self._marcher.to(now)
            if now[-1] >= rotations.due:
                rotations.sample_state(self._solution.history.committed)
                warn(motion.about_rotations(), stacklevel=6)
        if left.size:
            self._marcher.to(left)

    def _march_watching(self, targets: Array | float) -> None:
        """Static steps, of which only the stability is kept."""
        first_step = self._marcher.steps.step_of_run
        if isinstance(targets, float):
            self._marcher.to(targets)
            committed = self._solution.history.committed
            if not (committed[Scalar.UNSTABLE_MODES] or self._stability.is_unstable):  # as most steps of a script are
                return
            rows = committed[None, WATCHED]
        else:
            recorder = recorder_for(WATCHED, targets.size + 1)
            self._marcher.to(targets, recorder)
            rows = recorder.written
        self._stability.note_steps(first_step, rows[:, 0], rows[:, 1] > 0)


def _checked(
    state: State, loading: Loading | None, strategy: SolStrat | None, output: Output | None
) -> tuple[Solution, Loading, SolStrat]:
    solution = solution_of("Stepper: the state", state)
    optional(instance(Output))("Stepper: output", output)
    loading = optional(instance(Loading))("Stepper: the loading", loading) or Loading()
    return solution, loading, optional(instance(SolStrat))("Stepper: the strategy", strategy) or SolStrat()
