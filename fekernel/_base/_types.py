"""The type aliases that every layer shares."""

from typing import TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")
Name = str | int
Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Ends: TypeAlias = T | tuple[T, T]
