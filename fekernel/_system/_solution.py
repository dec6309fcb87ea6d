"""The numerical half of a State, on which the analyses work."""

from __future__ import annotations

import threading
from dataclasses import replace

import numpy as np

from fekernel._base._types import Array
from fekernel._system._layout import Layout
from fekernel._system._ledger import Ledger
from fekernel._system._path import OpenPath
from fekernel._system._patterns import compile_loads, refuse_unresisted
from fekernel._system._rebase import carry_over, survivors
from fekernel._system._system import System
from fekernel.core.pending import pending, raise_pending
from fekernel.core.solve.equilibrium import Equilibrium
from fekernel.core.solve.history import History, Nodal, Scalar
from fekernel.core.solve.loads import Loads
from fekernel.core.solve.newton import Newton
from fekernel.core.solve.scheme import Scheme
from fekernel.errors import ModelError
from fekernel.model import Model


class Turn:
    """The context in which one caller has a state to itself."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self.copying = threading.Lock()  # threads that only copy a state wait for each other

    def __enter__(self) -> None:
        if not self._lock.acquire(False):
            raise ModelError("this state is in use by another run; give each run its own state.copy()")

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        self._lock.release()
        if pending.error is not None:
            raise_pending(error)


class Solution:
    """A compiled model with its history and its loads. Other modules read its attributes, and only it assigns them.

    Attributes:
        model: The user's model, which may have been edited since.
        layout: The model as it was compiled.
        history: The committed and the trial values of all variables.
        ledger: The loads that it carries.
        held: The dofs that supports and imposed displacements hold.
        path: The static path that is being driven by hand, if there is one.
        turn: The context that keeps other threads out.
        warned_of: The checks and members of which steps outside a whole run have warned, so that they do so once.
    """

    def __init__(
        self, model: Model, layout: Layout, history: History, ledger: Ledger, path: OpenPath | None = None
    ) -> None:
        self.model = model
        self.layout = layout
        self.history = history
        self.turn = Turn()
        self.warned_of: set[object] = set()
        self._system: System | None = None
        self._newton: Newton | None = None
        self.adopt(ledger)
        self.path = path

    @classmethod
    def unloaded(cls, model: Model) -> Solution:
        layout = Layout(model)
        history = layout.virgin()
        # An initial force pulls on the supports from the start.
        history[layout.nodal(Nodal.UNBALANCE)] = -history[layout.nodal(Nodal.RESISTANCE)]
        return cls(model, layout, History(history), Ledger())

    def _copied_fields(self) -> tuple[Model, Layout, History, Ledger, OpenPath | None]:
        trial = self.history.current if self.history.on_trial else None
        path = self.path and replace(self.path)
        return self.model, self.layout, History(self.history.committed, trial), self.ledger.copy(), path

    def __reduce__(self) -> tuple[type[Solution], object]:
        return Solution, self._copied_fields()

    def copy(self) -> Solution:
        with self.turn.copying, self.turn:
            return Solution(*self._copied_fields())

    @property
    def time(self) -> float:
        """The time, or the load factor."""
        return self.history.current.item(Scalar.TIME)

    @property
    def is_stale(self) -> bool:
        return self.model._revision != self.layout.given._revision

    def running(self) -> Turn:
        """The context of an analysis."""
        if self.is_stale:
            raise ModelError(
                "the model has changed since this state was made; make a new State, or call state.rebase(model)"
            )
        return self.turn

    # Changes

    def closed_ledger(self) -> Ledger:
        """A copy of the ledger in which the last run is over. Until it is adopted, nothing has changed."""
        if self.history.on_trial:
            raise ModelError("a step is still open; call state.commit() or state.revert()")
        ledger = self.ledger.copy()
        ledger.close(self.time)
        return ledger

    def adopt(self, ledger: Ledger) -> None:
        """Carry these loads from now on. It closes a path that was driven by hand."""
        self.held = ledger.held(self.layout)
        self.ledger = ledger
        self.path = None
        self._newton = None

    def restore(self, committed: Array) -> None:
        """Go to another committed history, and drop any trial."""
        self.history.revert()
        self.history.committed[:] = committed

    def restart_clock(self) -> None:
        history = self.history.committed
        force_scale = history[Scalar.FORCE_SCALE]
        history[: Scalar.N_SCALARS] = 0
        history[Scalar.FORCE_SCALE] = force_scale

    def rebase(self, model: Model) -> None:
        ledger = self.closed_ledger()
        layout = Layout(model)
        history = History(carry_over(self.layout, self.history.committed, layout))
        ledger.fit(self.layout, layout, survivors(self.layout, layout))
        self.model = model
        self.layout = layout
        self.history = history
        self._system = None
        self.adopt(ledger)

    def forget_factor(self) -> None:
        """Drop the factorised stiffness, so that it goes on exactly as a state that is loaded from a file does."""
        self._system = None
        self._newton = None

    def open_path(self, newton: Newton) -> None:
        self._newton = newton
        self.path = OpenPath()

    def resume_path(self) -> tuple[Newton, OpenPath]:
        if self.path is None:
            raise ModelError("no path is open; call initialize first")
        if self._newton is None:
            self._newton = Newton(self.equilibrium())
        return self._newton, self.path

    # Equations

    def system(self, held: frozenset[int] | None = None) -> System:
        held = self.held if held is None else held
        if self._system is None or self._system.held != held:
            self._system = System(self.layout, held)
        return self._system

    def admissible_system(self, ledger: Ledger) -> System:
        """The equations under another ledger. It refuses a load on a dof that nothing resists."""
        held = ledger.held(self.layout)
        refuse_unresisted(self.layout, held, ledger.patterns())
        return self.system(held)

    def without_rates(self) -> Array:
        """The current history, with the tangent of viscous materials set to its static value."""
        layout = self.layout
        if self.history.on_trial or not layout.rate_dependent.any():
            return self.history.current
        history = self.history.committed
        changes = np.repeat([False, *layout.rate_dependent], np.diff([0, *layout.starts, history.size]))
        at_rest = self.equilibrium().at_rest()
        raise_pending()
        return np.where(changes, at_rest, history)

    def compiled_loads(self) -> Loads:
        return compile_loads(self.layout, self.ledger.acting())

    def equilibrium(
        self, loads: Loads | None = None, scheme: Scheme | None = None, system: System | None = None
    ) -> Equilibrium:
        """By default the static equations, under the ledger's loads."""
        layout = self.layout
        loads = loads or self.compiled_loads()
        scheme = scheme or Scheme(layout.assembly)
        equations = (system or self.system()).equations
        symmetric = all(kind.symmetric for kind in layout.variables) and not loads.on_members
        return Equilibrium(self.history, equations, loads, scheme, layout.initial_stiffness, symmetric)
