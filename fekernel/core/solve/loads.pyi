from collections.abc import Sequence

from numpy.typing import ArrayLike

from fekernel._base._types import Array
from fekernel.core.owner import Owner

class Loads(Owner):
    def __init__(
        self,
        slopes: Sequence[float],
        tables: Sequence[tuple[Array, Array]],
        forces: Sequence[tuple[int, int, float]],
        imposed: Sequence[tuple[int, int, float]],
        spans: Sequence[ArrayLike],
        n_members: int,
    ) -> None: ...
    n_patterns: int
    on_members: bool
    def factors(self, time: float) -> Array: ...
    def on_member(self, index: int, factors: Array, axes: ArrayLike, centre: Sequence[float] = ...) -> Array: ...
