"""A folder with a file for each run that has finished."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from contextlib import suppress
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


class Stored(NamedTuple):
    done: Done
    fingerprint: Any  # a key, or the text that release 0.1.0 wrote
    post: Path | None


def _as_array(value: Any) -> Any:
    """NumPy would make text of numbers that are mixed with it."""
    with suppress(ValueError):  # ragged
        array = np.asarray(value)
        if array.dtype.kind in "biufc" or all(isinstance(each, str) for each in np.array(value, object).flat):
            return array
    raise fk.ModelError(UNFIT)


def _is_plain(value: object) -> bool:
    return isinstance(value, str | Real)


class Store:
    def __init__(self, folder: FilePath) -> None:
        try:
            self.folder = Path(folder)
            self.folder.mkdir(parents=True, exist_ok=True)
        except (OSError, TypeError, ValueError) as error:
            raise fk.ModelError(f"the folder {folder!r} cannot be used: {error}") from None

    def _path(self, name: object) -> Path:
        return self.folder / f"{hashlib.sha256(repr(name).encode()).hexdigest()[:24]}.npz"

    def load(self, name: object) -> Stored | None:
        path = self._path(name)
        if not path.exists():
            return None
        with reading(path, "outcome") as (header, arrays):
            saved = header["outcome"]
            fingerprint = saved["fingerprint"]
            values = [arrays[f"outcome_{place}"] for place in range(len(arrays))]
            values = [value if value.ndim else value.item() for value in values]
            result = values[0] if saved["kind"] == "value" else dict(zip(saved["keys"], values, strict=True))
        post = None
        if saved["kind"] == "post":
            post = path.with_suffix(".post")
            result = fk.Post.load(post)
        return Stored(Done(result, tuple(saved["warnings"])), fingerprint, post)

    def save(self, name: object, fingerprint: dict[str, Any], done: Done) -> None:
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
            "fingerprint": fingerprint,
            "kind": kind,
            "keys": [key.item() if isinstance(key, np.generic) else key for key in table],
            "warnings": done.warnings,
        }
        write(path, {"outcome": outcome}, arrays)
