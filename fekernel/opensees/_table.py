"""The table of commands, and the tables of the types that some commands choose among.

The modules of `_commands` fill them. The Python interface, its docstrings, the manual's list and the generic tests are
all made from them. A front end runs a command with `COMMANDS[name].run(session, words)`.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from fekernel.errors import ModelError
from fekernel.opensees._arguments import Arguments, OpenSeesError, flattened

if TYPE_CHECKING:
    from fekernel.opensees._session import Session

T = TypeVar("T")
Function = TypeVar("Function", bound=Callable[["Session", Arguments], Any])
Runner = Callable[["Session", Sequence[object]], Any]
Values = float | list[float]  # one component, or all


@dataclass(frozen=True)
class Row(Generic[T]):
    """One type of material, element, series or the like.

    Attributes:
        name: As scripts spell it.
        words: What follows the words that all types of its command share, as the manual shows it.
        build: It reads those words, and returns what they describe.
        example: Such words. The tests run them, in the model of tests/opensees/specimens.py.
        notes: What a user must know besides.
        aliases: Other names for the same type.
        ndm: The number of dimensions that the example is for.
    """

    name: str
    words: str
    build: Callable[..., T]
    example: tuple[object, ...] = ()
    notes: str = ""
    aliases: tuple[str, ...] = ()
    ndm: int = 2


class Types(dict[str, Row[T]]):
    """The types of one command, by name and by alias. `noun` is what errors call one."""

    def __init__(self, noun: str) -> None:
        super().__init__()
        self.noun = noun

    def add(
        self,
        name: str,
        words: str = "",
        *,
        example: tuple[object, ...] = (),
        aliases: tuple[str, ...] = (),
        ndm: int = 2,
    ) -> Callable[[Callable[..., T]], Callable[..., T]]:
        """Enter the decorated function as the builder of a type. Its docstring is the notes, which users read."""

        def enter(build: Callable[..., T]) -> Callable[..., T]:
            row = Row(name, words, build, example, build.__doc__ or "", aliases, ndm)
            for each in (name, *aliases):
                assert each not in self, f"there is already a {self.noun} {each}"
                self[each] = row
            return build

        return enter

    @property
    def rows(self) -> list[Row[T]]:
        return [row for name, row in self.items() if name == row.name]

    def read(self, a: Arguments, registered: Mapping[str, Row[T]] | None = None) -> Row[T]:
        """The row that the next word names. A type that the user has registered comes first."""
        if not registered:
            return self[a.choice(self.noun, self)]
        if a.next_is(registered):
            return registered[a.choice(self.noun, registered)]
        return self[a.choice(self.noun, [*self, *registered])]


@dataclass(slots=True)
class Command:
    """One command of a script.

    Attributes:
        name: As scripts spell it.
        function: It reads the words and acts. Its docstring is the summary and the notes, which users read.
        usage: The words of each of its forms, as the manual shows them.
        keywords: Its parameters in Python, if they have names, as in a `def`. Otherwise Python takes `*words`.
        types: The types that it chooses among: a table, or only their names.
        shortcut: It is run in place of `read_and_run`, and answers the calls of a script's inner loop without reading
            their words one by one. It passes every other call on to `read_and_run`.
    """

    name: str
    function: Callable[[Session, Arguments], Any]
    usage: tuple[str, ...]
    keywords: str | None
    types: Collection[str]
    shortcut: Runner | None

    @property
    def run(self) -> Runner:
        """The function of a session and a sequence of words that runs the command."""
        return self.shortcut or self.read_and_run

    def read_and_run(self, session: Session, words: Sequence[object]) -> Any:
        """Every error in the input is raised as an OpenSeesError, with the command in front."""
        try:
            return self.function(session, Arguments(words, self.keywords is not None))
        except ModelError as error:
            raise OpenSeesError(f"{self._quote(words)}: {error}") from None

    def _quote(self, words: Sequence[object]) -> str:
        flat = flattened(words)
        shown = [repr(word) for word in flat[:2]]
        if len(flat) > 2:
            shown.append("...")
        return f"{self.name}({', '.join(shown)})"


COMMANDS: dict[str, Command] = {}


def command(
    name: str, *usage: str, keywords: str | None = None, types: Collection[str] = (), shortcut: Runner | None = None
) -> Callable[[Function], Function]:
    """Enter the decorated function in the table. See `Command` for the columns."""

    def enter(function: Function) -> Function:
        assert name not in COMMANDS, f"there is already a command {name}"
        COMMANDS[name] = Command(name, function, usage, keywords, types, shortcut)
        return function

    return enter
