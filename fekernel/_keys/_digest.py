"""A few numbers that stand for a value of any size, and that are compared with a tolerance."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fekernel._base._types import Array

N_SUMS = 4
TOLERANCE = 1e-9  # on relative changes
ITERATION_TOLERANCE = 1e-6  # for values that come from an iteration, such as an equilibrium or a period


class Digest(NamedTuple):
    """What a value is known by.

    Attributes:
        exact: A hash of all but its real numbers.
        sums: Weighted sums of those, each made dimensionless.
        code: The functions and the user's classes in it, in order. They are compared apart, and are not saved.
    """

    exact: str
    sums: tuple[float, ...]
    code: tuple[Any, ...] = ()

    def matches(self, other: Digest) -> bool:
        are_close = all(abs(ours - theirs) <= TOLERANCE for ours, theirs in zip(self.sums, other.sums, strict=True))
        return self.exact == other.exact and are_close

    def loosened(self) -> Digest:
        """The digest that matches to within ITERATION_TOLERANCE."""
        return self._replace(sums=tuple(each * TOLERANCE / ITERATION_TOLERANCE for each in self.sums))

    def to_json(self) -> dict[str, Any]:
        return {"exact": self.exact, "sums": self.sums}

    @classmethod
    def from_json(cls, saved: Mapping[str, Any]) -> Digest:
        return cls(saved["exact"], tuple(saved["sums"]))


def _weights(seeds: NDArray[np.uint64]) -> Array:
    """A row for each seed, of sizes from 0.75 to 1.25 with either sign. The mixing is that of SplitMix64."""
    bits = seeds[:, None] * np.uint64(N_SUMS) + np.arange(1, N_SUMS + 1, dtype=np.uint64)
    bits *= np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in (30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB):
        bits = (bits ^ (bits >> np.uint64(shift))) * np.uint64(factor)
    uniform = (bits >> np.uint64(11)) / 2.0**53 - 0.5
    return np.asarray(np.copysign(0.75, uniform) + uniform)


FIRST_WEIGHTS = _weights(np.arange(256, dtype=np.uint64))


def _by_position(n: int) -> Array:
    if n <= len(FIRST_WEIGHTS):
        return FIRST_WEIGHTS[:n]
    return _weights(np.arange(n, dtype=np.uint64))


def _seed(label: str) -> int:
    return int.from_bytes(hashlib.sha256(label.encode()).digest()[:8], "big")


class Builder:
    """Gathers the parts of one value, in order."""

    def __init__(self, kind: str) -> None:
        self._texts = [kind]
        self._rows: list[Any] = []
        self._code: list[Any] = []

    def text(self, text: str) -> None:
        self._texts.append(text)

    def part(self, digest: Digest) -> None:
        self._texts.append(digest.exact)
        self._rows.append(digest.sums)
        self._code += digest.code

    def number(self, value: float) -> None:
        """Round-off is judged against the number itself."""
        if value == 0 or not math.isfinite(value):
            self._texts.append(repr(value + 0.0))
            return
        self._texts.append("+" if value > 0 else "-")
        self._rows.append((math.log(abs(value)),) * N_SUMS)

    def numbers(self, values: Array) -> None:
        """An array whose entries may have different units. Round-off is judged against each entry."""
        is_ordinary = np.isfinite(values) & (values != 0)
        kinds = np.sign(values[is_ordinary]).astype(np.int8).tobytes() + is_ordinary.tobytes()
        self._texts += [repr(values.shape), hashlib.sha256(kinds).hexdigest()]
        self._texts.append(repr((values[~is_ordinary] + 0.0).tolist()))
        logarithms = np.log(abs(values[is_ordinary]))
        self._rows.append(_sum(logarithms[:, None] * _by_position(logarithms.size)))

    def vector(self, values: ArrayLike, floor: float = 0.0) -> None:
        """Values of one kind. Round-off is judged against their norm, or against the floor if that is larger."""
        array = np.asarray(values, float)
        self._texts.append(repr(array.shape))
        self._normalised(array.ravel(), _by_position(array.size), floor)

    def table(self, values: Mapping[str, float], floor: float = 0.0) -> None:
        """A vector by labels. Its order does not matter, and an entry of zero is the same as none."""
        seeds = np.array([_seed(label) for label in values], np.uint64)
        self._normalised(np.array(list(values.values()), float), _weights(seeds), floor)

    def _normalised(self, values: Array, weights: Array, floor: float) -> None:
        is_finite = np.isfinite(values)
        self._texts.append(repr(values[~is_finite].tolist()))
        values = np.where(is_finite, values, 0.0)
        scale = math.hypot(floor, *values.tolist())
        self.number(scale)
        if scale:
            self._rows.append(_sum(values[:, None] / scale * weights))

    def digest(self) -> Digest:
        exact = hashlib.sha256(repr(self._texts).encode()).hexdigest()[:32]
        rows = np.array(self._rows, float).reshape(-1, N_SUMS)
        return Digest(exact, _sum(rows * _by_position(len(rows))), tuple(self._code))


def _sum(terms: Array) -> tuple[float, ...]:
    """Of each column, with no round-off of its own."""
    return tuple(math.fsum(column) for column in terms.T.tolist())
