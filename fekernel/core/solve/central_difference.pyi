from fekernel._base._types import Array, Indices
from fekernel.core.solve.assembly import Assembly
from fekernel.core.solve.damping import Damping
from fekernel.core.solve.equations import Equations
from fekernel.core.solve.loads import Loads
from fekernel.core.solve.motion import Motion

class CentralDifference(Motion):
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
        weights: Array,
        n_masses: int,
    ) -> None: ...
