"""A formulation on a seeded path, and the running of checks on it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.testing import assert_allclose

from fekernel._base._types import Array
from fekernel._loads._span import COLUMNS
from fekernel.elements import Element
from fekernel.materials import Material
from fekernel.sections import Section

Definition = Material | Section | Element
_INTENSITIES = {
    "end": 1,
    "fx_start": 0.2,
    "fy_start": -0.5,
    "fz_start": 0.3,
    "fx_end": 0.2,
    "fy_end": -0.5,
    "fz_end": 0.3,
}
UNIFORM = [[_INTENSITIES.get(column, 0) for column in COLUMNS]]


def derivative(function: Callable[[Array], Array], x: Array, h: float) -> Array:
    return np.transpose([(function(x + step) - function(x - step)) / (2 * h) for step in h * np.eye(x.size)])


class Specimen:
    """A formulation, and a seeded path that grows to the amplitude, with reversals."""

    def __init__(self, definition: Definition, amplitude: float, length: float, ndm: int) -> None:
        self.definition = definition
        self.amplitude = amplitude
        self.length = length
        self.ndm = ndm
        self.law: Any = definition.formulate(ndm) if isinstance(definition, Section) else definition.formulate()
        self.size: int = getattr(self.law, "n_basic", getattr(self.law, "order", 1))
        self.stiffness = float(abs(self.update(self.path()[0], None)[1]).max())
        self.stiffness = max(self.stiffness, *(abs(self.update(x, past)[1]).max() for x, past in self.walk()))

    def update(self, x: Array, past: Array | None, in_motion: bool = True) -> Any:
        """(output, tangent, pres). An element that takes loads has some while it is in motion."""
        if isinstance(self.definition, Element):
            is_loaded = in_motion and self.definition._topology.bends and self.definition.takes_member_loads
            return self.law.evaluate(self.length, x, past, UNIFORM if is_loaded else ())[:3]
        if isinstance(self.definition, Material):
            return self.law.evaluate(x, past, 0.01 if in_motion else 0.0)
        return self.law.evaluate(x, past)

    def path(self, n: int = 40) -> Array:
        random, steps = np.random.default_rng(self.size), np.arange(1, n + 1)[:, None]
        phases, rates = random.uniform(0, 6, self.size), random.uniform(0.3, 0.7, self.size)
        return np.asarray(self.amplitude * steps / n * np.sin(phases + rates * steps))

    def walk(self) -> Iterator[tuple[Array, Array | None]]:
        past = None
        for x in self.path():
            yield x, past
            past = self.update(x, past)[2]

    def assert_alike(self, actual: Array, expected: Array, fraction: float = 1e-9) -> None:
        assert_allclose(actual, expected, rtol=fraction, atol=fraction * 0.01 * self.stiffness * self.amplitude)


def run_checks(subject: object, specimen: Any, *checks: Callable[[Any], None]) -> None:
    for each in checks:
        try:
            each(specimen)
        except AssertionError as error:
            claim = each.__name__.replace("_", " ").strip()
            raise AssertionError(f"{type(subject).__name__} fails the check that {claim}:{error}") from None
