from __future__ import annotations

from abc import abstractmethod
from collections.abc import Mapping
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from fekernel._base._checks import number
from fekernel._base._custom import refuse_unhashable, returned, shaped
from fekernel._base._types import Array
from fekernel.core import material as core
from fekernel.core.materials import wrappers
from fekernel.materials._material import Material


class Custom(Material):
    """The base of a material in Python. Make a frozen dataclass of its parameters, and give it `update`.

    Attributes:
        history: The virgin value of each of its own variables, a number, by name. "strain" and "stress" are kept for it
            already, and may not be among them.
        rate_dependent: Whether its stress depends on `dt`.
    """

    history: ClassVar[Mapping[str, float]] = {}
    rate_dependent: ClassVar[bool] = False

    def __post_init__(self) -> None:
        refuse_unhashable(self)

    @abstractmethod
    def update(
        self, strain: Array, past: Mapping[str, Array], dt: float
    ) -> tuple[ArrayLike, ArrayLike, Mapping[str, ArrayLike]]:
        """The stress, the tangent and the new history, for many fibres at once.

        Args:
            strain: The total trial strain of each fibre.
            past: Their "strain", "stress" and variables of `history` at the last commit, as an array for each name.
            dt: The time since that commit. In statics it is 0.

        Returns:
            The stress of each fibre, its derivative by the strain, and a mapping with the new values of every variable
            of `history`.
        """

    def formulate(self) -> core.Material:
        name = type(self).__name__
        self._require(not {"strain", "stress"} & set(self.history), "its strain and stress are kept for it already")
        virgin = {variable: number(f"{name}: history {variable!r}", value) for variable, value in self.history.items()}
        return wrappers.Custom(self._on_arrays, virgin, self.rate_dependent)

    def _on_arrays(self, strain: Array, past: Array, dt: float) -> tuple[Array, Array, Array]:
        item, rows = f"{type(self).__name__}.update", past.reshape(2 + len(self.history), -1)
        before = dict(zip(("strain", "stress", *self.history), rows, strict=True))
        stress, tangent, after = returned(item, self.update(strain.copy(), before, dt), self.history)
        stress, tangent = (
            shaped(f"{item}: the stress", stress, strain.shape),
            shaped(f"{item}: the tangent", tangent, strain.shape),
        )
        own = [shaped(f"{item}: {name}", after[name], strain.shape) for name in self.history]
        return stress, tangent, np.concatenate([strain, stress, *own])
