from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from fekernel._base._checks import integer, optional
from fekernel._base._dofs import DOFS, WARP
from fekernel._base._paths import FilePath
from fekernel._base._tables import Tabular
from fekernel._base._types import Array, Name
from fekernel._results import _paraview
from fekernel._results._results import fractions
from fekernel._system._layout import Layout
from fekernel.analysis._bending import translations
from fekernel.model import Model


def upright(layout: Layout, vectors: Array, unit: bool) -> Array:
    """The rows with their largest translation positive, or 1. A rotation serves where nothing translates."""
    warps = layout.on_nodes([code == WARP for code in layout.codes])
    sizes = (abs(vectors) * np.where(layout.rotations, 1e-6 ** (1 + warps) / layout.scales, 1))[:, : layout.n_nodal]
    first_of_equals = np.argmax(sizes >= (1 - 1e-6) * sizes.max(axis=1, keepdims=True), axis=1)
    largest = np.take_along_axis(vectors, first_of_equals[:, None], axis=1)
    return np.asarray(vectors / np.where(largest == 0, 1, largest if unit else np.sign(largest)))


class Shapes:
    """Deflected shapes of a model."""

    def __init__(self, layout: Layout, vectors: Array) -> None:
        self._layout, self._vectors = layout, vectors

    @property
    def model(self) -> Model:
        """A copy of the model as it was in the analysis."""
        return self._layout.given.copy()

    def shape(self, node: Name, dof: str) -> Array:
        """The displacement of a dof in each shape: in each mode, or in a `Sensitivity` for each group.

        Args:
            node: The name of the node.
            dof: The direction, one of `Model.dofs`, such as "ux".
        """
        return np.array(self._vectors[:, self._layout.dof(node, dof)])

    def __len__(self) -> int:
        return len(self._vectors)


class ModeShapes(Shapes, Tabular):
    def along(self, member: Name, points: int | ArrayLike = 21, *, mode: int | None = None) -> Array:
        """The translations of points of a member in global axes, by mode, point and axis.

        Between its nodes it is taken as prismatic and elastic, with its releases and connections. It bends in a cubic,
        or in buckling with `stability="exact"` as a beam-column. So it also shows a member whose nodes stay still.

        Args:
            member: The name of the member.
            points: How many equally spaced ones, or a list of fractions of its length.
            mode: The index of the one mode that is wanted, from 0. The result then has no axis of modes.
        """
        layout, definition = self._layout, self._layout.member(member)
        at, ends = fractions(f"member {member!r}: points", points), np.zeros((len(self), 2, 6))
        for end, node in enumerate(definition.nodes):
            for code in layout.codes[:6]:
                ends[:, end, code] = self.shape(node, DOFS[code])
        mode, N = optional(integer(0, len(self) - 1))("along: mode", mode), self._axial(member)
        shapes = [translations(definition, ends[k], at, N[k]) for k in (range(len(self)) if mode is None else [mode])]
        return np.array(shapes if mode is None else shapes[0])[..., : layout.model.ndm]

    def to_paraview(self, path: FilePath) -> None:
        """Write the translations of the nodes as the vectors mode_1, mode_2 and so on. It needs the extra `paraview`.

        Args:
            path: A file that ends in .vtu.
        """
        model = self._layout.given
        shapes = _paraview.vectors(model, self.shape, (len(self),))[0]
        _paraview.write_grid(path, model, {f"mode_{n}": shape for n, shape in enumerate(shapes, 1)}, {})

    def _axial(self, member: Name) -> Array:
        return np.zeros(len(self))
