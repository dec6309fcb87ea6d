from fekernel.core.material import Material

class ElasticPlastic(Material):
    def __init__(self, E: float, tension: float, compression: float, free_strain: float) -> None: ...
