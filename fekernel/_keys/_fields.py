"""The name and the fields by which an object is known."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import MISSING, Field, fields
from functools import cached_property
from numbers import Real
from typing import Any

FAMILIES = "materials", "sections", "elements"  # these have names in common, such as Elastic


def is_ours(kind: Any) -> bool:
    """Whether a class or a function is fekernel's."""
    return (getattr(kind, "__module__", None) or "").partition(".")[0] == "fekernel"


def class_name(kind: type) -> str:
    """For a class of ours, its public name, which does not depend on its file."""
    package = kind.__module__.split(".")[1:2]
    if is_ours(kind) and package and package[0] in FAMILIES:
        return f"{package[0]}.{kind.__name__}"
    return kind.__name__


def is_default(field: Field[Any], value: Any) -> bool:
    default = field.default if field.default_factory is MISSING else field.default_factory()
    return _is_same(default, value)


def _is_same(default: Any, value: Any) -> bool:
    if isinstance(default, Real) and isinstance(value, Real):
        return math.isclose(default, value, rel_tol=1e-12)
    if isinstance(default, tuple | list) and isinstance(value, tuple | list):
        return len(default) == len(value) and all(map(_is_same, default, value))
    return type(default) is type(value) and (default == value) is True


def given_fields(instance: Any) -> dict[str, Any]:
    """Those of a dataclass, by name.

    A field that fekernel declares is left out if it is private or has its default, so that a release can add one.
    A user's own field always counts, since the user may edit its default.
    """
    bases = [base for base in type(instance).__mro__ if is_ours(base)]
    found = {}
    for field in fields(instance):
        value = getattr(instance, field.name, None)
        is_declared_here = any(getattr(base, "__dataclass_fields__", {}).get(field.name) is field for base in bases)
        if not (is_declared_here and (field.name.startswith("_") or is_default(field, value))):
            found[field.name] = value
    return found


def attributes(instance: Any) -> dict[str, Any]:
    """Those of any other object, without cached properties and without what a base class of ours keeps in it."""
    kind = type(instance)
    found = dict(getattr(instance, "__dict__", {}))
    for base in kind.__mro__:
        slots = vars(base).get("__slots__", ())
        for name in [slots] if isinstance(slots, str) else slots:
            if not name.startswith("__"):
                with suppress(AttributeError):  # it has no value yet
                    found[name] = getattr(instance, name)
    for base in kind.__mro__:
        for name, value in vars(base).items():
            if isinstance(value, cached_property) or (is_ours(base) and name.startswith("_")):
                found.pop(name, None)
    return found
