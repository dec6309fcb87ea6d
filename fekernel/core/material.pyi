from numpy.typing import ArrayLike

from fekernel._base._types import Array
from fekernel.core.formulation import Formulation

class Material(Formulation):
    def evaluate(
        self, strain: ArrayLike, past: ArrayLike | None = None, dt: float = 0
    ) -> tuple[Array, Array, Array]: ...
