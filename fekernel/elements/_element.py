"""The protocol of elements. The library asks an element for all that it needs, and never tests its class."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import fields, is_dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from fekernel._base._checks import Checked, instance, one_of
from fekernel._base._subclass import built_in_base, overrides, prepare, stand_in
from fekernel._base._types import Array
from fekernel._loads._terms import Load
from fekernel.core import element as core
from fekernel.elements._mass import consistent_mass, lumped_mass
from fekernel.elements._topology import TOPOLOGIES, Topology
from fekernel.elements._traits import Traits, YieldPoint
from fekernel.errors import ModelError

History = Callable[[str], Array]  # as `member_history`, for one member

# What a run keeps of an element that does not say.
USUALLY_KEPT = (
    "element.end_rotations",
    "element.about_y.end_rotations",
    "element.hinge_rotations",
    "element.plastic_deformations",
    "element.end_forces",
    "element.material.strain",
    "element.material.stress",
)


class BeamColumn(NamedTuple):
    """One plane of bending of a prismatic elastic beam whose axial force changes its deflected shape."""

    EI: float
    GAv: float
    end_rotations: str  # the history variable with the rotations of its own ends, inside any hinges


class Element(Checked, ABC):
    """The base of every element.

    It holds immutable parameters. One instance serves any number of members and states, in 2D and in 3D.

    Only `formulate` is needed for an analysis. The other methods describe the element, so that it gets diagrams, plots,
    limit analysis and warnings. Where a result is unknown, their default raises a `ModelError`.

    Attributes:
        family: Its basic system, which is "bar", "beam" or "spring".
        takes_member_loads: Whether its formulation responds to the loads along a member. If not, they are refused.
    """

    family: ClassVar[str] = "beam"
    takes_member_loads: ClassVar[bool] = False

    _in_space = False  # a 3D model holds a twin of the element, for which this is true

    @abstractmethod
    def formulate(self) -> core.Element:
        """The compiled element."""

    @property
    def in_space(self) -> bool:
        """Whether it is in a 3D model."""
        return self._in_space

    @property
    def directions(self) -> tuple[str, ...]:
        """For a spring, the local dof of each basic deformation. A bar or a beam has none."""
        return ()

    def traits(self) -> Traits:
        """Its linearity, its rigidities, the variables to keep and the limits to watch. By default it claims none."""
        return Traits(kept_variables=USUALLY_KEPT)

    def plastic_deformations(self, length: float, history: History) -> Array:
        """The part of the basic deformations that the initial stiffness does not account for.

        By default it is zero for an element whose traits say `is_elastic`, and unknown for any other.

        Args:
            length: The undeformed length of the member.
            history: A function that gives a variable of the member by its name, as `member_history` does. From a `Post`
                each has an axis of steps in front, and so must the result.
        """
        if not self._traits.is_elastic:
            raise self._unknown("plastic deformations", "plastic_deformations")
        return np.zeros_like(history("basic_deformations"))

    def strains_along(self, at: Array, forces: Array, history: History) -> Array:
        """The section deformations at points along a bar or a beam, from which its diagrams get their deflections.

        They leave out initial and thermal strains, and the rotations of hinges and connections at the ends.

        Args:
            at: The points, as fractions of the length.
            forces: The first-order section forces, with a column for each point. The rows are N, Mz and Vy, and in 3D
                then My, Vz and T.
            history: A function that gives a variable of the member by its name, at one instant.

        Returns:
            An array like `forces`: the axial strain, the curvature, the shear strain and so on.
        """
        raise self._unknown("diagrams", "strains_along")

    def yield_points(self) -> Sequence[YieldPoint]:
        """Where it yields, for limit analysis, event-to-event analysis and ductility. It is elastic everywhere else.

        By default there are none for an element whose traits say `is_elastic`, and they are unknown for any other.
        """
        if not self._traits.is_elastic:
            raise ModelError(
                f"a {type(self).__name__} does not yield at points; use PlasticBeam and its relatives, or fk.static. "
                "An element of your own can have a method yield_points"
            )
        return ()

    def mass_matrix(self, length: float, consistent: bool) -> Array:
        """The mass matrix of a bar or a beam in local axes, for a mass of 1 per unit of length.

        By default a lumped mass is on the translations, and a consistent mass has the cubic shapes of an elastic beam.

        Args:
            length: The length of the member.
            consistent: Whether a consistent mass is asked for. That acts at the ends of the rigid offsets, and a lumped
                mass acts at the nodes.

        Returns:
            A matrix over ux, uy, uz, rx, ry, rz and warp at end i, and then at end j. It is 14 by 14, in 2D too.
        """
        if not consistent:
            return lumped_mass(length)
        if not self._topology.bends:
            return consistent_mass(length, None)
        return consistent_mass(length, self._traits, *self._gyration())

    def check_load(self, load: Load) -> None:
        """Raise a `ModelError` for a load along the member that the formulation cannot take. By default it takes all.

        Args:
            load: One component of the load. The element is asked only if it `takes_member_loads`.
        """
        return

    # How the library asks

    @property
    def _topology(self) -> Topology:
        try:
            return TOPOLOGIES[self.family]
        except (KeyError, TypeError):
            return TOPOLOGIES[one_of(TOPOLOGIES)(f"{type(self).__name__}: family", self.family)]

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        prepare(cls)

    @cached_property
    def _stand_in(self) -> Element | None:
        """The element whose built-in description fits this one's formulation. It is itself, but in some subclasses."""
        source: Element | None = stand_in(self)
        return source

    @property
    def _described(self) -> Element:
        return self if self._stand_in is None else self._stand_in

    @cached_property
    def _traits(self) -> Traits:
        """`traits`, corrected for a subclass that formulates something else than its parent."""
        inherited: Traits = built_in_base(type(self._described)).traits(self._described)
        if self._stand_in is None:
            variables = {f"element.{name}" for name in self.formulate().variables()}
            guards = [guard for guard in inherited.guards if guard.variable in variables]
            inherited = replace(
                inherited, is_elastic=False, is_linear=False, kept_variables=USUALLY_KEPT, guards=guards
            )
        if not overrides(self, "traits"):
            return inherited
        traits = instance(Traits)(f"what {type(self).__name__}.traits returns", self.traits())
        if self._stand_in is self:
            return traits
        return replace(  # it may have built on the traits of its parent
            traits,
            is_elastic=traits.is_elastic and inherited.is_elastic,
            is_linear=traits.is_linear and inherited.is_linear,
            kept_variables=(*traits.kept_variables, *inherited.kept_variables),
        )

    def _ask(self, method: str, *arguments: Any) -> Any:
        """Call a method of the protocol: the user's own, or that of the stand-in, or the default."""
        if overrides(self, method):
            return getattr(self, method)(*arguments)
        is_unknown = self._stand_in is None and method != "check_load"  # what its parent refuses stays refused
        kind = Element if is_unknown else built_in_base(type(self._described))
        return getattr(kind, method)(self._described, *arguments)

    def _unknown(self, results: str, method: str) -> ModelError:
        return ModelError(
            f"the {results} of a {type(self).__name__} are not known; ask for its member_history, or give the class a "
            f"method {method}"
        )

    # Placing it in a model

    def _for(self, ndm: int) -> Self:
        """Itself or its twin, whichever belongs in such a model."""
        return self if self._in_space == (ndm == 3) else self._twin

    @cached_property
    def _twin(self) -> Self:
        twin = object.__new__(type(self))
        if is_dataclass(self):
            twin.__dict__.update({field.name: getattr(self, field.name) for field in fields(self)})
        else:
            twin.__dict__.update({name: value for name, value in vars(self).items() if name not in _DERIVED})
        twin.__dict__["_in_space"] = not self._in_space
        twin._check_dimensions()
        return twin

    def _check_dimensions(self) -> None:
        """Refuse to be in 3D, or in 2D, without what that needs."""
        return

    def _check_geometry(self, item: str, geometry: str) -> None:
        """Refuse a geometry that would make it silently wrong."""
        return

    def _formulate_in(self, geometry: str) -> core.Element:
        return self.formulate()

    def _piece(self, first: bool, last: bool) -> Element:
        """As one piece of a divided member, which has its releases and connections only at the ends of the whole."""
        return self

    def _between(self, start: float, end: float) -> Element:
        """The part of it between two fractions of its length."""
        return self

    # Details that only a few of the built-in elements have

    @property
    def _centre(self) -> tuple[float, float]:
        """The y and z in its section of the line that its basic system lies on."""
        return 0.0, 0.0

    @property
    def _centroid(self) -> tuple[float, float]:
        """The y and z in its section at which its weight acts."""
        return 0.0, 0.0

    @property
    def _end_conditions(self) -> tuple[str, str] | None:
        """The condition of warping at each end, if it warps."""
        return None

    def _gyration(self) -> tuple[Array, float]:
        """In 3D, the y and z of its centre of mass from `_centre`, and the square of its polar radius of gyration."""
        return np.zeros(2), 0.0

    def _beam_column(self, plane: int) -> BeamColumn | None:
        """Plane 0 is bending about z, and 1 about y."""
        return None

    def _kinks(self, history: History) -> dict[float, float]:
        """The change of slope about z at each hinge within the span, by its position."""
        return {}

    def _own_diagram(self, length: float, loads: Array, history: History, at: Array) -> Array | None:
        """The rows of `along` in 2D, for an element whose deflections are not small."""
        return None

    def _hinge_rotations(self, length: float, history: History) -> Array:
        return np.asarray(self._ask("plastic_deformations", length, history))[..., 1:3]


_DERIVED = "_traits", "_stand_in"  # they differ between 2D and 3D


class BuiltIn(Element):
    takes_member_loads = True
