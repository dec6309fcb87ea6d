from numpy.typing import ArrayLike

from fekernel._base._types import Array

def simple_span(length: float, loads: ArrayLike, positions: Array) -> Array: ...
