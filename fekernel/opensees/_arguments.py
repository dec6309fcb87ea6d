"""Reading the flat list of words that every command takes. A number may come as a number or as a string."""

from __future__ import annotations

import re
import sys
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import TypeVar

import numpy as np

from fekernel._base import _warnings
from fekernel._base._checks import LARGEST, number
from fekernel._base._types import Array
from fekernel._base._words import are_scalars, as_array, pop_floats
from fekernel.errors import ModelError

T = TypeVar("T")
NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", re.IGNORECASE)
EXACT = 2**53  # a float holds every smaller integer exactly


class OpenSeesError(ModelError):
    """A command that is wrong, or that fekernel does not support. Nothing was changed."""


class UnsupportedCommand(OpenSeesError, AttributeError):
    def __init__(self, name: str, supported: Collection[str] = ()) -> None:
        if supported:
            super().__init__(f"the command {name!r} is not supported; these are: {', '.join(sorted(supported))}")
        else:  # pickle passes the whole message
            super().__init__(name)


def file_error(path: object, error: OSError | ValueError) -> OpenSeesError:
    return OpenSeesError(f"{path}: {getattr(error, 'strerror', error)}")


def warn(message: str) -> None:
    """The warning points at the line of the script that gave the command."""
    frame = sys._getframe()
    level = 2  # that of this frame, seen from _warnings.warn
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("fekernel.opensees"):
        frame = frame.f_back
        level += 1
    _warnings.warn([message], stacklevel=level)


def plain(word: str) -> str:
    """Scripts are loose about letter case, and about the dash."""
    return word.lower().lstrip("-")


def is_text(word: object) -> bool:
    """Whether it is a string that does not spell a number."""
    return isinstance(word, str) and not NUMBER.fullmatch(word)


def choose(noun: str, word: object, choices: Collection[str]) -> str:
    """The choice that a word means."""
    if isinstance(word, str):
        if word in choices:
            return word
        wanted = plain(word)
        for choice in choices:
            if plain(choice) == wanted:
                return choice
    raise OpenSeesError(f"the {noun} {word!r} is not supported; these are: {', '.join(choices) or 'none'}")


def find(noun: str, tag: int, table: Mapping[int, T]) -> T:
    if tag not in table:
        raise OpenSeesError(f"there is no {noun} {tag!r}")
    return table[tag]


def flattened(words: Iterable[object], depth: int = 0) -> list[object]:
    flat: list[object] = []
    for word in words:
        if isinstance(word, np.ndarray):
            flat += word.ravel().tolist()
        elif isinstance(word, list | tuple) and depth < 3:
            flat += flattened(word, depth + 1)
        else:
            flat.append(word)
    return flat


class Arguments:
    """The words of one command that have not been read yet. It is true while there are any.

    Each reader takes the name of what it reads, for its errors. Lists and arrays among the words are flattened, unless
    the words stand for named parameters, which take `one_each`.
    """

    __slots__ = ("_left",)

    def __init__(self, words: Sequence[object], one_each: bool = False) -> None:
        if are_scalars(words):
            left = list(words)
        else:
            left = flattened(words)
            if one_each and any(len(flattened([word])) != 1 for word in words):
                raise OpenSeesError("each of its parameters takes one value, not a list")
        left.reverse()
        self._left = left  # the next word is the last

    def __bool__(self) -> bool:
        return bool(self._left)

    @property
    def count(self) -> int:
        """How many numbers come next."""
        for n, word in enumerate(reversed(self._left)):
            if is_text(word):
                return n
        return len(self._left)

    @property
    def has_number(self) -> bool:
        """Whether a number comes next."""
        return bool(self._left) and not is_text(self._left[-1])

    def _pop(self, name: str) -> object:
        if not self._left:
            raise OpenSeesError(f"{name} is missing")
        return self._left.pop()

    def number(self, name: str, default: float | None = None) -> float:
        if default is not None and not self.has_number:
            return default
        word = self._pop(name)
        if type(word) is float:
            return number(name, word)
        if type(word) is int and -EXACT < word < EXACT:
            return float(word)
        if isinstance(word, str) and not is_text(word):
            word = float(word)
        elif isinstance(word, bool | np.bool_):
            word = int(word)
        return number(name, word)

    def numbers(self, names: str) -> list[float]:
        """One for each of the names, which are separated by spaces."""
        each = names.split()
        values = pop_floats(self._left, len(each), LARGEST)
        return values + [self.number(name) for name in each[len(values) :]]

    def integer(self, name: str, default: int | None = None) -> int:
        left = self._left
        if left and type(word := left[-1]) is int and -EXACT < word < EXACT:
            del left[-1]
            return word
        value = self.number(name, default)
        if value != int(value):
            raise OpenSeesError(f"{name} must be a whole number, not {value!r}")
        return int(value)

    def last_integer(self, name: str, default: int) -> int:
        """The last word of the command, or the default if there are no more."""
        left = self._left
        if not left:
            return default
        if len(left) == 1 and type(word := left[0]) is int:
            left.clear()
            return word
        value = self.integer(name)
        self.end()
        return value

    def optional_integer(self, name: str) -> int | None:
        """None if there are no more words, or if the next is None."""
        if not self._left:
            return None
        if self._left[-1] is None:
            del self._left[-1]
            return None
        return self.integer(name)

    def all_numbers(self, name: str) -> list[float]:
        """The numbers up to the next text."""
        values = pop_floats(self._left, -1, LARGEST)
        while self.has_number:
            values.append(self.number(name))
            values += pop_floats(self._left, -1, LARGEST)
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

    def choice(self, noun: str, choices: Collection[str]) -> str:
        return choose(noun, self._pop(f"the {noun}"), choices)

    def numbered(self, noun: str, choices: Collection[int]) -> int:
        """A choice among integers."""
        value = self.integer(f"the {noun}")
        if value not in choices:
            raise OpenSeesError(f"the {noun} '{value}' is not supported; these are: {', '.join(map(str, choices))}")
        return value

    def tagged(self, noun: str, table: Mapping[int, T]) -> T:
        """What the next word is the tag of."""
        return find(noun, self.integer(f"the tag of the {noun}"), table)

    def new_tag(self, noun: str, taken: Collection[int]) -> int:
        tag = self.integer("the tag")
        if tag in taken:
            raise OpenSeesError(f"there is already a {noun} {tag}")
        return tag

    def peek(self) -> str:
        return str(self._left[-1])

    def next_is(self, choices: Collection[str]) -> bool:
        return bool(self._left) and isinstance(self._left[-1], str) and plain(self._left[-1]) in map(plain, choices)

    def options(self, *allowed: str) -> Iterator[str]:
        """Each option that is left, in turn. The caller reads its values."""
        while self._left:
            if self.has_number:
                raise OpenSeesError(f"{self._left[-1]!r} is one value too many")
            yield self.choice("option", allowed)

    def last_option(self, option: str, default: float) -> float:
        """The number after the only option that is allowed. If the option is repeated, the last counts."""
        value = default
        for _ in self.options(option):
            value = self.number(option)
        return value

    def end(self) -> None:
        """Refuse any words that are left."""
        if self._left:
            next(self.options(), None)

    def key(self) -> tuple[object, ...] | None:
        """The words that are left, as a key for a cache; None unless they are all plain numbers and strings."""
        return tuple(self._left) if are_scalars(self._left) else None

    def rest(self) -> list[object]:
        words = self._left[::-1]
        self._left = []
        return words


def require(name: str, value: float, only: float) -> None:
    if value != only:
        raise OpenSeesError(f"{name} is supported only as {only:g}, not {value:g}")
