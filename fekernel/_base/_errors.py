"""Errors that a user sees as their public base class, and that the library tells apart."""

from fekernel.errors import ModelError


class PathDependentError(ModelError):
    """The answer depends on the path by which a state was loaded, and the state does not keep that path."""
