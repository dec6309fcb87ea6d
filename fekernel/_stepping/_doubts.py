"""Reasons to doubt that a motion, though in equilibrium, is what was meant."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from fekernel._base._dofs import DOFS
from fekernel._system._solution import Solution
from fekernel.core.solve.history import Nodal
from fekernel.loading import Loading
from fekernel.post import Post

LONGEST_STEP = 0.02  # seconds; an earthquake has little to lose between steps this close


def doubts_of_motion(solution: Solution, post: Post, loading: Loading, dt: float) -> Iterator[str]:
    """Reasons not to trust a run that has finished."""
    for motion in loading._ground:
        if motion.record and dt > 1.001 * max(motion.record.dt, LONGEST_STEP):
            yield f"dt={dt:g} skips samples of the record, whose step is {motion.record.dt:g}, and so distorts it"
    damped = post.energy.damping
    if (np.maximum.accumulate(damped) - damped).max() > 0.01 * post.energy._largest:
        yield "the damping has fed in energy, as that on a negative stiffness does; damp on the mass or on `initial`"
    layout = solution.layout
    displacements = solution.history.committed[layout.nodal(Nodal.DISPLACEMENT)]
    translations = DOFS[: layout.model.ndm]
    for name, member in layout.given.members.items():
        if member.geometry == "pdelta" and member.length:
            travel = [[displacements[layout.dof(node, dof)] for dof in translations] for node in member.nodes]
            if math.dist(*travel) > member.length:
                yield f"the structure has collapsed: member {name!r} has swayed by more than its length"
                return
