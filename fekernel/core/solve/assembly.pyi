from collections.abc import Sequence
from enum import IntEnum

from numpy.typing import ArrayLike

from fekernel._base._types import Array, Indices
from fekernel.core.owner import Owner
from fekernel.core.solve.loads import Loads
from fekernel.core.solve.member_type import MemberType

class Tangent(IntEnum):
    SYMMETRIC = 0
    EXACT = 1
    MATERIAL = 2
    ELASTIC = 3

class Assembly(Owner):
    def __init__(self, types: Sequence[MemberType], places: ArrayLike, dofs: Indices, scales: Array) -> None: ...
    n_dofs: int
    n_threads: int
    n_members: int
    n_entries: int
    n_history: int
    n_work: int
    rows: Indices
    columns: Indices
    diagonal: Indices
    starts: list[int]
    def born(self, displacements: Array) -> Array: ...
    def matrix(self, history: Array, exact: bool = False, weights: Array | None = None) -> Array: ...
    def product(self, K: Array, x: Array) -> Array: ...
    def buckled_inside(self, history: Array) -> int: ...
    def stiffness_change(
        self, history: Array, changes: Array, loads: Loads | None = None, factor: float = 0
    ) -> tuple[Array, int]: ...
