from fekernel._base._types import Array
from fekernel.core.elements.elastic_beam import ElasticBeam, Stability

class TaperedBeam(ElasticBeam):
    def __init__(
        self, EA: float, EI: float, GAv: float, connections: tuple[float, float], stability: Stability, lines: Array
    ) -> None: ...
