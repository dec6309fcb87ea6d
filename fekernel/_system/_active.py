"""The dofs that take part in an analysis. The rest stay at zero: nothing moves them, and they move nothing."""

import numpy as np

from fekernel._base._types import Mask
from fekernel._members._member import needs_rotation, spring_dofs
from fekernel._system._layout import Layout, once_per_layout
from fekernel._system._mass import mass_matrix


@once_per_layout
def active_dofs(layout: Layout) -> Mask:
    active = (layout.dof_stiffness != 0) | (mass_matrix(layout)[layout.diagonal] != 0)
    if layout.members:
        _add_dofs_without_initial_stiffness(layout, active)
    # A node that nothing holds is a mistake. Given its translations, it is found as a mechanism.
    attached = layout.spread(active)
    attached[list(layout.supports)] = True
    loose = ~attached[: layout.n_nodal].reshape(len(layout.nodes), -1).any(axis=1, keepdims=True)
    return layout.spread(active | (layout.on_nodes(loose).astype(bool) & ~layout.rotations))


def _add_dofs_without_initial_stiffness(layout: Layout, active: Mask) -> None:
    """A gap or a dashpot has no stiffness at first, but resists all the same."""
    all_active = np.logical_and.reduceat(active[layout.all_member_dofs], layout.first_dofs[:-1]).tolist()
    for index, member in enumerate(layout.model.members.values()):
        if all_active[index]:
            continue
        geometry = layout.types[index].geometry
        nodal = layout.member_dofs(index)[: geometry.n_dofs].reshape(2, -1)
        active[nodal] |= ~layout.rotations[nodal] | needs_rotation(member, geometry)[:, None]
        if member.element.directions:
            acting = spring_dofs(member, layout.model.ndm)
            active[nodal] |= np.array([each in acting for each in geometry.dofs])
