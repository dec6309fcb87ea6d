"""The warning that a linear analysis was made at the kink of a member that acts one way."""

from collections.abc import Iterator

import numpy as np

from fekernel._base._types import Array
from fekernel._system._kinks import OneWayMember, one_way_members
from fekernel._system._layout import Layout

MATTERS = 0.1  # a change in the stiffness of a mode, which is 5 % of its period
# A mode has no amplitude. It is taken to move by this fraction of the model's size. Gravity leaves braces slack by more
# than that, and any earthquake takes it up, so they are tried with the larger one.
SMALL_MOTION, SLACK_OF_BARS = 1e-4, 2e-3


def doubts_of_kinks(layout: Layout, history: Array, shapes: Array, *, are_scaled: bool = False) -> Iterator[str]:
    """At most one. `shapes` has a row for each mode, which `are_scaled` if they are the true displacements."""
    members = list(one_way_members(layout, history))
    if not members:
        return
    K = layout.assembly.matrix(history)
    energies = np.array([abs(shape @ layout.assembly.product(K, shape)) for shape in shapes])
    for mode, shape in enumerate(shapes):
        if not energies[mode] or (are_scaled and energies[mode] < 0.01 * energies.max()):
            continue
        unit = layout.size / abs(shape / layout.scales).max()
        for sign in 1, -1:
            changes = np.array([_change(each, sign * shape, None if are_scaled else unit) for each in members])
            if abs(changes).sum() > MATTERS * energies[mode]:
                worst = int(abs(changes).argmax())
                yield (
                    f"member {members[worst].name!r} acts one way: in mode {mode + 1} it "
                    f"{'takes hold' if changes[worst] > 0 else 'goes slack'}, which a linear analysis cannot follow. "
                    f"Such members change the stiffness of that mode by {abs(changes).sum() / energies[mode]:.0%}. "
                    "Model only the members that act, with a linear material, or use a nonlinear analysis"
                )
                return


def _change(member: OneWayMember, shape: Array, unit: float | None) -> float:
    """What its secant stiffness adds to twice the energy of the shape."""
    v = member.a @ shape[member.dofs]
    amplitude = 1.0
    if unit is not None:
        is_slack_bar = member.length and member.is_slack
        amplitude = unit * (SLACK_OF_BARS if is_slack_bar else SMALL_MOTION)
    try:
        return float((member.secant(amplitude * v) - member.k) @ v**2)
    except ArithmeticError:  # its law has no answer so far away
        return 0.0
