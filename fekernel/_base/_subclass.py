"""Who describes a user's subclass of a built-in material or element.

Its own `formulate` may return anything, so what its parent says of itself need not be true of it. Nearly always it
returns what some built-in definition has formulated, and that definition then describes it.
"""

import dataclasses
import functools
import inspect
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any

PROTOCOL = "traits", "plastic_deformations", "strains_along", "yield_points", "mass_matrix", "check_load"

# While a subclass is being traced: each compiled object, with the definition that made it.
_made: ContextVar[list[tuple[object, Any]] | None] = ContextVar("made", default=None)


def _is_ours(kind: type) -> bool:
    return kind.__module__.startswith("fekernel.")


@functools.lru_cache(1024)
def built_in_base(kind: type) -> Any:
    return next(filter(_is_ours, kind.__mro__))


def prepare(kind: Any) -> None:
    """For `__init_subclass__`."""
    if _is_ours(kind) and "formulate" in vars(kind):
        kind.formulate = _traced(kind.formulate)
    for name in PROTOCOL:
        # A user's parameter of that name must not get the inherited method as its default.
        if name in inspect.get_annotations(kind) and name not in vars(kind):
            setattr(kind, name, dataclasses.field())


def _traced(formulate: Callable[[Any], object]) -> Callable[[Any], object]:
    @functools.wraps(formulate)
    def traced(self: Any) -> object:
        compiled = formulate(self)
        if (made := _made.get()) is not None:
            made.append((compiled, self))
        return compiled

    return traced


def overrides(definition: Any, method: str) -> bool:
    """Whether a user's class has that method of its own, and not a parameter of that name."""
    kind = type(definition)
    if _is_ours(kind) or method in vars(definition):
        return False
    own = getattr(kind, method, None)
    return inspect.isfunction(own) and own is not getattr(built_in_base(kind), method, None)


def stand_in(definition: Any) -> Any:
    """The definition whose built-in description fits what this one formulates: itself, another, or None."""
    original = built_in_base(type(definition)).formulate
    if type(definition).formulate is original or getattr(original, "__isabstractmethod__", False):
        return definition
    made: list[tuple[object, Any]] = []
    token = _made.set(made)
    try:
        compiled = definition.formulate()
    finally:
        _made.reset(token)
    source = next((each for result, each in reversed(made) if result is compiled), None)
    if source is None or source is definition or _is_ours(type(source)):
        return source
    plain = object.__new__(built_in_base(type(source)))  # a changed copy of the subclass, as its parent
    vars(plain).update(vars(source))
    return plain
