import math
from os import PathLike
from pathlib import Path

from fekernel._base._checks import integer, optional, positive
from fekernel._base._memory import explaining_lack_of_memory
from fekernel._base._warnings import warn
from fekernel.errors import ModelError, RecordError
from fekernel.records._columns import read_columns
from fekernel.records._formats import read_csmip, read_esm, read_knet, read_peer, read_smc
from fekernel.records._record import Record, unit_named
from fekernel.records._text import Reading, read_lines
from fekernel.records._volumes import read_cosmos, read_csmip_v1, read_geonet


def _read(lines: list[str], channel: int | None, dt: float | None, units: str | None) -> Reading:
    for reader in (read_peer, read_csmip, read_knet, read_esm, read_smc, read_csmip_v1, read_cosmos, read_geonet):
        if channels := reader(lines):
            if (channel or 1) > len(channels):
                raise RecordError(f"it has no channel {channel}, only {len(channels)}")
            return channels[(channel or 1) - 1]
    return read_columns(lines, channel, dt, units)


def read_record(
    path: str | PathLike[str],
    dt: float | None = None,
    units: str | None = None,
    *,
    channel: int | None = None,
) -> Record:
    """Read a strong-motion network's file, or a text or CSV table of accelerations.

    The formats are PEER AT2, CSMIP V1 and V2, COSMOS, GeoNet, K-NET, KiK-net, ESM and USGS SMC. In a table, lines of
    numbers that give the count or the time step are recognised, and are not taken for accelerations.

    The values keep the file's own units. `dt` and `units` supply what the file does not say, and must agree with what
    it does.

    Args:
        path: The file. Its format is known by its contents, and not by its name.
        dt: The time step, in seconds.
        units: "g", "m/s2", "cm/s2", "mm/s2", "in/s2" or "ft/s2".
        channel: Which one to read, counted from 1. It chooses among the channels of a network's file, of which the
            first is the default, or among several columns of values, where it must be given.
    """
    if not isinstance(path, str | PathLike):
        raise RecordError(f"read_record needs the path of a file, not {path!r}")
    try:
        dt, units = optional(positive)("dt", dt), None if units is None else unit_named(units)
        channel = optional(integer(1, 10**6))("channel", channel)
        with explaining_lack_of_memory("it", "use a larger machine"):
            reading = _read(read_lines(Path(path)), channel, dt, units)
        step = dt if reading.dt is None else reading.dt
        if step is None:
            raise RecordError("it does not give the time step; pass dt")
        if dt is not None and not math.isclose(dt, step, rel_tol=1e-3):
            raise RecordError(f"its time step is {step:g}, but dt={dt:g} was given")
        if units and reading.units and units != reading.units:
            raise RecordError(f"it is in {reading.units}, but units={units!r} was given; convert with Record.to")
        record = Record(reading.values, step, reading.units or units, reading.title or Path(path).name)
    except (ModelError, RecordError) as error:
        raise RecordError(f"{path}: {error}") from None
    warn(f"{path}: {doubt}" for doubt in reading.doubts)
    return record
