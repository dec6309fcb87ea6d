"""A geometry of one's own."""

from abc import ABC, abstractmethod
from typing import ClassVar

from fekernel._base._checks import Checked
from fekernel.core import geometry as core


class Geometry(Checked, ABC):
    """The base of a frozen dataclass that `Model.add_element` takes as its `geometry`.

    A geometry relates the motion of a member's nodes to the basic deformations of its element.

    Attributes:
        theory: Which of "linear", "pdelta" and "corotational" it counts as, for diagrams, masses and links.
    """

    theory: ClassVar[str] = "linear"

    @abstractmethod
    def formulate(self, ndm: int, n_basic: int) -> core.Geometry:
        """The compiled geometry.

        Args:
            ndm: The number of dimensions of the model.
            n_basic: The number of basic deformations of the element. A bar has 1, and a spring one for each direction.
                A beam has 3 in 2D, 6 in 3D, and 8 if it warps.
        """
