"""Damping on the initial stiffness of corotational members.

That matrix keeps the undeformed axes. Once a member has rotated, its rigid-body motion looks like stretching to it, and
the axial stiffness damps that motion.
"""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from fekernel._base._types import Array, Name
from fekernel.analysis._motion import Dynamics
from fekernel.core.solve.history import Nodal, Scalar
from fekernel.errors import ModelError
from fekernel.post import Post

VECTORS = Nodal.DISPLACEMENT, Nodal.VELOCITY, Nodal.DAMPING_FORCE
MOST_ROWS = 200  # that are sampled of one run
TOLERANCE = 0.25  # of all damping work, which would make a damping ratio of 3 % one of 4 %


class RotationDamping:
    """Adds up, over sampled instants, the false damping power of each such member and the power of all damping."""

    def __init__(self, dynamics: Dynamics, names: list[Name]) -> None:
        layout = dynamics.system.layout
        members = [layout.model.members[name] for name in names]
        translations = layout.model.dofs[: layout.model.ndm]
        self.names = names
        self.ends = np.array(
            [[[layout.dof(node, dof) for dof in translations] for node in each.nodes] for each in members]
        )
        points = np.array([[layout.model.nodes[node] for node in each.nodes] for each in members])
        self.chords = points[:, 1] - points[:, 0]
        axial_stiffness = layout.virgin()[[layout.entries(name, "basic_stiffness")[0] for name in names]]
        self.dashpots = dynamics.terms.stiffness[0, [layout.members[name] for name in names]] * axial_stiffness
        self.entries = np.array([np.r_[layout.nodal(vector)] for vector in VECTORS])
        self.n_nodal = layout.n_nodal
        self.false_power = np.zeros(len(names))
        self.power = 0.0
        self.n_samples = 0
        self.dt = dynamics.dt
        self.due = 0.0
        """The time from which the state should be sampled again."""

    @classmethod
    def of(cls, dynamics: Dynamics) -> RotationDamping | None:
        layout, factors = dynamics.system.layout, dynamics.terms.stiffness[0]
        if not (factors.any() and any(kind.geometry.turns for kind in layout.elements)):
            return None
        names = [
            name
            for name, member in layout.given.members.items()
            if member.geometry == "corotational" and member.length and factors[layout.members[name]]
        ]
        return cls(dynamics, names) if names else None

    def sample_state(self, history: Array) -> None:
        self._add(history[self.entries[:, : self.n_nodal]][None])
        self.due = history[Scalar.TIME].item() + self.n_samples * self.dt  # ever more rarely, so that it costs little

    def sample_run(self, post: Post) -> None:
        rows = post.rows(slice(None, None, len(post) // MOST_ROWS + 1))
        with suppress(ModelError):  # the run did not keep all nodes
            self._add(rows._take(self.entries[:, : self.n_nodal].ravel(), "", "nodes").reshape(len(rows), 3, -1))

    def _add(self, samples: Array) -> None:
        U, V, D = samples.swapaxes(0, 1)
        travel, velocity = (each[:, self.ends[:, 1]] - each[:, self.ends[:, 0]] for each in (U, V))

        def stretching(chords: Array) -> Array:
            return np.asarray((chords * velocity).sum(axis=-1) / np.linalg.norm(chords, axis=-1))

        false_rate = stretching(self.chords) - stretching(self.chords + travel)
        self.false_power += (self.dashpots * false_rate * stretching(self.chords)).sum(axis=0)
        self.power += float((D * V).sum())
        self.n_samples += len(samples)

    def doubt(self) -> str | None:
        if self.n_samples < 10 or not self.false_power.sum() > TOLERANCE * self.power > 0:
            return None
        return (
            f"damping on the initial stiffness keeps the undeformed axes, so it resists the rotation of corotational "
            f"members, most of all member {self.names[self.false_power.argmax()]!r}: about "
            f"{min(self.false_power.sum() / self.power, 1):.0%} of the damping work so far is false. Use the committed "
            "stiffness (betaKcomm in a script), or leave such members undamped"
        )
