"""The container: a zip of one JSON header and of NumPy arrays, which is replaced whole or not at all."""

import errno
import json
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from fekernel._base._memory import explaining_lack_of_memory, refuse_beyond_memory
from fekernel._base._paths import FilePath, a_path, replacing
from fekernel.errors import ModelError

FORMAT = 1
ADVICE = "use a larger machine"
Json = dict[str, Any]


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
    """The header, and the arrays whose names begin with `part`.

    An error inside is put down to the file, unless it comes from the system: a lack of memory or of open files, say.
    """
    try:
        with explaining_lack_of_memory("it", ADVICE):
            yield _read(path, part)
    except ModelError as error:
        raise ModelError(f"{path}: {error}") from None
    except Warning:  # the user's filter has made it an error
        raise
    except Exception as error:
        if isinstance(error, OSError) and error.errno not in (None, errno.EINVAL):  # EINVAL is a seek to a bad offset
            raise ModelError(f"{path}: {error.strerror}") from None
        raise ModelError(f"{path}: the file is damaged, or is not one of fekernel's ({error!r:.100})") from error


def _read(path: FilePath, part: str) -> tuple[Json, dict[str, Any]]:
    with zipfile.ZipFile(a_path("the file", path)) as archive:
        names = [name for name in archive.namelist() if name.startswith(part)]
        refuse_beyond_memory("it", sum(archive.getinfo(name).file_size for name in ["header.json", *names]), ADVICE)
        header = json.loads(archive.read("header.json"))
        if header["fekernel_format"] > FORMAT:
            raise ModelError(
                f"its format is {header['fekernel_format']}, and this release reads up to {FORMAT}; update fekernel"
            )
        if part not in header:
            raise ModelError(f"it holds no {part}, but a {' and a '.join({'state', 'post'} & set(header))}")
        if damaged := archive.testzip():
            raise zipfile.BadZipFile(f"the checksum of {damaged} is wrong")
        return header, {name[:-4]: np.lib.format.read_array(archive.open(name), allow_pickle=False) for name in names}
