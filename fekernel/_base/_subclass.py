"""Which claims a user's subclass inherits from a built-in material or element.

A subclass may formulate anything, so what the built-in class says of its own behaviour need not be true of it.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from fekernel._base._types import Array

# Cycles that grow tenfold, so that they pass the yield point in any units.
PROBES = np.outer(np.logspace(-6, 3, 10), [1.0, -0.7]).ravel()


def inherits(definition: Any, method: str, respond: Callable[[Any, float, Array | None], tuple[Array, Array]]) -> bool:
    """Whether a method of the protocol can be trusted for what the definition formulates.

    `respond(compiled, amplitude, past)` gives the forces and the new history.
    """
    kind = type(definition)
    built_in = next(base for base in kind.__mro__ if base.__module__.startswith("fekernel."))
    original = built_in.formulate  # type: ignore[attr-defined]
    if kind.formulate is original or getattr(kind, method) is not getattr(built_in, method):
        return True
    if getattr(original, "__isabstractmethod__", False):
        return True
    own, expected = definition.formulate(), original(definition)
    return type(own) is type(expected) and own.n_history == expected.n_history and _alike(own, expected, respond)


def _alike(first: Any, second: Any, respond: Callable[[Any, float, Array | None], tuple[Array, Array]]) -> bool:
    past = None
    for amplitude in PROBES.tolist():
        answers: list[tuple[Array, Array | None]] = []
        for compiled in first, second:
            try:
                answers.append(respond(compiled, amplitude, past))
            except ArithmeticError:  # it is deformed far beyond its range
                answers.append((np.empty(0), past))
        if not np.array_equal(answers[0][0], answers[1][0], equal_nan=True):
            return False
        past = answers[0][1]
    return True
