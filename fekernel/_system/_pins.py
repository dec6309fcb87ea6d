"""The twist of a 3D member that `add_member` has pinned at both ends.

The model ties the pin at end i to its node in the global rotation that is nearest to the member's axis. That is exact
only while the member lies along that global axis. Otherwise a layout puts a stiff torsional spring in the tie's place.
The other end is free to twist, so the spring's stiffness changes no force. A Lagrange multiplier would rule out
explicit integration, and Newmark's method under large rotation.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from fekernel._base._dofs import is_rotation
from fekernel._base._types import Array, Name
from fekernel._members._axes import local_axes
from fekernel._members._member import NO_OFFSETS, Restraint
from fekernel.elements import Spring
from fekernel.materials import Elastic
from fekernel.model import Model

if TYPE_CHECKING:
    from fekernel._system._layout import Layout

ROTATIONS = 3, 4, 5
ALIGNED = 1e-4  # in radians: the tie then turns at most this fraction of a torque into bending
STIFFER = 1e6  # the spring over the torsional stiffness of the member's first element


class Tie(NamedTuple):
    node: Name
    pin: Name
    code: int


def replace_twist_ties(layout: Layout) -> dict[Name, Tie]:
    """Change the layout's own model. Returns the tie that each new spring replaces, by the name of the spring."""
    model = layout.model
    ties = dict(_twist_ties(model)) if model.ndm == 3 and model._chains and model._ties else {}
    if not ties:
        return {}
    stiffness = layout.matrix(layout.initial_stiffness)
    resisted = _resisted_rotations(layout, set(ties.values()))
    replaced = {}
    for member, tie in ties.items():
        chain = model._chains[member]
        chord = np.subtract(model.nodes[chain.nodes[-1]], model.nodes[tie.pin])
        axis = chord / np.linalg.norm(chord)
        is_corotational = model.members[chain.members[0]].geometry == "corotational"
        if not is_corotational and (abs(axis) > ALIGNED).sum() == 1:
            continue
        # A node that resists only the rotation of the tie can give the member no other moment.
        needed = [code for code in ROTATIONS if is_corotational or abs(axis[code - 3]) > ALIGNED]
        if not resisted.issuperset((tie.node, code) for code in needed):
            continue
        dofs = [layout.dof_by_code(tie.pin, code) for code in ROTATIONS]
        spring = _spring(stiffness[dofs][:, dofs].toarray(), axis)
        geometry = "corotational" if is_corotational else "linear"
        axes = local_axes(tuple(axis.tolist()), None)
        name = model._new_name("member", f"the pin at end i of member {member!r}", model._members)
        model._members[name] = Restraint(spring, (tie.node, tie.pin), geometry, 0.0, 0.0, axes, NO_OFFSETS)
        replaced[name] = tie
    gone = set(replaced.values())
    model._ties = [tie for tie in model._ties if tie not in gone]
    return replaced


def _twist_ties(model: Model) -> Iterator[tuple[Name, Tie]]:
    """For each member with two pins, unless the user has tied its other rotations too."""
    ties_to: dict[Name, list[Tie]] = {}
    for tie in model._ties:
        ties_to.setdefault(tie[1], []).append(Tie(*tie))
    for name, chain in model._chains.items():
        first, last = f"{name}:0", f"{name}:{len(chain.members)}"
        if (chain.nodes[0], chain.nodes[-1]) == (first, last) and last in ties_to:
            rotations = [tie for tie in ties_to.get(first, ()) if is_rotation(tie.code)]
            if len(rotations) == 1:
                yield name, rotations[0]


def _resisted_rotations(layout: Layout, twist_ties: set[Tie]) -> set[tuple[Name, int]]:
    """The rotations of nodes at pins which a member, a support or another constraint acts on."""
    model = layout.model
    resisted = set(model._supports)
    resisted |= {(node, code) for *nodes, code in set(model._ties) - twist_ties for node in nodes}
    resisted |= {(node, code) for body in model._bodies for node in body.nodes for code in body.codes}
    for (node, _), codes in model._skew_supports.items():
        if is_rotation(max(codes)):
            resisted |= {(node, code) for code in ROTATIONS}
    for tie in twist_ties:
        resisted |= {(tie.node, code) for code in ROTATIONS if layout.dof_stiffness[layout.dof_by_code(tie.node, code)]}
    return resisted


def _spring(rotational_stiffness: Array, axis: Array) -> Spring:
    """From the stiffness of the pin's three rotations."""
    torsional = max(axis @ rotational_stiffness @ axis, 1e-6 * rotational_stiffness.trace())
    return Spring(rx=Elastic(STIFFER * float(torsional) or 1.0))
