from enum import IntEnum
from typing import TypedDict

from fekernel.core.owner import Owner
from fekernel.core.solve.control import Control, Effort
from fekernel.core.solve.equilibrium import Equilibrium
from fekernel.core.solve.recorder import Recorder

class Refresh(IntEnum):
    EACH_ITERATION = 0
    EACH_STEP = 1
    NEVER = 2

class Acceleration(IntEnum):
    PLAIN = 0
    KRYLOV = 1
    QUASI_NEWTON = 2

class Criterion(IntEnum):
    FORCE = 0
    MOTION = 1
    WORK = 2
    NO_TEST = 3
    EULER = 4

class Options(TypedDict):
    refresh: Refresh
    acceleration: Acceleration
    exact_from: int
    line_search: bool
    converge_elements: bool
    reuses: bool
    descends: bool
    effort: Effort
    criterion: Criterion
    tolerance: float
    max_iterations: int

class Newton(Owner):
    equilibrium: Equilibrium
    iterations: int
    def __init__(self, equilibrium: Equilibrium) -> None: ...
    def increment(self, control: Control, target: float, options: Options) -> int: ...
    def iterate(self, control: Control, options: Options, log: Recorder | None) -> int: ...
    def converged(self, options: Options) -> bool: ...
