"""From the bytes of a file to lines and numbers, however it was saved."""

import codecs
import re
import unicodedata

NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][-+]?\d+)?"
_A_NUMBER = re.compile(NUMBER, re.IGNORECASE | re.ASCII)
_TOUCHING = re.compile(r"(?<=\d)(?=-\d*\.)")  # in fixed-width fields, a minus may fill the gap
_BARE_EXPONENT = re.compile(r"(?<=\.\d)(\d*)([-+]\d{3})$")  # Fortran drops the E before three digits
DECIMAL_COMMA = re.compile(r"[-+]?\d*(,\d+)?([ed][-+]?\d+)?", re.IGNORECASE)


def lines_of(data: bytes) -> list[str]:
    text = unicodedata.normalize("NFKC", _decode(data).rstrip("\x1a\0"))
    return re.split(r"\r*\n|\r", text.replace("\u2212", "-").replace("\ufeff", "").replace("\u200b", ""))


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


def split_touching(line: str) -> str:
    return _TOUCHING.sub(" ", line)
