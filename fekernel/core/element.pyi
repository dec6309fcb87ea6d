from numpy.typing import ArrayLike

from fekernel._base._types import Array
from fekernel.core.formulation import Formulation

class Element(Formulation):
    n_basic: int
    def evaluate(
        self,
        length: ArrayLike,
        v: ArrayLike,
        past: ArrayLike | None = None,
        loads: ArrayLike = (),
        guess: ArrayLike | None = None,
    ) -> tuple[Array, Array, Array, float]: ...
    def load_forces(self, length: ArrayLike, loads: ArrayLike, history: ArrayLike, k: ArrayLike) -> Array: ...
