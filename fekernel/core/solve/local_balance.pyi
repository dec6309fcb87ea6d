from fekernel.core.owner import Owner
from fekernel.core.solve.equilibrium import Equilibrium

class LocalBalance(Owner):
    def __init__(self, equilibrium: Equilibrium) -> None: ...
