"""A key: the digest of each part of the input of a run, by the name that a message gives it."""

from collections.abc import Mapping
from typing import Any

from fekernel._keys._digest import Digest
from fekernel._keys._state import of_state
from fekernel._keys._values import Describer
from fekernel.state import State, solution_of

Key = dict[str, Digest]


def key_of(parts: Mapping[str, Any], describer: Describer) -> Key:
    """A part that is None is left out, so that a release can add an option."""
    key = {}
    for name, value in parts.items():
        if value is None:
            continue
        if name == "damping":  # its factors usually come from computed periods
            dampings = value if isinstance(value, list | tuple) else [value]
            if dampings:
                key[name] = describer.digest(dampings).loosened()
        else:
            key[name] = describer.digest(value)
    return key


def parts_of(state: State) -> dict[str, Any]:
    return {"model": state.model, "starting state": of_state(solution_of("the state", state))}


def to_json(key: Key) -> dict[str, Any]:
    return {name: digest.to_json() for name, digest in key.items()}


def first_difference(saved: Mapping[str, Any], key: Key) -> str | None:
    """The name of a part that differs, or that only one of the two has."""
    for name in (*key, *saved):
        if name not in saved or name not in key or not key[name].matches(Digest.from_json(saved[name])):
            return name
    return None
