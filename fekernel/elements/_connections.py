"""Releases and semi-rigid connections at the ends of a beam."""

import math
from dataclasses import replace
from typing import Any

from fekernel._base._checks import at_ends, one_of, optional
from fekernel._base._types import Ends
from fekernel.elements._element import Element

RELEASES = "release", "release_y", "release_z"
a_release = optional(one_of(("i", "j", "both")))


def _release_at(i: bool, j: bool) -> str | None:
    if i and j:
        return "both"
    if i or j:
        return "i" if i else "j"
    return None


def released(*releases: str | None) -> str | None:
    """The one release that frees every end that any of these frees."""
    return _release_at("i" in releases or "both" in releases, "j" in releases or "both" in releases)


def connections(release: str | None, springs: Ends[float | None] = None) -> tuple[float, float]:
    """The rotational stiffness between each node and the member."""
    i, j = at_ends(springs, math.inf)
    return 0.0 if release in ("i", "both") else i, 0.0 if release in ("j", "both") else j


def at_outer_ends(element: Element, first: bool, last: bool, *pairs: str) -> Element:
    """The element without the releases, and the fields named in `pairs`, of the ends that lie within a member."""
    changes: dict[str, Any] = {}
    for name in RELEASES:
        release = getattr(element, name)
        changes[name] = _release_at(first and release in ("i", "both"), last and release in ("j", "both"))
    for name in pairs:
        if (value := getattr(element, name)) is not None:
            i, j = value if isinstance(value, tuple) else (value, value)
            changes[name] = i if first else None, j if last else None
    if all(getattr(element, name) == value for name, value in changes.items()):
        return element
    return replace(element, **changes)  # type: ignore[type-var]


def need_space_properties(beam: Element) -> None:
    missing = [name for name in ("Iy", "G", "J") if getattr(beam, name) is None]
    beam._require(not (beam._in_space and missing), f"a beam in space needs {', '.join(missing)}")
