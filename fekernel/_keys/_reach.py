"""The code and the variables that a user's function reaches, through the user's other functions and classes."""

from __future__ import annotations

import inspect
from collections import deque
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, is_dataclass
from enum import Enum
from functools import cached_property, partial
from importlib.util import MAGIC_NUMBER
from types import CellType, FunctionType, MethodType, ModuleType, SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from fekernel._keys._code import Names, bytecode_hash, names_in, source_hash
from fekernel._keys._digest import Digest
from fekernel._keys._fields import attributes, given_fields, is_ours
from fekernel._keys._origin import is_users
from fekernel._keys._values import Describer

CONTAINERS = list, dict, set, deque, bytearray, np.ndarray
# Objects of other packages, such as locks, loggers and files, are tools and not input.
DATA_PACKAGES = "builtins", "collections", "datetime", "decimal", "fractions", "pathlib", "numpy", "scipy", "pandas"


@dataclass
class Variable:
    """`read` gives its present value. `place` is where it is kept, and `digest` is of the value that it first had."""

    place: Hashable
    read: Callable[[], Any]
    digest: Digest


class Difference(NamedTuple):
    name: str
    is_certain: bool  # otherwise the two cannot be compared


class Reach:
    """All that some values depend on, by names such as "build" or "settings.fy".

    A log, a cache or a counter is not input. It is left out if the code is seen to write to it, or if its value
    changes while the runs are made.
    """

    def __init__(self, roots: Mapping[str, Any], describer: Describer) -> None:
        self._describer = describer
        self._variables: dict[str, Variable] = {}
        self._waiting: deque[tuple[str, Hashable, Callable[[], Any]]] = deque()
        self._places: set[Hashable] = set()
        self._followed: dict[int, Any] = {}
        self._assigned: set[Hashable] = set()
        self._written: set[int] = set()  # ids of containers
        self._written_names: set[str] = set()
        self._assigned_attributes: set[str] = set()
        self._objects: list[tuple[str, Any]] = []
        self._roots = set(roots)
        for name, value in roots.items():
            self._meet(name, name, partial(_itself, value))
        while self._waiting:
            self._visit(*self._waiting.popleft())
        for name, value in self._objects:
            self._visit(f"the attributes of {name}", (id(value), ""), partial(self._attribute_names, value))
        self._variables = {name: each for name, each in self._variables.items() if not self._is_written(name, each)}
        self._code = {name: _hashes(each.digest.code) for name, each in self._variables.items()}

    # Finding

    def _meet(self, name: str, place: Hashable, read: Callable[[], Any]) -> None:
        if place not in self._places:
            self._places.add(place)
            self._waiting.append((name, place, read))

    def _visit(self, name: str, place: Hashable, read: Callable[[], Any]) -> None:
        value = read()
        unique, count = name, 1
        while unique in self._variables:
            count += 1
            unique = f"{name} ({count})"
        variable = Variable(place, read, self._digest(name, value))
        if self._is_written(name, variable):
            return
        self._variables[unique] = variable
        parts = _parts(value)
        if parts is not None:
            self._objects.append((name, value))
            for part in parts:
                self._meet(f"{name}.{part}", (id(value), part), partial(_part, value, part))
        for each in variable.digest.code:
            if id(each) not in self._followed:
                self._followed[id(each)] = each
                if isinstance(each, type):
                    self._follow_class(each)
                else:
                    self._follow_function(each)

    def _digest(self, name: str, value: Any) -> Digest:
        kind = type(value)
        if _parts(value) is not None:  # each of those is a variable of its own
            return self._describer.digest(kind)
        is_code = isinstance(value, type | ModuleType) or inspect.isroutine(value) or hasattr(value, "__wrapped__")
        is_data = is_ours(kind) or is_users(kind) or kind.__module__.partition(".")[0] in DATA_PACKAGES
        return self._describer.digest(value if is_code or is_data or name in self._roots else kind)

    def _follow_function(self, function: FunctionType) -> None:
        code = function.__code__
        names = names_in(code)
        self._written_names |= names.changed
        self._assigned_attributes |= names.assigned_attributes
        for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
            self._use(name, id(cell), partial(_contents, cell), names)
        positional = reversed(code.co_varnames[: code.co_argcount])
        defaults = dict(zip(positional, reversed(function.__defaults__ or ()), strict=False))
        for name, value in (defaults | (function.__kwdefaults__ or {})).items():
            self._use(name, (id(function), name), partial(_itself, value), names)
        if is_users(function):
            for name in (*names.globals, *sorted(names.assigned - set(code.co_freevars))):
                self._use_global(name, name, function.__globals__, names)

    def _use_global(self, label: str, name: str, namespace: dict[str, Any], names: Names) -> None:
        if name in namespace and not name.startswith("__"):
            self._use(label, (id(namespace), name), partial(namespace.get, name), names)

    def _use(self, name: str, place: Hashable, read: Callable[[], Any], names: Names) -> None:
        value = read()
        if name in names.assigned:
            self._assigned.add(place)
        if name.rpartition(".")[2] in names.changed and isinstance(value, CONTAINERS):
            self._written.add(id(value))
        self._meet(name, place, read)
        if isinstance(value, ModuleType) and is_users(value):
            for attribute in names.attributes:
                if attribute not in name.split(".")[1:]:  # modules may import each other
                    self._use_global(f"{name}.{attribute}", attribute, vars(value), names)

    def _follow_class(self, kind: type) -> None:
        for base in filter(is_users, kind.__mro__):
            methods = [name for name in vars(base) if any(map(is_users, _functions(_class_attribute(base, name))))]
            self._meet(f"the methods of {base.__name__}", (id(base), ""), partial(sorted, methods))
            for name in vars(base):
                is_pythons = name.startswith("_") and name.endswith("_")
                if name in methods or not is_pythons:
                    self._meet(f"{base.__name__}.{name}", (id(base), name), partial(_class_attribute, base, name))

    def _attribute_names(self, value: Any) -> list[str]:
        """Without those that a run may add."""
        return sorted(set(_parts(value) or ()) - self._assigned_attributes)

    def _is_written(self, name: str, variable: Variable) -> bool:
        value = variable.read()
        if variable.place in self._assigned or id(value) in self._written:
            return True
        owner, _, attribute = name.rpartition(".")
        return bool(owner) and attribute in self._written_names and isinstance(value, CONTAINERS)

    # Keeping and comparing

    def drop_changed(self) -> None:
        """Leave out the variables that the runs have changed so far."""
        self._describer.forget_mutable()
        for name, variable in list(self._variables.items()):
            value = variable.read()
            if not isinstance(value, np.ndarray) and not self._digest(name, value).matches(variable.digest):
                del self._variables[name]

    @property
    def has_users_code(self) -> bool:
        return any(self._code.values())

    def to_json(self) -> dict[str, Any]:
        variables = {name: each.digest.to_json() | self._code[name] for name, each in self._variables.items()}
        return {"python": MAGIC_NUMBER.hex(), "variables": variables}

    def difference(self, saved: Mapping[str, Any]) -> Difference | None:
        """Of the variables that both have. One can only come or go if another changes, or if the runs write to it."""
        found = None
        for name, variable in self._variables.items():
            if name not in saved["variables"]:
                continue
            before, now = saved["variables"][name], self._code[name]
            if not variable.digest.matches(Digest.from_json(before)):
                return Difference(name, True)
            if bool(now) != ("bytecode" in before):  # the user's module has been installed since, or the reverse
                found = Difference(name, False)
            elif now:
                has_sources = now["source"] and before["source"]
                is_same_python = saved["python"] == MAGIC_NUMBER.hex()
                if has_sources and now["source"] == before["source"]:
                    continue
                if is_same_python and now["bytecode"] == before["bytecode"]:
                    continue
                if has_sources or is_same_python:
                    return Difference(name, True)
                found = Difference(name, False)
        return found


def _hashes(code: tuple[Any, ...]) -> dict[str, Any]:
    compiled = [each.__code__ for each in code if isinstance(each, FunctionType) and is_users(each)]
    if not compiled:
        return {}
    distinct = {id(each): each for each in compiled}
    bytecodes = {place: bytecode_hash(each) for place, each in distinct.items()}
    sources = {place: source_hash(each) for place, each in distinct.items()}
    describer = Describer()
    source = describer.digest([sources[id(each)] for each in compiled]).exact if all(sources.values()) else None
    return {"bytecode": describer.digest([bytecodes[id(each)] for each in compiled]).exact, "source": source}


def _parts(value: Any) -> dict[str, Any] | None:
    """Of an object that may hold a log beside its input. None for any other value."""
    kind = type(value)
    if isinstance(value, partial):
        return {"func": value.func, **{f"args[{n}]": each for n, each in enumerate(value.args)}, **value.keywords}
    if isinstance(value, MethodType):
        return {"function": value.__func__, "self": value.__self__}
    is_namespace = kind is SimpleNamespace or (kind.__module__, kind.__name__) == ("argparse", "Namespace")
    if isinstance(value, (type, Enum, tuple, str, int, float, *CONTAINERS)) or not (is_users(kind) or is_namespace):
        return None
    if is_dataclass(value):
        return given_fields(value)
    return attributes(value) if hasattr(value, "__dict__") else attributes(value) or None


def _part(value: Any, name: str) -> Any:
    return (_parts(value) or {}).get(name)


def _class_attribute(kind: type, name: str) -> Any:
    value = vars(kind).get(name)
    if isinstance(value, staticmethod | classmethod):
        return value.__func__
    if isinstance(value, cached_property):
        return value.func
    if isinstance(value, property):
        return value.fget, value.fset
    return None if inspect.isdatadescriptor(value) else value


def _functions(value: Any) -> list[Any]:
    candidates = value if isinstance(value, tuple) else [value]
    return [inspect.unwrap(each) for each in candidates if callable(each) and not isinstance(each, type)]


def _contents(cell: CellType) -> Any:
    try:
        return cell.cell_contents
    except ValueError:  # the variable has no value yet
        return None


def _itself(value: Any) -> Any:
    return value
