import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fekernel._base._checks import flag, instance, optional, positive
from fekernel._base._types import Array
from fekernel._base._warnings import warn
from fekernel._loads._terms import Table
from fekernel._results._output import Output
from fekernel._stepping._checkpoint import Checkpoint, Keeper
from fekernel._stepping._controls import equal_steps
from fekernel._stepping._marcher import Marcher
from fekernel._stepping._run import Run
from fekernel._system._ledger import Ledger
from fekernel._system._patterns import vary
from fekernel._system._solution import Solution
from fekernel.analysis._damping import Damping, add_up
from fekernel.analysis._integrators import Integrator, Newmark
from fekernel.analysis._motion import Dynamics
from fekernel.analysis._motion_doubts import MotionDoubts
from fekernel.core.formulation import Status
from fekernel.core.solve.control import Control
from fekernel.core.solve.newton import Newton
from fekernel.errors import ConvergenceError, ModelError
from fekernel.loading import Loading
from fekernel.post import Post
from fekernel.solstrat import SolStrat
from fekernel.state import State, solution_of


def transient(
    state: State,
    loading: Loading | None = None,
    strategy: SolStrat | None = None,
    *,
    dt: float | None = None,
    duration: float | None = None,
    damping: Damping | Sequence[Damping] | None = None,
    integrator: Integrator | None = None,
    output: Output | None = None,
    checkpoint: Checkpoint | None = None,
    progress: bool | None = None,
) -> Post:
    """Move a state through time, from time zero of the loading, with the velocities that it has.

    Args:
        state: The state, which is moved on.
        loading: The loads to add to those that the state carries. By default there are none.
        strategy: How equilibrium is sought. It must have no control. By default it is `SolStrat()`.
        dt: The time step. By default it is the least step of the loading's records; without a record it must be given.
        duration: The time at which it ends. The last step is shortened to land on it. By default it is the length of
            the longest record or table.
        damping: The viscous damping of the structure, or a list of dampings to be added up. By default there is none.
        integrator: How it steps through time. By default it is `Newmark()`, the average acceleration.
        output: What is kept of each step. By default it is `Output()`.
        checkpoint: Where the run saves itself, and goes on from if it is started again. By default it is not saved.
        progress: Whether to show a progress bar. By default one appears after a second, in a terminal or a notebook.

    Returns:
        The results, with a row for the start and one for each step.
    """
    solution = solution_of("transient: the state", state)
    loading = optional(instance(Loading))("transient: the loading", loading) or Loading()
    strategy = optional(instance(SolStrat))("transient: the strategy", strategy) or SolStrat()
    output = optional(instance(Output))("transient: output", output) or Output()
    progress = optional(flag)("transient: progress", progress)
    checkpoint = optional(instance(Checkpoint))("transient: checkpoint", checkpoint)
    dt, times = _steps(loading, dt, duration)
    with solution.running():
        plan = plan_transient(solution, loading, strategy, damping, integrator, dt, times)
        run = Run(solution, plan.dynamics.system.held, output, dynamic=True)
        run.reserve(len(times))
        options = {"strategy": strategy, "integrator": plan.dynamics.integrator, "dt": dt, "duration": float(times[-1])}
        options["damping"] = damping
        keeper = Keeper(checkpoint, run, options, plan.dynamics.damping_sums) if checkpoint else None
        newton = begin_transient(solution, plan)
        run.append(solution.history.committed)
        with run.keeping_results():
            marcher = Marcher(solution, newton, Control(), strategy._strategy, "time", is_dynamic=True)
            guards = marcher.guard()
            marcher.to(times, run.recorder, progress, keeper)
        post = run.post
        warn(
            [
                *guards.warnings(marcher.stability.news()),
                *plan.doubts.about_results(post, dt),
                *plan.doubts.about_steps(times),
            ]
        )
        return post


class Plan(NamedTuple):
    ledger: Ledger
    dynamics: Dynamics
    kicks: Array
    doubts: MotionDoubts


def plan_transient(
    solution: Solution,
    loading: Loading,
    strategy: SolStrat,
    damping: Damping | Sequence[Damping] | None,
    integrator: Integrator | None,
    dt: float,
    times: Array | None,
) -> Plan:
    """Check all that can be checked, and change nothing."""
    integrator = optional(instance(Integrator))("transient: integrator", integrator) or Newmark()
    if strategy.control is not None:
        raise ModelError("transient: its steps are those of time, so the strategy takes no control")
    if type(integrator) is Integrator:
        raise ModelError("transient: integrator must be Newmark, HHT, GeneralisedAlpha, TRBDF2 or CentralDifference")
    ledger, history = solution.closed_ledger(), solution.linearised()
    if times is None:
        inputs = vary(solution.layout, loading, None, True)
    else:
        inputs = vary(solution.layout, loading, np.r_[0, times], True, [*(times[-2:] + dt), max(times[-1] - dt, 0)])
    ledger.varying = ledger.admit(loading.name, inputs)
    system = solution.admissible_system(ledger)
    end = math.inf if times is None else float(times[-1])
    dynamics = Dynamics(system, history, add_up(damping, system, history), integrator, dt, inputs, end)
    return Plan(ledger, dynamics, dynamics.kicks(loading), MotionDoubts(solution, loading, dynamics))


def begin_transient(solution: Solution, plan: Plan, balance: bool = True, keeps_energy: bool = True) -> Newton:
    ledger, dynamics, kicks, _ = plan
    varying, ledger.varying = ledger.varying, []
    solution.adopt(ledger)
    solution.restart_clock()
    _jump(solution)
    ledger.varying = varying
    loads = solution.compiled_loads()
    scheme = dynamics.scheme(loads, keeps_energy)
    dynamics.start(equilibrium := solution.equilibrium(loads, scheme), kicks, balance)
    scheme.open_account(solution.history.committed)
    return Newton(
        solution.equilibrium(loads, scheme, dynamics.without_masses()) if dynamics.is_explicit else equilibrium
    )


def _steps(loading: Loading, dt: float | None, duration: float | None) -> tuple[float, Array]:
    records = [motion.record for motion in loading._ground if motion.record]
    ends = [motion.record.duration if motion.record else motion.acceleration.times[-1] for motion in loading._ground]
    ends += [entry.history.times[-1] for entry in loading._entries if isinstance(entry.history, Table)]
    if dt is None and not records:
        raise ModelError("transient: give the time step dt")
    if duration is None and not ends:
        raise ModelError("transient: give the duration")
    dt = positive("transient: dt", min(record.dt for record in records) if dt is None else dt)
    duration = positive("transient: duration", max(ends) if duration is None else duration)
    return dt, equal_steps("transient", (0.0, duration), min(dt, duration))


def _jump(solution: Solution) -> None:
    """Let the members feel the loads that came or went in the first instant."""
    ledger = solution.ledger
    if ledger.leaving:
        ledger.ramp_off({})
        if solution.equilibrium().jump(1.0) != Status.OK:
            raise ConvergenceError("a member found no equilibrium under the loads at time zero; apply them gradually")
        ledger.close(1.0)
        solution.restart_clock()
