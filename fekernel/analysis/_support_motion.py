"""The velocity and the acceleration of an imposed displacement, from its table.

They are central differences, which do not ring at a corner. A table is straight between its points, so its own
acceleration is an impulse at each point, and a difference over dt would grow as 1/dt. If the table samples a smooth
motion, the acceleration is therefore the difference over the table's own step, whenever that is the longer.
"""

import math

import numpy as np

from fekernel._base._types import Array
from fekernel._loads._terms import Imposed, Table
from fekernel._system._patterns import Varying

SHARP = 0.5  # a corner that changes the velocity by this fraction of its peak is a kink
FEWEST_SAMPLES = 8
MOST_SHORT_STEPS = 6  # a script's series has a few, at its ends and where a run starts


class SupportMotion:
    """One pattern of imposed displacements, in a run with the step `dt` that stops at the time `end`."""

    def __init__(self, varying: Varying, dt: float, end: float) -> None:
        self.pattern = {key: value for key, value in varying.pattern.items() if isinstance(key, Imposed) and value}
        self.table = varying.table
        self.dt = dt
        self.step = max(dt, _sampling_step(self.table))
        times = self.table.times
        # A motion that starts or ends with the run is not at rest outside it, so its differences are one-sided there.
        self.first = 0.0 if self._starts_with_run() else -math.inf
        self.last = times[-1] if times[-1] - dt < end <= times[-1] + 1e-6 * dt else math.inf

    def _starts_with_run(self) -> bool:
        times, values = self.table
        earlier = values[times < 1e-6 * self.dt]
        return bool(earlier.size == 0 or np.ptp(earlier) <= 1e-8 * np.ptp(values))

    @property
    def velocity(self) -> Varying:
        times, centres = self._stencil(self.dt)
        slopes = (self._at(centres + self.dt) - self._at(centres - self.dt)) / (2 * self.dt)
        beyond = np.clip(times, self.first, self.last) - centres
        return Varying(dict(self.pattern.items()), 0.0, Table(times, slopes + beyond * self._second(centres, self.dt)))

    @property
    def acceleration(self) -> Varying:
        times, centres = self._stencil(self.step)
        return Varying(dict(self.pattern.items()), 0.0, Table(times, self._second(centres, self.step)))

    @property
    def kinks(self) -> Table:
        """The times within the run at which the velocity jumps, and the size of each jump.

        The corners of a table that samples a smooth motion do not count.
        """
        times, values = self.table
        if self.step > 1.001 * self.dt:
            return Table(times[:0], values[:0])
        jumps = abs(self._second(times, self.dt)) * self.dt
        peak = abs(self.velocity.table.values).max()
        is_inside = (times >= max(self.first + self.dt, 0)) & (times <= self.last - self.dt)
        is_sharp = jumps > SHARP * peak
        return Table(times[is_inside & is_sharp], jumps[is_inside & is_sharp])

    def _stencil(self, step: float) -> tuple[Array, Array]:
        """The times between which a difference over this step is linear, and the centre of the difference at each."""
        lower, upper = self.first + step, self.last - step
        ends = [each for each in (self.first, lower, upper, self.last) if math.isfinite(each)]
        times = np.union1d(np.add.outer([-step, 0, step], self.table.times), ends)
        return times, np.maximum(np.minimum(times, upper), lower)

    def _at(self, times: Array) -> Array:
        return np.asarray(np.interp(times, *self.table))

    def _second(self, centres: Array, step: float) -> Array:
        middle = self._at(centres)
        return ((self._at(centres + step) - middle) + (self._at(centres - step) - middle)) / step**2


def support_motions(inputs: list[Varying], dt: float, end: float) -> list[SupportMotion]:
    return [
        SupportMotion(each, dt, end)
        for each in inputs
        if each.table.times.size > 1 and any(isinstance(key, Imposed) and value for key, value in each.pattern.items())
    ]


def _sampling_step(table: Table) -> float:
    """The step at which the table samples a smooth motion. It is zero for a table of ramps."""
    steps = np.diff(table.times)
    usual = float(np.median(steps))
    is_sample = steps > usual / 4
    slopes = (np.diff(table.values) / steps)[is_sample]
    if np.count_nonzero(slopes) < FEWEST_SAMPLES or np.count_nonzero(~is_sample) > MOST_SHORT_STEPS:
        return 0.0
    changes = abs(np.diff(slopes))
    if np.median(changes[(slopes[1:] != 0) | (slopes[:-1] != 0)]) > SHARP * abs(slopes).max():
        return 0.0
    return float(steps[steps <= 2 * usual].max())
