"""What a run asks, by which a folder tells whether a stored result answers it."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Question:
    """The input of one run.

    Attributes:
        parts: The input, by the names in its key.
        function: The user's task, measure or demand, if there is one.
        old_input: The `(task, case)` from which release 0.1.0 made its fingerprint.
        group: Runs with the same group differ only in their records and scales. None is no group.
        differing_post: Given the file of a stored Post, it names a part of the input that the Post shows to differ.
    """

    parts: dict[str, Any]
    function: Callable[[Any], Any] | None
    old_input: Any
    group: Hashable = None
    differing_post: Callable[[Path], str | None] | None = None
