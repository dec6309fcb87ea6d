"""The structure: nodes, supports, ties, members and masses."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from fekernel._base import _checks as check
from fekernel._base._dofs import DOFS, NODE_DOFS, WARP, dof_code
from fekernel._base._tables import Printable, Sheet
from fekernel._base._types import Name
from fekernel._members._axes import COINCIDENT, Axes, Vector, given_axes
from fekernel._members._division import Chain, Shape, divide
from fekernel._members._geometry import Geometry
from fekernel._members._member import THEORIES, Member, make_member
from fekernel.elements import Element
from fekernel.errors import ModelError

__all__ = ["Chain", "Constraint", "Member", "Model"]

FLOORS = {"x": (1, 2, 3), "y": (0, 2, 4), "z": (0, 1, 5)}  # the dofs in the plane with each normal
DOF_NAMES = {ndm: tuple(DOFS[code] for code in codes) for ndm, codes in NODE_DOFS.items()}


class Body(NamedTuple):
    """Nodes that move as a rigid body in these dofs."""

    nodes: tuple[Name, ...]
    codes: tuple[int, ...]
    geometry: str | None


class Constraint(NamedTuple):
    """A support, a tie, a rigid link or a diaphragm, as `Model.constraints` lists it.

    Attributes:
        kind: The method that makes it: "fix", "tie", "rigid_link" or "rigid_floor". A plane rigid floor is ties.
        nodes: Those that it holds, or holds together.
        dofs: Those in which it does.
        axes: For a skew support, the directions of its dofs, in global components.
        geometry: That which a link or a diaphragm was given, if any.
    """

    kind: str
    nodes: tuple[Name, ...]
    dofs: tuple[str, ...]
    axes: Axes | None = None
    geometry: str | None = None


class Model(Printable):
    """A structure on a line, in the plane or in space. Names are strings or integers.

    A method that refuses its input leaves the model as it was.

    Args:
        ndm: The number of dimensions: 1, 2 or 3.
    """

    def __init__(self, ndm: int = 2) -> None:
        self._ndm = check.integer(1, 3)("Model: ndm", ndm)
        self._nodes: dict[Name, Vector] = {}
        self._members: dict[Name, Member] = {}
        self._supports: set[tuple[Name, int]] = set()
        self._skew_supports: dict[tuple[Name, Axes], frozenset[int]] = {}
        self._bodies: list[Body] = []
        self._chains: dict[Name, Chain] = {}
        self._ties: list[tuple[Name, Name, int]] = []
        self._masses: dict[tuple[Name, int], float] = {}
        self._removals: dict[Name, int] = {}  # a member that is removed and added again is a new one
        self._revision = 0

    @property
    def ndm(self) -> int:
        """The number of dimensions."""
        return self._ndm

    @property
    def dofs(self) -> tuple[str, ...]:
        """The dofs that a node can have.

        They are "ux" on a line; "ux", "uy" and "rz" in the plane; and "ux", "uy", "uz", "rx", "ry", "rz" and "warp" in
        space.
        """
        return DOF_NAMES[self._ndm]

    @property
    def nodes(self) -> Mapping[Name, Vector]:
        """The coordinates of each node."""
        return MappingProxyType(self._nodes)

    @property
    def members(self) -> Mapping[Name, Member]:
        """The `Member` of each name. One that is divided is there as its elements."""
        return MappingProxyType(self._members)

    @property
    def chains(self) -> Mapping[Name, Chain]:
        """The members that `add_member` has divided. Their elements are in `members`."""
        return MappingProxyType(self._chains)

    @property
    def constraints(self) -> list[Constraint]:
        """The supports, and then the ties, links and diaphragms."""

        def named(codes: Iterable[int]) -> tuple[str, ...]:
            return tuple(DOFS[code] for code in sorted(set(codes)))

        tied: dict[tuple[Name, Name], list[int]] = {}
        for first, second, code in self._ties:
            tied.setdefault((first, second), []).append(code)
        held = {node: self._held(node) for node in self._nodes}
        found = [Constraint("fix", (node,), dofs) for node, dofs in held.items() if dofs]
        found += [Constraint("fix", (node,), named(codes), axes) for (node, axes), codes in self._skew_supports.items()]
        found += [Constraint("tie", nodes, named(codes)) for nodes, codes in tied.items()]
        for nodes, codes, geometry in self._bodies:
            kind = "rigid_link" if codes == NODE_DOFS[self.ndm][:WARP] else "rigid_floor"
            found.append(Constraint(kind, nodes, named(codes), None, geometry))
        return found

    @property
    def masses(self) -> Mapping[tuple[Name, str], float]:
        """What `add_mass` has put on each (node, dof)."""
        return {(node, DOFS[code]): mass for (node, code), mass in self._masses.items()}

    def add_node(self, name: Name, x: float, y: float | None = None, z: float | None = None) -> None:
        """Add a node, with as many coordinates as the model has dimensions.

        Args:
            name: A string or an integer that no other node has.
            x, y, z: Its global coordinates. Leave out those that the model does not have.
        """
        name = self._new_name("node", name, self._nodes)
        given, ndm = (x, y, z), self._ndm
        if (ndm < 3 and z is not None) or (ndm < 2 and y is not None):
            raise ModelError(f"node {name!r} has too many coordinates for a model with ndm={self.ndm}")
        self._nodes[name] = tuple([check.number(f"node {name!r}: {'xyz'[k]}", given[k]) for k in range(ndm)])
        self._revision += 1

    def fix(self, node: Name, *dofs: str, x_axis: ArrayLike | None = None, y_axis: ArrayLike | None = None) -> None:
        """Support a node.

        With axes of its own the support is skew: `fix("B", "uy", x_axis=(1, 1))` is a roller on a slope. Reactions are
        still in global axes.

        Args:
            node: The name of the node.
            *dofs: The directions to hold, of `Model.dofs`. By default it is all of them.
            x_axis: The direction of the support's x, in global components. By default it is the global x.
            y_axis: In space, a vector on the side of the support's y. By default that is square to the global z.
        """
        node = self._node(node)
        item = f"support at node {node!r}"
        codes, axes = set(self._codes(item, dofs)), given_axes(item, self.ndm, x_axis, y_axis)
        for code in sorted(codes):
            alike = [each for each in NODE_DOFS[self.ndm] if each // 3 == code // 3]
            along = [each for each in alike if abs(axes[code % 3][each % 3]) > COINCIDENT]
            if codes.issuperset(alike) or len(along) == 1:
                self._supports.add((node, code if codes.issuperset(alike) else along[0]))
            else:
                self._skew_supports[node, axes] = self._skew_supports.get((node, axes), frozenset()) | {code}
        self._revision += 1

    def free(self, node: Name, *dofs: str) -> None:
        """Take away a node's support.

        Args:
            node: The name of the node.
            *dofs: The directions to let go, of `Model.dofs`. By default it is all of them. They are a skew support's
                own, if it is truly skew.
        """
        node = self._node(node)
        codes = self._codes(f"support at node {node!r}", dofs)
        self._supports -= {(node, code) for code in codes}
        left = {key: held.difference(codes * (key[0] == node)) for key, held in self._skew_supports.items()}
        self._skew_supports = {key: held for key, held in left.items() if held}
        self._revision += 1

    def tie(self, first: Name, second: Name, *dofs: str) -> None:
        """Make two nodes move alike. A tie is exact, and is not a lever.

        Args:
            first, second: The names of the nodes.
            *dofs: The global directions in which they do, of `Model.dofs`. By default it is all of them.
        """
        first, second = self._node(first), self._node(second)
        if first == second:
            raise ModelError(f"node {first!r} cannot be tied to itself")
        self._ties += [(first, second, code) for code in self._codes(f"tie of {first!r} and {second!r}", dofs)]
        self._revision += 1

    def rigid_link(self, first: Name, second: Name, *, geometry: str | None = None) -> None:
        """Make two nodes move as one rigid body, in the plane or in space. It is exact.

        Args:
            first, second: The names of the nodes.
            geometry: "linear", "pdelta" or "corotational". By default it is that of the members there.
        """
        nodes = self._node(first), self._node(second)
        if self.ndm == 1 or nodes[0] == nodes[1]:
            raise ModelError(f"rigid link of {first!r} and {second!r}: it needs two nodes, in the plane or in space")
        self._add_body(Body(nodes, NODE_DOFS[self.ndm][:WARP], geometry))

    def rigid_floor(self, *nodes: Name, normal: str = "z", geometry: str | None = None) -> None:
        """Make nodes of a plane frame sway as one, by ties in ux, or make a diaphragm of nodes in space.

        A diaphragm is rigid in its own plane. Any of the nodes may carry its mass.

        Args:
            *nodes: The names of at least two nodes, at one level.
            normal: In space, the global axis that the diaphragm is square to: "x", "y" or "z".
            geometry: In space, "linear", "pdelta" or "corotational". By default it is that of the members in the floor,
                or else of those around it.
        """
        names = list(dict.fromkeys(self._node(node) for node in nodes))
        check.optional(check.one_of(THEORIES))("rigid floor: geometry", geometry)
        normal = check.one_of(FLOORS)("rigid floor: normal", normal)
        if self.ndm == 1 or len(names) < 2:
            raise ModelError("a rigid floor needs a plane or a space model, and at least two nodes")
        first, up = self._nodes[names[0]], "xyz".index(normal) if self.ndm == 3 else 1
        for name in names[1:]:
            slack = 1e-9 * math.dist(first, self._nodes[name])
            if not math.isclose(self._nodes[name][up], first[up], rel_tol=1e-9, abs_tol=slack):
                raise ModelError(f"rigid floor: nodes {names[0]!r} and {name!r} are not at one level in {'xyz'[up]}")
        if self.ndm == 3:
            self._add_body(Body(tuple(names), FLOORS[normal], geometry))
        for name in names[1:] if self.ndm == 2 else ():
            self.tie(names[0], name, "ux")

    def _add_body(self, body: Body) -> None:
        check.optional(check.one_of(THEORIES))("rigid link or floor: geometry", body.geometry)
        for other in self._bodies:
            shared = [node for node in body.nodes if node in other.nodes]
            if len(shared) > 1:
                raise ModelError(f"nodes {shared[0]!r} and {shared[1]!r} are in one rigid link or floor already")
        self._bodies.append(body)
        self._revision += 1

    def add_mass(self, node: Name, **masses: float) -> None:
        """Add mass or rotary inertia to dofs of a node, on top of what they have.

        Args:
            node: The name of the node.
            **masses: The mass in each dof, as in `add_mass("B", ux=0.5, uy=0.5)`. In a rotation it is the rotary
                inertia.
        """
        node = self._node(node)
        item = f"mass at node {node!r}"
        if not masses:
            raise ModelError(f"{item}: give it for at least one of {', '.join(self.dofs)}")
        added = {
            (node, dof_code(item, dof, self.ndm)): check.non_negative(f"{item}: {dof}", mass)
            for dof, mass in masses.items()
        }
        for key, mass in added.items():
            self._masses[key] = self._masses.get(key, 0.0) + mass
        self._revision += 1

    def remove_mass(self, node: Name) -> None:
        """Take away all that `add_mass` has put on a node.

        Args:
            node: The name of the node.
        """
        node = self._node(node)
        for code in NODE_DOFS[self.ndm]:
            self._masses.pop((node, code), None)
        self._revision += 1

    def add_element(
        self,
        name: Name,
        element: Element,
        i: Name,
        j: Name,
        *,
        geometry: str | Geometry = "linear",
        mass: float = 0.0,
        consistent_mass: bool = False,
        offsets: ArrayLike | None = None,
        inextensible: bool = False,
        x_axis: ArrayLike | None = None,
        y_axis: ArrayLike | None = None,
        roll: float = 0.0,
    ) -> None:
        """Add a member of one element, from node i to node j.

        Args:
            name: A string or an integer that no other member has.
            element: What it is made of, from `fk.elements`. Any number of members may share one.
            i, j: The names of the nodes at its ends. The local x of a bar or a beam runs from i to j. Those of a spring
                lie at one point, unless the model is on a line.
            geometry: "linear", "pdelta" or "corotational"; or a `Geometry` of your own.
            mass: Its mass per unit of length. Half of it is lumped on the translations of each node.
            consistent_mass: Whether to spread that mass by the member's elastic shapes instead. A corotational beam
                cannot.
            offsets: Two rigid arms, from node i and from node j to the member's ends, in global components.
            inextensible: Whether it keeps its length exactly, but for free strains. Its axial force then follows from
                equilibrium. It is for a bar or a beam whose axial response is elastic.
            x_axis: The direction of a spring's ux, in global components. By default it is the global x.
            y_axis: In space, a vector on the side of its local y. By default the y of a beam points up, toward the
                global z, that of a column along the global x, and that of a spring is square to the global z.
            roll: In space, the angle in radians by which its y and z are then turned about its x.
        """
        name, (nodes, points) = self._new_member(name), self._ends(name, i, j)
        self._members[name] = make_member(
            f"member {name!r}", element, nodes, points, geometry=geometry, mass=mass, consistent_mass=consistent_mass,
            offsets=offsets, inextensible=inextensible, x_axis=x_axis, y_axis=y_axis, roll=roll,
        )  # fmt: skip
        self._revision += 1

    def add_member(
        self,
        name: Name,
        element: Element | Callable[[float], Element],
        i: Name,
        j: Name,
        n: int,
        *,
        bow_y: Shape = 0.0,
        bow_z: Shape = 0.0,
        twist: Shape = 0.0,
        release: str | None = None,
        **options: Any,
    ) -> Chain:
        """Add a beam that is divided into elements, "name:0" onward, with the nodes "name:1" onward between them.

        A load on `name` acts on the whole, and the whole has an `axial_force` and an `elongation`. Other results are
        those of its elements.

        Args:
            name: A string or an integer that no other member has.
            element: A beam; or for a taper, a function of the fraction of the length that returns one, and is asked at
                the middle of each element. Releases, connections and conditions of warping act at the ends of the
                whole.
            i, j: The names of the nodes at its ends.
            n: The number of elements, which are equally spaced.
            bow_y, bow_z, twist: Its initial shape, along its local y and z and, in radians, about its x. Each is the
                amplitude of half a sine wave; a function of the fraction; or equally spaced values from end to end,
                joined by a spline. A bow is zero at both ends. `bow_z` and `twist` need a space model.
            release: Pins it at end "i", at end "j" or at "both", whatever its element. It then ends at a node of its
                own there, "name:0" or "name:n", which is tied in translation. In space a pin is a ball joint; with two,
                the node at end i holds it against twisting about its own axis.
            **options: The keywords of `add_element`, such as `geometry` or `mass`.

        Returns:
            The names of its nodes and its elements.
        """
        name, (ends, points) = self._new_member(name), self._ends(name, i, j)
        n, defaults = check.integer(1, 10**5)(f"member {name!r}: n", n), Model.add_element.__kwdefaults__ or {}
        for option in options:
            check.one_of(defaults)(f"member {name!r}: an option", option)
        shapes = {"bow_y": bow_y, "bow_z": bow_z, "twist": twist}
        release = check.optional(check.one_of(("i", "j", "both")))(f"member {name!r}: release", release)
        if release and options.get("offsets") is not None:
            raise ModelError(f"member {name!r}: its pin would lie at the node; for the offset use a rigid_link")
        pins = {end: f"{name}:{end * n}" for end in range(2) if release in ("ij"[end], "both")}
        own = pins.get(0, ends[0]), pins.get(1, ends[1])
        chain, nodes, members = divide(name, element, own, points, n, shapes, defaults | options)
        nodes |= {pin: points[end] for end, pin in pins.items()}
        for node in nodes:
            self._new_name("node", node, self._nodes)
        for member in members:
            self._new_member(member)
        self._nodes |= nodes
        self._members |= members
        self._chains[name] = chain
        self._ties += [(ends[end], pin, code) for end, pin in pins.items() for code in range(self.ndm)]
        if len(pins) == 2 and self.ndm == 3:
            self._ties.append((ends[0], pins[0], 3 + max(range(3), key=lambda k: abs(points[1][k] - points[0][k]))))
        self._revision += 1
        return chain

    def remove_element(self, name: Name) -> None:
        """Remove a member. One that is divided goes with those of its inner nodes and pins that nothing else uses.

        Args:
            name: The name of the member.
        """
        chain = self._chains.get(check.name("member", name)) or Chain((), (name,))
        for member in chain.members:
            check.look_up("member", member, self._members)
            del self._members[member]
            self._removals[member] = self._removals.get(member, 0) + 1
        self._chains = {key: each for key, each in self._chains.items() if chain.members[0] not in each.members}
        used = {node for member in self._members.values() for node in member.nodes} if chain.nodes else set()
        tied = {second for _, second, _ in self._ties} if chain.nodes else set()
        for k, node in enumerate(chain.nodes):
            is_own = 0 < k < len(chain.members) or (node == f"{name}:{k}" and node in tied)
            if is_own and node not in used:
                self.remove_node(node)
        self._revision += 1

    def remove_node(self, name: Name) -> None:
        """Remove a node that no member uses, with its supports, ties, links and masses.

        Args:
            name: The name of the node.
        """
        node = self._node(name)
        users = [key for key, member in self._members.items() if node in member.nodes]
        if users:
            raise ModelError(f"node {node!r} is still used by member {users[0]!r}")
        self.free(node)
        self.remove_mass(node)
        del self._nodes[node]
        self._ties = [tie for tie in self._ties if node not in tie[:2]]
        bodies = [body._replace(nodes=tuple(each for each in body.nodes if each != node)) for body in self._bodies]
        self._bodies = [body for body in bodies if len(body.nodes) > 1]

    def copy(self) -> Model:
        """An independent model. What is in its tables is immutable, and so is shared."""
        twin = Model(self.ndm)
        twin._nodes, twin._members, twin._masses = dict(self._nodes), dict(self._members), dict(self._masses)
        twin._supports, twin._ties, twin._revision = set(self._supports), list(self._ties), self._revision
        twin._removals, twin._chains = dict(self._removals), dict(self._chains)
        twin._skew_supports, twin._bodies = dict(self._skew_supports), list(self._bodies)
        return twin

    __copy__ = copy

    def __repr__(self) -> str:
        return f"<Model ndm={self.ndm}: {len(self._nodes)} nodes, {len(self._members)} members>"

    def _sheets(self) -> list[Sheet]:
        nodes = ((name, *point, " ".join(self._held(name))) for name, point in self._nodes.items())
        members = (
            (name, *each.nodes, type(each.element).__name__, each.geometry) for name, each in self._members.items()
        )
        return [(("node", *"xyz"[: self.ndm], "held"), nodes), (("member", "i", "j", "element", "geometry"), members)]

    def _held(self, node: Name) -> tuple[str, ...]:
        return tuple(DOFS[code] for code in NODE_DOFS[self.ndm] if (node, code) in self._supports)

    def _node(self, name: Name) -> Name:
        check.look_up("node", name, self._nodes)
        return check.name("node", name)

    def _new_member(self, name: Name) -> Name:
        return self._new_name("member", self._new_name("member", name, self._members), self._chains)

    def _ends(self, name: Name, i: Name, j: Name) -> tuple[tuple[Name, Name], list[Vector]]:
        try:
            nodes = self._node(i), self._node(j)
        except ModelError as error:
            raise ModelError(f"member {name!r}: {error}") from None
        if nodes[0] == nodes[1]:
            raise ModelError(f"member {name!r} joins node {nodes[0]!r} to itself")
        return nodes, [self._nodes[node] for node in nodes]

    def _codes(self, item: str, dofs: tuple[str, ...]) -> list[int]:
        return [dof_code(item, dof, self.ndm) for dof in dofs or self.dofs]

    @staticmethod
    def _new_name(kind: str, name: Name, taken: Mapping[Name, object]) -> Name:
        name = check.name(kind, name)
        if name in taken:
            raise ModelError(f"there is already a {kind} {name!r}")
        return name
