from collections.abc import Callable

from fekernel._base._types import Array
from fekernel.core.element import Element

class Custom(Element):
    def __init__(
        self,
        function: Callable[[Array, Array, float, float], tuple[Array, Array, Array]],
        n_basic: int,
        history: dict[str, Array],
        rate_dependent: bool,
    ) -> None: ...
