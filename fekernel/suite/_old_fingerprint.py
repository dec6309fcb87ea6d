"""The fingerprint that release 0.1.0 gave the input of a run. It is only computed to verify that release's folders.

It is a hash of bits, so a match proves that the input is the same. A mismatch proves nothing if the input holds any of
fekernel's objects, since their round-off may have changed.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import fields, is_dataclass
from functools import partial
from numbers import Real
from types import SimpleNamespace
from typing import Any

import numpy as np

import fekernel as fk
from fekernel._keys._fields import class_name, given_fields, is_ours
from fekernel.suite._old_fields import FIELDS


def old_partial(name: str, *arguments: Any) -> Any:
    """Stands for a `partial` of the private function that had this name."""
    return SimpleNamespace(__qualname__=name), arguments, {}


class OldFingerprint:
    """That of one `(task, case)`.

    Attributes:
        text: The hash.
        is_conclusive: Whether a mismatch proves that the input differs.
    """

    def __init__(self, value: Any) -> None:
        self._known: dict[int, tuple[Any, bytes]] = {}
        self._holds_ours = False
        self._uses_later_field = False
        self.text = self._digest(value).hex()
        self.is_conclusive = self._uses_later_field or not self._holds_ours

    def _digest(self, value: Any) -> bytes:
        return hashlib.sha256(b"\0".join(self._pieces(value))).digest()

    def _pieces(self, value: Any) -> Iterator[bytes]:
        if any(map(is_ours, type(value).__mro__)):
            self._holds_ours = True
        value = _opened(value)
        if isinstance(value, np.ndarray) and value.dtype.kind == "f":
            yield repr(value.shape).encode()
            yield value.astype(np.float32).tobytes()
        elif isinstance(value, Mapping):
            yield from map(self._digest, value.items())
        elif isinstance(value, set | frozenset):
            yield from sorted(map(self._digest, value))
        elif isinstance(value, tuple | list | np.ndarray):
            yield from map(self._digest, value)
        elif hasattr(value, "__qualname__"):
            yield value.__qualname__.encode()
            yield self._once(value, list(filter(_is_input, _captured(value))))
        elif is_dataclass(value) or isinstance(value, fk.Loading) or _has_only_attributes(value):
            yield self._once(value, (type(value).__name__, self._attributes(value)))
        else:
            yield (repr(value) if " at 0x" not in repr(value) else type(value).__name__).encode()

    def _once(self, value: Any, parts: Any) -> bytes:
        if id(value) not in self._known:
            self._known[id(value)] = value, b""  # it may refer to itself
            self._known[id(value)] = value, self._digest(parts)
        return self._known[id(value)][1]

    def _attributes(self, value: Any) -> dict[str, Any]:
        if isinstance(value, fk.Loading):
            return {
                "_name": value.name,
                "_entries": [(each.pattern, each.history, each.gravity) for each in value._entries],
                "_ground": [(each.dof, each.acceleration, each.record) for each in value._ground],
                "_velocities": value._velocities,
            }
        if not is_dataclass(value):
            return dict(vars(value))
        names = [field.name for field in fields(value)]
        if is_ours(type(value)) and class_name(type(value)) in FIELDS:
            names = FIELDS[class_name(type(value))].split()
            later = [name for name in given_fields(value) if name not in names]
            self._uses_later_field |= bool(later)
            names += later
        return {name: getattr(value, name, None) for name in names}


def _opened(value: Any) -> Any:
    if isinstance(value, fk.State):
        state = value.copy()
        places = [place for place in state.dofs if place[1] != "constraint"]
        motion = np.array([(state.displacement(*place), state.velocity(*place)) for place in places])
        return state.model, places, motion, state.stiffness().data, state.loadings
    if isinstance(value, fk.Model):
        return dict(value.nodes), dict(value.members), value.masses, [each[:5] for each in value.constraints]
    if isinstance(value, partial):
        return value.func, value.args, value.keywords
    return value


def _captured(function: Any) -> Iterator[Any]:
    for cell in getattr(function, "__closure__", None) or ():
        with suppress(ValueError):  # the variable has no value yet
            yield cell.cell_contents
    yield from getattr(function, "__defaults__", None) or ()
    yield from (getattr(function, "__kwdefaults__", None) or {}).values()
    yield getattr(function, "__self__", None)


def _is_input(value: object) -> bool:
    if isinstance(value, tuple):
        return all(map(_is_input, value))
    is_frozen = getattr(getattr(value, "__dataclass_params__", None), "frozen", False)
    return is_frozen or isinstance(value, str | Real | np.ndarray | fk.State | fk.Model | fk.Loading)


def _has_only_attributes(value: object) -> bool:
    return hasattr(value, "__dict__") and type(value).__repr__ is object.__repr__
