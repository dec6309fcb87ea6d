from enum import IntEnum

from fekernel._base._types import Array
from fekernel.core.owner import Owner

class Effort(IntEnum):
    FIRST_TRY = 0
    RETRY = 1
    TURN = 2

class Control(Owner):
    anchor: int
    finds_factor: bool
    corrects: bool
    def at(self, history: Array) -> float: ...

class DisplacementControl(Control):
    def __init__(self, dof: int) -> None: ...
