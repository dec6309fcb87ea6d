"""From the bytes of a file to lines and numbers, however it was saved."""

import codecs
import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

from fekernel._base._checks import LARGEST
from fekernel._base._types import Array
from fekernel.errors import RecordError
from fekernel.records._record import PER_SECOND_SQUARED, unit_named

MAX_BYTES = 32_000_000
MAX_LINE = 1000  # characters of a header line that are searched
NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][-+]?\d+)?"
_A_NUMBER = re.compile(NUMBER, re.IGNORECASE | re.ASCII)
_TOUCHING = re.compile(r"(?<=\d)(?=-\d*\.)")  # in fixed-width fields, a minus may fill the gap
_BARE_EXPONENT = re.compile(r"(?<=\.\d)(\d*)([-+]\d{3})$")  # Fortran drops the E before three digits
_UNIT = rf"(gal|g|(?:[cm]?m|in|ft){PER_SECOND_SQUARED})"
# Only where the unit stands alone, so that neither "10^-3 g" nor a station "KOBE_G" is taken for it.
_UNITS = re.compile(
    rf"[(\[]\s*{_UNIT}\s*[)\]]|(?:\bunits?(?:\s+of\s|\s*[:=])\s*|\bacc[a-z]*[\s_]+(?:in\s+)?){_UNIT}(?![\w/*]|\.\w|\s*[/*])",
    re.IGNORECASE,
)


class Reading(NamedTuple):
    """What a file says."""

    values: Array
    dt: float | None
    units: str | None
    title: str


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
    text = _decode(data).rstrip("\x1a\0")
    if "\0" in text:
        raise RecordError("it is not a text file; unpack it, or save it as text or CSV")
    text = unicodedata.normalize("NFKC", text).replace("\u2212", "-").replace("\ufeff", "").replace("\u200b", "")
    return re.split(r"\r*\n|\r", text)


def _decode(data: bytes) -> str:
    marks = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF32_BE: "utf-32"}
    marks |= {codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
    encoding = next((name for mark, name in marks.items() if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data[:200].count(0) > len(data[:200]) / 3:
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return data.decode("latin-1")  # digits are the same in every code page; only the title can suffer


def to_number(field: str) -> float | None:
    if not _A_NUMBER.fullmatch(field):
        field = _BARE_EXPONENT.sub(r"\1e\2", field)
        if not _A_NUMBER.fullmatch(field):
            return None
    return float(field.lower().replace("d", "e"))


def in_range(value: float, line: int) -> float:
    """Larger numbers would overflow while the file is being made sense of."""
    if abs(value) > LARGEST:
        raise RecordError(f"line {line}: a number is too large, beyond {LARGEST:g}")
    return value


def split_touching(line: str) -> str:
    return _TOUCHING.sub(" ", line)


def units_in(text: str) -> str | None:
    """The unit of acceleration that a header names, if it names just one."""
    found = {unit_named(bracketed or named) for bracketed, named in _UNITS.findall(text[: MAX_LINE * 100])}
    return found.pop() if len(found) == 1 else None
