"""The choice of what a run keeps."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from fekernel._base import _checks as check
from fekernel._base._checks import Checked
from fekernel._base._types import Indices, Name
from fekernel._system._layout import Layout
from fekernel.core.solve.history import Nodal, Scalar
from fekernel.core.solve.member_type import MemberType
from fekernel.elements._stations import OF_SECTIONS
from fekernel.errors import ModelError

OF_EVERY_MEMBER = "basic_forces", "basic_deformations", "nodal_forces"


def _usual_variables(layout: Layout, kind: MemberType) -> set[str]:
    """What a run keeps of the `members` of its Output."""
    wanted = {*OF_EVERY_MEMBER, *layout.elements[kind]._traits.kept_variables}
    in_space = layout.model.ndm == 3
    if in_space:
        wanted.add("load_shares")
    if kind.geometry.turns:
        wanted |= {"chord", "deformations_at_birth"}
    if kind.geometry.turns and in_space:
        wanted |= {"geometry.offsets", "geometry.rotations"}
    return wanted.intersection(layout.variables[kind])


def option_that_keeps(layout: Layout, member: Name, variable: str) -> str:
    """The option of Output with which a run keeps a variable of a member."""
    if variable in _usual_variables(layout, layout.kind(member)):
        return "members"
    return "sections" if variable in OF_SECTIONS else "fibres"


def a_list_of_names(item: str, names: object) -> tuple[Name, ...]:
    if isinstance(names, str) or not isinstance(names, Iterable):
        raise ModelError(f"{item} must be a list of names, not {names!r}")
    return tuple(check.name("node or member", name) for name in names)


@dataclass(frozen=True, kw_only=True)
class Output(Checked):
    """What a run keeps of each step. Reactions are always kept.

    The name of a divided member stands for all of its elements.

    Args:
        nodes: The names of the nodes whose motion is kept. By default it is all of them.
        members: The names of the members whose basic and end forces and deformations are kept. By default it is all of
            them.
        sections: The names of the members whose section forces and deformations are kept too.
        fibres: The names of the members whose whole history is kept, with sections and fibres.
    """

    nodes: Sequence[Name] | None = None
    members: Sequence[Name] | None = None
    sections: Sequence[Name] = ()
    fibres: Sequence[Name] = ()

    def __post_init__(self) -> None:
        self._check(
            nodes=check.optional(a_list_of_names),
            members=check.optional(a_list_of_names),
            sections=a_list_of_names,
            fibres=a_list_of_names,
        )

    def _entries(self, layout: Layout, held: frozenset[int], dynamic: bool) -> Indices:
        """The places in a history that are to be kept, in rising order."""
        keep = np.zeros(layout.assembly.n_history, bool)
        keep[: Scalar.N_SCALARS if dynamic else Scalar.INPUT_ENERGY] = True
        nodes = np.full(len(layout.nodes), self.nodes is None)
        nodes[[check.look_up("node", node, layout.nodes) for node in self.nodes or ()]] = True
        vectors = [Nodal.DISPLACEMENT]
        if dynamic:
            vectors += [Nodal.VELOCITY, Nodal.ACCELERATION, Nodal.DAMPING_FORCE]
        for vector in vectors:
            keep[layout.nodal(vector)] = layout.on_nodes(nodes[:, None])
        keep[layout.nodal(Nodal.UNBALANCE)] = layout.spread(np.isin(np.arange(layout.n_dofs), list(held)))
        keep[layout.nodal(Nodal.UNBALANCE)] |= (np.bincount(layout.groups)[layout.groups] > 1) & (
            layout.on_nodes(nodes[:, None]) > 0
        )
        for node, pin, code in layout.pins.values():  # the ties that their springs replace
            for each in node, pin:
                if nodes[layout.nodes[each]] or layout.dof_by_code(node, code) in held:
                    keep[layout.nodal(Nodal.UNBALANCE).start + layout.dof_by_code(each, code)] = True

        def keep_variables(member: Name, variables: Iterable[str]) -> None:
            for variable in variables:
                keep[layout.entries(member, variable)] = True

        members = layout.members.keys() - layout.pins if self.members is None else layout.pieces(self.members)
        usual = cache(partial(_usual_variables, layout))
        for member in (*members, *layout.pieces(self.sections)):
            keep_variables(member, usual(layout.kind(member)))
        for member in layout.pieces(self.sections):
            keep_variables(member, OF_SECTIONS)
        for member in layout.pieces(self.fibres):
            keep_variables(member, layout.variables[layout.kind(member)])
        return np.flatnonzero(keep)
