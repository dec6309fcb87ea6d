from __future__ import annotations

from abc import abstractmethod
from collections.abc import Mapping
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from fekernel._base._checks import numbers
from fekernel._base._custom import refuse_unhashable, returned, shaped
from fekernel._base._types import Array
from fekernel._loads._terms import Load
from fekernel.core import element as core
from fekernel.core.elements import custom
from fekernel.elements._element import Element
from fekernel.errors import ModelError


class Custom(Element):
    """The base of an element in Python. Make a frozen dataclass of its parameters, and give it `update`.

    Attributes:
        family: "bar", "beam", or "spring". It sets the basic system. A spring also sets `directions`, the local dof of
            each basic deformation.
        history: The virgin value of each of its variables, a number or a vector, by name.
        rate_dependent: Whether its forces depend on `dt`.
    """

    history: ClassVar[Mapping[str, ArrayLike]] = {}
    rate_dependent: ClassVar[bool] = False

    def __post_init__(self) -> None:
        refuse_unhashable(self)

    @abstractmethod
    def update(
        self, v: Array, length: float, past: Mapping[str, Array], dt: float
    ) -> tuple[ArrayLike, ArrayLike, Mapping[str, ArrayLike]]:
        """The basic forces q, their tangent k and the new history, for one member.

        Args:
            v: The total trial basic deformations. A bar has its elongation. A beam has that and the rotations from the
                chord at ends i and j, about z; in 3D those about y follow, and then the twist of j less i. A spring
                has the motion of node j less that of node i, in each of its `directions`.
            length: The undeformed length of the member. That of a spring is 0.
            past: The variables of `history` at the last commit, as a flat array for each name.
            dt: The time since that commit. In statics it is 0.

        Returns:
            The forces q in the order of `v`, the square matrix of their derivatives by `v`, which need not be
            symmetric, and a mapping with the new value of every variable of `history`.
        """

    def formulate(self) -> core.Element:
        name = type(self).__name__
        n_basic = self._topology.n_basic(self.in_space, self.directions)
        self._require(n_basic > 0, "a spring needs its directions")
        virgin = {variable: numbers(f"{name}: history {variable!r}", value) for variable, value in self.history.items()}
        return custom.Custom(self._on_arrays, n_basic, virgin, self.rate_dependent)

    def check_load(self, load: Load) -> None:
        """Refuse what `update` would have to know of: an initial strain, or a load that bends it between held ends.

        Args:
            load: One component of the load.
        """
        compiled = self.formulate()
        holds_rotations = self._topology.bends and compiled.evaluate(1.0, np.zeros(compiled.n_basic))[1][1:].any()
        is_axial = load.axes == "local" and load.component in ("wx", "fx") and not any(load.offset)
        if load.kind == "strain" or (holds_rotations and not is_axial):
            raise ModelError(
                f"the update of a {type(self).__name__} does not see this load, so its fixed-end forces would be lost; "
                "put the load on nodes"
            )

    def _on_arrays(self, v: Array, past: Array, length: float, dt: float) -> tuple[Array, Array, Array]:
        item = f"{type(self).__name__}.update"
        ends = np.cumsum([np.size(each) for each in self.history.values()], dtype=int)
        before = dict(zip(self.history, np.split(past, ends), strict=False))
        q, k, after = returned(item, self.update(v, length, before, dt), self.history)
        own = [shaped(f"{item}: {name}", after[name], each.shape) for name, each in before.items()]
        return shaped(f"{item}: q", q, v.shape), shaped(f"{item}: k", k, (v.size, v.size)), np.concatenate([[], *own])
