"""The members of a layout by their kind, so that a check is set up once for all that are alike."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fekernel._base._types import Array, Indices
from fekernel._members._member import Member
from fekernel._system._layout import Layout, once_per_layout
from fekernel.core.pending import raise_pending
from fekernel.core.solve.member_type import MemberType


@dataclass(frozen=True, eq=False)
class Kind:
    """Members with equal elements in one geometry.

    Attributes:
        compiled: What they share in the kernel.
        sample: The first of them.
        indices: The place of each among the members of the layout.
        lengths: The length of each.
    """

    compiled: MemberType
    sample: Member
    indices: Indices
    lengths: Array

    @cached_property
    def EI(self) -> tuple[float, ...]:
        """For each plane of bending. A beam that declares none shows it in its basic stiffness; 0 is unknown."""
        element = self.sample.element
        if element._traits.EI or not element._topology.bends:
            return tuple(element._traits.EI)
        found = []
        for first in (1, 3) if element.in_space else (1,):
            k = self._stiffness[first : first + 2, first : first + 2]
            ends = 4 if k[0, 1] else 3  # 4 EI/L, or 3 EI/L if the far end is released
            found.append(max(float(k.diagonal().max()), 0.0) * self.sample.length / ends)
        return tuple(found)

    @cached_property
    def least_EI(self) -> float | None:
        return min(filter(None, self.EI), default=None)

    @cached_property
    def EA(self) -> float:
        return self.sample.element._traits.EA or float(self._stiffness[0, 0]) * self.sample.length

    @cached_property
    def GJ(self) -> float | None:
        element = self.sample.element
        if element._traits.GJ is not None or not (element._topology.bends and element.in_space):
            return element._traits.GJ
        return max(float(self._stiffness[5, 5]), 0.0) * self.sample.length

    @property
    def stability(self) -> str | None:
        """That of its element, which has no second-order terms in a linear geometry."""
        return None if self.sample.geometry == "linear" else self.sample.element._traits.stability

    def shear_flexibility(self, plane: int) -> float:
        """1/GAv of a beam-column that shears, or else zero."""
        beam = self.sample.element._described._beam_column(plane)
        return 1 / beam.GAv if beam else 0.0

    @cached_property
    def _stiffness(self) -> Array:
        try:
            return self.compiled.element.evaluate(self.sample.length, np.zeros(self.compiled.n_basic))[1]
        finally:
            raise_pending()


@once_per_layout
def kinds(layout: Layout) -> list[Kind]:
    members = list(layout.model.members.values())
    indices: dict[MemberType, list[int]] = {compiled: [] for compiled in layout.variables}
    for index, compiled in enumerate(layout.types):
        indices[compiled].append(index)
    return [
        Kind(compiled, members[own[0]], np.array(own, np.intp), np.array([members[index].length for index in own]))
        for compiled, own in sorted(indices.items(), key=lambda item: item[1][0])
    ]


@once_per_layout
def kind_of(layout: Layout) -> dict[MemberType, Kind]:
    return {kind.compiled: kind for kind in kinds(layout)}
