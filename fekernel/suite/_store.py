"""A folder with a file for each run that has finished."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import fields, is_dataclass
from functools import partial
from numbers import Real
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import fekernel as fk
from fekernel._base._archive import reading, write
from fekernel._base._paths import FilePath

UNFIT = "to be kept in a folder, a result must be a Post, numbers, or a dict of numbers"


class Done(NamedTuple):
    result: Any
    warnings: tuple[str, ...]


def _pieces(value: Any, known: dict[int, bytes]) -> Iterator[bytes]:
    if isinstance(value, fk.State):
        state = value.copy()
        places = [place for place in state.dofs if place[1] != "constraint"]
        motion = np.array([(state.displacement(*place), state.velocity(*place)) for place in places])
        value = state.model, places, motion, state.stiffness().data, state.loadings
    elif isinstance(value, fk.Model):
        value = dict(value.nodes), dict(value.members), value.masses, value.constraints
    elif isinstance(value, partial):
        value = value.func, value.args, value.keywords
    if isinstance(value, np.ndarray) and value.dtype.kind == "f":
        yield repr(value.shape).encode()
        yield value.astype(np.float32).tobytes()  # another machine may differ in the last bits
    elif isinstance(value, Mapping):
        yield from (_digest(item, known) for item in value.items())
    elif isinstance(value, set | frozenset):  # their order changes from one process to the next
        yield from sorted(_digest(each, known) for each in value)
    elif isinstance(value, tuple | list | np.ndarray):
        yield from (_digest(each, known) for each in value)
    elif hasattr(value, "__qualname__"):  # a function goes by its name, and by the values that it has captured
        yield value.__qualname__.encode()
        if id(value) not in known:
            known[id(value)] = b""  # it may refer to itself
            known[id(value)] = _digest(list(filter(_is_input, _captured(value))), known)
        yield known[id(value)]
    elif is_dataclass(value) or isinstance(value, fk.Loading) or _has_only_attributes(value):
        if id(value) not in known:
            known[id(value)] = b""
            parts = (
                {each.name: getattr(value, each.name) for each in fields(value)} if is_dataclass(value) else vars(value)
            )
            known[id(value)] = _digest((type(value).__name__, parts), known)
        yield known[id(value)]
    else:
        yield (repr(value) if " at 0x" not in repr(value) else type(value).__name__).encode()


def _captured(function: Any) -> Iterator[Any]:
    for cell in getattr(function, "__closure__", None) or ():
        with suppress(ValueError):  # the variable has no value yet
            yield cell.cell_contents
    yield from getattr(function, "__defaults__", None) or ()
    yield from (getattr(function, "__kwdefaults__", None) or {}).values()
    yield getattr(function, "__self__", None)


def _is_input(value: object) -> bool:
    """Not a list or a dict, in which a task may well keep a log or a cache."""
    if isinstance(value, tuple):
        return all(map(_is_input, value))
    is_frozen = getattr(getattr(value, "__dataclass_params__", None), "frozen", False)
    return is_frozen or isinstance(value, str | Real | np.ndarray | fk.State | fk.Model | fk.Loading)


def _has_only_attributes(value: object) -> bool:
    return hasattr(value, "__dict__") and type(value).__repr__ is object.__repr__


def _as_array(value: Any) -> Any:
    """NumPy would make text of numbers that are mixed with it."""
    with suppress(ValueError):  # ragged
        array = np.asarray(value)
        if array.dtype.kind in "biufc" or all(isinstance(each, str) for each in np.array(value, object).flat):
            return array
    raise fk.ModelError(UNFIT)


def _is_plain(value: object) -> bool:
    return isinstance(value, str | Real)


def _digest(value: Any, known: dict[int, bytes]) -> bytes:
    return hashlib.sha256(b"\0".join(_pieces(value, known))).digest()


def fingerprint(value: Any) -> str:
    """Tells the input of one run from that of another."""
    return _digest(value, {}).hex()


class Store:
    def __init__(self, folder: FilePath) -> None:
        try:
            self.folder = Path(folder)
            self.folder.mkdir(parents=True, exist_ok=True)
        except (OSError, TypeError, ValueError) as error:
            raise fk.ModelError(f"the folder {folder!r} cannot be used: {error}") from None

    def _path(self, name: object) -> Path:
        return self.folder / f"{hashlib.sha256(repr(name).encode()).hexdigest()[:24]}.npz"

    def load(self, name: object, mark: str) -> Done | None:
        path = self._path(name)
        if not path.exists():
            return None
        with reading(path, "outcome") as (header, arrays):
            saved = header["outcome"]
            if saved["fingerprint"] != mark:
                raise fk.ModelError(f"the run {name!r} was made from other input; use another folder, or empty this")
            values = [arrays[f"outcome_{place}"] for place in range(len(arrays))]
            values = [value if value.ndim else value.item() for value in values]
            result = values[0] if saved["kind"] == "value" else dict(zip(saved["keys"], values, strict=True))
        return Done(
            fk.Post.load(path.with_suffix(".post")) if saved["kind"] == "post" else result, tuple(saved["warnings"])
        )

    def save(self, name: object, mark: str, done: Done) -> None:
        path, result = self._path(name), done.result
        kind = "post" if isinstance(result, fk.Post) else "table" if isinstance(result, Mapping) else "value"
        table = {} if kind == "post" else result if kind == "table" else {"": result}
        arrays = {f"outcome_{place}": _as_array(value) for place, value in enumerate(table.values())}
        if any(each.dtype.kind not in "biufcU" for each in arrays.values()) or not all(map(_is_plain, table)):
            raise fk.ModelError(UNFIT)
        if kind == "post":
            result.save(path.with_suffix(".post"))
        outcome = {
            "name": repr(name),
            "fingerprint": mark,
            "kind": kind,
            "keys": [key.item() if isinstance(key, np.generic) else key for key in table],
            "warnings": done.warnings,
        }
        write(path, {"outcome": outcome}, arrays)
