"""The terms that a Loading keeps its loads in, and the form in which it lists them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from fekernel._base import _checks as check
from fekernel._base._dofs import DOFS, FORCES
from fekernel._base._types import Array, Name
from fekernel._loads._span import AT_END, AT_START, COUPLE, STRAIN
from fekernel.errors import ModelError
from fekernel.records import Record

DISTRIBUTED = ("wx", "wy", "wz")


def a_fraction(item: str, value: object) -> float:
    return check.between(0, 1)(f"{item}, a fraction of the length,", value)


class Table(NamedTuple):
    """Straight lines between the points, and level beyond the ends."""

    times: Array
    values: Array


class Force(NamedTuple):
    node: Name
    code: int
    kind: str = "force"  # tuples of two classes are equal if their fields are


class Imposed(NamedTuple):
    node: Name
    code: int
    kind: str = "imposed"


class SpanTerm(NamedTuple):
    """One column of a row of the kernel's SpanLoad."""

    member: Name
    is_global: bool
    start: float
    end: float
    column: int
    offset: tuple[float, float] = (0.0, 0.0)


Pattern = dict[Force | Imposed | SpanTerm, float]


class Entry(NamedTuple):
    pattern: Pattern
    history: Table | Callable[[float], float] | None
    gravity: tuple[tuple[int, float], ...] = ()  # by axis; it becomes forces when it meets the masses of a model


class GroundMotion(NamedTuple):
    dof: str
    acceleration: Table
    record: Record | None


class Load(NamedTuple):
    """One component of a load, as `Loading.loads` lists it.

    Attributes:
        kind: The method that makes such a load: "nodal", "displacement", "distributed", "point", "strain",
            "self_weight", "ground_motion" or "velocity".
        on: Its node or member, if it has one.
        component: Its keyword in that method, such as "fx", "wy", "torque" or "axial"; or the dof of the ground.
        values: Its size at the start and at the end of its span, without its history. For the ground, the peak.
        span: The fractions of a member's length between which it acts.
        axes: "local" or "global".
        offset: Its y and z in the section.
    """

    kind: str
    on: Name | None
    component: str
    values: tuple[float, float]
    span: tuple[float, float] = (0.0, 0.0)
    axes: str = "global"
    offset: tuple[float, float] = (0.0, 0.0)


def listed(pattern: Pattern) -> Iterator[Load]:
    for key, value in pattern.items():
        if isinstance(key, Force):
            yield Load("nodal", key.node, FORCES[key.code], (value, value))
        elif isinstance(key, Imposed):
            yield Load("displacement", key.node, DOFS[key.code], (value, value))
        elif load := span_load(pattern, key):
            yield load


def span_load(pattern: Pattern, term: SpanTerm) -> Load | None:
    """None for the end of a distributed load that its start stands for."""
    axis, values = (term.column - AT_START) % 3, (pattern[term],) * 2
    if term.column >= STRAIN:
        kind, component = "strain", ("axial", "curvature", "curvature_y")[axis]
    elif term.start == term.end:
        kind, component = "point", FORCES[axis + 3 * (term.column >= COUPLE)]
    elif term.column >= COUPLE:
        kind, component = "distributed", "torque"
    else:
        first, last = (term._replace(column=column + axis) for column in (AT_START, AT_END))
        if term == last and first in pattern:
            return None
        kind, component, values = "distributed", DISTRIBUTED[axis], (pattern.get(first, 0.0), pattern.get(last, 0.0))
    axes = "global" if term.is_global else "local"
    return Load(kind, term.member, component, values, (term.start, term.end), axes, term.offset)


def a_table(item: str, history: object) -> Table:
    # Only a tuple: two (time, value) pairs in a list would be misread as times and values.
    if not (isinstance(history, tuple) and len(history) == 2):
        raise ModelError(f"{item} must be a function, or a tuple (times, values)")
    if all(isinstance(part, tuple) and len(part) == 2 for part in history):
        raise ModelError(f"{item} could be two points, or (times, values); write the times and the values as lists")
    times = check.numbers(f"{item}: times", history[0])
    values = check.numbers(f"{item}: values", history[1], times.shape)
    if (backward := times[1:] <= times[:-1]).any():
        first = backward.argmax()
        raise ModelError(f"{item}: times must increase, but {times[first + 1]} follows {times[first]}")
    return Table(times, values)
