"""The mass matrix of a model, as values on the pattern of its stiffness."""

from collections.abc import Iterable

import numpy as np

from fekernel._base._checks import look_up
from fekernel._base._types import Array, Name
from fekernel._members._mass import member_mass_matrix
from fekernel._system._layout import Layout, once_per_layout


@once_per_layout
def mass_matrix(layout: Layout) -> Array:
    return member_masses(layout, layout.members) + nodal_masses(layout, layout.nodes)


def nodal_masses(layout: Layout, nodes: Iterable[Name]) -> Array:
    chosen = {look_up("node", node, layout.nodes) for node in nodes}
    lumps = np.zeros((len(layout.nodes), len(layout.codes)))
    for (node, code), mass in layout.model._masses.items():
        if mass and layout.nodes[node] in chosen:
            lumps[layout.nodes[node], layout.codes.index(code)] = mass
    values = np.zeros(layout.assembly.n_entries)
    values[layout.diagonal] = layout.on_nodes(lumps)
    return values


def member_masses(layout: Layout, names: Iterable[Name]) -> Array:
    values = np.zeros(layout.assembly.n_entries)
    massive = [name for name in names if layout.model.members[name].mass]
    if not massive:
        return values
    keys = layout.assembly.rows * layout.n_dofs + layout.assembly.columns
    for name in massive:
        geometry = layout.kind(name).geometry
        dofs = layout.member_dofs(layout.members[name])[: geometry.n_dofs]
        places = np.searchsorted(keys, np.add.outer(dofs * layout.n_dofs, dofs))
        values[places] += member_mass_matrix(layout.model.members[name], geometry)
    return values
