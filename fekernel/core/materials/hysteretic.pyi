from numpy.typing import ArrayLike

from fekernel.core.material import Material

class Hysteretic(Material):
    def __init__(self, envelopes: ArrayLike, pinching: ArrayLike, damage: ArrayLike, beta: float) -> None: ...
