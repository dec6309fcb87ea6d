from fekernel.core.element import Element
from fekernel.core.formulation import Formulation
from fekernel.core.geometry import Geometry

class MemberType(Formulation):
    def __init__(self, element: Element, geometry: Geometry, n_slips: int = 0, is_linear: bool = False) -> None: ...
    element: Element
    geometry: Geometry
    n_slips: int
    n_basic: int
    n_dofs: int
    n_watched: int
