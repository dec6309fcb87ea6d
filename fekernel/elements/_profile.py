"""A property that varies along a member."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from fekernel._base._checks import numbers, positive
from fekernel._base._types import Array

Profile = float | Sequence[float] | Callable[[float], float]


def a_profile(item: str, value: object) -> Profile:
    if isinstance(value, list | tuple | np.ndarray):
        return tuple(positive(item, each) for each in numbers(item, value).tolist())
    return value if callable(value) else positive(item, value)


def sample(item: str, profile: Profile, x: Array) -> Array:
    """The values at these fractions of the length. A sequence is equally spaced, with straight lines between."""
    if callable(profile):
        return np.array([positive(f"{item} at {at:.4g}", profile(at)) for at in x.tolist()])
    values = np.atleast_1d(profile)
    return np.asarray(np.interp(x, np.linspace(0, 1, values.size), values))


class _Part(NamedTuple):
    whole: Profile
    start: float
    end: float

    def value(self, at: float) -> float:
        return float(sample("a divided member", self.whole, np.array([self.start + at * (self.end - self.start)]))[0])


def part_of(profile: Profile, start: float, end: float) -> Profile:
    """That between two fractions of the length."""
    part = _Part(profile, start, end)
    if not callable(profile) and np.size(profile) <= 2:
        return part.value(0), part.value(1)
    return part.value
