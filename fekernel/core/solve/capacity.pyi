from collections.abc import Sequence

from fekernel._base._types import Array
from fekernel.core.owner import Owner

class Capacity(Owner):
    def __init__(
        self,
        facets: Array,
        extent: tuple[float, float],
        tolerance: float,
        end_tolerance: float,
        bending: Sequence[tuple[float, float]],
        is_exact: bool,
        sections: Sequence[int],
    ) -> None: ...
