"""The Python side of a run: it starts the compiled steps, looks in on them, and explains a failure."""

from __future__ import annotations

import time
from typing import TYPE_CHECKING

import numpy as np

from fekernel._checks import Array
from fekernel._controls import Control
from fekernel._progress import progress_bar
from fekernel._stepping._checkpoint import Keeper
from fekernel._stepping._detour import NOTHING, Detour
from fekernel._stepping._failure import Diagnosis
from fekernel._system._ledger import Ledger
from fekernel._system._patterns import Varying, nodal_pattern
from fekernel.core.solve import control as core
from fekernel.core.solve.history import Nodal
from fekernel.core.solve.march import March
from fekernel.core.solve.newton import Newton
from fekernel.core.solve.recorder import Recorder
from fekernel.errors import ConvergenceError, ModelError
from fekernel.state import State

if TYPE_CHECKING:
    from fekernel.core.solve.newton import Options

GLANCE = 0.05  # seconds between returns to Python, which is when Ctrl-C is noticed
SETTLED = 1e-4  # an error below this is left for the first step to remove
MOST_DETOURS = 20  # in one step


class Marcher:
    """Compiled steps, which it looks in on. `what` names the quantity that is stepped, if there is one."""

    def __init__(
        self,
        state: State,
        newton: Newton,
        control: core.Control,
        strategy: tuple[Options, int],
        what: str,
        until: tuple[int, float] | None = None,
        floor: float = 0.0,
        is_dynamic: bool = False,
    ) -> None:
        self.state, self.newton, self.control, self.strategy, self.what = state, newton, control, strategy, what
        self.is_dynamic, fall = is_dynamic, state._layout.fall if is_dynamic else np.inf
        self.steps, self.until = March(newton, control, 0.0, *strategy, NOTHING, until, floor, fall), until
        # So many iterations take a few milliseconds, which most calls for a single step do not need.
        self.first_budget = max(
            1, 10**6 // (state._history.size + 100) // int(1 + newton.equilibrium.equations.dearness)
        )

    def to(
        self,
        targets: Array | float,
        recorder: Recorder = NOTHING,
        progress: bool | None = False,
        keeper: Keeper | None = None,
    ) -> None:
        steps = self.steps
        steps.aim(targets, recorder)
        try:
            if keeper:
                keeper.resume(steps)
            elif progress is not True:
                steps.advance(self.first_budget)
            if progress or steps.failed or not steps.finished:
                self._look_in(progress, keeper)
        finally:
            if steps.is_within_step:
                recorder.append(self.state._history.committed)
        if self.until and not steps.arrived:
            raise ConvergenceError(
                f"{steps.n_steps} steps reached {self.state._history.committed[self.until[0]]:.6g}, and not "
                f"{self.until[1]:.6g}; take more or longer steps. The state is the last converged one."
            )

    def _look_in(self, progress: bool | None, keeper: Keeper | None) -> None:
        steps, budget, detours = self.steps, 1 if keeper else self.first_budget, []
        with progress_bar(steps.n_steps, progress) as show:
            while steps.failed or not steps.finished:
                began = time.perf_counter()
                steps.advance(budget)
                budget = 2 * budget if time.perf_counter() - began < GLANCE else max(budget // 2, 1)
                if keeper:
                    keeper.keep(steps)
                if steps.failed:
                    detours.append(steps.step)
                    self._get_past(detours.count(steps.step) <= MOST_DETOURS)
                show(steps.step)

    def _get_past(self, may_detour: bool) -> None:
        """Resume a step that has failed, or explain it."""
        state, steps, control, (options, max_cuts) = self.state, self.steps, self.control, self.strategy
        diagnosis, when = Diagnosis(state, self.newton), f"in step {steps.step + 1} of {steps.n_steps}, "
        if self.what:
            when += f"beyond {self.what} {steps.position:.6g} on the way to {steps.goal_of_step:.6g}"
        else:
            when += f"at the load factor {state.load_factor:.6g}"
        if steps.has_fallen:
            raise diagnosis.raised(f"the structure has collapsed {when}: it has moved by far more than its own size.")
        detour = None
        if may_detour and control.anchor >= 0 and max_cuts >= 0:
            detour = Detour(state, self.newton, control, steps.goal_of_step, options, steps.descent)
        if not (detour and (detour.passes or detour.collapses)):
            raise diagnosis.error_for(when, control, self.is_dynamic, max_cuts)
        steps.resume(detour.iterations)
        if detour.collapses:
            node, dof = state._layout.label(detour.leader)
            raise diagnosis.raised(
                f"the structure collapses {when}: its path turns back, and the load factor falls through zero while "
                f"node {node!r} runs away in {dof}. To follow it further, control that dof."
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
    matrices = [layout.assembly.matrix(state._history.committed), layout.initial_stiffness]
    if compiled.anchor >= 0:
        spring = np.zeros(layout.assembly.n_entries)
        spring[layout.diagonal[compiled.anchor]] = layout.dof_stiffness[compiled.anchor] or 1
        matrices = [K + spring for K in matrices]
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
            what = "the share of the last change of loads or model"
            Marcher(state, Newton(state._equilibrium()), core.Control(), strategy, what).to(np.linspace(0, 1, 11)[1:])
        finally:  # if it stopped short, the state shows the unbalance that is left
            ledger.close(state.time)
            state._restart_clock()
            state._equilibrium().rebalance()
    ledger.varying = varying
    return Newton(state._equilibrium())
