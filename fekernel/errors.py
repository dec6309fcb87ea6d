"""What can go wrong. Every message names the user's own node, member, parameter or file line."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fekernel.post import Post

__all__ = ["AnalysisWarning", "ConvergenceError", "Error", "MechanismError", "ModelError", "RecordError"]


class Error(Exception):
    """The base of fekernel's errors. If a run had begun, `post` holds its converged steps."""

    post: Post | None = None


class ModelError(Error, ValueError):
    """Input that makes no sense. Nothing was changed."""


class RecordError(Error, ValueError):
    """A ground motion record that cannot be read or used."""


class MechanismError(Error):
    """The structure can move without resistance; `node` is one that moves, in the direction `dof`."""

    node: str | int | None = None
    dof: str | None = None


class ConvergenceError(Error):
    """No equilibrium was found. The state is the last converged one. `nodes` and `members` hold the unbalance."""

    nodes: tuple[str | int, ...] = ()
    members: tuple[str | int, ...] = ()


class AnalysisWarning(UserWarning):
    """The answer is that of the model, but there is a reason to doubt that the model says what was meant."""
