"""The Python side of a run: it starts the compiled steps, looks in on them, and explains a failure."""

from __future__ import annotations

import time
import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from fekernel._checks import Array
from fekernel._detour import Detour
from fekernel._failure import Diagnosis
from fekernel._ledger import Ledger
from fekernel._patterns import Varying, nodal_pattern
from fekernel._progress import progress_bar
from fekernel.checkpoint import Keeper
from fekernel.controls import Control
from fekernel.core.solve import control as core
from fekernel.core.solve.history import Nodal
from fekernel.core.solve.march import March
from fekernel.core.solve.newton import Newton
from fekernel.core.solve.recorder import Recorder
from fekernel.errors import AnalysisWarning, ConvergenceError, ModelError
from fekernel.state import State

if TYPE_CHECKING:
    from fekernel.core.solve.newton import Options

GLANCE = 0.05  # seconds between returns to Python, which is when Ctrl-C is noticed
SETTLED = 1e-4  # an error below this is left for the first step to remove
MOST_DETOURS = 20  # in one step


def warn(doubts: Iterable[str]) -> None:
    for doubt in doubts:
        warnings.warn(doubt, AnalysisWarning, stacklevel=3)


def march(
    state: State,
    newton: Newton,
    control: core.Control,
    targets: Array,
    strategy: tuple[Options, int],
    recorder: Recorder,
    what: str,
    progress: bool | None = False,
    until: tuple[int, float] | None = None,
    floor: float = 0.0,
    keeper: Keeper | None = None,
) -> None:
    """Step to each target. `what` names the quantity that is stepped, if there is one."""
    fall = state._layout.fall if what == "time" else np.inf
    steps = March(newton, control, targets, *strategy, recorder, until, floor, fall)
    budget, detours = 1, []
    if keeper:
        keeper.resume(steps)
    try:
        with progress_bar(len(targets), progress) as show:
            while not steps.finished:
                began = time.perf_counter()
                steps.advance(budget)
                budget = 2 * budget if time.perf_counter() - began < GLANCE else max(budget // 2, 1)
                if keeper:
                    keeper.keep(steps)
                if steps.failed:
                    detours.append(steps.step)
                    may_detour = control.anchor >= 0 and strategy[1] >= 0 and detours.count(steps.step) <= MOST_DETOURS
                    _get_past(state, newton, control, targets, strategy, steps, what, may_detour)
                show(steps.step)
    finally:
        if steps.is_within_step:
            recorder.append(state._history.committed)
    if until and not steps.arrived:
        raise ConvergenceError(
            f"{len(targets)} steps reached {state._history.committed[until[0]]:.6g}, and not {until[1]:.6g}; "
            "take more or longer steps. The state is the last converged one."
        )


def _get_past(
    state: State,
    newton: Newton,
    control: core.Control,
    targets: Array,
    strategy: tuple[Options, int],
    steps: March,
    what: str,
    may_detour: bool,
) -> None:
    """Resume a step that has failed, or explain it."""
    diagnosis, target = Diagnosis(state, newton), float(targets[steps.step])
    when = f"in step {steps.step + 1} of {len(targets)}, "
    if what:
        when += f"beyond {what} {control.at(state._history.committed):.6g} on the way to {target:.6g}"
    else:
        when += f"at the load factor {state.load_factor:.6g}"
    if steps.has_fallen:
        raise diagnosis.raised(f"the structure has collapsed {when}: it has moved by far more than its own size.")
    detour = Detour(state, newton, control, target, strategy[0], steps.descent) if may_detour else None
    if not (detour and (detour.passes or detour.collapses)):
        raise diagnosis.error_for(when, control, what == "time", strategy[1])
    steps.resume(detour.iterations)
    if detour.collapses:
        node, dof = state._layout.label(detour.leader)
        raise diagnosis.raised(
            f"the structure collapses {when}: its path turns back, and the load factor falls through zero while node "
            f"{node!r} runs away in {dof}. To follow it further, control that dof."
        )


def plan_static(
    state: State, name: str | int | None, varying: list[Varying], control: Control
) -> tuple[Ledger, list[Varying], core.Control]:
    """Check all that can be checked, and change nothing."""
    layout, ledger = state._layout, state._closed_ledger()
    varying = ledger.admit(name, varying)
    system = state._admissible_system(Ledger(ledger.standing, ledger.leaving, varying))
    compiled = control._formulate(system)
    if compiled.finds_factor:
        if any(each.table.values.any() for each in varying):
            raise ModelError(f"{type(control).__name__} finds the load factor, so no load may have a history")
        if not any(any(each.pattern.values()) and each.slope for each in varying):
            raise ModelError(f"{type(control).__name__} needs a load to scale, but the loading has none")
    matrices = [layout.assembly.matrix(state._history.committed), layout.initial_stiffness.copy()]
    for K in matrices if compiled.anchor >= 0 else ():
        K[layout.diagonal[compiled.anchor]] += layout.dof_stiffness[compiled.anchor] or 1
    system.refuse_mechanism(*matrices)
    if compiled.anchor >= 0 and layout.slips:
        unit_load = (np.arange(layout.n_dofs) == compiled.anchor) * 1.0
        if abs(system.equations.solve(unit_load) @ unit_load) * layout.dof_stiffness[compiled.anchor] < 1e-12:
            node, dof = layout.label(compiled.anchor)
            raise ModelError(
                f"DisplacementControl: inextensible members or other constraints hold node {node!r} in {dof}"
            )
    return ledger, varying, compiled


def begin_static(state: State, ledger: Ledger, varying: list[Varying], strategy: tuple[Options, int]) -> Newton:
    """Bring the state to rest under its standing loads, and open a path with the varying ones."""
    layout, history = state._layout, state._history
    state._adopt(ledger)
    state._restart_clock()
    for vector in (Nodal.VELOCITY, Nodal.ACCELERATION, Nodal.DAMPING_FORCE):
        history.committed[layout.nodal(vector)] = 0
    if state._equilibrium().rebalance() > SETTLED or ledger.leaving:
        unbalance = history.committed[layout.nodal(Nodal.UNBALANCE)]
        ledger.ramp_off(nodal_pattern(layout, -state._system().gather(unbalance)))
        try:
            march(
                state, Newton(state._equilibrium()), core.Control(), np.linspace(0, 1, 11)[1:], strategy,
                Recorder([], 0), "the share of the last change of loads or model",
            )  # fmt: skip
        finally:  # if it stopped short, the state shows the unbalance that is left
            ledger.close(state.time)
            state._restart_clock()
            state._equilibrium().rebalance()
    ledger.varying = varying
    return Newton(state._equilibrium())
