from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fekernel._base._checks import numbers, positive
from fekernel._base._tables import Columns, Tabular
from fekernel._base._types import Array
from fekernel.errors import ModelError, RecordError

GRAVITY = 9.80665
METRES = {"g": GRAVITY, "m/s2": 1.0, "cm/s2": 0.01, "mm/s2": 0.001, "in/s2": 0.0254, "ft/s2": 0.3048}
PER_SECOND_SQUARED = (
    r"(?:\s*/\s*s(?:e[cg])?\s*(?:/\s*s(?:e[cg])?|(?:\^|\*\*)?\s*[2\u00b2])"  # /s/s, /sec^2
    r"|[\s.*\u00b7]?s\^?-2|(?:p|_per_|_)s2)"  # m.s-2, mps2, m_s2
)


def unit_named(text: object) -> str:
    """Our name for a unit of acceleration, from any usual spelling."""
    spelling = re.sub(PER_SECOND_SQUARED, "/s2", text.strip().lower()) if isinstance(text, str) else ""
    name = {"gal": "cm/s2", "gals": "cm/s2", "g's": "g"}.get(spelling, spelling)
    if name not in METRES:
        raise RecordError(f"units must be one of {', '.join(map(repr, METRES))}, not {text!r}")
    return name


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Record(Tabular):
    """Ground accelerations at equal steps, the first at time zero.

    Args:
        acceleration: At least two values, in `units`. It keeps a read-only copy.
        dt: The time step, in seconds.
        units: "g", "m/s2", "cm/s2", "mm/s2", "in/s2" or "ft/s2", or None if they are not known.
        title: A text that describes it.
    """

    acceleration: Array
    dt: float
    units: str | None
    title: str

    def __init__(self, acceleration: ArrayLike, dt: float, units: str | None = None, title: str = "") -> None:
        try:
            values, dt = numbers("Record: acceleration", acceleration), positive("Record: dt", dt)
        except ModelError as error:
            raise RecordError(*error.args) from None
        if values.size < 2:
            raise RecordError("Record: acceleration needs at least two values")
        units = None if units is None else unit_named(units)
        self.__dict__.update(acceleration=values, dt=dt, units=units, title=str(title))

    @property
    def time(self) -> Array:
        """The time of each sample."""
        return self.dt * np.arange(self.acceleration.size, dtype=float)

    @property
    def duration(self) -> float:
        """The time of the last sample."""
        return self.dt * (self.acceleration.size - 1)

    def to(self, units: str) -> Record:
        """The same record in other units. Its own must be known.

        Args:
            units: "g", "m/s2", "cm/s2", "mm/s2", "in/s2" or "ft/s2". One g is 9.80665 m/s2.
        """
        if self.units is None:
            raise RecordError('the units of the record are not known; give them, as in read_record(path, units="g")')
        factor = METRES[self.units] / METRES[unit_named(units)]
        return Record(factor * self.acceleration, self.dt, units, self.title)

    def table(self) -> Columns:
        """The time and the acceleration as named columns, with a row for each sample.

        `to_csv` adds the units to the heading, as in "acceleration (g)", so that `read_record` finds them again.
        """
        return {"time": self.time, "acceleration": self.acceleration}

    def _csv_heading(self, name: str) -> str:
        return f"{name} ({self.units})" if name == "acceleration" and self.units else name

    def __repr__(self) -> str:
        peak = f"{abs(self.acceleration).max():.4g} {self.units or 'in unknown units'}"
        return f"<Record {self.title!r}: {self.acceleration.size} values at dt={self.dt:g}, peak {peak}>"
