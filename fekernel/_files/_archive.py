"""The container: a zip of one JSON header and of NumPy arrays, which is replaced whole or not at all."""

import json
import os
import uuid
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import numpy as np

from fekernel._limits import refuse_beyond_memory
from fekernel.errors import ModelError

FORMAT = 1
FilePath = str | os.PathLike[str]
Json = dict[str, Any]


def a_path(item: str, path: object) -> Path:
    if not isinstance(path, str | os.PathLike) or not Path(path).name or "\0" in str(path):
        raise ModelError(f"{item} must be the path of a file, not {path!r}")
    return Path(path)


@contextmanager
def replacing(path: FilePath) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` only once it is complete and on the disk."""
    target = Path(os.path.realpath(a_path("the file", path)))
    if target.exists() and not target.is_file():
        raise ModelError(f"{path}: it is not an ordinary file")
    draft = target.with_name(f".{uuid.uuid4().hex}.part")
    try:
        try:
            with draft.open("xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise ModelError(f"{path}: {error.strerror or error}") from None


def write(path: FilePath, header: Json, arrays: dict[str, Any]) -> None:
    text = json.dumps({"fekernel_format": FORMAT, **header})
    is_small = sum(array.nbytes for array in arrays.values()) < 1e6  # long results hardly shrink, and take long
    method = zipfile.ZIP_DEFLATED if is_small else zipfile.ZIP_STORED
    with replacing(path) as file, zipfile.ZipFile(file, "w", method) as archive:
        archive.writestr("header.json", text, zipfile.ZIP_DEFLATED)
        for name, array in arrays.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as entry:
                np.lib.format.write_array(entry, array, allow_pickle=False)


@contextmanager
def reading(path: FilePath, part: str) -> Iterator[tuple[Json, dict[str, Any]]]:
    """The header, and the arrays whose names begin with `part`. Whatever goes wrong inside is put down to the file."""
    try:
        with zipfile.ZipFile(a_path("the file", path)) as archive:
            refuse_beyond_memory("it", sum(entry.file_size for entry in archive.infolist()), "use a larger machine")
            header = json.loads(archive.read("header.json"))
            if header["fekernel_format"] > FORMAT:
                raise ModelError(
                    f"its format is {header['fekernel_format']}, and this release reads up to {FORMAT}; update fekernel"
                )
            if part not in header:
                raise ModelError(f"it holds no {part}, but a {' and a '.join({'state', 'post'} & set(header))}")
            if damaged := archive.testzip():
                raise zipfile.BadZipFile(f"the checksum of {damaged} is wrong")
            names = [name for name in archive.namelist() if name.startswith(part)]
            arrays = {name[:-4]: np.lib.format.read_array(archive.open(name), allow_pickle=False) for name in names}
        yield header, arrays
    except ModelError as error:
        raise ModelError(f"{path}: {error}") from None
    except (FileNotFoundError, PermissionError, IsADirectoryError) as error:
        raise ModelError(f"{path}: {error.strerror}") from None
    except Exception as error:
        raise ModelError(f"{path}: the file is damaged, or is not one of fekernel's ({error!r:.100})") from error
