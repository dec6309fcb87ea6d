"""Reading the flat list of words and numbers that every command takes."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from numbers import Real
from types import TracebackType
from typing import TypeVar

import numpy as np

from fekernel._base import _warnings
from fekernel._base._checks import LARGEST, number
from fekernel._base._types import Array
from fekernel.core.words import are_scalars, as_array, pop_floats
from fekernel.errors import ModelError

T = TypeVar("T")
NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", re.IGNORECASE)


class OpenSeesError(ModelError):
    """A command that is wrong, or that fekernel does not support. Nothing was changed."""


class UnsupportedCommand(OpenSeesError, AttributeError):
    def __init__(self, name: str, supported: Collection[str] = ()) -> None:
        super().__init__(
            f"the command {name!r} is not supported; these are: {', '.join(supported)}" if supported else name
        )


def warn(message: str) -> None:
    _warnings.warn([message], stacklevel=4)


def _plain(word: str) -> str:
    return word.lower().lstrip("-")


def _is_text(word: object) -> bool:
    """Scripts that came from Tcl give some numbers as strings."""
    return isinstance(word, str) and not NUMBER.fullmatch(word)


def choose(kind: str, word: object, choices: Collection[str]) -> str:
    """Scripts are loose about case, and about the dash."""
    if isinstance(word, str) and word in choices:
        return word
    for choice in choices:
        if isinstance(word, str) and _plain(word) == _plain(choice):
            return choice
    raise OpenSeesError(f"the {kind} {word!r} is not supported; these are: {', '.join(choices) or 'none'}")


def find(kind: str, tag: object, table: Mapping[int, T]) -> T:
    if not (type(tag) is int or isinstance(tag, Real)) or tag not in table:
        raise OpenSeesError(f"there is no {kind} {tag!r}")
    return table[tag]  # type: ignore[index]


def _flattened(words: Iterable[object], depth: int = 0) -> list[object]:
    flat: list[object] = []
    for word in words:
        if isinstance(word, np.ndarray):
            flat += word.ravel().tolist()
        elif isinstance(word, list | tuple) and depth < 3:
            flat += _flattened(word, depth + 1)
        else:
            flat.append(word)
    return flat


class Arguments:
    """As a context, it puts the command in front of any error from the library."""

    def __init__(self, command: str, words: tuple[object, ...], reword: Callable[[str], str] = str) -> None:
        left = list(words) if are_scalars(words) else _flattened(words)
        self._command, self._reword, self._shown, self._left = command, reword, left[:2], left
        left.reverse()

    def __enter__(self) -> Arguments:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: TracebackType | None) -> None:
        if isinstance(error, ModelError):
            raise OpenSeesError(
                f"{self._command}({', '.join(map(repr, self._shown))}, ...): {self._reword(str(error))}"
            ) from None

    def __bool__(self) -> bool:
        return bool(self._left)

    @property
    def count(self) -> int:
        """How many numbers come next."""
        for n, word in enumerate(reversed(self._left)):
            if _is_text(word):
                return n
        return len(self._left)

    @property
    def has_number(self) -> bool:
        """Whether one comes next."""
        return bool(self._left) and not _is_text(self._left[-1])

    def _pop(self, name: str) -> object:
        if not self._left:
            raise OpenSeesError(f"{name} is missing")
        return self._left.pop()

    def number(self, name: str, default: float | None = None) -> float:
        if default is not None and not self.has_number:
            return default
        word = self._pop(name)
        if type(word) is int and abs(word) < 2**53:
            return float(word)
        word = float(word) if isinstance(word, str) and not _is_text(word) else word
        return number(name, int(word) if isinstance(word, bool | np.bool_) else word)

    def numbers(self, names: str) -> list[float]:
        each = names.split()
        values = pop_floats(self._left, len(each), LARGEST)
        return values + [self.number(name) for name in each[len(values) :]]

    def integer(self, name: str, default: int | None = None) -> int:
        if self._left and type(word := self._left[-1]) is int and abs(word) < 2**53:
            return self._left.pop()  # type: ignore[return-value]
        value = self.number(name, default)
        if value != int(value):
            raise OpenSeesError(f"{name} must be a whole number, not {value!r}")
        return int(value)

    def all_numbers(self, name: str) -> list[float]:
        values = pop_floats(self._left, -1, LARGEST)
        while self.has_number:
            values += [self.number(name), *pop_floats(self._left, -1, LARGEST)]
        return values

    def array(self, name: str) -> Array:
        return as_array(self.all_numbers(name))

    def all_integers(self, name: str) -> list[int]:
        return [self.integer(name) for _ in range(self.count)]

    def text(self, name: str) -> str:
        word = self._pop(name)
        if not (isinstance(word, str) or hasattr(word, "__fspath__")):
            raise OpenSeesError(f"{name} must be a string, not {word!r}")
        return str(word)

    def choice(self, kind: str, choices: Collection[str]) -> str:
        return choose(kind, self._pop(f"the {kind}"), choices)

    def numbered(self, kind: str, choices: Collection[int]) -> int:
        return int(choose(kind, str(self.integer(f"the {kind}")), [str(choice) for choice in choices]))

    def tagged(self, kind: str, table: Mapping[int, T]) -> T:
        return find(kind, self.integer(f"the tag of the {kind}"), table)

    def new_tag(self, kind: str, taken: Collection[int]) -> int:
        tag = self.integer("the tag")
        if tag in taken:
            raise OpenSeesError(f"there is already a {kind} {tag}")
        return tag

    def peek(self) -> str:
        return str(self._left[-1])

    def next_is(self, options: Collection[str]) -> bool:
        return bool(self._left) and isinstance(self._left[-1], str) and _plain(self._left[-1]) in map(_plain, options)

    def options(self, *allowed: str) -> Iterator[str]:
        """Each that is left, in turn. The caller reads its values."""
        while self._left:
            if self.has_number:
                raise OpenSeesError(f"{self._left[-1]!r} is one value too many")
            yield self.choice("option", allowed)

    def end(self) -> None:
        if self._left:
            next(self.options(), None)

    def plain_rest(self) -> tuple[object, ...] | None:
        """The words that are left, as a key; None unless they are all plain numbers and strings."""
        return tuple(self._left) if are_scalars(self._left) else None

    def rest(self) -> list[object]:
        words, self._left = self._left[::-1], []
        return words

    def require(self, name: str, value: float, only: float) -> None:
        if value != only:
            raise OpenSeesError(f"{name} is supported only as {only:g}, not {value:g}")
