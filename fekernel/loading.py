"""Loads, by the names of the nodes and members that they act on."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from fekernel._base import _checks as check
from fekernel._base._dofs import DOFS, FORCES, WARP, components
from fekernel._base._tables import Printable, Sheet
from fekernel._base._types import Name
from fekernel._loads._span import AT_END, AT_START, COUPLE, CURVATURE, STRAIN
from fekernel._loads._terms import (
    DISTRIBUTED,
    Entry,
    Force,
    GroundMotion,
    Imposed,
    Load,
    Pattern,
    SpanTerm,
    Table,
    a_fraction,
    a_table,
    listed,
)
from fekernel.errors import ModelError
from fekernel.records import Record

__all__ = ["Loading"]

TimeHistory = tuple[ArrayLike, ArrayLike] | Callable[[float], float]


class Loading(Printable):
    """A set of loads. Its methods return it, so they chain; a run takes a copy.

    A load without a `history` is multiplied by the load factor in a static run, and acts in full from the first instant
    of a transient one. With a history it is multiplied by that instead: a function of the time or the load factor, or a
    table (times, values). A table is a tuple of two lists. It is straight between its points, and stays level beyond
    its ends.

    The loads that a run reaches stay on the state.

    Args:
        name: A string or an integer, by which `State.remove` takes these loads off again. Without one it cannot.
    """

    def __init__(self, name: Name | None = None) -> None:
        self._name = None if name is None else check.name("loading", name)
        self._entries: list[Entry] = []
        self._ground: list[GroundMotion] = []
        self._velocities: list[tuple[Name, int, float]] = []

    @property
    def name(self) -> Name | None:
        """The name that `State.remove` knows it by, or None."""
        return self._name

    @property
    def loads(self) -> list[Load]:
        """Each component of each load."""
        found = []
        for pattern, _, gravity in self._entries:
            found += [*listed(pattern), *(Load("self_weight", None, f"g{'xyz'[axis]}", (g, g)) for axis, g in gravity)]
        for dof, (_, values), _ in self._ground:
            found.append(Load("ground_motion", None, dof, (float(abs(values).max()),) * 2))
        return found + [Load("velocity", node, DOFS[code], (value, value)) for node, code, value in self._velocities]

    def nodal(self, node: Name, *, history: TimeHistory | None = None, **forces: float) -> Loading:
        """Add forces and moments on a node, in global axes, which they keep.

        Args:
            node: The name of the node.
            history: What multiplies the load: a table (times, values), or a function of the time or the load factor.
                See `Loading` for the default.
            **forces: The forces fx, fy and fz, the moments mx, my and mz, and `bimoment`, as far as the model has their
                dofs.
        """
        node = check.name("node", node)
        item = f"load on node {node!r}"
        given = components(item, FORCES, forces)
        return self._add(item, {Force(node, code): value for code, value in given.items() if value}, history)

    def displacement(self, node: Name, *, history: TimeHistory | None = None, **motions: float) -> Loading:
        """Move a node from where it is, and hold it there, supported or not.

        Args:
            node: The name of the node.
            history: What multiplies the load: a table (times, values), or a function of the time or the load factor.
                See `Loading` for the default.
            **motions: How far it moves in any of its dofs, in global axes, as in `uy=-0.01`. A zero holds that dof
                still.
        """
        node = check.name("node", node)
        item = f"displacement of node {node!r}"
        given = components(item, DOFS, motions)
        return self._add(item, {Imposed(node, code): value for code, value in given.items()}, history)

    def uniform(
        self,
        member: Name,
        *,
        start: float = 0.0,
        end: float = 1.0,
        axes: str = "local",
        offset: ArrayLike = (0.0, 0.0),
        torque: float = 0.0,
        history: TimeHistory | None = None,
        **forces: float,
    ) -> Loading:
        """Add a load that is spread evenly along a member, or along a part of it.

        Args:
            member: The name of the member. If it is divided, the load acts on the whole.
            start, end: The fractions of the length, from end i, between which it acts.
            axes: "local", which turn with the chord of a corotational member; or "global", which keep their direction,
                as for weight.
            offset: For a beam in space, the (y, z) in the section at which the forces act, such as on the top flange.
            torque: For a beam in space, a moment about its own x, per unit of length.
            history: What multiplies the load: a table (times, values), or a function of the time or the load factor.
                See `Loading` for the default.
            **forces: wx, wy and wz, per unit of the member's undeformed length.
        """
        given = components(f"load on member {member!r}", DISTRIBUTED, forces)
        pairs = {DISTRIBUTED[axis]: (value, value) for axis, value in given.items()}
        torque = check.number(f"load on member {member!r}: torque", torque)
        self.distributed(member, start=start, end=end, axes=axes, offset=offset, history=history, **pairs)
        return self._add_span(member, "local", float(start), float(end), {COUPLE: torque}, history) if torque else self

    def distributed(
        self,
        member: Name,
        *,
        start: float = 0.0,
        end: float = 1.0,
        axes: str = "local",
        offset: ArrayLike = (0.0, 0.0),
        history: TimeHistory | None = None,
        **forces: ArrayLike,
    ) -> Loading:
        """Add a load that varies linearly along a member, or along a part of it.

        Args:
            member: The name of the member. If it is divided, the load acts on the whole.
            start, end: The fractions of the length, from end i, between which it acts.
            axes: "local", which turn with the chord of a corotational member; or "global", which keep their direction,
                as for weight.
            offset: For a beam in space, the (y, z) in the section at which the forces act, such as on the top flange.
            history: What multiplies the load: a table (times, values), or a function of the time or the load factor.
                See `Loading` for the default.
            **forces: wx, wy and wz, per unit of the member's undeformed length. Each is a pair, its values at `start`
                and at `end`, as in `wy=(0, -10)`.
        """
        item = f"load on member {member!r}"
        start, end = a_fraction(f"{item}: start", start), a_fraction(f"{item}: end", end)
        if end - start < 1e-6:
            raise ModelError(f"{item}: end ({end:g}) must lie beyond start ({start:g})")
        columns: dict[int, float] = {}
        for key, pair in forces.items():
            axis = DISTRIBUTED.index(check.one_of(DISTRIBUTED)(f"{item}: a component", key))
            columns[AT_START + axis], columns[AT_END + axis] = check.numbers(f"{item}: {key}", pair, (2,)).tolist()
        return self._add_span(member, axes, start, end, columns, history, offset)

    def point(
        self,
        member: Name,
        at: float,
        *,
        axes: str = "local",
        offset: ArrayLike = (0.0, 0.0),
        history: TimeHistory | None = None,
        **forces: float,
    ) -> Loading:
        """Add forces and couples at a point of a member.

        Args:
            member: The name of the member. If it is divided, the load acts on the whole.
            at: The fraction of the length, from end i, at which they act.
            axes: "local", which turn with the chord of a corotational member; or "global", which keep their direction,
                as for weight.
            offset: For a beam in space, the (y, z) in the section at which the forces act, such as on the top flange.
            history: What multiplies the load: a table (times, values), or a function of the time or the load factor.
                See `Loading` for the default.
            **forces: The forces fx, fy and fz, and the couples mx, my and mz. In the plane the only couple is mz.
        """
        item = f"load on member {member!r}"
        at = a_fraction(f"{item}: at", at)
        given = components(item, FORCES[:WARP], forces)
        columns = {(AT_START if code < 3 else COUPLE) + code % 3: value for code, value in given.items()}
        return self._add_span(member, axes, at, at, columns, history, offset)

    def strain(
        self,
        member: Name,
        axial: float = 0.0,
        curvature: float = 0.0,
        *,
        curvature_y: float = 0.0,
        history: TimeHistory | None = None,
    ) -> Loading:
        """Add a strain and a curvature that a member would take if it were free, as from shrinkage or a misfit.

        Args:
            member: The name of the member. If it is divided, the load acts on the whole.
            axial: The strain of its axis. A positive one lengthens it.
            curvature: The curvature about its z. A positive one stretches the side of negative y.
            curvature_y: For a beam in space, that about its y. A positive one stretches the side of positive z.
            history: What multiplies the load: a table (times, values), or a function of the time or the load factor.
                See `Loading` for the default.
        """
        item = f"strain of member {member!r}"
        columns = {
            STRAIN: check.number(f"{item}: axial", axial),
            CURVATURE: check.number(f"{item}: curvature", curvature),
            CURVATURE + 1: check.number(f"{item}: curvature_y", curvature_y),
        }
        return self._add_span(member, "local", 0.0, 1.0, columns, history)

    def temperature(
        self,
        member: Name,
        change: float = 0.0,
        gradient: float = 0.0,
        *,
        alpha: float,
        gradient_z: float = 0.0,
        history: TimeHistory | None = None,
    ) -> Loading:
        """Add a change of a member's temperature, which acts as a free strain and curvature.

        Args:
            member: The name of the member. If it is divided, the load acts on the whole.
            change: The rise of the temperature on its axis.
            gradient: The rise per unit of length along its local y.
            alpha: The strain per degree.
            gradient_z: For a beam in space, the rise per unit of length along its local z.
            history: What multiplies the load: a table (times, values), or a function of the time or the load factor.
                See `Loading` for the default.
        """
        item = f"temperature of member {member!r}"
        alpha, change = check.number(f"{item}: alpha", alpha), check.number(f"{item}: change", change)
        gradient, gradient_z = (
            check.number(f"{item}: gradient", gradient),
            check.number(f"{item}: gradient_z", gradient_z),
        )
        return self.strain(member, alpha * change, -alpha * gradient, curvature_y=alpha * gradient_z, history=history)

    def self_weight(self, *, history: TimeHistory | None = None, **gravity: float) -> Loading:
        """Add the weight of all masses.

        That of a member is spread along it. That of a node is from its mass in the direction of the gravity.

        Args:
            history: What multiplies the load: a table (times, values), or a function of the time or the load factor.
                See `Loading` for the default.
            **gravity: The acceleration of gravity gx, gy and gz, in global axes, as in `gy=-9.81`.
        """
        given = components("self_weight", ("gx", "gy", "gz"), gravity)
        if not given:
            raise ModelError("self_weight: give the gravity, as in gy=-9.81")
        self._add("self_weight", {}, history)
        self._entries[-1] = self._entries[-1]._replace(gravity=tuple(given.items()))
        return self

    def ground_motion(self, record: Record, dof: str, *, g: float, scale: float = 1.0) -> Loading:
        """Shake all supports by a record, in a transient run.

        The results are relative to the ground, which comes to rest when the record ends.

        Args:
            record: The accelerations of the ground. Its units must be known.
            dof: The direction: "ux", "uy" or "uz".
            g: The acceleration of gravity in the units of the model, such as 9.81.
            scale: A factor on the record. A negative one reverses it.
        """
        check.instance(Record)("ground motion: record", record)
        dof = check.one_of(DOFS[:3])("ground motion: dof", dof)
        factor = check.positive("ground motion: g", g) * check.number("ground motion: scale", scale)
        values = np.append(factor * record.to("g").acceleration, 0)
        self._ground.append(GroundMotion(dof, Table(record.dt * np.arange(values.size, dtype=float), values), record))
        return self

    def ground_acceleration(self, history: tuple[ArrayLike, ArrayLike], dof: str) -> Loading:
        """Shake all supports by a table of accelerations, in a transient run. The results are relative to the ground.

        Args:
            history: A table (times, values) of the ground's acceleration, in the units of the model. It stays level
                beyond its ends, so end it with a zero if the run goes on longer.
            dof: The direction: "ux", "uy" or "uz".
        """
        dof = check.one_of(DOFS[:3])("ground acceleration: dof", dof)
        self._ground.append(GroundMotion(dof, a_table("ground acceleration: history", history), None))
        return self

    def add(self, other: Loading, factor: float = 1.0, *, history: TimeHistory | None = None) -> Loading:
        """Add the loads of another loading, times a factor, as in a combination.

        Args:
            other: The loading, which must have no ground motion and no velocity.
            factor: What its loads are multiplied by.
            history: What multiplies them all: a table (times, values), or a function of the time or the load factor.
                None of them may then have its own. By default each keeps what it has.
        """
        factor, entries = (
            check.number("Loading.add: factor", factor),
            check.instance(Loading)("Loading.add", other)._entries,
        )
        if (
            other._ground
            or other._velocities
            or (history is not None and any(each.history is not None for each in entries))
        ):
            raise ModelError("Loading.add takes no ground motion or velocity, and no second history for a load")
        shared = history if history is None or callable(history) else a_table("Loading.add: history", history)
        self._entries += [
            Entry(
                pattern if factor == 1 else {key: factor * value for key, value in pattern.items()},
                own if shared is None else shared,
                tuple((axis, factor * g) for axis, g in gravity),
            )
            for pattern, own, gravity in entries
        ]
        return self

    def velocity(self, node: Name, **velocities: float) -> Loading:
        """Add to the velocity of a node, at the start of a transient run.

        Args:
            node: The name of the node.
            **velocities: What is added in ux, uy, uz, rx, ry or rz, in global axes. Each of those dofs must be free,
                and have mass.
        """
        node = check.name("node", node)
        given = components(f"velocity of node {node!r}", DOFS, velocities)
        self._velocities += [(node, code, value) for code, value in given.items()]
        return self

    def copy(self) -> Loading:
        """An independent loading, with the same name and loads."""
        twin = Loading(self.name)
        twin._entries, twin._ground = list(self._entries), list(self._ground)
        twin._velocities = list(self._velocities)
        return twin

    __copy__ = copy

    def __repr__(self) -> str:
        name = "" if self.name is None else f" {self.name!r}"
        return f"<Loading{name}: {len(self.loads) - len(self._ground)} loads, {len(self._ground)} ground motions>"

    def _sheets(self) -> list[Sheet]:
        rows = (
            (each.kind, each.on, each.component, " to ".join(f"{value:.6g}" for value in dict.fromkeys(each.values)))
            for each in self.loads
        )
        return [(("kind", "on", "component", "value"), rows)]

    def _add_span(
        self,
        member: Name,
        axes: str,
        start: float,
        end: float,
        columns: dict[int, float],
        history: TimeHistory | None,
        offset: ArrayLike = (0.0, 0.0),
    ) -> Loading:
        member = check.name("member", member)
        item = f"load on member {member!r}"
        is_global = check.one_of(("local", "global"))(f"{item}: axes", axes) == "global"
        y, z = check.numbers(f"{item}: offset", offset, (2,)).tolist()
        terms = {
            SpanTerm(member, is_global, start, end, column, (y, z)): value for column, value in columns.items() if value
        }
        return self._add(item, dict(terms.items()), history)

    def _add(self, item: str, pattern: Pattern, history: TimeHistory | None) -> Loading:
        checked = history if history is None or callable(history) else a_table(f"{item}: history", history)
        self._entries.append(Entry(pattern, checked))
        return self
