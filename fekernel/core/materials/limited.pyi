from fekernel.core.material import Material

class Limited(Material):
    def __init__(self, whole: Material, lower: float, upper: float) -> None: ...
