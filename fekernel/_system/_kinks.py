"""Bars and springs that act one way, such as cables and gaps. At such a kink, the tangent holds for one side only."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from fekernel._base._types import Array, Name
from fekernel._system._layout import Layout, once_per_layout
from fekernel.core.solve.history import Nodal

ROUND_OFF = 1e-13  # of the displacements from which a deformation is found
TRACE = 0.01  # of the force or the stiffness on its other side, below which a member is slack


@once_per_layout
def _candidates(layout: Layout) -> list[Name]:
    kinds = {kind for kind, element in layout.elements.items() if not kind.n_slips and element._may_be_one_way}
    return [name for name, kind in zip(layout.members, layout.types, strict=True) if kind in kinds] if kinds else []


class OneWayMember:
    def __init__(self, layout: Layout, history: Array, name: Name) -> None:
        kind, start = layout.kind(name), layout.starts[layout.members[name]]
        self.name = name
        self.element = kind.element
        self.length = layout.model.members[name].length
        self.dofs = layout.member_dofs(layout.members[name])
        self.v = history[layout.entries(name, "basic_deformations")]
        self.a = history[layout.entries(name, "compatibility")].reshape(kind.n_basic, -1)
        self.diagonal = layout.entries(name, "basic_stiffness")[:: kind.n_basic + 1]
        self.k = history[self.diagonal]
        end = start + kind.n_history  # the element's own history comes last
        self.past = history[end - kind.element.n_history : end]

    def respond(self, v: Array, past: Array | None = None) -> tuple[Array, Array, Array]:
        q, k, pres, _ = self.element.evaluate(self.length, v, self.past if past is None else past)
        return q, k.diagonal(), pres

    @property
    def is_slack(self) -> bool:
        initial = self.element.evaluate(self.length, np.zeros_like(self.v))[1].diagonal()
        return bool((self.k <= TRACE * initial).all())

    def secant(self, change: Array) -> Array:
        """The stiffness over a change of its deformations. Where it yields on the way, it is the present tangent."""
        moves = abs(change) > ROUND_OFF * abs(self.v)
        divisor = np.where(moves, change, 1)
        q = self.respond(self.v)[0]
        far, k_far, pres = self.respond(self.v + change)
        back = self.respond(self.v, pres)[0]
        is_elastic = abs(back - q) <= 1e-6 * abs(far - q)
        goes_slack = (abs(far) <= TRACE * abs(self.k * change)) & (abs(k_far) <= TRACE * self.k)
        was_slack = (abs(q) <= TRACE * abs(far)) & (abs(self.k) <= TRACE * abs((far - q) / divisor))
        return np.where((is_elastic | goes_slack | was_slack) & moves, (far - q) / divisor, self.k)


def one_way_members(layout: Layout, history: Array) -> Iterator[OneWayMember]:
    return (OneWayMember(layout, history, name) for name in _candidates(layout))


def without_chance(layout: Layout, history: Array) -> Array:
    """The history, but where a deformation is mere round-off, with the tangent at exactly zero."""
    largest = abs(history[layout.nodal(Nodal.DISPLACEMENT)] / layout.scales).max() if _candidates(layout) else 0
    if not largest:
        return history
    history = history.copy()
    for member in one_way_members(layout, history):
        is_chance = abs(member.v) <= ROUND_OFF * largest * (abs(member.a) @ layout.scales[member.dofs])
        if member.v[is_chance].any():
            history[member.diagonal[is_chance]] = member.respond(np.where(is_chance, 0, member.v))[1][is_chance]
    return history
