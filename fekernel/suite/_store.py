"""A folder with a file for each run that has finished."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass
from functools import partial
from numbers import Real
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import fekernel as fk
from fekernel._files._archive import FilePath, reading, write


class Done(NamedTuple):
    result: Any
    warnings: tuple[str, ...]


def _pieces(value: Any, known: dict[int, bytes]) -> Iterator[bytes]:
    if isinstance(value, fk.State):
        nodes = [[value.displacement(node, dof) for dof in value.model.dofs] for node in value.model.nodes]
        value = value.model, value.copy().dofs, np.array(nodes), value.copy().stiffness().data
    elif isinstance(value, fk.Model):
        value = dict(value.nodes), dict(value.members), value.masses
    elif isinstance(value, partial):
        value = value.func, value.args, value.keywords
    if isinstance(value, np.ndarray) and value.dtype.kind == "f":
        yield value.astype(np.float32).tobytes()  # another machine may differ in the last bits
    elif isinstance(value, Mapping):
        yield from (_digest(item, known) for item in value.items())
    elif isinstance(value, tuple | list | np.ndarray):
        yield from (_digest(each, known) for each in value)
    elif hasattr(value, "__qualname__"):  # a function goes by its name, and by the values that it has captured
        yield value.__qualname__.encode()
        captured = [cell.cell_contents for cell in getattr(value, "__closure__", None) or ()]
        yield repr(
            [each for each in (*captured, *(getattr(value, "__defaults__", None) or ())) if _is_plain(each)]
        ).encode()
    elif is_dataclass(value) or isinstance(value, fk.Loading):
        if id(value) not in known:
            parts = (
                {each.name: getattr(value, each.name) for each in fields(value)} if is_dataclass(value) else vars(value)
            )
            known[id(value)] = _digest((type(value).__name__, parts), known)
        yield known[id(value)]
    else:
        yield (repr(value) if " at 0x" not in repr(value) else type(value).__name__).encode()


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
        arrays = {f"outcome_{place}": np.asarray(value) for place, value in enumerate(table.values())}
        if any(each.dtype.kind not in "biufcU" for each in arrays.values()) or not all(map(_is_plain, table)):
            raise fk.ModelError("to be kept in a folder, a result must be a Post, numbers, or a dict of numbers")
        if kind == "post":
            result.save(path.with_suffix(".post"))
        outcome = {
            "name": repr(name),
            "fingerprint": mark,
            "kind": kind,
            "keys": list(table),
            "warnings": done.warnings,
        }
        write(path, {"outcome": outcome}, arrays)
