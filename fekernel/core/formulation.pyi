from enum import IntEnum

from numpy.typing import ArrayLike

from fekernel._base._types import Array
from fekernel.core.owner import Owner

class Status(IntEnum):
    OK = 0
    NOT_CONVERGED = 1
    FAILED = 2

class Formulation(Owner):
    n_history: int
    calls_python: bool
    n_work: int
    symmetric: bool
    rate_dependent: bool
    def variables(self) -> dict[str, range]: ...
    def virgin(self, n: int = 1) -> Array: ...

class Trial(Owner):
    def __init__(
        self, formulation: Formulation, n: int, past: ArrayLike | None = None, guess: ArrayLike | None = None
    ) -> None: ...
