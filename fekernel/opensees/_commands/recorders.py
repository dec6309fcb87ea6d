"""recorder and record.

A builder takes the session and the words after the type, and returns a `Recorder` whose file has not been touched.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

import fekernel as fk
from fekernel._base._types import Array
from fekernel.opensees._arguments import Arguments, OpenSeesError, choose, find
from fekernel.opensees._recorder import Recorder, Results, Source
from fekernel.opensees._responses import eigenvector, element_response, reaction
from fekernel.opensees._session import Session
from fekernel.opensees._table import Types, command

SUBJECT = "Recorders"
RECORDERS: Types[Recorder] = Types("recorder")
OPTIONS = "-file", "-csv", "-precision", "-time", "-dT", "-closeOnWrite", "-dof"
MOTIONS = "disp", "vel", "accel"
OF_NODES = *MOTIONS, "reaction", "reactionIncInertia", "reactionIncludingInertia", "eigen"


@command("recorder", "type, '-file', path, ...", types=RECORDERS)
def recorder(session: Session, a: Arguments) -> int:
    """Write a response to a text file at every step, and return the tag of the recorder, from 0.

    All types take these options:

    - `'-csv', path` in place of '-file', for commas.
    - `'-nodeRange', first, last` or `'-eleRange', first, last`, for the tags from the one to the other.
    - '-time', for the time in front of each row, or of each value of an envelope.
    - `'-dT', interval`, for the least time between rows.
    - `'-precision', digits`, which is 6 by default.
    - '-closeOnWrite', which is ignored, since a file is whole whenever a command returns.
    """
    new = RECORDERS.read(a).build(session, a)
    new.write(np.empty((0, 1)), "w")
    session.interrupt()
    output = session.output
    tag = output.next_recorder
    output.recorders[tag] = new
    output.next_recorder += 1
    return tag


NODE_WORDS = "'-node', *tags, '-dof', *dofs, response"
ELEMENT_WORDS = "'-ele', *tags, *response"


@RECORDERS.add("Node", NODE_WORDS, example=("-time", "-node", 2, "-dof", 1, 2, "disp"))
def _node(session: Session, a: Arguments) -> Recorder:
    """The response is 'disp', 'vel', 'accel', 'reaction', 'eigen 1' for a mode, or 'reactionIncInertia' or
    'reactionIncludingInertia' to include damping. `'-timeSeries', *tags` adds a series to the motion of each dof, such
    as the motion of the ground.
    """
    return _of_nodes(session, a, Recorder(is_envelope=False))


@RECORDERS.add("Element", ELEMENT_WORDS, example=("-ele", 1, "section", 1, "force"))
def _element(session: Session, a: Arguments) -> Recorder:
    """The response is as for `eleResponse`, and `'-dof', *numbers` picks among its values."""
    return _of_elements(session, a, Recorder(is_envelope=False))


@RECORDERS.add("EnvelopeNode", NODE_WORDS, example=("-nodeRange", 1, 3, "-dof", 1, "reaction"))
def _node_envelope(session: Session, a: Arguments) -> Recorder:
    """As Node, but it keeps three rows: the minimum, the maximum and the absolute maximum."""
    return _of_nodes(session, a, Recorder(is_envelope=True))


@RECORDERS.add("EnvelopeElement", ELEMENT_WORDS, example=("-ele", 1, 2, "-dof", 3, "localForce"))
def _element_envelope(session: Session, a: Arguments) -> Recorder:
    """As Element, but it keeps the same three rows."""
    return _of_elements(session, a, Recorder(is_envelope=True))


@dataclass
class Request:
    """What a recorder is to watch."""

    tags: list[int] = field(default_factory=list)
    response: list[float | str] = field(default_factory=list)
    given: dict[str, list[float]] = field(default_factory=dict)  # the numbers after each option


def _read_request(a: Arguments, new: Recorder, subject: str, existing: Collection[int], *more: str) -> Request:
    """`subject` is '-node' or '-ele'. The options that all types share are set on the recorder."""
    options = [*OPTIONS, subject, f"{subject}Range", *more]
    request = Request()
    given = request.given
    while a:
        if a.has_number:
            request.response.append(a.number("a value"))
        elif not (a.next_is(options) or a.peek().startswith("-")):
            request.response.append(a.text("the response"))
        elif (option := a.choice("option", options)) in ("-file", "-csv"):
            new.path = Path(a.text(option)).absolute()
            new.separator = "," if option == "-csv" else " "
        else:
            given[option] = a.all_numbers(option)
    request.tags = [int(tag) for tag in given.get(subject, [])]
    if limits := given.get(f"{subject}Range"):
        request.tags += [tag for tag in sorted(existing) if limits[0] <= tag <= limits[-1]]
    if new.path == Path() or not request.tags or not request.response:
        raise OpenSeesError(f"it needs -file, {subject} and a response")
    new.with_time = "-time" in given
    if given.get("-dT"):
        new.interval = given["-dT"][-1]
    if given.get("-precision"):
        new.precision = int(np.clip(given["-precision"][-1], 1, 17))
    return request


def _of_nodes(session: Session, a: Arguments, new: Recorder) -> Recorder:
    request = _read_request(a, new, "-node", session.structure.dofs, "-timeSeries")
    # A mode comes as one word, 'eigen 1', or as two.
    text = " ".join(word if isinstance(word, str) else f"{word:g}" for word in request.response)
    word, *rest = text.split() or [""]
    kind = choose("response", word, OF_NODES)
    numbers = Arguments(request.given.get("-dof", [])).all_integers("a dof")
    n_more = 1 if kind == "eigen" else 0
    if not numbers or len(rest) != n_more or not all(each.isdigit() for each in rest):
        raise OpenSeesError("it needs -dof, and one response, such as 'disp' or 'eigen 1'")
    series_tags = Arguments(request.given.get("-timeSeries", [])).all_integers("the tag of a timeSeries")
    added = [find("timeSeries", tag, session.loads.series) for tag in series_tags]
    if added and len(added) != len(numbers):
        raise OpenSeesError("-timeSeries needs a series for each dof")
    for node in request.tags:
        for place, number in enumerate(numbers):
            dof = session.dof(node, number)
            if kind == "eigen":
                source = Source(_mode_reader(session, node, number, int(rest[0])))
            elif kind in MOTIONS:
                source = Source(_motion_reader(session, node, dof, kind), added[place] if added else None)
            else:
                source = Source(_reaction_reader(session, node, dof, kind))
            new.sources.append(source)
        new.need("nodes", node)
    return new


def _mode_reader(session: Session, node: int, number: int, mode: int) -> Callable[[Results], Array]:
    return lambda results: np.full(np.shape(results.time), eigenvector(session, node, mode)[number - 1])


def _motion_reader(session: Session, node: int, dof: str, kind: str) -> Callable[[Results], Array]:
    def read(results: Results) -> Array:
        if kind == "disp":
            return np.asarray(results.displacement(node, dof))
        if isinstance(results, fk.Post) and not session.run.is_dynamic:
            return np.zeros(np.shape(results.time))
        if kind == "vel":
            return np.asarray(results.velocity(node, dof))
        return np.asarray(results.acceleration(node, dof))

    return read


def _reaction_reader(session: Session, node: int, dof: str, kind: str) -> Callable[[Results], Array]:
    def read(results: Results) -> Array:
        with_damping = kind != "reaction" or not session.run.is_dynamic  # a static run has none to take away
        return np.asarray(reaction(results, node, dof, session, with_damping))

    return read


def _of_elements(session: Session, a: Arguments, new: Recorder) -> Recorder:
    request = _read_request(a, new, "-ele", session.structure.parts)
    for tag in request.tags:
        read, keeps = element_response(session, tag, Arguments(request.response))
        if "-dof" in request.given:
            read = _picking(read, [int(number) - 1 for number in request.given["-dof"]], tag)
        new.sources.append(Source(read))
        new.need(keeps, tag)
        new.need("nodes", *session.structure.ends[tag])
    return new


def _picking(read: Callable[[Results], Array], columns: list[int], tag: int) -> Callable[[Results], Array]:
    def picked(results: Results) -> Array:
        values = read(results)
        if not all(0 <= column < values.shape[-1] for column in columns):
            raise OpenSeesError(f"the recorder of element {tag} has the dofs 1 to {values.shape[-1]}")
        return values[..., columns]

    return picked


@command("record", keywords="")
def record(session: Session, a: Arguments) -> None:
    """Make every recorder take the present state, as it does after a step."""
    a.end()
    record_state(session)


def record_state(session: Session) -> None:
    record_rows(session, session.current(), np.array([session.loads.time]), ())


def record_rows(session: Session, results: Results, times: Array, rows: Any) -> None:
    if times.size:
        for each in session.output.recorders.values():
            each.take(results, times, rows)


def needed_output(session: Session) -> fk.Output | None:
    """What a run must keep for the recorders."""
    if not session.output.recorders:
        return None
    needs: dict[str, list[Any]] = {"nodes": [], "members": [], "sections": [], "fibres": []}
    for each in session.output.recorders.values():
        for kept, tags in each.needs.items():
            needs[kept] += tags
    gone = {*needs["members"], *needs["sections"], *needs["fibres"]}.difference(session.structure.parts)
    if gone:
        raise OpenSeesError(f"a recorder watches element {min(gone)}, which is gone; remove the recorder")
    return fk.Output(**needs)
