from collections.abc import Sequence

from numpy.typing import ArrayLike

from fekernel._base._types import Array
from fekernel.core.material import Material
from fekernel.core.section import Resultant
from fekernel.core.sections.fibre import FibreSection

def layered_modulus(alpha: float, G: float, G_yielded: float) -> float: ...

class YieldingTorsion(FibreSection):
    def __init__(
        self,
        resultants: Sequence[Resultant],
        groups: Sequence[tuple[Material, ArrayLike, Array, Array]],
        GJ: float,
        shares: Array,
        E: float,
        ratio: float,
    ) -> None: ...
