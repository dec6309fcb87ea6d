from typing import TypedDict

from fekernel._base._types import Array
from fekernel.core.owner import Owner
from fekernel.core.solve.equations import Equations
from fekernel.core.solve.history import History
from fekernel.core.solve.loads import Loads
from fekernel.core.solve.scheme import Scheme

class _Extremes(TypedDict):
    force: float
    residual: float
    member: int

class Equilibrium(Owner):
    history: History
    equations: Equations
    symmetric: bool
    extremes: _Extremes
    def __init__(
        self,
        history: History,
        equations: Equations,
        loads: Loads,
        scheme: Scheme,
        initial_stiffness: Array,
        symmetric: bool,
    ) -> None: ...
    def rebalance(self) -> float: ...
    def jump(self, time: float) -> int: ...
    def linear_loads(self, factors: Array) -> tuple[Array, Array, Array]: ...
    def at_rest(self) -> Array: ...
    def factor_exact(self) -> None: ...
