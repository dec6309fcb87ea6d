from collections.abc import Callable

from fekernel._base._types import Array
from fekernel.core.material import Material

class Custom(Material):
    def __init__(
        self,
        function: Callable[[Array, Array, float], tuple[Array, Array, Array]],
        history: dict[str, float],
        rate_dependent: bool,
    ) -> None: ...
