from numpy.typing import ArrayLike

from fekernel._base._types import Array
from fekernel.core.formulation import Formulation

class Geometry(Formulation):
    n_basic: int
    n_dofs: int
    dofs: tuple[int, ...]
    turns: bool
    rolls: bool
    def evaluate(
        self, place: ArrayLike, u: ArrayLike, q: ArrayLike, past: ArrayLike | None = None
    ) -> tuple[Array, Array, Array, Array, Array]: ...
