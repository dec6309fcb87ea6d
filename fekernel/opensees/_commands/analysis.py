"""analyze, which keeps a native Stepper open while nothing changes."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

import fekernel as fk
from fekernel._base._types import Array
from fekernel.opensees._arguments import NUMBER, Arguments, OpenSeesError, warn
from fekernel.opensees._commands.dynamics import dampings
from fekernel.opensees._commands.recorders import needed_output, record_rows, record_state
from fekernel.opensees._session import Session
from fekernel.opensees._table import COMMANDS, command

SUBJECT = "Running an analysis"
FAILED = -3
CHUNK = 1000  # steps for which results are held, and a smooth series is sampled


def _step_again(session: Session, words: Sequence[Any]) -> Any:
    """The call in the loop of most scripts: `analyze(1, dt)`, for one more step of the open run."""
    run = session.run
    stepper = run.stepper
    if len(words) != 2 or stepper is None or session.output.recorders:
        return COMMANDS["analyze"].read_and_run(session, words)
    n, dt = words
    if type(dt) is str and NUMBER.fullmatch(dt):
        dt = float(dt)
    chosen = session.analysis
    loads = session.loads
    goes_on = (
        ((type(n) is int and n == 1) or (type(n) is str and n == "1"))
        and type(dt) is float
        and chosen.kind != "Static"
        and run.opened_for == (chosen.transient, dt, chosen.strategy)
        and loads.time - run.origin + dt <= run.horizon
    )
    if not goes_on:
        return COMMANDS["analyze"].read_and_run(session, words)
    run.shown = None
    try:
        try:
            stepper.step()
        finally:
            loads.time = run.origin + stepper.position
            run.iterations = stepper.iterations
    except (fk.ConvergenceError, fk.MechanismError) as error:
        return _failed(session, error)
    return 0


@command("analyze", "[n]", "n, dt", shortcut=_step_again)
def analyze(session: Session, a: Arguments) -> int:
    """Take n steps: of a static analysis, by default one, or of `dt` in a transient analysis.

    Further numbers, such as the limits on dt of VariableTransient, are ignored.

    Returns:
        0, or -3 if a step found no equilibrium. The cause is then printed, and the model is at its last equilibrium,
        which may lie within the step.
    """
    kind = session.analysis.kind
    if kind is None:
        raise OpenSeesError("it must follow analysis('Static') or analysis('Transient')")
    is_dynamic = kind != "Static"
    n = a.integer("the number of steps", 1)
    dt = a.number("dt") if is_dynamic else 0.0
    if n < 0 or (is_dynamic and dt <= 0):
        raise OpenSeesError("the number of steps must not be negative, and dt must be positive")
    if a.all_numbers("a limit on dt") and kind == "VariableTransient":
        warn("VariableTransient takes steps of dt here, and cuts only those that fail")
    a.end()
    try:
        while n > 0:
            n -= _transient_steps(session, n, dt) if is_dynamic else _static_steps(session, n)
    except (fk.ConvergenceError, fk.MechanismError) as error:
        return _failed(session, error)
    return 0


def _failed(session: Session, error: fk.Error) -> int:
    print(f"analyze failed at time {session.loads.time:g}: {error}", file=sys.stderr)
    return FAILED


def _transient_steps(session: Session, most: int, dt: float) -> int:
    """Take some of the steps, and return their number. A call that has to open the run takes none."""
    chosen = session.analysis
    loads = session.loads
    is_sampled = loads.is_sampled
    n = min(most, CHUNK if session.output.recorders or is_sampled else 1000 * CHUNK)
    key = chosen.transient, dt, chosen.strategy
    stepper = _reusable(session, key, n * dt)
    if stepper is not None:
        return _step_to(session, stepper, stepper.position + dt * np.arange(1.0, n + 1))
    state = session.current()
    samples = dt * np.arange(-1.0, 2 * CHUNK if is_sampled else 1)
    if loads.jump(state):
        warn("the loads jump at the start, and as in OpenSees the first acceleration does not balance them")
    stepper = fk.Stepper.transient(
        state,
        loads.from_now_on(state, True, samples),
        chosen.strategy,
        dt=dt,
        damping=dampings(session),
        integrator=fk.Newmark() if type(chosen.transient) is fk.Integrator else chosen.transient,
        output=needed_output(session),
        balance=False,
    )
    stepper._continue_after(session.run.last_transient)
    session.run.last_transient = stepper
    _open(session, stepper, key, True, samples)
    return 0


def _static_steps(session: Session, most: int) -> int:
    """Take some of the steps, and return their number."""
    chosen = session.analysis
    loads = session.loads
    control = chosen.static.control
    increment = chosen.static.increment
    n = 1 if chosen.static.limits else min(most, CHUNK)
    # A run takes any increment, unless a series was sampled at the multiples of one.
    key = control, increment if loads.is_sampled else 0.0, chosen.strategy
    stepper = _reusable(session, key, abs(n * increment))
    state = session.current()
    start = state.displacement(control.node, control.dof) if isinstance(control, fk.DisplacementControl) else None
    if stepper is None:
        strategy = replace(chosen.strategy, control=control)
        samples = np.zeros(1)
        if isinstance(control, fk.LoadControl):
            if loads.jump(state):
                _jump(session, state, strategy, increment)
                return 1
            samples = increment * np.arange(2.0 * CHUNK)
        loading = loads.from_now_on(state, False, samples)
        stepper = fk.Stepper.static(state, loading, strategy, output=needed_output(session))
        _open(session, stepper, key, False, samples)
    if start is None:
        start = stepper.position
    _step_to(session, stepper, start + increment * np.arange(1.0, n + 1))
    chosen.static = chosen.static.after(session.run.iterations)
    return n


def _jump(session: Session, state: fk.State, strategy: fk.SolStrat, increment: float) -> None:
    """One step straight to loads that do not follow on from the last. If it fails, the state is as it was."""
    loads = session.loads
    trial = state.copy()
    stepper = fk.Stepper.static(trial, loads.in_one_step(state, loads.time + increment), strategy)
    stepper.to([1.0])
    session.structure.state = trial
    session.run.iterations = stepper.iterations
    session.run.is_dynamic = False
    loads.time += increment
    loads.note_what_is_carried()
    record_state(session)


def _reusable(session: Session, key: object, reach: float) -> fk.Stepper | None:
    """The open run, if it was opened with these choices and its series are sampled this far ahead."""
    run = session.run
    if key != run.opened_for or abs(session.loads.time - run.origin) + reach > run.horizon:
        session.interrupt()
    run.shown = None
    return run.stepper


def _open(session: Session, stepper: fk.Stepper, key: object, is_dynamic: bool, samples: Array) -> None:
    run = session.run
    run.stepper = stepper
    run.opened_for = key
    run.is_dynamic = is_dynamic
    run.origin = session.loads.time
    run.horizon = abs(samples[-1]) if session.loads.is_sampled else np.inf


def _step_to(session: Session, stepper: fk.Stepper, targets: Array) -> int:
    """The time and the recorders follow the steps that converge, even if a later one fails."""
    run = session.run
    post = None
    try:
        post = stepper.to(targets)
    except fk.ConvergenceError as error:
        post = error.post
        raise
    finally:
        session.loads.time = run.origin + session.current().time
        run.iterations = stepper.iterations
        if post is not None and session.output.recorders:
            end = len(post)  # row 0 is the start
            if end > 1 and not np.isclose(stepper.position, targets[end - 2], rtol=1e-12, atol=1e-15):
                end -= 1  # after a failure, the last row may lie part of the way through a step
            record_rows(session, post, run.origin + post.time[1:end], slice(1, end))
    return targets.size


@command("initialize", keywords="")
def initialize(session: Session, a: Arguments) -> None:
    """Bring the state up to date with the model, without a step. The commands that need that do it themselves."""
    a.end()
    session.current()


@command("testIter", keywords="")
def test_iter(session: Session, a: Arguments) -> int:
    """The number of iterations that the last step took."""
    a.end()
    return session.run.iterations
