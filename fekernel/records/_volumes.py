"""CSMIP V1, COSMOS and GeoNet, which repeat a header and a block of values for each channel."""

import re
from itertools import pairwise

from fekernel._base._plain_text import NUMBER, to_number
from fekernel.errors import RecordError
from fekernel.records._blocks import HEADER_LINES, counted_values, filled, refuse_unless_acceleration
from fekernel.records._record import unit_named
from fekernel.records._text import MAX_LINE, Reading

Lines = list[tuple[int, str]]  # with their numbers
_WIDTH = r"\(\d*[fei]([1-9]\d?)"  # of a field in a Fortran format, such as (8F10.5)
_V1_START = r"\s*Uncorrected Accelerogram Data"
_V1_BLOCK = rf"\s*(\d{{1,12}}) Accelerogram points at ({NUMBER}) pts/sec in units of (\S+?)\.?\s+Format: {_WIDTH}"
_COSMOS_START = r"\s*(\S.{0,40}?)\s*\(Format v\d+\.\d+ with\s+\d+ text lines"
_COSMOS_REALS = rf"\s*(\d{{1,4}}) Real.header values follow on\s+(\d{{1,4}}) lines.*{_WIDTH}"
_COSMOS_BLOCK = rf"\s*(\d{{1,12}})\s.*\bpts\b.*units=\s*([^(,]+?)\s*[(,].*{_WIDTH}"
_COSMOS_STEP = 61  # the place among the reals of the time step in milliseconds
_GEONET_START = r"\s*(Un)?corrected accelerogram .*(GNS Science|GeoNet)"
_GEONET_HEADER = 26  # lines: 16 of text, 4 of integers and 6 of reals


def _channels(lines: list[str], start: str) -> list[Lines]:
    """The lines of each channel, without the line that ends it. There are none in a file of another format."""
    pattern = re.compile(start, re.IGNORECASE)
    if not any(pattern.match(line[:MAX_LINE]) for line in lines[:HEADER_LINES]):
        return []
    starts = [i for i, line in enumerate(lines) if pattern.match(line[:MAX_LINE])]
    return [filled(lines, first, last) for first, last in pairwise([*starts, len(lines)])]


def _find(channel: Lines, pattern: str, what: str) -> tuple[int, re.Match[str]]:
    for place, (_, line) in enumerate(channel[: 2 * HEADER_LINES]):
        if match := re.match(pattern, line[:MAX_LINE], re.IGNORECASE):
            return place, match
    raise RecordError(f"the channel that begins on line {channel[0][0]} does not give {what}")


def _title(channel: Lines, pattern: str) -> str:
    matches = (re.match(pattern, line[:MAX_LINE], re.IGNORECASE) for _, line in channel[:HEADER_LINES])
    return next((" ".join(match[0].split()) for match in matches if match), "")


def read_csmip_v1(lines: list[str]) -> list[Reading]:
    """Uncorrected accelerations from digital instruments. The older files of uneven times are refused."""
    readings = []
    for channel in _channels(lines, _V1_START):
        place, block = _find(channel, _V1_BLOCK, "a count of evenly sampled points")
        values = counted_values(channel[place + 1 :], int(block[1]), channel[place][0], int(block[4]))
        rate = to_number(block[2])
        readings.append(Reading(values, rate and 1 / rate, unit_named(block[3]), _title(channel, r"Chan\s+\d+:.*")))
    return readings


def read_cosmos(lines: list[str]) -> list[Reading]:
    """COSMOS 1.2. Blocks of velocity and displacement are passed over."""
    channels = _channels(lines, _COSMOS_START)
    kinds = [_find(channel, _COSMOS_START, "its kind")[1][1] for channel in channels]
    if kinds and not any("accel" in kind.lower() for kind in kinds):
        refuse_unless_acceleration(kinds[0])
    return [_cosmos_channel(channel) for channel, kind in zip(channels, kinds, strict=True) if "accel" in kind.lower()]


def _cosmos_channel(channel: Lines) -> Reading:
    place, header = _find(channel, _COSMOS_REALS, "its real-valued header")
    rows = channel[place + 1 : place + 1 + int(header[2])]
    reals = counted_values(rows, int(header[1]), channel[place][0], int(header[3]))
    dt = None
    if reals.size > _COSMOS_STEP and reals[_COSMOS_STEP] > 0:
        dt = float(reals[_COSMOS_STEP]) / 1000
    place, block = _find(channel, _COSMOS_BLOCK, "the count and the units of its values")
    if "count" in block[2].lower():
        raise RecordError("it holds the counts of the instrument, and not accelerations; use the V1 or V2 file")
    values = counted_values(channel[place + 1 :], int(block[1]), channel[place][0], int(block[3]))
    return Reading(values, dt, unit_named(block[2]), _title(channel, r"Sta\s+Chan?\s*:?\s*\d+:\s*\w+( deg)?"))


def read_geonet(lines: list[str]) -> list[Reading]:
    """V1A and V2A: ten values a row, in fields of eight. Velocity and displacement may follow the acceleration."""
    readings = []
    for channel in _channels(lines, _GEONET_START):
        place, count = _find(channel, r"\s*Number of points\s+(\d{1,12})", "the number of points")
        _, step = _find(channel, rf".*\bdata at\s+({NUMBER}) sec intervals", "the time step")
        _, peak = _find(channel, rf"\s*Acceleration:\s+peak\s+{NUMBER}\s+(\S+)", "the units")
        rows = [row for row in channel if row[0] >= channel[0][0] + _GEONET_HEADER]
        values = counted_values(rows[: (int(count[1]) + 9) // 10], int(count[1]), channel[place][0], 8)
        readings.append(Reading(values, to_number(step[1]), unit_named(peak[1]), _title(channel, r"Component\s+\S+")))
    return readings
