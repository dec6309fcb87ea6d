"""What can go wrong. Every message names the user's own node, member, parameter or file line."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fekernel.post import Post

__all__ = ["AnalysisWarning", "ConvergenceError", "Error", "MechanismError", "ModelError", "RecordError"]


class Error(Exception):
    """The base of fekernel's errors.

    Attributes:
        post: The converged steps, if a run had begun; else None.
    """

    post: Post | None = None


class ModelError(Error, ValueError):
    """Input that makes no sense. Nothing was changed, unless only a run could show it."""


class RecordError(Error, ValueError):
    """A ground motion record that cannot be read or used."""


class MechanismError(Error):
    """The structure can move without resistance.

    Attributes:
        node: The name of a node that moves, or None if the error names none.
        dof: The direction in which it moves, or None.
    """

    node: str | int | None = None
    dof: str | None = None


class ConvergenceError(Error):
    """No equilibrium was found. The state is the last converged one.

    Attributes:
        post: The converged steps, if a run had begun; else None.
        nodes: The names of the nodes that hold most of the unbalance, the worst first. It may be empty.
        members: The names of the members at those nodes, after any whose own iteration did not converge.
    """

    nodes: tuple[str | int, ...] = ()
    members: tuple[str | int, ...] = ()


class AnalysisWarning(UserWarning):
    """The answer is that of the model, but there is a reason to doubt that the model says what was meant."""
