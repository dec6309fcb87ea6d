"""A model as the kernel sees it: numbered dofs, compiled members, and the place of each value in a history."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import cached_property, wraps
from itertools import accumulate, chain
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from fekernel._base._checks import instance, look_up
from fekernel._base._dofs import DOFS, NODE_DOFS, dof_code
from fekernel._base._memory import refuse_beyond_memory
from fekernel._base._types import Array, Indices, Mask, Name
from fekernel._members._member import NO_OFFSETS, Member, formulate_geometry, place, spring_dofs
from fekernel._system._constraints import add_constraints, add_warping_ends
from fekernel._system._pins import replace_twist_ties
from fekernel.core import element as core
from fekernel.core.pending import raise_pending
from fekernel.core.solve.assembly import Assembly
from fekernel.core.solve.history import Nodal, Scalar
from fekernel.core.solve.member_type import MemberType
from fekernel.elements import Element
from fekernel.errors import ModelError
from fekernel.model import Model
from fekernel.sections import Fibre

N_SCALARS = int(Scalar.N_SCALARS)
T = TypeVar("T")


class Layout:
    """It does not change once it is built, so states and their results share it.

    Its model is the one that was `given`, with nodes and springs of its own for constraints. Every node has a place for
    every dof. After those come the Lagrange multipliers (`slips`), one for each deformation that is held at zero.
    """

    def __init__(self, model: Model, buckles: bool = False) -> None:
        if not model.nodes:
            raise ModelError("the model has no nodes")
        self.given, self.model, self.codes = model.copy(), model.copy(), NODE_DOFS[model.ndm]
        self._columns = {DOFS[code]: column for column, code in enumerate(self.codes)}
        self.size = math.hypot(*(max(axis) - min(axis) for axis in zip(*model.nodes.values(), strict=True))) or 1.0
        self._buckles, self._warping_ends = buckles, add_warping_ends(self.model)
        self.derived: dict[object, Any] = {}
        self.elements: dict[MemberType, Element] = {}
        """One of the equal elements that each kind of member has."""
        self._known: dict[object, MemberType] = {}
        self._compile()
        self.held_together: dict[tuple[Name, int], str] = {}
        """Supports that stand in for a part of a link, and so must not move."""
        self.idle_axes = add_constraints(self)
        self.pins = replace_twist_ties(self)
        """The springs that keep pinned members from twisting, each with the given tie that it replaces."""
        if len(self.model.members) > len(self.members):
            self._compile()

    def _compile(self) -> None:
        members = self.model.members
        self.nodes = {name: i for i, name in enumerate(self.model.nodes)}
        self.members = {name: i for i, name in enumerate(members)}
        self.types = [self._formulate(member) for member in members.values()]
        self.n_dofs = self.n_nodal = len(self.nodes) * len(self.codes)
        self.slips: dict[Name, range] = {}
        slip_codes: list[int] = []
        for (name, member), kind in zip(members.items(), self.types, strict=True):
            if kind.n_slips:
                self.slips[name] = range(self.n_dofs, self.n_dofs + kind.n_slips)
                self.n_dofs += kind.n_slips
                slip_codes += [DOFS.index(direction) for direction in member.element.directions] or [0]
        powers = np.array([*self.codes] * len(self.nodes) + slip_codes, float) // 3
        self.rotations, self.scales = powers > 0, self.size**-powers
        columns = {kind: [self.codes.index(code) for code in kind.geometry.dofs] for kind in set(self.types)}
        dofs: list[int] = []
        for (name, member), kind in zip(members.items(), self.types, strict=True):
            for node in member.nodes:
                first = self.nodes[node] * len(self.codes)
                dofs += [first + column for column in columns[kind]]
            if name in self._warping_ends:
                dofs[-1 - len(self.codes)], dofs[-1] = (self.dof(node, "warp") for node in self._warping_ends[name])
            dofs += self.slips.get(name, ())
        self.all_member_dofs = np.array(dofs, np.intp)
        self.first_dofs = list(accumulate((kind.n_dofs for kind in self.types), initial=0))
        # A state has two histories, and its set-up as many again. Each term of a member's stiffness is indexed often.
        size = 8.0 * sum(4 * kind.n_history + 8 * kind.n_dofs**2 for kind in self.types)
        refuse_beyond_memory("a state of this model", size, "use fewer fibres, integration points or members")
        self.assembly = Assembly(
            self.types,
            np.fromiter(chain.from_iterable(map(place, members.values())), float),
            self.all_member_dofs,
            self.scales,
        )
        self.starts = self.assembly.starts
        self.variables = {kind: kind.variables() for kind in columns}
        self.diagonal = self.assembly.diagonal
        virgin = self._virgin = self.born(np.zeros(self.n_dofs))
        self.initial_stiffness = self.assembly.matrix(virgin)
        if not (are_finite := np.isfinite(self.initial_stiffness)).all():
            node = self.label(int(self.assembly.rows[are_finite.argmin()]))[0]
            raise ModelError(f"the members at node {node!r} have no finite stiffness; check their sizes and units")
        self.dof_stiffness = abs(self.initial_stiffness[self.diagonal])
        """The order of size of each dof's stiffness, against which a term counts as small."""
        for name, slips in self.slips.items():
            k = virgin[self.entries(name, "basic_stiffness")]
            self.dof_stiffness[slips] = k[:: self.kind(name).n_basic + 1][: len(slips)]

    def __reduce__(self) -> tuple[type[Layout], tuple[Model], object]:
        return Layout, (self.given,), self._order

    def __setstate__(self, order: object) -> None:
        """A pickle holds bare histories, which would be misread in any other order."""
        if order != self._order:
            raise ModelError(
                "this pickle was made by a fekernel, or a material or element, that stores its history in another "
                "order; open it there, `save` it, and `load` that file here"
            )

    @property
    def _order(self) -> object:
        variables = [self.variables[kind] for kind in dict.fromkeys(self.types)]
        return [each.name for each in (*Scalar, *Nodal)], self.starts, variables

    def _formulate(self, member: Member) -> MemberType:
        element, ndm = member.element, self.model.ndm
        alike = id(element), member.kinematics or member.geometry, member.inextensible, member.offsets == NO_OFFSETS
        if element._topology.has_span and alike in self._known:  # hashing an element takes longer
            return self._known[alike]
        shape = type(member), getattr(member, "codes", ()), spring_dofs(member, ndm), member.offsets == NO_OFFSETS
        key = element, member.kinematics or member.geometry, member.inextensible, shape
        if key not in self._known:
            n_slips = member.inextensible * (len(element.directions) or 1)
            compiled = instance(core.Element)(
                f"what {type(element).__name__} formulates", element._formulate_in(member.geometry)
            )
            geometry = formulate_geometry(member, ndm, self._buckles, compiled.n_basic)
            if geometry.n_basic != compiled.n_basic:
                raise ModelError(
                    f"{type(element).__name__} has {compiled.n_basic} basic deformations, but a {element.family} in "
                    f"this model has {geometry.n_basic}"
                )
            self._known[key] = MemberType(compiled, geometry, n_slips, element._traits.is_linear)
            self.elements[self._known[key]] = element
        self._known[alike] = self._known[key]
        return self._known[key]

    def member_dofs(self, index: int) -> Indices:
        return self.all_member_dofs[self.first_dofs[index] : self.first_dofs[index + 1]]

    @cached_property
    def second_order(self) -> Layout:
        """The same histories and matrices, with the geometric stiffness of buckling in all but the springs."""
        return Layout(self.given, buckles=True)

    @cached_property
    def members_at(self) -> dict[Name, list[Name]]:
        """Those of the given model, at each node that has any."""
        at: dict[Name, list[Name]] = {}
        for name, member in self.given.members.items():
            for node in member.nodes:
                at.setdefault(node, []).append(name)
        return at

    @cached_property
    def rate_dependent(self) -> Mask:
        return np.array([kind.rate_dependent for kind in self.types], bool)

    def on_nodes(self, values: ArrayLike) -> Array:
        """A vector over all dofs, from a row for each node or one for all."""
        vector = np.zeros(self.n_dofs)
        vector[: self.n_nodal].reshape(-1, len(self.codes))[:] = values
        return vector

    def virgin(self) -> Array:
        """The undeformed history. That of the set-up is handed on once, and not kept, since it may be large."""
        history = self.__dict__.pop("_virgin", None)
        return self.born(np.zeros(self.n_dofs)) if history is None else history

    def born(self, displacements: Array) -> Array:
        """The history in which every member is new, and free of stress at these displacements."""
        try:
            history = self.assembly.born(displacements)
        except ArithmeticError as error:
            raise_pending()
            name = list(self.members)[error.args[0]]
            raise ModelError(f"member {name!r} has no finite stiffness; check its size and units") from None
        # Residual stresses cancel only to round-off, which must not look like an unbalance.
        history[Scalar.FORCE_SCALE] = 1e-3 * self._locked_in
        return history

    @cached_property
    def _locked_in(self) -> float:
        elements = {id(member.element): member.element for member in self.given.members.values()}.values()
        sections = {section._core for element in elements for section in getattr(element, "sections", ())}
        return max(
            (float(abs(each.residual_stress) @ each.area) for each in sections if isinstance(each, Fibre)), default=0.0
        )

    # Where things are

    def dof(self, node: Name, dof: str) -> int:
        first = look_up("node", node, self.nodes) * len(self.codes)
        if type(dof) is str and dof in self._columns:
            return first + self._columns[dof]
        return first + self.codes.index(dof_code(f"node {node!r}", dof, self.model.ndm))

    def dof_by_code(self, node: Name, code: int) -> int:
        return self.dof(node, DOFS[code])

    def label(self, dof: int) -> tuple[Name, str]:
        if dof >= self.n_nodal:
            return self._slip_names[dof - self.n_nodal], "constraint"
        node, column = divmod(dof, len(self.codes))
        return self._node_names[node], DOFS[self.codes[column]]

    @cached_property
    def member_names(self) -> list[Name]:
        return list(self.members)

    @cached_property
    def _node_names(self) -> list[Name]:
        return list(self.nodes)

    @cached_property
    def _slip_names(self) -> list[Name]:
        return [name for name, slips in self.slips.items() for _ in slips]

    def nodal(self, vector: Nodal) -> slice:
        start = N_SCALARS + vector * self.n_dofs
        return slice(start, start + self.n_dofs)

    def entries(self, member: Name, variable: str) -> Indices:
        index = self.index(member)
        variables = self.variables[self.types[index]]
        if not isinstance(variable, str) or variable not in variables:
            raise ModelError(f"member {member!r} has no {variable!r}; it has {', '.join(variables)}")
        return np.arange(variables[variable].start, variables[variable].stop) + self.starts[index]

    def kind(self, member: Name) -> MemberType:
        return self.types[self.index(member)]

    def index(self, member: Name) -> int:
        if isinstance(member, str | int) and member in self.model._chains:
            pieces = self.model._chains[member].members
            raise ModelError(
                f"member {member!r} is divided; ask for its elements, {pieces[0]!r} "
                f"to {pieces[-1]!r}, or for the axial_force or the elongation of the whole"
            )
        return look_up("member", member, self.members)

    def pieces(self, names: Iterable[Name]) -> set[Name]:
        """These members, with each one that is divided as its elements."""
        chains = self.model._chains
        found = {piece for name in names for piece in (chains[name].members if name in chains else [name])}
        for name in found:
            self.index(name)
        return found

    def member(self, name: Name) -> Member:
        self.index(name)
        return self.model.members[name]

    def matrix(self, values: Array) -> sparse.csr_array:
        starts = self.assembly.rows.searchsorted(np.arange(self.n_dofs + 1))
        return sparse.csr_array((values, self.assembly.columns, starts), shape=(self.n_dofs, self.n_dofs), copy=True)

    # What the dofs are

    @cached_property
    def supports(self) -> frozenset[int]:
        return frozenset(self.dof_by_code(*support) for support in self.model._supports)

    @cached_property
    def groups(self) -> Indices:
        """For each dof, a number that it shares with those that are tied to it."""
        if not self.model._ties:
            return np.arange(self.n_dofs)
        from scipy.sparse.csgraph import connected_components

        pairs = np.array([[self.dof_by_code(node, code) for node in nodes] for *nodes, code in self.model._ties])
        graph = sparse.coo_array((np.ones(len(pairs)), (pairs[:, 0], pairs[:, 1])), shape=(self.n_dofs,) * 2)
        return connected_components(graph, directed=False)[1].astype(np.intp)

    def tied_to(self, dof: int) -> Indices:
        """The dofs that move as one with this, itself included."""
        return np.flatnonzero(self.groups == self.groups[dof]) if self.model._ties else np.array([dof])

    def spread(self, mask: Mask) -> Mask:
        """The dofs that are marked, or are tied to one that is."""
        return np.asarray(np.bincount(self.groups, mask) > 0)[self.groups] if self.model._ties else mask.copy()


def once_per_layout(function: Callable[[Layout], T]) -> Callable[[Layout], T]:
    """Keep what a function derives from a layout, for as long as the layout lives."""

    @wraps(function)
    def cached(layout: Layout) -> T:
        if function not in layout.derived:
            layout.derived[function] = function(layout)
        result: T = layout.derived[function]
        return result

    return cached
