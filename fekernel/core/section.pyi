from enum import IntEnum

from numpy.typing import ArrayLike

from fekernel._base._types import Array
from fekernel.core.formulation import Formulation

class Resultant(IntEnum):
    N = 0
    Mz = 1
    Vy = 2
    My = 3
    Vz = 4
    T = 5
    B = 6
    W = 7

class Section(Formulation):
    order: int
    resultants: tuple[Resultant, ...]
    def evaluate(self, e: ArrayLike, past: ArrayLike | None = None) -> tuple[Array, Array, Array]: ...
