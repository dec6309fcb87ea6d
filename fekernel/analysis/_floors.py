"""Which nodes make the floors of a building."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from fekernel._base._dofs import DOFS
from fekernel._base._types import Array, Name
from fekernel._system._layout import Layout
from fekernel._system._mass import mass_matrix

LEVEL = 1e-3  # the fraction of the model's size by which an imperfect floor may be out of level
LAG = 0.25  # a node that moves by less than this fraction of another on its line is not on the same floor
NOTICEABLE = 2e-4  # of the height above the base; gravity alone spreads a floor by less


def level_of(layout: Layout, node: Name) -> float:
    return layout.model.nodes[node][-1]


class Ground:
    """The nodes that belong to the ground along one direction, and not to a floor.

    Attributes:
        held: The supports, and the nodes that are tied to one.
        footings: The nodes that are held, or are on a spring or a link to a support, and that no member rises to.
    """

    def __init__(self, layout: Layout, dof: str) -> None:
        self.layout = layout
        self.tolerance = LEVEL * layout.size
        is_held = layout.spread(np.isin(np.arange(layout.n_dofs), list(layout.supports)))
        self.held = {node for node in layout.nodes if is_held[layout.dof(node, dof)]}
        grounded, tops = set(self.held), set()
        for member in layout.model.members.values():
            lower, upper = sorted(member.nodes, key=lambda node: level_of(layout, node))
            if level_of(layout, upper) - level_of(layout, lower) > self.tolerance:
                tops.add(upper)
            elif not member.length and not self.held.isdisjoint(member.nodes):
                grounded.update(member.nodes)
        # A column may reach its node through a pin or a hinge.
        top_groups = {layout.groups[layout.dof(node, dof)] for node in tops - self.held}
        tops |= {node for node in grounded if layout.groups[layout.dof(node, dof)] in top_groups}
        self.footings = grounded - tops

    def floor_nodes(self, nodes: tuple[Name, ...]) -> tuple[Name, ...]:
        """The nodes of a floor without the ground's, unless no others remain."""
        free = tuple(node for node in nodes if node not in self.held)
        return tuple(node for node in free if node not in self.footings) or free or nodes

    def base_nodes(self, nodes: tuple[Name, ...]) -> tuple[Name, ...]:
        """The nodes of the base without the supports that lie under its springs or isolators."""
        points = self.layout.model.nodes
        moving = {points[node] for node in nodes if node not in self.held}
        return tuple(node for node in nodes if node not in self.held or points[node] not in moving)


def find_floors(layout: Layout, dof: str, ground: Ground) -> list[list[Name]]:
    """The lowest supports, and the levels with mass. A level of nothing but footings is a step in the ground."""
    inner = {node for chain in layout.model._chains.values() for node in chain.nodes[1:-1]}
    massive = [node for node in layout.nodes if mass_matrix(layout)[layout.diagonal[layout.dof(node, dof)]]]
    lumped = {node for node, _ in layout.model._masses}
    supports = [node for node in layout.nodes if layout.dof(node, dof) in layout.supports]
    floors = _by_level(layout, (node for node in massive if node in lumped or node not in inner))
    if not supports:
        return floors
    base = _by_level(layout, supports)[0]

    def is_at_base(floor: list[Name]) -> bool:
        return abs(level_of(layout, floor[0]) - level_of(layout, base[0])) <= ground.tolerance

    def is_step(floor: list[Name]) -> bool:
        has_own_mass = any(node in lumped and node not in ground.held for node in floor)
        return ground.footings.issuperset(floor) and not has_own_mass

    floors = [floor for floor in floors if is_at_base(floor) or not is_step(floor)]
    if not any(map(is_at_base, floors)):
        floors.append(base)
    return sorted(floors, key=lambda floor: level_of(layout, floor[0]))


def doubts_of_floors(
    layout: Layout, dof: str, floors: list[tuple[Name, ...]], displacement: Callable[[Name, str], Array | float]
) -> Iterator[str]:
    """At most one. Only nodes on one line along `dof` are compared, as a floor may twist."""
    across = [axis for axis in range(layout.model.ndm - 1) if axis != DOFS.index(dof)]
    for number, floor in enumerate(floors[1:], 1):
        lines: dict[tuple[float, ...], dict[Name, float]] = {}
        for node in floor:
            line = tuple(round(layout.model.nodes[node][axis] / (LEVEL * layout.size)) for axis in across)
            lines.setdefault(line, {})[node] = float(np.abs(displacement(node, dof)).max())
        height = level_of(layout, floor[0]) - level_of(layout, floors[0][0])
        for peaks in lines.values():
            least, most = min(peaks, key=peaks.__getitem__), max(peaks, key=peaks.__getitem__)
            if peaks[most] > NOTICEABLE * height and peaks[least] < LAG * peaks[most]:
                yield (
                    f"storeys: floor {number} is the mean of nodes that do not move together: node {most!r} moves by "
                    f"{peaks[most]:.3g}, and node {least!r} by {peaks[least]:.3g}. "
                    "Give the nodes of each floor with floors="
                )
                return


def _by_level(layout: Layout, nodes: Iterable[Name]) -> list[list[Name]]:
    floors: list[list[Name]] = []
    for node in sorted(nodes, key=lambda node: level_of(layout, node)):
        if not floors or level_of(layout, node) - level_of(layout, floors[-1][0]) > LEVEL * layout.size:
            floors.append([])
        floors[-1].append(node)
    return floors
