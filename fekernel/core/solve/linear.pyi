from fekernel._base._types import Indices
from fekernel.core.owner import Owner
from fekernel.core.solve.assembly import Assembly

class LinearSolver(Owner):
    def __init__(self, assembly: Assembly, equation: Indices, n: int) -> None: ...
