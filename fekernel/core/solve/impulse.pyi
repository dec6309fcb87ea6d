from fekernel._base._types import Array
from fekernel.core.owner import Owner

class ImpulseCheck(Owner):
    def __init__(self, times: Array, values: Array, weight: float, is_composite: bool) -> None: ...
    worst: float
    first_time: float
    first_dt: float
    first_step: int
    def follow(self, targets: Array | float) -> bool: ...
