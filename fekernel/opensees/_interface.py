"""The class `OpenSees`, whose methods are made from the table of commands."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from copy import copy
from typing import TYPE_CHECKING, Any, Self

import fekernel as fk
from fekernel.opensees import _registration
from fekernel.opensees._arguments import UnsupportedCommand
from fekernel.opensees._commands import COMMANDS
from fekernel.opensees._manual import docstring, parameter_names
from fekernel.opensees._registration import Words
from fekernel.opensees._session import Session
from fekernel.opensees._table import Command, Values

if TYPE_CHECKING:
    from fekernel.opensees._signatures import Signatures  # the same methods, for type checkers and editors
else:
    Signatures = object


class OpenSees(Signatures):
    """One model, with OpenSeesPy's commands as its methods."""

    def __init__(self) -> None:
        self._session = Session()

    def __getattr__(self, name: str) -> Any:
        raise UnsupportedCommand(name, COMMANDS)

    def __copy__(self) -> Self:
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), _session=copy(self._session))
        return twin

    def register_material(self, name: str, builder: Callable[[Words], fk.materials.Material]) -> None:
        """Give `uniaxialMaterial` a type of your own: `uniaxialMaterial(name, tag, ...)`.

        It belongs to this object, or to the functions of the module, and `wipe` keeps it.

        Args:
            name: What scripts call it, in any letter case. It replaces an earlier type of that name, with a warning if
                that type is built in.
            builder: A function that reads the `Words` after the tag, and returns a material.
        """
        _registration.register_material(self._session, name, builder)

    def register_element(
        self, name: str, builder: Callable[[Words], fk.elements.Element | tuple[fk.elements.Element, Mapping[str, Any]]]
    ) -> None:
        """Give `element` a type of your own: `element(name, tag, iNode, jNode, ...)`.

        It belongs to this object, or to the functions of the module, and `wipe` keeps it.

        Args:
            name: What scripts call it, in any letter case. It replaces an earlier type of that name, with a warning if
                that type is built in.
            builder: A function that reads the `Words` after the nodes. It returns an element, or an element and a dict
                of keywords for `Model.add_element`, such as `{"mass": 0.1}`.
        """
        _registration.register_element(self._session, name, builder)

    # Scripts ask these two in every step, and the way through the table would take longer than the answer.

    def getTime(self) -> float:
        return self._session.loads.time

    def testIter(self) -> int:
        return self._session.run.iterations


def method_header(command: Command) -> str:
    """The first line of its `def`."""
    parameters = "*words: object" if command.keywords is None else command.keywords
    returns = command.function.__annotations__["return"]
    return f"def {command.name}({', '.join(filter(None, ['self', parameters]))}) -> {returns}:"


def _method(command: Command) -> Any:
    run = command.run
    if command.keywords is None:

        def method(self: OpenSees, *words: object) -> Any:
            return run(self._session, words)

        method.__annotations__ = {"words": "object", "return": command.function.__annotations__["return"]}
        method.__code__ = method.__code__.replace(co_name=command.name)  # for tracebacks and profiles
        return method
    # Only a real `def` binds keywords and defaults at the interpreter's own speed.
    words = "".join(f"{name}, " for name in parameter_names(command))
    namespace = {"__name__": __name__, "fk": fk, "Values": Values, "run": run}
    exec(f"{method_header(command)} return run(self._session, ({words}))", namespace)
    return namespace[command.name]


def _add_commands() -> None:
    for name, command in COMMANDS.items():
        method = vars(OpenSees).get(name) or _method(command)
        method.__name__ = name
        method.__qualname__ = f"OpenSees.{name}"
        method.__doc__ = docstring(command)
        setattr(OpenSees, name, method)


_add_commands()
