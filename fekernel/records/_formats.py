"""The formats of the strong-motion networks. Each reader returns the channels of a file, if it is of its kind."""

import re

from fekernel._base._plain_text import NUMBER, to_number
from fekernel.errors import RecordError
from fekernel.records._blocks import HEADER_LINES, counted_values, filled, refuse_unless_acceleration
from fekernel.records._header import labelled_units, units_in
from fekernel.records._record import unit_named
from fekernel.records._text import MAX_LINE, Reading

_PEER_COUNT_AND_STEP = (
    re.compile(rf"NPTS\s*=\s*(\d{{1,12}})[\s,;]*DT\s*=\s*({NUMBER})", re.IGNORECASE),
    re.compile(rf"^\s*(\d{{1,12}})[\s,]+({NUMBER})\s+NPTS\s*,\s*DT", re.IGNORECASE),
)
_CSMIP_BLOCK = re.compile(
    rf"\s*(\d{{1,12}})\s+POINTS OF (ACCEL|VELOC|DISPL) DATA EQUALLY SPACED AT\s*({NUMBER})\s*SEC(.*)", re.IGNORECASE
)
_SMC_KIND = re.compile(
    r"\s*\d ((?:UN)?CORRECTED ACCELEROGRAM|VELOCITY|DISPLACEMENT|RESPONSE SPECTRA|FOURIER.*)\s*", re.IGNORECASE
)


def read_peer(lines: list[str]) -> list[Reading]:
    """AT2: a few lines of text, of which the last gives the count and the step."""
    for number, line in filled(lines, 0, HEADER_LINES):
        text = re.sub(r"(?i)(DT\s*=\s*\d*),(?=\d)", r"\1.", line[:MAX_LINE])
        for match in filter(None, (pattern.search(text) for pattern in _PEER_COUNT_AND_STEP)):
            header = [line.strip() for _, line in filled(lines, 0, number - 1)]
            if other := re.search(r"(?i)(VELOCITY|DISPLACEMENT) TIME", " ".join(header)):
                refuse_unless_acceleration(other[1])
            values = counted_values(filled(lines, number), int(match[1]), number, 15)
            dt = to_number(match[2])
            if dt and re.match(r"(?i)\s*[(\[]?(ms|milli)", text[match.end() :]):
                dt /= 1000
            units = units_in(" ".join(header)) or units_in(text) or labelled_units([*header, text])
            return [Reading(values, dt, units, "".join(header[-2:-1]))]
    return []


def read_csmip(lines: list[str]) -> list[Reading]:
    """V2: for each channel a header, then blocks of acceleration, velocity and displacement in fields of ten."""
    if not any(_CSMIP_BLOCK.match(line[:MAX_LINE]) for line in lines[: 3 * HEADER_LINES]):
        return []
    for number, line in enumerate(lines, 1):
        if "POINTS OF ACCEL" in line[:MAX_LINE].upper() and not _CSMIP_BLOCK.match(line[:MAX_LINE]):
            raise RecordError(f"line {number} should begin a channel, but is spoilt")
    marks = [i for i, line in enumerate(lines) if line.startswith("/&") or _CSMIP_BLOCK.match(line[:MAX_LINE])]
    channels, start = [], 0
    for mark, end in zip(marks, [*marks[1:], len(lines)], strict=True):
        block = _CSMIP_BLOCK.match(lines[mark][:MAX_LINE])
        if block is None:
            start = mark + 1
        elif block[2].upper() == "ACCEL":
            header = " ".join(line[:MAX_LINE] for line in lines[start:mark][:HEADER_LINES])
            name = re.search(r"(?i)CHAN\s+\d+(:\s*\w+( DEG)?)?", header)
            units = units_in(block[4]) or units_in(re.sub(r"(?i)^,? IN (\S+?)\.? ", r"(\1) ", block[4] + " "))
            values = counted_values(filled(lines, mark + 1, end), int(block[1]), mark + 1, 10)
            channels.append(Reading(values, to_number(block[3]), units, " ".join(name[0].split()) if name else ""))
    if not channels:
        raise RecordError("it has no block of acceleration")
    return channels


def _field(header: dict[str, tuple[int, str]], key: str, pattern: str) -> list[float]:
    number, text = header.get(key, (0, ""))
    match = re.fullmatch(pattern, text.replace(",", "."), re.IGNORECASE)
    values = [to_number(group) or 0.0 for group in match.groups()] if match else [0.0]
    if not all(0 < value < 1e12 for value in values):
        raise RecordError(f"line {number}: {key} cannot be {text!r}" if number else f"its header has no {key}")
    return values


def read_knet(lines: list[str]) -> list[Reading]:
    """K-NET and KiK-net: labelled lines, then counts, whose mean is the offset of the instrument."""
    keys = "Station Code", "Sampling Freq(Hz)", "Duration Time(s)", "Dir.", "Scale Factor", "Max. Acc. (gal)", "Memo."
    header = {
        key: (number, line.strip()[len(key) :].strip())
        for number, line in filled(lines, 0, HEADER_LINES)
        for key in keys
        if line.strip().startswith(key)
    }
    if not {"Scale Factor", "Memo."} <= header.keys():
        return []
    (rate,), (seconds,) = _field(header, keys[1], rf"({NUMBER})\s*Hz"), _field(header, keys[2], f"({NUMBER})")
    gal, counts = _field(header, "Scale Factor", rf"({NUMBER})\s*\(gal\)\s*/\s*({NUMBER})")
    values = counted_values(filled(lines, header["Memo."][0]), max(round(rate * seconds), 1), header[keys[2]][0])
    values = (values - values.mean()) * (gal / counts)
    number, peak = header.get(keys[5], (0, ""))
    if (stated := to_number(peak)) and abs(abs(values).max() - stated) > 0.05 * stated + 0.01:
        raise RecordError(f"line {number} gives a peak of {stated:g} gal, but the values reach {abs(values).max():g}")
    return [Reading(values, 1 / rate, "cm/s2", " ".join(header[key][1] for key in (keys[0], "Dir.") if key in header))]


def read_esm(lines: list[str]) -> list[Reading]:
    """The ASCII format of the Engineering Strong Motion database: lines of KEY: value, then a value a line."""
    header = {
        match[1]: (number, match[2].strip())
        for number, line in filled(lines, 0, 2 * HEADER_LINES)
        if (match := re.match(r"\s*([A-Z][A-Z0-9_/^]*):(.*)", line[:MAX_LINE]))
    }
    if not {"SAMPLING_INTERVAL_S", "NDATA"} <= header.keys():
        return []
    refuse_unless_acceleration(header.get("DATA_TYPE", (0, ""))[1] or "acceleration")
    (dt,), (count,) = _field(header, "SAMPLING_INTERVAL_S", f"({NUMBER})"), _field(header, "NDATA", r"(\d+)")
    values = counted_values(filled(lines, max(number for number, _ in header.values())), int(count), header["NDATA"][0])
    units = header.get("UNITS", (0, ""))[1]
    title = " ".join(header[key][1] for key in ("EVENT_NAME", "STATION_CODE", "STREAM") if key in header)
    return [Reading(values, dt, unit_named(units) if units else None, title.strip())]


def read_smc(lines: list[str]) -> list[Reading]:
    """USGS SMC: 11 lines of text, 48 integers, 50 reals, comments, and values in cm/s2 in fields of ten."""
    head = filled(lines, 0, HEADER_LINES)
    kind = next(filter(None, (_SMC_KIND.fullmatch(line[:MAX_LINE]) for _, line in head[:5])), None)
    start = next(
        (i for i, (_, line) in enumerate(head) if re.fullmatch(r"(\s+-?\d+){8}\s*", " " + line[:MAX_LINE])), None
    )
    if kind is None or start is None:
        return []
    refuse_unless_acceleration(kind[1])
    integers = counted_values(head[start : start + 6], 48, head[start][0], 10)
    reals = counted_values(head[start + 6 : start + 16], 50, head[start][0], 15)
    if not 0 < reals[1] < 1e30:
        raise RecordError(
            f"line {head[start + 6][0]} gives no sampling rate: its times are uneven; use the corrected file"
        )
    data = [(number, line) for number, line in filled(lines, head[start + 15][0]) if not line.startswith("|")]
    values = counted_values(data, max(int(integers[16]), 0), head[start + 2][0], 10)
    return [Reading(values, 1 / reals[1], "cm/s2", " ".join(head[min(3, start - 1)][1].split()))]
