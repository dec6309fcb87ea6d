from fekernel._base._types import Array
from fekernel.core.owner import Owner
from fekernel.core.solve.assembly import Assembly

class Scheme(Owner):
    def __init__(self, assembly: Assembly) -> None: ...
    def open_account(self, history: Array) -> None: ...
