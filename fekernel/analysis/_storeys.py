"""A building's response, storey by storey."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from fekernel._base._checks import look_up, one_of
from fekernel._base._dofs import DOFS
from fekernel._base._tables import Columns, Tabular, flat
from fekernel._base._types import Array, Name
from fekernel._base._warnings import warn
from fekernel._results._output import a_list_of_names
from fekernel._results._results import Results
from fekernel.analysis._floors import LEVEL, Ground, doubts_of_floors, find_floors, level_of
from fekernel.errors import ModelError
from fekernel.post import Post
from fekernel.state import State


class Storeys(Tabular):
    """A building's response along one direction, storey by storey.

    The last axis of each array runs over the floors or the storeys, from the bottom. The base is floor 0. From a
    `Post`, all but `levels` have a row for each step.
    """

    class _Floor(NamedTuple):
        level: float
        nodes: tuple[Name, ...]

    def __init__(self, results: Results[Any], floors: list[_Floor], dof: str) -> None:
        self._results, self._floors, self._dof = results, floors, dof

    @property
    def levels(self) -> Array:
        """The height coordinate of each floor, which is the mean of its nodes."""
        return np.array([floor.level for floor in self._floors])

    @property
    def displacement(self) -> Array:
        """The displacement of each floor relative to the ground, which is the mean of its nodes."""
        return self._mean(self._results.displacement)

    @property
    def acceleration(self) -> Array:
        """The acceleration of each floor, with that of the ground."""
        return self._mean(self._results.absolute_acceleration)

    @property
    def drift(self) -> Array:
        """The displacement of each storey's top less that of its foot. It includes the rocking of a foundation."""
        return np.diff(self.displacement)

    @property
    def drift_ratio(self) -> Array:
        """The drift of each storey over its height."""
        return self.drift / np.diff(self.levels)

    @property
    def shear(self) -> Array:
        """The shear that the members of each storey carry, with P-Delta and without the run's `damping`.

        It is the force between them and the floor above, positive where that floor pushes them along the direction.
        """
        layout, code = self._results._layout, DOFS.index(self._dof)
        shears = np.zeros((*np.shape(self._results.time), len(self._floors) - 1))
        cuts = self.levels[1:] - np.minimum(2 * LEVEL * layout.size, 0.1 * np.diff(self.levels))
        for name, member in layout.model.members.items():
            ends, dofs = [level_of(layout, node) for node in member.nodes], layout.kind(name).geometry.dofs
            crossed = (min(ends) < cuts) & (cuts < max(ends))
            if crossed.any() and code in dofs:
                column = dofs.index(code) + len(dofs) * (ends[1] > ends[0])
                shears[..., crossed] += self._results.member_history(name, "nodal_forces")[..., column, None]
        return shears

    @property
    def overturning_moment(self) -> Array:
        """The moment of the storey shears, at the foot of each storey."""
        return np.cumsum((self.shear * np.diff(self.levels))[..., ::-1], axis=-1)[..., ::-1]

    def table(self) -> Columns:
        """A row for each storey, with the level and displacement of the floor above; from a Post, for each step."""
        steps = {"step": np.arange(len(self._results))[:, None]} if isinstance(self._results, Post) else {}
        floors = {"storey": np.arange(1, len(self._floors)), "level": self.levels[1:]}
        values = {name: getattr(self, name) for name in ("drift", "drift_ratio")}
        with suppress(ModelError):  # the run did not keep the members
            values |= {"shear": self.shear, "overturning_moment": self.overturning_moment}
        return flat(steps | floors | {"displacement": self.displacement[..., 1:]} | values)

    def _mean(self, response: Any) -> Array:
        means = [np.mean([response(node, self._dof) for node in floor.nodes], axis=0) for floor in self._floors]
        return np.stack(means, axis=-1)

    def __repr__(self) -> str:
        return f"<Storeys: {len(self._floors) - 1}, along {self._dof}>"


def storeys(results: State | Post, floors: Sequence[Sequence[Name]] | None = None, dof: str = "ux") -> Storeys:
    """The drifts, shears and the like of a building. The last coordinate is the height.

    Args:
        results: A `State` or a `Post`.
        floors: A list of the names of nodes for each floor, from the base up. By default they are the levels with mass
            along `dof`, above the lowest supports. A support or a footing at the level of a floor is left out of it.
        dof: The direction: "ux", or in space also "uy".
    """
    if not isinstance(results, State | Post):
        raise ModelError(f"storeys needs a State or a Post, not {results!r}")
    layout = results._layout
    dof = one_of(DOFS[: max(layout.model.ndm - 1, 1)])("storeys: dof", dof)
    if floors is not None and not isinstance(floors, list | tuple):
        raise ModelError(f"storeys: floors must be a list of lists of nodes, not {floors!r}")
    ground = Ground(layout, dof)
    found: list[Storeys._Floor] = []
    for given in find_floors(layout, dof, ground) if floors is None else floors:
        nodes = a_list_of_names("storeys: each floor", given)
        levels = [look_up("node", node, layout.model.nodes)[-1] for node in nodes]
        if not nodes or np.ptp(levels) > LEVEL * layout.size:
            raise ModelError(f"storeys: the nodes {list(nodes)} are not at one level")
        own = ground.floor_nodes(nodes) if found else ground.base_nodes(nodes)
        found.append(Storeys._Floor(float(np.mean(levels)), own))
    if len(found) < 2 or (np.diff([floor.level for floor in found]) <= 0).any():
        raise ModelError(
            "storeys: it needs the base and at least one floor above it, in rising order. By default the floors are "
            'the levels with mass; else give the nodes of each, as in floors=[["A"], ["B", "C"]]'
        )
    if floors is None and layout.model.ndm > 1:
        with suppress(ModelError):  # the run did not keep the nodes
            warn(doubts_of_floors(layout, dof, [floor.nodes for floor in found], results.displacement))
    return Storeys(results, found, dof)
