from collections.abc import Sequence
from enum import IntEnum

from fekernel._base._types import Array, Indices
from fekernel.core.owner import Owner
from fekernel.core.solve.assembly import Assembly
from fekernel.core.solve.capacity import Capacity
from fekernel.core.solve.equations import Equations
from fekernel.core.solve.loads import Loads

class Check(IntEnum):
    SPAN = 0
    EULER = 1
    BUCKLED = 2
    LIMITS = 3

class Watch(Owner):
    def __init__(
        self,
        assembly: Assembly,
        loads: Loads,
        counts_modes: bool,
        limits: Sequence[tuple[float, Indices, Indices]],
        struts: tuple[Indices, Array],
        spans: tuple[Sequence[int], Sequence[Capacity]],
    ) -> None: ...
    has_news: bool
    has_query: bool
    last_step: int
    def see(self, history: Array, step: int) -> None: ...
    def finding(self, check: int) -> tuple[float, float, int, int, int, float] | None: ...
    def answer(self, queries: Array) -> None: ...

def has_unstable_factor(equations: Equations) -> bool: ...
def loaded_members(loads: Loads) -> Indices: ...
