from fekernel._base._types import Array
from fekernel.core.element import Element

class BiaxialHingeBeam(Element):
    def __init__(self, elastic: Element, facets: Array, gamma: float) -> None: ...
