"""Analysis of one section. It is a static run of a ZeroLengthSection, and so has the same recovery."""

from __future__ import annotations

from dataclasses import astuple, dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from fekernel._base._checks import flag, instance, number, numbers, optional, shape_of
from fekernel._base._dofs import DOFS, FORCES
from fekernel._base._tables import Columns, Tabular, flat
from fekernel._base._types import Array
from fekernel._results._output import Output
from fekernel._stepping._controls import LoadControl
from fekernel.analysis._static import static
from fekernel.elements import ZeroLengthSection
from fekernel.errors import ConvergenceError, ModelError
from fekernel.loading import Loading
from fekernel.model import Model
from fekernel.sections import Fibre, Section
from fekernel.solstrat import SolStrat
from fekernel.state import State


@dataclass(frozen=True, eq=False, repr=False)
class SectionResponse(Tabular):
    """The states of a section, with a row for each if several were asked for.

    Attributes:
        deformations: The axial strain, the curvature, and the shear strain if it shears.
        forces: N, Mz, and Vy if it shears.
        stiffness: The tangent of the forces to the deformations.
        fibre_strains: The strain of each fibre, in the section's order. It is empty if there are none.
        fibre_stresses: The stress of each fibre, likewise.
    """

    deformations: Array
    forces: Array
    stiffness: Array
    fibre_strains: Array
    fibre_stresses: Array

    @property
    def strain(self) -> Array:
        """The axial strain. Lengthening is positive."""
        return self.deformations[..., 0]

    @property
    def curvature(self) -> Array:
        """The curvature about z. A positive one stretches the side of negative y."""
        return self.deformations[..., 1]

    @property
    def N(self) -> Array:
        """The axial force. Tension is positive."""
        return self.forces[..., 0]

    @property
    def M(self) -> Array:
        """The moment about z. A positive one stretches the side of negative y."""
        return self.forces[..., 1]

    _COLUMNS: ClassVar[tuple[str, ...]] = "strain", "curvature", "N", "M"

    def table(self) -> Columns:
        """The axial strain, the curvatures, N and the moments, with a row for each state."""
        return flat({name: getattr(self, name) for name in self._COLUMNS})

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.M.size} states, M from {self.M.min():.6g} to {self.M.max():.6g}>"


class BiaxialResponse(SectionResponse):
    """The states of a section in space. `M` and `curvature` are about z.

    Its `forces` are N, Mz and My, then T, Vy and Vz if it has them, and it has one of `deformations` for each.
    """

    _COLUMNS = "strain", "curvature", "curvature_y", "N", "M", "My"

    @property
    def curvature_y(self) -> Array:
        """The curvature about y. A positive one stretches the side of positive z."""
        return self.deformations[..., 2]

    @property
    def My(self) -> Array:
        """The moment about y. A positive one stretches the side of positive z."""
        return self.forces[..., 2]


def section_forces(section: Section, deformations: ArrayLike, *, biaxial: bool = False) -> SectionResponse:
    """The response of a virgin section to given deformations.

    Args:
        section: The section, which starts undeformed.
        deformations: (strain, curvature), then the shear strain if it shears; or a path, with such a row for each step.
            If it is `biaxial`, the curvature about y comes third; a rate of twist and shear strains may follow that.
        biaxial: Whether it is in space, and bends about y too. The result is then a `BiaxialResponse`.
    """
    element = _element("section_forces", section, biaxial)
    return _follow(element, _path("section_forces: deformations", element, deformations), element.directions)


def section_deformations(section: Section, forces: ArrayLike, *, biaxial: bool = False) -> SectionResponse:
    """The response of a virgin section to given forces. Those beyond its strength are a `ConvergenceError`.

    Args:
        section: The section, which starts undeformed.
        forces: (N, M), then the shear if it shears; or a path, with such a row for each step. If it is `biaxial`, they
            are (N, Mz, My); a torque and shears may follow.
        biaxial: Whether it is in space, and bends about y too. The result is then a `BiaxialResponse`.
    """
    element = _element("section_deformations", section, biaxial)
    return _follow(element, _path("section_deformations: forces", element, forces), ())


def moment_curvature(
    section: Section, curvatures: ArrayLike, N: float = 0.0, *, Mz: float | None = None, My: float | None = None
) -> SectionResponse:
    """The response of a virgin section that is loaded with an axial force, and then bent.

    With `Mz` or `My`, of which only one may be given, the result is a `BiaxialResponse`.

    Args:
        section: The section, which starts undeformed.
        curvatures: One curvature, or a list of them to pass through in turn, which may cycle. They are about z, unless
            `Mz` is given.
        N: The axial force, which is held. Tension is positive.
        Mz: A moment about z that comes with N and is held. The curvatures are then about y.
        My: A moment about y that comes with N and is held.
    """
    Mz, My = optional(number)("moment_curvature: Mz", Mz), optional(number)("moment_curvature: My", My)
    if None not in (Mz, My):
        raise ModelError("moment_curvature: hold Mz or My, and bend about the other axis")
    element = _element("moment_curvature", section, (Mz, My) != (None, None))
    steps, bent = numbers("moment_curvature: curvatures", curvatures), 1 if Mz is None else 2
    path = np.zeros((steps.size + 1, len(element.directions)))
    path[:, 0], path[1:, bent] = number("moment_curvature: N", N), steps
    if element._in_space:
        path[:, 3 - bent] = Mz or My or 0
    response, rows = _follow(element, path, (element.directions[bent],)), slice(1, None) if np.ndim(curvatures) else 1
    return type(response)(*(values[rows] for values in astuple(response)))


def _element(analysis: str, section: Section, biaxial: bool) -> ZeroLengthSection:
    element = ZeroLengthSection(instance(Section)(f"{analysis}: the section", section))
    return element._for(3 if flag(f"{analysis}: biaxial", biaxial) else 2)


def _path(item: str, element: ZeroLengthSection, values: Any) -> Array:
    is_path = isinstance(values, list | tuple | np.ndarray) and len(shape_of(values)) > 1
    n = len(element.directions)
    given = 3 if element._in_space and shape_of(values)[-1:] == (3,) else n
    path = numbers(item, values, (*([max(len(values), 1)] if is_path else []), given))
    return np.pad(path, [(0, 0)] * is_path + [(0, n - given)])


def _follow(element: ZeroLengthSection, path: Array, imposed: tuple[str, ...]) -> SectionResponse:
    model, loading, steps = Model(3 if element._in_space else 2), Loading(), np.atleast_2d(path)
    for node in ("ground", "section"):
        model.add_node(node, *[0] * model.ndm)
    model.fix("ground")
    model.add_element("section", element, "ground", "section")
    for dof, values in zip(element.directions, steps.T, strict=True):
        history = np.arange(len(steps) + 1), np.append(0, values)
        if dof in imposed:
            loading.displacement("section", history=history, **{dof: 1})
        else:
            loading.nodal("section", history=history, **{FORCES[DOFS.index(dof)]: 1})
    strategy = SolStrat(LoadControl(1, len(steps)), tolerance=1e-12)
    try:
        post = static(State(model), loading, strategy, output=Output(fibres=["section"]), progress=False)
    except ConvergenceError as error:
        reached = error.post.load_factor[-1] if error.post else 0
        failure = ConvergenceError(
            f"{element.section!r} cannot reach {steps[int(reached)].tolist()}: it is beyond its strength"
        )
        failure.post = error.post
        raise failure from None
    order, none = len(element.directions), np.empty((len(post), 0))
    fibres = isinstance(element.section._core, Fibre)
    response = (
        post.basic_deformations("section"),
        post.basic_forces("section"),
        post.member_history("section", "basic_stiffness").reshape(-1, order, order),
        post.fibre_strains("section", 0) if fibres else none,
        post.fibre_stresses("section", 0) if fibres else none,
    )
    kind = BiaxialResponse if element._in_space else SectionResponse
    return kind(*(values[1:] if path.ndim > 1 else values[1] for values in response))
