"""The files that users name."""

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from fekernel.errors import ModelError

FilePath = str | os.PathLike[str]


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
