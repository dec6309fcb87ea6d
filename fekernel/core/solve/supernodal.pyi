from fekernel._base._types import Indices
from fekernel.core.solve.assembly import Assembly
from fekernel.core.solve.linear import LinearSolver

class Supernodal(LinearSolver):
    def __init__(
        self, assembly: Assembly, equation: Indices, n: int, first: Indices, first_row: Indices, panel_rows: Indices
    ) -> None: ...
