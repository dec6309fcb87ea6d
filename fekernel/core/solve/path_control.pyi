from enum import IntEnum

from fekernel._base._types import Array
from fekernel.core.solve.control import Control

class Constraint(IntEnum):
    CONSTANT_LOAD = 0
    MINIMUM_NORM = 1
    CONSTANT_WORK = 2
    ARC_LENGTH = 3

class PathControl(Control):
    def __init__(self, step: float, exponent: float, constraint: Constraint) -> None: ...

class Sphere(Control):
    def __init__(self, radius: float, alpha: float, metric: Array) -> None: ...
