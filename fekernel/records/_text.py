"""The lines of a record's file, and what a reader finds in them."""

from pathlib import Path
from typing import NamedTuple

from fekernel._base._checks import LARGEST
from fekernel._base._plain_text import lines_of
from fekernel._base._types import Array
from fekernel.errors import RecordError

MAX_BYTES = 32_000_000
MAX_LINE = 1000  # characters of a header line that are searched


class Reading(NamedTuple):
    """What a file says."""

    values: Array
    dt: float | None
    units: str | None
    title: str
    doubts: tuple[str, ...] = ()  # for warnings


def read_lines(path: Path) -> list[str]:
    try:
        if not path.is_file():
            raise RecordError("there is no such file")
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise RecordError(getattr(error, "strerror", None) or str(error)) from None
    if len(data) > MAX_BYTES:
        raise RecordError(f"it is larger than {MAX_BYTES // 10**6} MB, the limit for a record")
    lines = lines_of(data)
    if any("\0" in line for line in lines):
        raise RecordError("it is not a text file; unpack it, or save it as text or CSV")
    return lines


def in_range(value: float, line: int) -> float:
    """Larger numbers would overflow while the file is being made sense of."""
    if abs(value) > LARGEST:
        raise RecordError(f"line {line}: a number is too large, beyond {LARGEST:g}")
    return value
