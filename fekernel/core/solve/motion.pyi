from enum import IntEnum

from fekernel._base._types import Array, Indices
from fekernel.core.solve.assembly import Assembly
from fekernel.core.solve.damping import Damping
from fekernel.core.solve.equations import Equations
from fekernel.core.solve.loads import Loads
from fekernel.core.solve.scheme import Scheme

class Order(IntEnum):
    STATIC = 0
    DAMPED = 1
    INERTIAL = 2

class Motion(Scheme):
    def __init__(
        self,
        assembly: Assembly,
        equations: Equations,
        loads: Loads,
        inputs: Loads | None,
        damping: Damping,
        orders: Indices,
        mass: Array,
        dt: float,
    ) -> None: ...
    def impose(self, velocities: Loads, accelerations: Loads) -> None: ...
