import numpy as np

from fekernel._base._checks import between, flag, instance, optional
from fekernel._base._types import Array
from fekernel._base._warnings import warn
from fekernel._results._output import Output
from fekernel._stepping._checkpoint import Checkpoint, Keeper
from fekernel._stepping._controls import LoadControl
from fekernel._stepping._marcher import Marcher, begin_static, plan_static
from fekernel._stepping._run import Run
from fekernel._system._patterns import vary
from fekernel.core.solve.history import Scalar
from fekernel.errors import ConvergenceError, ModelError
from fekernel.loading import Loading
from fekernel.post import Post
from fekernel.solstrat import SolStrat
from fekernel.state import State, solution_of


def static(
    state: State,
    loading: Loading | None = None,
    strategy: SolStrat | None = None,
    *,
    stop_below: float | None = None,
    output: Output | None = None,
    checkpoint: Checkpoint | None = None,
    progress: bool | None = None,
) -> Post:
    """Move a state along its static path under a loading, on top of the loads that it already carries.

    If those are out of balance, after `remove`, `rebase` or a transient run, it first comes to rest under them.

    Args:
        state: The state, which is moved on.
        loading: The loads to add to those that the state carries. By default there are none.
        strategy: How equilibrium is sought, and what the steps prescribe. By default it is `SolStrat()`.
        stop_below: A share from 0 to 1, such as 0.8. The run ends early once the load factor has fallen below that
            share of its peak. By default it goes to the control's end.
        output: What is kept of each step. By default it is `Output()`.
        checkpoint: Where the run saves itself, and goes on from if it is started again. By default it is not saved.
        progress: Whether to show a progress bar. By default one appears after a second, in a terminal or a notebook.

    Returns:
        The results, with a row for the start and one for each step.
    """
    solution = solution_of("static: the state", state)
    loading = optional(instance(Loading))("static: the loading", loading) or Loading()
    strategy = optional(instance(SolStrat))("static: the strategy", strategy) or SolStrat()
    output = optional(instance(Output))("static: output", output) or Output()
    progress = optional(flag)("static: progress", progress)
    floor = optional(between(0, 1))("static: stop_below", stop_below) or 0.0
    checkpoint = optional(instance(Checkpoint))("static: checkpoint", checkpoint)
    control = strategy._control
    with solution.running():
        by_load = isinstance(control, LoadControl)
        factors = np.unique(np.append(control._targets(0.0), 0.0)) if by_load else None
        varying = vary(solution.layout, loading, factors, dynamic=False)
        ledger, varying, compiled = plan_static(solution, loading.name, varying, control)
        run = Run(solution, ledger.held(solution.layout), output, dynamic=False)
        start = solution.history.committed.copy()
        start[[Scalar.TIME, Scalar.ITERATIONS, Scalar.RETRIES]] = 0

        def plan_steps(history: Array) -> Array:
            targets = control._targets(compiled.at(history))
            run.reserve(len(targets))
            run.recorder.append(start)
            return targets

        plan_steps(start)  # too many are refused before anything changes
        keeper = Keeper(checkpoint, run, {"strategy": strategy, "stop_below": floor}) if checkpoint else None
        with run.keeping_results():
            try:
                newton = begin_static(solution, ledger, varying, strategy._strategy)
            except (ConvergenceError, KeyboardInterrupt):
                run.recorder.append(solution.history.committed)
                raise
            targets, until = plan_steps(solution.history.committed), control._until(solution.layout)
            if until and solution.history.committed[until[0]] == until[1]:
                raise ModelError(f"{type(control).__name__}: the path starts at its until, {until[1]:g}")
            marcher = Marcher(solution, newton, compiled, strategy._strategy, control._quantity, until, floor)
            guards = marcher.guard()
            marcher.to(targets, run.recorder, progress, keeper)
        post = run.post
        are_unstable = post.unstable_modes > 0
        marcher.stability.note_steps(1, post.load_factor[1:], are_unstable[1:], bool(are_unstable[0]))
        warn(guards.warnings(marcher.stability.news()))
        return post
