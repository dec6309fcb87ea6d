"""A user's own types of material and element. Each becomes a row like the built-in ones, in one session."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from numbers import Real
from typing import Any, TypeVar

import fekernel as fk
from fekernel._base._checks import instance, one_of
from fekernel._base._custom import refuse_unhashable
from fekernel.opensees._arguments import Arguments, OpenSeesError, plain, warn
from fekernel.opensees._commands.elements import ELEMENTS
from fekernel.opensees._commands.materials import MATERIALS
from fekernel.opensees._commands.transformations import read_placement
from fekernel.opensees._definitions import Draft, Part, Vector
from fekernel.opensees._session import Session
from fekernel.opensees._table import Row, Types

T = TypeVar("T")
KEYWORDS = "geometry", "mass", "consistent_mass", "offsets", "inextensible", "x_axis", "y_axis", "roll"


class Words:
    """The words of a command, which the builder of a registered type reads from first to last.

    A number may have been given as a number or as a string. A word that is missing, wrong or left over raises an
    `OpenSeesError`, which names the command and the parameter.
    """

    def __init__(self, session: Session, arguments: Arguments, between: Vector | None = None) -> None:
        self._session = session
        self._arguments = arguments
        self._between = between  # an element's nodes
        self._drafts: list[Draft] = []  # the sections that were read
        self._placement: dict[str, Any] = {}  # what the transformation gives to Model.add_element

    @property
    def ndm(self) -> int:
        """The number of dimensions of the model."""
        return self._session.model.ndm

    @property
    def count(self) -> int:
        """How many numbers come next, before an option or the end."""
        return self._arguments.count

    def number(self, name: str, default: float | None = None) -> float:
        """The next word, as a float.

        Args:
            name: What errors call it.
            default: Its value if no number comes next. Without a default, the number is required.
        """
        return self._arguments.number(name, default)

    def integer(self, name: str, default: int | None = None) -> int:
        """The next word, as a whole number.

        Args:
            name: What errors call it.
            default: Its value if no number comes next. Without a default, the number is required.
        """
        return self._arguments.integer(name, default)

    def text(self, name: str) -> str:
        """The next word, which must be a string.

        Args:
            name: What errors call it.
        """
        return self._arguments.text(name)

    def options(self, *allowed: str) -> Iterator[str]:
        """Each option that is left, in turn. Read its values inside the loop.

        Args:
            *allowed: Their names, such as "-mass". Each is returned as it is spelt here, whatever its letter case.
        """
        return self._arguments.options(*allowed)

    def material(self) -> fk.materials.Material:
        """The material whose tag is the next word."""
        return self._session.read_material(self._arguments)

    def section(self) -> fk.sections.Section:
        """The section whose tag is the next word."""
        draft = self._session.read_section(self._arguments)
        self._drafts.append(draft)
        return draft.section

    def transformation(self) -> None:
        """Give the element the `geomTransf` whose tag is the next word: its geometry, offsets and local axes."""
        if self._between is None:
            raise OpenSeesError("only an element has a transformation")
        self._placement, _ = read_placement(self._session, self._arguments, self._between)


def register_material(session: Session, name: str, builder: Callable[[Words], object]) -> None:
    _check("register_material", name, builder)
    _enter(session.registered.materials, MATERIALS, Row(name, "", partial(_material, builder)))


def register_element(session: Session, name: str, builder: Callable[[Words], object]) -> None:
    _check("register_element", name, builder)
    _enter(session.registered.elements, ELEMENTS, Row(name, "", partial(_part, name, builder)))


def _check(caller: str, name: object, builder: object) -> None:
    if not (isinstance(name, str) and name[:1].isalpha() and name.split() == [name]):
        raise OpenSeesError(f"{caller}: the name must be one word that begins with a letter, not {name!r}")
    if not callable(builder):
        raise OpenSeesError(f"{caller}: the builder must be a function that reads the words, not {builder!r}")
    if isinstance(builder, type) and issubclass(builder, fk.materials.Material | fk.elements.Element):
        raise OpenSeesError(
            f"{caller}: the builder must be a function that reads the words, such as "
            f"lambda words: {builder.__name__}(words.number('E')), and not the class itself"
        )


def _enter(registered: dict[str, Row[T]], built_in: Types[T], row: Row[T]) -> None:
    """A built-in name is not refused, since a later release may add a type that a user has had to supply."""
    for name in built_in:
        if plain(name) == plain(row.name):
            warn(f"the registered {built_in.noun} {row.name!r} takes the place of the built-in {name}")
    for name in list(registered):
        if plain(name) == plain(row.name):
            del registered[name]
    registered[row.name] = row


def _material(builder: Callable[[Words], object], session: Session, a: Arguments) -> fk.materials.Material:
    material = instance(fk.materials.Material)("what its builder returns", builder(Words(session, a)))
    refuse_unhashable(material)
    return material


def _part(name: str, builder: Callable[[Words], object], session: Session, a: Arguments, between: Vector) -> Part:
    words = Words(session, a, between)
    result = builder(words)
    a.end()
    keywords: Mapping[str, Any] = {}
    if isinstance(result, tuple) and len(result) == 2 and isinstance(result[1], Mapping):
        result, keywords = result
    for keyword in keywords:
        one_of(KEYWORDS)("each keyword that its builder returns", keyword)
    options = {**words._placement, **keywords}
    element = instance(fk.elements.Element)("what its builder returns", result)
    refuse_unhashable(element)
    element = _as_placed(name, element, between, options)

    part = Part(name, 0, element, options, directions=tuple(element.directions))
    drafts = {id(draft.section): draft for draft in words._drafts}
    sections = getattr(element, "sections", ())
    if all(id(section) in drafts for section in sections):
        part.drafts = tuple(drafts[id(section)] for section in sections)
    area = getattr(element, "A", None)
    if element._topology.is_bar and isinstance(area, Real):
        part.area = float(area)
    part.has_materials = not sections and (part.area is not None or bool(part.directions))
    return part


def _as_placed(
    name: str, element: fk.elements.Element, between: Vector, options: dict[str, Any]
) -> fk.elements.Element:
    """The element as a model of these dimensions holds it. A model for trial also refuses it before any change."""
    origin = [0.0] * len(between)
    model = fk.Model(len(between))
    model.add_node("i", *origin)
    model.add_node("j", *(between if element._topology.has_length else origin))
    model.add_element(name, element, "i", "j", **options)
    return model.members[name].element
