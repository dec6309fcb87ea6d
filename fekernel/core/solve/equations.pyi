from fekernel._base._types import Array, Indices
from fekernel.core.owner import Owner
from fekernel.core.solve.assembly import Assembly

class Equations(Owner):
    def __init__(
        self,
        assembly: Assembly,
        equation: Indices,
        dof_stiffness: Array,
        metric: Array,
        n_constraints: int,
        panels: tuple[Indices, Indices, Indices] | None = None,
        dearness: float = 0,
        size: float = 1,
    ) -> None: ...
    n: int
    dearness: float
    def limit_stiffness(self, ceiling: float) -> None: ...
    def factor(self, K: Array) -> int: ...
    def solve(self, R: Array) -> Array: ...
