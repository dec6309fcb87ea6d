"""The questions that a State answers for one instant, and a Post for every step."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, partial
from itertools import groupby
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from fekernel._base._checks import about, integer, numbers
from fekernel._base._checks import name as check_name
from fekernel._base._dofs import DOFS
from fekernel._base._tables import Columns, Tabular
from fekernel._base._types import Array, Indices, Name
from fekernel._loads._terms import a_fraction
from fekernel._members._axes import in_space
from fekernel._members._member import Member, arms
from fekernel._results._along import along, has_only_forces
from fekernel._results._diagram import Diagram, SpaceDiagram
from fekernel._results._output import option_that_keeps
from fekernel._system._active import active_dofs
from fekernel._system._constraints import ground_under, link_between
from fekernel._system._layout import Layout
from fekernel._system._patterns import Varying, compile_loads
from fekernel.core.solve.history import Nodal, Scalar
from fekernel.elements import Element
from fekernel.elements._element import History
from fekernel.errors import ModelError
from fekernel.sections import Fibre, Section

NODAL_NAMES = [vector.name.lower().replace("_", " ") for vector in Nodal]
Option = str | Callable[[], str]  # of Output; a function, if it takes time to find
Value = TypeVar("Value", float, Array)


def fractions(item: str, points: int | ArrayLike) -> Array:
    if not isinstance(points, list | tuple | np.ndarray):
        n = integer(2, 100_000)(f"{item}, unless it is a list of fractions,", points)
        return np.arange(n, dtype=float) / (n - 1)  # unlike linspace, it lands on a load at 0.3
    return np.array([a_fraction(item, at) for at in numbers(item, points).tolist()])


def _on_member(member: Name, acting: list[Varying]) -> list[Varying]:
    return [
        each._replace(pattern={key: value for key, value in each.pattern.items() if key[0] == member})
        for each in acting
    ]


def _at_step(history: History, step: tuple[int, ...], variable: str) -> Array:
    return np.asarray(history(variable)[step])


class Results(Tabular, Generic[Value]):
    """Where a State gives a number or an array, a Post gives an array with one more axis in front."""

    @property
    @abstractmethod
    def _layout(self) -> Layout: ...

    @property
    @abstractmethod
    def _held(self) -> frozenset[int]: ...

    @abstractmethod
    def _take(self, entries: Indices, what: str, option: Option) -> Array:
        """A copy of these entries of the history, along the last axis. A run keeps them with that option of Output."""

    @abstractmethod
    def _value(self, values: Array) -> Value: ...

    @abstractmethod
    def _loads(self) -> tuple[list[Varying], list[Varying]]:
        """Those that act in the first row, and those that act in the others."""

    @property
    @abstractmethod
    def _is_dynamic(self) -> bool: ...

    def _scalar(self, entry: int) -> Value:
        return self._value(self._take(np.array([entry]), "its account of the steps", "nodes")[..., 0])

    def _nodal(self, vector: Nodal, node: Name, dof: str) -> Value:
        entry = self._layout.nodal(vector).start + self._layout.dof(node, dof)
        values = self._take(np.array([entry]), f"the {NODAL_NAMES[vector]} of node {node!r}", "nodes")
        return self._value(values[..., 0])

    @property
    def load_factor(self) -> Value:
        """The load factor of a static run. Each run starts from zero."""
        return self._scalar(Scalar.TIME)

    @property
    def time(self) -> Value:
        """The time of a transient run. Each run starts from zero."""
        return self._scalar(Scalar.TIME)

    @property
    def error(self) -> Value:
        """The largest unbalance, at a node or inside a member, over the largest force so far."""
        return self._scalar(Scalar.ERROR)

    def displacement(self, node: Name, dof: str) -> Value:
        """The displacement or the rotation of a node, in global axes and relative to the ground.

        Args:
            node: The name of the node.
            dof: The direction, one of `Model.dofs`, such as "ux".
        """
        return self._nodal(Nodal.DISPLACEMENT, node, dof)

    def rotation(self, node: Name) -> Array:
        """The matrix that turns a vector with the node.

        Finite rotations in space do not add up, so there rx, ry and rz are only the sums of the steps about those axes.

        Args:
            node: The name of the node.
        """
        from scipy.spatial.transform import Rotation

        layout, times = self._layout, np.asarray(self.time)
        turn = np.stack([self.displacement(node, d) if d in layout.model.dofs else 0 * times for d in DOFS[3:6]], -1)
        for name in layout.members_at.get(node, ()) if layout.model.ndm == 3 else ():
            member = layout.model.members[name]
            if "geometry.rotations" in layout.variables[layout.kind(name)]:
                both = self.member_history(name, "geometry.rotations").reshape(*times.shape, 2, 4)
                own = both[..., member.nodes.index(node), :]
                return np.asarray(
                    Rotation.from_quat(np.append(own[..., 1:] @ member.axes, own[..., :1], -1)).as_matrix()
                )
        return np.asarray(Rotation.from_rotvec(turn).as_matrix())

    def velocity(self, node: Name, dof: str) -> Value:
        """The velocity of a node, in global axes and relative to the ground. A static run does not keep it.

        Args:
            node: The name of the node.
            dof: The direction, one of `Model.dofs`, such as "ux".
        """
        return self._nodal(Nodal.VELOCITY, node, dof)

    def acceleration(self, node: Name, dof: str) -> Value:
        """The acceleration of a node, in global axes and relative to the ground. A static run does not keep it.

        Args:
            node: The name of the node.
            dof: The direction, one of `Model.dofs`, such as "ux".
        """
        return self._nodal(Nodal.ACCELERATION, node, dof)

    def absolute_acceleration(self, node: Name, dof: str) -> Value:
        """The acceleration of a node, with that of the ground added.

        Args:
            node: The name of the node.
            dof: The direction, one of `Model.dofs`, such as "ux".
        """
        ground = [each.table for each in self._loads()[1] if each.ground == dof]
        return self._value(
            self.acceleration(node, dof) + np.sum([np.interp(self.time, *each) for each in ground], axis=0)
        )

    def damping_force(self, node: Name, dof: str) -> Value:
        """The force of a transient run's `damping` at a node, in the sense of a resistance.

        That of a `Viscous` material is its member's.

        Args:
            node: The name of the node.
            dof: The direction, one of `Model.dofs`, such as "ux".
        """
        return self._nodal(Nodal.DAMPING_FORCE, node, dof)

    def reaction(self, node: Name, dof: str) -> Value:
        """The force of a support on the structure, with damping and inertia. Zero where there is no support.

        Args:
            node: The name of the node.
            dof: The direction, one of `Model.dofs`, such as "ux".
        """
        layout = self._layout
        index = layout.dof(node, dof)
        tied = layout.tied_to(index) if index in self._held else np.empty(0, np.intp)
        if others := self._held.intersection(tied.tolist()) - {index}:
            raise ModelError(
                f"the reaction of node {node!r} in {dof} is indeterminate: it is tied to the support at node "
                f"{layout.label(min(others))[0]!r}"
            )
        if ground_under(node) in layout.nodes:  # the force of a skew support arrives there
            tied = np.append(tied, layout.dof(ground_under(node), dof))
        unbalance = self._take(layout.nodal(Nodal.UNBALANCE).start + tied, f"the reaction of node {node!r}", "nodes")
        return self._value(0.0 - unbalance.sum(axis=-1))

    def restraint(self, node: Name, dof: str) -> Value:
        """The force that its support and its ties put on a node. Over nodes that are tied, it sums to the reaction.

        Args:
            node: The name of the node.
            dof: The direction, one of `Model.dofs`, such as "ux".
        """
        index = self._layout.dof(node, dof)
        if index in self._held or self._layout.tied_to(index).size > 1:
            return self._value(0.0 - np.asarray(self._nodal(Nodal.UNBALANCE, node, dof)))
        return self._value(np.zeros_like(self.time))

    def link_forces(self, first: Name, second: Name) -> Array:
        """The forces that a rigid link, or a rigid floor in space, puts on a node.

        It has a value for each translation and rotation of `model.dofs`, in global axes.

        Args:
            first: The name of the first node that the link or the floor was given.
            second: The name of the node that the forces act on.
        """
        layout, name = self._layout, link_between(*(self._layout.given._node(node) for node in (first, second)))
        if name not in layout.members:
            raise ModelError(
                f"no rigid link or floor runs from node {first!r} to node {second!r}, or supports hold it all"
            )
        dofs = layout.kind(name).geometry.dofs
        forces = np.zeros((*np.shape(self.time), 6))
        forces[..., dofs] = -self.member_history(name, "nodal_forces")[..., len(dofs) : 2 * len(dofs)]
        return forces[..., layout.codes[:6]]

    def _unbalance(self, node: Name, dof: str) -> Value:
        tied = self._layout.tied_to(self._layout.dof(node, dof))
        free = tied if self._held.isdisjoint(tied.tolist()) else tied[:0]
        return self._value(
            self._take(
                self._layout.nodal(Nodal.UNBALANCE).start + free, f"the unbalance of node {node!r}", "nodes"
            ).sum(axis=-1)
        )

    def member_history(self, member: Name, variable: str) -> Array:
        """Any variable that a member keeps, as a flat array.

        Args:
            member: The name of the member.
            variable: Its name, such as "basic_forces" or "element.hinge_rotations". The error for an unknown one lists
                them.
        """
        entries = self._layout.entries(member, variable)
        option = partial(option_that_keeps, self._layout, member, variable)
        return self._take(entries, f"{variable} of member {member!r}", option)

    def basic_forces(self, member: Name) -> Array:
        """The basic forces q: the mean axial force, then a beam's moments at ends i and j.

        Tension is positive, as are moments that are counter-clockwise on the member. In space those are about z, and
        then come the two about y, the torque, and a `ThinWalledBeam`'s two bimoments. For a spring, it is the force in
        each of its directions.

        Args:
            member: The name of the member.
        """
        return self.member_history(member, "basic_forces")

    def basic_deformations(self, member: Name) -> Array:
        """The basic deformations v: the elongation, then a beam's rotations at ends i and j from the chord.

        In space, and for a spring, there is one for each of `basic_forces`.

        Args:
            member: The name of the member.
        """
        return self.member_history(member, "basic_deformations")

    def axial_force(self, member: Name) -> Value:
        """The mean force along the chord of a bar or a beam, also of one that is divided. Tension is positive.

        Args:
            member: The name of the member.
        """
        first, last = self._outer_pieces(member)
        if first == last:
            return self._value(self.basic_forces(first)[..., 0])
        pull = self._on_nodes(last)[..., 1, :3] - self._on_nodes(first)[..., 0, :3]
        chord = self._chord(first, last)[1]
        return self._value(np.sum(pull * chord, axis=-1) / (2 * np.linalg.norm(chord, axis=-1)))

    def elongation(self, member: Name) -> Value:
        """How much the chord of a bar or a beam has lengthened, also of one that is divided, as a buckled brace is.

        Args:
            member: The name of the member.
        """
        first, last = self._outer_pieces(member)
        if first == last:
            return self._value(self.basic_deformations(first)[..., 0])
        given, chord, travel = self._chord(first, last)
        lengths = np.linalg.norm(given) + np.linalg.norm(chord, axis=-1)
        return self._value(np.sum(travel * (given + chord), axis=-1) / lengths)

    def _outer_pieces(self, member: Name) -> tuple[Name, Name]:
        chain = self._layout.given._chains.get(check_name("member", member))
        if chain is None and self._layout.member(member).element._topology.has_directions:
            raise ModelError(f"member {member!r} is a spring, which has no chord; ask for its basic forces")
        return (chain.members[0], chain.members[-1]) if chain else (member, member)

    def _chord(self, first: Name, last: Name) -> tuple[Array, Array, Array]:
        """As it was given, as the geometry takes it now, and the motion of its end from its start."""
        layout, places, motions = self._layout, [], []
        for end, name in enumerate((first, last)):
            member = layout.member(name)
            places.append(np.add(in_space(layout.model.nodes[member.nodes[end]]), arms(member)[end]))
            motions.append(self._end_displacement(name, member, end))
        given, travel = places[1] - places[0], motions[1] - motions[0]
        return given, given + travel * layout.kind(first).geometry.turns, travel

    def basic_stiffness(self, member: Name) -> Array:
        """The basic stiffness k: the symmetric tangent of q to v. A run keeps it with `Output(fibres=[member])`.

        Args:
            member: The name of the member.
        """
        k = self.member_history(member, "basic_stiffness")
        return k.reshape(*k.shape[:-1], self._layout.kind(member).n_basic, -1)

    def plastic_deformations(self, member: Name) -> Array:
        """The part of v that the member's initial stiffness does not account for, such as plastic rotations.

        Args:
            member: The name of the member.
        """
        definition = self._layout.member(member)
        element = definition.element
        shape = self.basic_deformations(member).shape
        with about(f"member {member!r}"):
            plastic = element._ask("plastic_deformations", definition.length, partial(self.member_history, member))
            return np.array(numbers(f"what {type(element).__name__}.plastic_deformations returns", plastic, shape))

    def nodal_forces(self, member: Name) -> Array:
        """The forces of its nodes on a member, in global axes: a row for i and one for j, over `model.dofs`.

        Args:
            member: The name of the member.
        """
        return self._on_nodes(member)[..., self._layout.codes]

    def _on_nodes(self, member: Name) -> Array:
        geometry = self._layout.kind(member).geometry
        nodal: Array = self.member_history(member, "nodal_forces")[..., : geometry.n_dofs]
        forces = np.zeros((*nodal.shape[:-1], 2, 7))
        forces[..., geometry.dofs] = nodal.reshape(*nodal.shape[:-1], 2, -1)
        return forces

    def end_forces(self, member: Name) -> Array:
        """The forces on a member: a row for end i and one for end j, with a column for each of `model.dofs`.

        They are in local axes, which follow the chord of a corotational member. Only a ThinWalledBeam has the column
        for warp.

        Args:
            member: The name of the member.
        """
        layout, kind, forces = self._layout, self._layout.kind(member), self._on_nodes(member)
        steps: tuple[int, ...] = forces.shape[:-2]
        local = forces[..., :6].reshape(*steps, 4, 3) @ np.swapaxes(self._axes(member), -1, -2)
        forces[..., :6] = local.reshape(*steps, 2, 6)
        element: Element = self._layout.member(member).element
        if element._topology.has_span:  # the moments on the nodes include those of the rigid offsets
            forces[..., 3:6] = 0
        if element._topology.bends:
            q = self.basic_forces(member)
            forces[..., 5] = q[..., 1:3]
            if layout.model.ndm == 3:
                forces[..., 4] = q[..., 3:5]
                forces[..., 3] = q[..., 5:6] * [-1, 1] - self.member_history(member, "load_shares")[..., 6:]
                forces[..., 3:6] += np.cross([0, *element._centre], forces[..., :3])
        return forces[..., layout.codes[: max(kind.n_basic - 1, 6)]]

    def _axes(self, member: Name) -> Array:
        if not self._layout.kind(member).geometry.turns:
            return np.array(self._layout.model.members[member].axes)
        axes = self.member_history(member, "chord")[..., 1:]
        return axes.reshape(*axes.shape[:-1], 3, 3)

    def along(self, member: Name, points: int | ArrayLike = 21) -> Any:
        """The forces and deflections along a bar or a beam.

        Unless the geometry is linear, they include the moment of the axial force on the deflected shape. At a point
        load they are those just before it.

        Args:
            member: The name of the member.
            points: How many equally spaced ones, or a list of fractions of its length.

        Returns:
            A `Diagram`, or in space a `SpaceDiagram`.
        """
        layout = self._layout
        item = f"member {member!r}"
        definition = layout.member(member)
        if not definition.element._topology.has_span:
            raise ModelError(f"{item}: only a bar or a beam has diagrams")
        in_space = layout.model.ndm == 3
        at = fractions(f"{item}: points", points)
        times: Array = np.asarray(self.time)
        axes = np.broadcast_to(self._axes(member), (*times.shape, 3, 3))
        first, later = (compile_loads(layout, _on_member(member, acting)) for acting in self._loads())
        history = cache(partial(self.member_history, member))
        length = definition.length
        if layout.kind(member).geometry.turns:
            length += history("deformations_at_birth").flat[0]
        values = np.empty((*times.shape, 9 if in_space else 5, at.size))
        step: tuple[int, ...]
        for step in np.ndindex(times.shape):
            acting = later if any(step) else first
            factors = acting.factors(float(times[step]))
            loads = acting.on_member(layout.members[member], factors, axes[step], definition.element._centre)
            with about(item):
                values[step] = along(definition, length, loads, partial(_at_step, history, step), at)
        n_forces: int = 6 if in_space else 3
        local = values[..., n_forces:, :]
        i, j = (self._end_displacement(member, definition, end)[..., None] for end in range(2))
        motion = i + (j - i) * at + np.swapaxes(axes[..., : local.shape[-2], :], -1, -2) @ local
        u = np.moveaxis(motion, -2, 0)
        rows: Array = np.moveaxis(np.delete(values, n_forces, axis=-2), -2, 0)  # without the axial displacement
        columns: list[Array] = [length * at, *rows]
        diagram = SpaceDiagram(*columns, *u) if in_space else Diagram(*columns, *u[:2])
        if has_only_forces(definition):
            return diagram._without_motion(f"{item}: {definition.element._unknown('deflections', 'strains_along')}")
        return diagram

    def _end_displacement(self, name: Name, member: Member, end: int) -> Array:
        layout, arm = self._layout, np.array(arms(member)[end])
        motion = np.zeros((*np.shape(self.time), 6))
        for code in layout.codes[:6]:
            motion[..., code] = self.displacement(member.nodes[end], DOFS[code])
        swing = np.cross(motion[..., 3:], arm)
        if member.geometry == "corotational" and arm.any():
            if layout.model.ndm == 3:
                swing = self.member_history(name, "geometry.offsets")[..., 3 * end : 3 * end + 3] - arm
            else:
                swing = self.rotation(member.nodes[end]) @ arm - arm
        return np.asarray(motion[..., :3] + swing)

    def section_forces(self, member: Name) -> Array:
        """A member's section forces, with a row for each integration point: N, Mz, and Vy if the section shears.

        Mz stretches the side of negative y. In space they are N, Mz, My, T, then Vy and Vz if it has them. In a
        `ThinWalledBeam` they are N, Mz, My, the bimoment, Wagner's resultant, and St Venant's torque. A run keeps them
        with `Output(sections=[member])`.

        Args:
            member: The name of the member.
        """
        return self._by_station(member, "element.section_forces")

    def section_deformations(self, member: Name) -> Array:
        """A member's section deformations, with a row for each integration point: axial strain, curvature and so on.

        There is one for each of `section_forces`. A run keeps them with `Output(sections=[member])`.

        Args:
            member: The name of the member.
        """
        return self._by_station(member, "element.section_deformations")

    def fibre_strains(self, member: Name, station: int) -> Array:
        """The strain of each fibre at an integration point, in the section's order.

        A run keeps it with `Output(fibres=[member])`.

        Args:
            member: The name of the member.
            station: The integration point, counted from 0 at end i, or from -1 at end j.
        """
        return self._by_fibre(member, station, "strain")

    def fibre_stresses(self, member: Name, station: int) -> Array:
        """The stress of each fibre at an integration point, in the section's order.

        A run keeps it with `Output(fibres=[member])`.

        Args:
            member: The name of the member.
            station: The integration point, counted from 0 at end i, or from -1 at end j.
        """
        return self._by_fibre(member, station, "stress")

    def table(self) -> Columns:
        """A column for each motion, reaction and basic force that was kept, headed by the call that gives it.

        A Post has a row for each step, and a State has one.
        """
        layout = self._layout
        table = {"time" if self._is_dynamic else "load_factor": self.time, "error": self.error}
        places = [(node, dof) for node in layout.given.nodes for dof in layout.given.dofs]
        moving: list[tuple[Name, str]] = [place for place in places if active_dofs(layout)[layout.dof(*place)]]
        skew = {node for node, _ in layout.given._skew_supports}
        held = [place for place in moving if layout.dof(*place) in self._held or place[0] in skew]
        motions: tuple[str, ...] = (
            ("displacement", "velocity", "acceleration") if self._is_dynamic else ("displacement",)
        )
        for question, where in [*((motion, moving) for motion in motions), ("reaction", held)]:
            for place in where:
                with suppress(ModelError):  # the run did not keep it
                    table[f"{question}{place!r}"] = getattr(self, question)(*place)
        for name in layout.given.members:
            with suppress(ModelError):
                table |= {f"basic_forces({name!r})[{i}]": q for i, q in enumerate(self.basic_forces(name).T)}
        return {heading: np.atleast_1d(column) for heading, column in table.items()}

    def _sections(self, member: Name) -> Sequence[Section]:
        element = self._layout.member(member).element
        if not element._traits.sections:
            raise ModelError(f"member {member!r} has no sections: its element is {type(element).__name__}")
        return element._traits.sections

    def _by_station(self, member: Name, variable: str) -> Array:
        n = len(self._sections(member))
        values = self.member_history(member, variable)
        return values.reshape(*values.shape[:-1], n, -1)

    def _by_fibre(self, member: Name, station: int, variable: str) -> Array:
        sections = self._sections(member)
        station = integer(-len(sections), len(sections) - 1)(f"member {member!r}: station", station)
        section = sections[station]._core
        if not isinstance(section, Fibre):
            raise ModelError(f"member {member!r} has no fibres at station {station}")
        # The kernel stores each run of equal sections together.
        places = [(run, i) for run, (_, same) in enumerate(groupby(sections)) for i, _ in enumerate(same)]
        run, i = places[station]
        entries = np.empty(section.y.size, np.intp)
        for index, group in enumerate(section._groups(self._layout.model.ndm == 3)):
            stored = self._layout.entries(member, f"element.sections{run}.fibres{index}.{variable}")
            entries[group.fibres] = stored[i * group.leaders.size + group.stored_as]
        return self._take(entries, f"the fibres of member {member!r}", "fibres")
