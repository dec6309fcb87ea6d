from fekernel._base._types import Array
from fekernel.core.owner import Owner
from fekernel.core.solve.assembly import Assembly

class Damping(Owner):
    def __init__(self, assembly: Assembly, constant: Array, committed: Array, current: Array, modes: Array) -> None: ...
    def go_by_member(self, on_mass: Array, initial: Array, virgin: Array) -> None: ...
