"""Checks on what users pass. Each takes the name of the item and its value, and returns the clean value."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from difflib import get_close_matches
from importlib import import_module
from numbers import Integral, Real
from typing import Any, TypeVar

import numpy as np

from fekernel._base._types import Array, Ends, Name
from fekernel.errors import ModelError

T = TypeVar("T")
Rule = Callable[[str, Any], Any]

# Products of three such numbers neither overflow nor vanish, and no system of units comes near them.
LARGEST, SMALLEST = 1e100, 1e-100


def number(item: str, value: object) -> float:
    if type(value) is float and -LARGEST <= value <= LARGEST:  # the checks below would be most of building a model
        return value
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, Real):
        raise ModelError(f"{item} must be a number, not {value!r}")
    if not -LARGEST <= (float(value) if isinstance(value, np.floating) else value) <= LARGEST:  # type: ignore[operator]
        raise ModelError(f"{item} must be finite (at most {LARGEST:g} in size), not {value!r}")
    return float(value)


def positive(item: str, value: object) -> float:
    result = number(item, value)
    if result < SMALLEST:
        raise ModelError(f"{item} must be positive, not {value!r}")
    return result


def at_least(low: float, below: float = math.inf) -> Callable[[str, object], float]:
    def rule(item: str, value: object) -> float:
        result = number(item, value)
        if not low <= result < below:
            upper = f" and below {below:g}" if below < math.inf else ""
            raise ModelError(f"{item} must be at least {low:g}{upper}, not {value!r}")
        return result

    return rule


non_negative = at_least(0)


def between(low: float, high: float) -> Callable[[str, object], float]:
    def rule(item: str, value: object) -> float:
        result = number(item, value)
        if not low <= result <= high:
            raise ModelError(f"{item} must be from {low:g} to {high:g}, not {value!r}")
        return result

    return rule


def integer(low: int, high: int) -> Callable[[str, object], int]:
    def rule(item: str, value: object) -> int:
        if type(value) is int and low <= value <= high:
            return value
        if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
            raise ModelError(f"{item} must be a whole number from {low} to {high}, not {value!r}")
        return int(value)

    return rule


def flag(item: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise ModelError(f"{item} must be True or False, not {value!r}")
    return bool(value)


def one_of(choices: Collection[str]) -> Callable[[str, object], str]:
    def rule(item: str, value: object) -> str:
        if not isinstance(value, str) or value not in choices:
            raise ModelError(f"{item} must be one of {', '.join(map(repr, choices))}, not {value!r}")
        return str(value)

    return rule


def instance(kind: type[T]) -> Callable[[str, object], T]:
    def rule(item: str, value: object) -> T:
        if not isinstance(value, kind):
            raise ModelError(f"{item} must be an instance of {kind.__name__}, not {value!r}")
        return value

    return rule


def optional(rule: Callable[[str, Any], T]) -> Callable[[str, object], T | None]:
    return lambda item, value: None if value is None else rule(item, value)


def for_each_end(rule: Callable[[str, Any], T]) -> Callable[[str, object], Ends[T]]:
    """For the two ends of a member, or the two directions of a hinge."""

    def check(item: str, value: object) -> Ends[T]:
        if not isinstance(value, list | tuple):
            return rule(item, value)
        if len(value) != 2:
            raise ModelError(f"{item} must be one value, or a pair, not {value!r}")
        return rule(item, value[0]), rule(item, value[1])

    return check


def pair(rule: Callable[[str, Any], T]) -> Callable[[str, object], tuple[T, T]]:
    """As `for_each_end`, but one value becomes two."""

    one_or_two = for_each_end(rule)

    def check(item: str, value: object) -> tuple[T, T]:
        checked = one_or_two(item, value)
        return checked if isinstance(checked, tuple) else (checked, checked)

    return check


def at_ends(value: Ends[float | None], default: float) -> tuple[float, float]:
    i, j = value if isinstance(value, tuple) else (value, value)
    return default if i is None else i, default if j is None else j


def shape_of(values: object) -> tuple[int, ...]:
    """As far as they have one. What is ragged is left for `numbers` to refuse."""
    try:
        return np.array(values, object).shape
    except ValueError:  # arrays that differ in a later axis
        return (0,)


def numbers(item: str, values: Any, shape: tuple[int, ...] | None = None) -> Array:
    """A read-only copy. Without a shape, any flat sequence that is not empty will do, or one number."""
    try:
        given = np.array(values, ndmin=1)
    except ValueError:
        given = np.array([None])
    if given.dtype.kind not in "iuf":
        raise ModelError(f"{item} must be numbers, not {values!r:.80}")
    if given.shape != (shape or (max(given.size, 1),)):
        wanted = "a flat sequence that is not empty" if shape is None else f"of shape {shape}"
        raise ModelError(f"{item} must be {wanted}, not of shape {given.shape}")
    result = given.astype(float, copy=False)
    if not abs(result).max(initial=0) <= LARGEST:
        bad = np.argmin(abs(result) <= LARGEST)
        raise ModelError(f"{item} must be finite, but value {bad} is {result.flat[bad]}")
    result.flags.writeable = False
    return result


def name(item: str, value: object) -> Name:
    if type(value) is int:
        return value
    if isinstance(value, str):
        return str(value)
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value)
    raise ModelError(f"the name of a {item} must be a string or an integer, not {value!r}")


def look_up(item: str, key: object, table: Mapping[Name, T]) -> T:
    if (type(key) is int or type(key) is str) and key in table:
        return table[key]
    wanted = name(item, key)
    if wanted not in table:
        spellings = {str(known): known for known in table}
        close = get_close_matches(str(wanted), spellings, 1)
        hint = f"; did you mean {spellings[close[0]]!r}?" if close else ""
        raise ModelError(f"there is no {item} {wanted!r}{hint}")
    return table[wanted]


def optional_module(module: str, item: str, extra: str) -> Any:
    try:
        return import_module(module)
    except ImportError as error:
        raise ImportError(f"{item} needs {module}, which comes with fekernel's extra `{extra}`") from error


@contextmanager
def about(item: str) -> Iterator[None]:
    """Name the item in any ModelError of code that does not know it."""
    try:
        yield
    except ModelError as error:
        raise ModelError(f"{item}: {error}") from None


class Checked:
    """A frozen dataclass that checks its fields."""

    def _check(self, **rules: Rule) -> None:
        for field, rule in rules.items():
            object.__setattr__(self, field, rule(f"{type(self).__name__}: {field}", getattr(self, field)))

    def _check_given(self, rules: Mapping[str, Rule]) -> None:
        """As `_check`, but it spares the fields that have their default, for a record that every set-up makes."""
        kind = type(self)
        for field, rule in rules.items():
            value = getattr(self, field)
            if value is not getattr(kind, field):
                object.__setattr__(self, field, rule(f"{kind.__name__}: {field}", value))

    def _require(self, condition: bool, message: str) -> None:
        if not condition:
            raise ModelError(f"{type(self).__name__}: {message}")
