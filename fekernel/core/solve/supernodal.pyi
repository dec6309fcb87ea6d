from fekernel._checks import Indices
from fekernel.core.solve.linear import LinearSolver

class Supernodal(LinearSolver):
    def __init__(
        self,
        n: int,
        entries: Indices,
        rows: Indices,
        columns: Indices,
        first: Indices,
        first_row: Indices,
        panel_rows: Indices,
    ) -> None: ...
