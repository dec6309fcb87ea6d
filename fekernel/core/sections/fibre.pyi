from collections.abc import Sequence

from numpy.typing import ArrayLike

from fekernel._base._types import Array
from fekernel.core.material import Material
from fekernel.core.section import Resultant, Section

class FibreSection(Section):
    def __init__(
        self, resultants: Sequence[Resultant], groups: Sequence[tuple[Material, ArrayLike, Array, Array]], GJ: float = 0
    ) -> None: ...
