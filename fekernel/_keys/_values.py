"""The digest of any value that a user may give to a run."""

from __future__ import annotations

import inspect
from collections import deque
from collections.abc import Mapping, Set
from dataclasses import is_dataclass
from enum import Enum
from functools import partial
from numbers import Integral, Real
from types import FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

from fekernel._base._dofs import DOFS
from fekernel._base._tables import Tabular
from fekernel._keys._digest import Builder, Digest
from fekernel._keys._fields import attributes, class_name, given_fields, is_ours
from fekernel._keys._loads import of_pattern, of_table
from fekernel._keys._origin import is_users
from fekernel._keys._state import of_state
from fekernel._loads._terms import Table
from fekernel.loading import Loading
from fekernel.model import Model
from fekernel.state import State, solution_of

CYCLE = Builder("an object that holds this one").digest()


class Describer:
    """It describes each object once, as it was when it was first met. Only values count, and not what is shared."""

    def __init__(self) -> None:
        # Each object is kept, so that no other takes its id.
        self._ours: dict[int, tuple[Any, Digest]] = {}
        self._others: dict[int, tuple[Any, Digest]] = {}

    def forget_mutable(self) -> None:
        """Look again at all but fekernel's own objects, which are the large ones."""
        self._others.clear()

    def digest(self, value: Any) -> Digest:
        builder = Builder("value")
        self._add(builder, value)
        return builder.digest()

    def _add(self, builder: Builder, value: Any) -> None:
        if isinstance(value, np.generic):
            value = value.item()
        if isinstance(value, Digest):
            builder.part(value)
        elif value is None or isinstance(value, str | bytes | Integral):
            builder.text(repr(value))
        elif isinstance(value, Real):
            builder.number(float(value))
        else:
            known = self._ours if is_ours(type(value)) else self._others
            if id(value) not in known:
                known[id(value)] = value, CYCLE
                digest = self._of_object(value)
                if is_users(type(value)):  # its methods are code that a run may call
                    digest = digest._replace(code=(type(value), *digest.code))
                known[id(value)] = value, digest
            builder.part(known[id(value)][1])

    def _of_parts(self, kind: str, *parts: Any) -> Digest:
        builder = Builder(kind)
        for part in parts:
            self._add(builder, part)
        return builder.digest()

    def _of_fields(self, kind: str, values: Mapping[str, Any]) -> Digest:
        builder = Builder(kind)
        for name in sorted(values):
            builder.text(name)
            self._add(builder, values[name])
        return builder.digest()

    def _of_object(self, value: Any) -> Digest:
        if isinstance(value, State):
            solution = solution_of("the state", value)
            edited = value.model if value.is_stale else None
            return self._of_parts("State", solution.layout.given, edited, of_state(solution))
        if isinstance(value, Model):
            return self._of_model(value)
        if isinstance(value, Loading):
            return self._of_loading(value)
        if isinstance(value, Table):
            return of_table(value)
        if isinstance(value, partial):
            return self._of_parts("partial", value.func, value.args, value.keywords)
        if isinstance(value, type | ModuleType) or inspect.isroutine(value) or hasattr(value, "__wrapped__"):
            return self._of_code(value)
        if is_ours(type(value)) and not isinstance(value, Mapping):
            return self._of_ours(value)
        if is_dataclass(value):
            return self._of_fields(class_name(type(value)), given_fields(value))
        if isinstance(value, Mapping):
            return self._of_parts("mapping", *(part for item in list(value.items()) for part in item))
        if isinstance(value, Set):  # its order changes from one process to the next
            return self._of_parts("set", *sorted(map(self.digest, list(value)), key=lambda each: each[:2]))
        if isinstance(value, tuple | list | deque):
            return self._of_parts("sequence", *value)
        if hasattr(type(value), "__array__"):
            return self._of_array(value)
        if isinstance(value, Enum):
            return self._of_parts("member", value.name, value.value)
        is_plain = is_users(type(value)) or " at 0x" in repr(value)
        if is_plain and (values := attributes(value)):
            return self._of_fields(class_name(type(value)), values)
        return self._of_parts("object", type(value).__name__ if " at 0x" in repr(value) else repr(value))

    def _of_code(self, value: Any) -> Digest:
        """The user's own function is known by its code, which is compared apart. Any other is known by its name."""
        if isinstance(value, MethodType):
            return self._of_parts("method", value.__func__, value.__self__)
        if isinstance(value, ModuleType):
            return self._of_parts("module", value.__name__)
        if isinstance(value, type):
            return self._of_parts("class", class_name(value))._replace(code=(value,) if is_users(value) else ())
        if is_users(value):
            return self._of_parts("function")._replace(code=(value,))
        owner = getattr(value, "__self__", None)  # of a built-in method
        name = None if hasattr(value, "__wrapped__") else getattr(value, "__name__", None)
        digest = self._of_parts("library function", name, owner, getattr(value, "__wrapped__", None))
        if isinstance(value, FunctionType) and not is_ours(value):  # for the values that it has captured
            return digest._replace(code=(value, *digest.code))
        return digest

    def _of_array(self, value: Any) -> Digest:
        array = np.asarray(value)
        builder = Builder("array")
        if array.dtype.kind == "f":
            builder.numbers(array.astype(float))
        else:
            builder.text(repr(array.shape))
            self._add(builder, array.ravel().tolist())
        for labels in "index", "columns":  # of pandas
            if hasattr(getattr(value, labels, None), "tolist"):
                self._add(builder, getattr(value, labels).tolist())
        return builder.digest()

    def _of_ours(self, value: Any) -> Digest:
        """The arrays of fekernel's own objects hold values of one kind, such as coordinates or accelerations."""
        name = class_name(type(value))
        if is_dataclass(value):
            values = given_fields(value)
        elif isinstance(value, tuple) and hasattr(value, "_asdict"):
            values = _given_items(value)
        elif name == "Modes":  # round-off chooses the shapes of repeated modes
            values = {"periods": value.periods}
        elif isinstance(value, Tabular):
            values = value.table()
        else:
            values = {}
        for field, each in values.items():
            if isinstance(each, np.ndarray) and each.dtype.kind == "f":
                values[field] = _of_vector(each)
        return self._of_fields(name, values)

    def _of_model(self, model: Model) -> Digest:
        nodes = sorted(model.nodes, key=repr)
        members = []
        for name in sorted(model.members, key=repr):
            member = model.members[name]
            values = given_fields(member)
            del values["length"]  # it follows from the nodes and the offsets
            values["axes"] = _of_vector(member.axes, 1.0)
            values["offsets"] = _of_vector(member.offsets, member.length)
            members.append(self._of_fields(repr(name), values))
        constraints = []
        for constraint in sorted(model.constraints, key=lambda each: repr((each.kind, each.nodes, each.dofs))):
            values = _given_items(constraint)
            if constraint.axes is not None:
                values["axes"] = _of_vector(constraint.axes, 1.0)
            constraints.append(self._of_fields("constraint", values))
        masses = {repr(place): mass for place, mass in model.masses.items() if mass}
        coordinates = _of_vector([model.nodes[node] for node in nodes])
        return self._of_parts(
            "Model", model.ndm, nodes, coordinates, members, constraints, self._of_fields("masses", masses)
        )

    def _of_loading(self, loading: Loading) -> Digest:
        loads = [(of_pattern(each.pattern), each.history, each.gravity) for each in loading._entries]
        ground = [(each.dof, of_table(each.acceleration).loosened()) for each in loading._ground]
        velocities = [(node, DOFS[code], value) for node, code, value in loading._velocities]
        return self._of_parts("Loading", loading.name, loads, ground, velocities)


def _of_vector(values: Any, floor: float = 0.0) -> Digest:
    builder = Builder("vector")
    builder.vector(values, floor)
    return builder.digest()


def _given_items(named: Any) -> dict[str, Any]:
    """Those of a named tuple, but for any that is None."""
    return {name: value for name, value in named._asdict().items() if value is not None}
