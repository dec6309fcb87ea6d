"""What materials and elements in Python share: checks on their parameters, and on what their `update` returns."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from fekernel._base._types import Array
from fekernel.errors import ModelError


def refuse_unhashable(definition: object) -> None:
    """Members that are alike share a formulation, which is found by the hash."""
    try:
        hash(definition)
    except TypeError as error:
        raise ModelError(
            f"{type(definition).__name__} must be a frozen dataclass, with tuples for lists and arrays ({error})"
        ) from None


def shaped(item: str, values: Any, shape: tuple[int, ...]) -> Array:
    """One number serves for all of a vector. A value that is not finite is left to fail the step, which is then cut."""
    given = np.asarray(values)
    if given.dtype.kind not in "biuf" or (given.shape != shape and (given.size != 1 or max(shape[1:], default=1) > 1)):
        raise ModelError(f"{item} must be numbers of shape {shape}, not {values!r:.80}")
    return np.array(given if given.shape == shape else np.full(shape, given.item()), float, order="C")


def returned(item: str, result: Any, names: Mapping[str, object]) -> tuple[Any, Any, Mapping[str, Any]]:
    if not (isinstance(result, tuple) and len(result) == 3 and isinstance(result[2], Mapping)):
        raise ModelError(f"{item} must return its forces, their tangent and a dict of its history, not {result!r:.80}")
    if result[2].keys() != names.keys():
        raise ModelError(f"{item} must return the history {list(names)}, not {list(result[2])}")
    return result
