"""The commands that ask about the whole model and its loads, and what all queries share."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from fekernel.opensees._arguments import Arguments, OpenSeesError, file_error, find
from fekernel.opensees._patterns import Load
from fekernel.opensees._responses import element_response
from fekernel.opensees._session import Session
from fekernel.opensees._table import COMMANDS, Values, command

SUBJECT = "Queries of the model and its loads"
ALL = -1  # in place of the number of a component
ANY_PATTERN = "pattern: int | None = None"


def pick(values: list[float], number: int) -> Values:
    if number == ALL:
        return values
    if not 1 <= number <= len(values):
        raise OpenSeesError(f"there are the components 1 to {len(values)}, not {number!r}")
    return values[number - 1]


def response_values(session: Session, tag: int, a: Arguments) -> list[float]:
    values: list[float] = session.result(element_response(session, tag, a).read).tolist()
    return values


def show(text: str, file: str | None) -> None:
    if file is None:
        print(text)
        return
    try:
        Path(file).write_text(text + "\n")
    except (OSError, ValueError) as error:
        raise file_error(file, error) from None


def _read_optional_tag(a: Arguments, noun: str) -> int | None:
    tag = a.optional_integer(f"the tag of the {noun}")
    a.end()
    return tag


@command("getNodeTags", keywords="")
def get_node_tags(session: Session, a: Arguments) -> list[int]:
    """The tags of the nodes, in rising order."""
    a.end()
    return sorted(session.structure.dofs)


@command("getEleTags", keywords="")
def get_ele_tags(session: Session, a: Arguments) -> list[int]:
    """The tags of the elements, in rising order."""
    a.end()
    return sorted(session.structure.parts)


@command("getEleClassTags", keywords="element: int | None = None")
def get_ele_class_tags(session: Session, a: Arguments) -> list[int]:
    """OpenSees's numbers for the classes of the elements, in the order of `getEleTags`. A registered type has 0.

    Args:
        element: The tag of the only one that is wanted. By default all are.
    """
    parts = session.structure.parts
    only = _read_optional_tag(a, "element")
    if only is not None:
        return [find("element", only, parts).class_tag]
    return [parts[tag].class_tag for tag in sorted(parts)]


@command("getNDM", keywords="node: int | None = None")
def get_ndm(session: Session, a: Arguments) -> list[int]:
    """The number of dimensions, in a list of one.

    Args:
        node: It is ignored, since all nodes have the same.
    """
    return [session.model.ndm]


@command("getNDF", keywords="node: int | None = None")
def get_ndf(session: Session, a: Arguments) -> list[int]:
    """The number of dofs of a node, in a list of one.

    Args:
        node: The tag of the node. Without it, the number is the one that `model` last set.
    """
    node = _read_optional_tag(a, "node")
    if node is None:
        return [session.structure.ndf]
    return [len(find("node", node, session.structure.dofs))]


@command("nodeBounds", keywords="")
def node_bounds(session: Session, a: Arguments) -> list[float]:
    """The least x, y and z, then the greatest, of a box that holds the nodes and the origin."""
    a.end()
    points = np.zeros((len(session.structure.dofs) + 1, 3))  # the last row is the origin
    if session.structure.dofs:
        model = session.model
        points[:-1, : model.ndm] = [model.nodes[node] for node in session.structure.dofs]
    return [*points.min(axis=0).tolist(), *points.max(axis=0).tolist()]


@command("getFixedNodes", keywords="")
def get_fixed_nodes(session: Session, a: Arguments) -> list[int]:
    """The tags of the nodes that have a `fix`, in rising order. An `sp` does not count."""
    a.end()
    return sorted(node for node, dofs in session.structure.fixed.items() if dofs)


@command("getConstrainedNodes", keywords="retained: int | None = None")
def get_constrained_nodes(session: Session, a: Arguments) -> list[int]:
    """The tags of the nodes that follow another by `equalDOF`, `rigidLink` or `rigidDiaphragm`, in rising order.

    Args:
        retained: The tag of a node, for only the nodes that follow it.
    """
    only = _read_optional_tag(a, "node")
    return sorted(node for node, retained in session.structure.retained.items() if only is None or only in retained)


@command("getRetainedNodes", keywords="constrained: int | None = None")
def get_retained_nodes(session: Session, a: Arguments) -> list[int]:
    """The tags of the nodes that another follows by `equalDOF`, `rigidLink` or `rigidDiaphragm`, in rising order.

    Args:
        constrained: The tag of a node, for only the nodes that it follows.
    """
    only = _read_optional_tag(a, "node")
    found: set[int] = set()
    for node, retained in session.structure.retained.items():
        if only is None or only == node:
            found.update(retained)
    return sorted(found)


@command("getTime", keywords="")
def get_time(session: Session, a: Arguments) -> float:
    """The time that the patterns follow. In a static analysis it stands for the load factor."""
    a.end()
    return session.loads.time


@command("getPatterns", keywords="")
def get_patterns(session: Session, a: Arguments) -> list[int]:
    """The tags of the patterns, in rising order."""
    a.end()
    return sorted(session.loads.patterns)


def _known_load_factor(session: Session, words: Sequence[Any]) -> Any:
    """The call in the loop of a pushover, with the tag of a pattern that exists."""
    patterns = session.loads.patterns
    if len(words) == 1 and type(words[0]) is int and words[0] in patterns:
        return session.load_factor(patterns[words[0]])
    return COMMANDS["getLoadFactor"].read_and_run(session, words)


@command("getLoadFactor", keywords="pattern: int", shortcut=_known_load_factor)
def get_load_factor(session: Session, a: Arguments) -> float:
    """The factor that a pattern had in the last step. Before its first, that is zero.

    Args:
        pattern: The tag of the pattern.
    """
    pattern = a.tagged("pattern", session.loads.patterns)
    a.end()
    return session.load_factor(pattern)


def _read_loads(session: Session, a: Arguments, nodal: bool) -> list[Load]:
    patterns = session.loads.patterns
    only = _read_optional_tag(a, "pattern")
    tags = sorted(patterns) if only is None else [only]
    return [load for tag in tags for load in find("pattern", tag, patterns).loads if load.is_nodal == nodal]


@command("getEleLoadTags", keywords=ANY_PATTERN)
def get_ele_load_tags(session: Session, a: Arguments) -> list[int]:
    """The tag of the element under each load from `eleLoad`, pattern by pattern, in the order given.

    Args:
        pattern: The tag of the only pattern that is wanted. By default all are.
    """
    return [load.on for load in _read_loads(session, a, nodal=False)]


@command("getEleLoadClassTags", keywords=ANY_PATTERN)
def get_ele_load_class_tags(session: Session, a: Arguments) -> list[int]:
    """OpenSees's number for the type of each load of `getEleLoadTags`.

    In 2D and in 3D, a uniform load is 3 and 5, a partial or trapezoidal one 12 and 121, and a point load 4 and 6. A
    thermal load is 8.

    Args:
        pattern: The tag of the only pattern that is wanted. By default all are.
    """
    return [load.class_tag for load in _read_loads(session, a, nodal=False)]


@command("getEleLoadData", keywords=ANY_PATTERN)
def get_ele_load_data(session: Session, a: Arguments) -> list[float]:
    """The values of the loads of `getEleLoadTags` for a factor of 1, in one flat list, in OpenSees's order.

    Args:
        pattern: The tag of the only pattern that is wanted. By default all are.
    """
    return [value for load in _read_loads(session, a, nodal=False) for value in load.data]


@command("getNodeLoadTags", keywords=ANY_PATTERN)
def get_node_load_tags(session: Session, a: Arguments) -> list[int]:
    """The tag of the node under each `load`, pattern by pattern, in the order given.

    Args:
        pattern: The tag of the only pattern that is wanted. By default all are.
    """
    return [load.on for load in _read_loads(session, a, nodal=True)]


@command("getNodeLoadData", keywords=ANY_PATTERN)
def get_node_load_data(session: Session, a: Arguments) -> list[float]:
    """The values of the loads of `getNodeLoadTags` for a factor of 1, in one flat list, with one for each dof.

    Args:
        pattern: The tag of the only pattern that is wanted. By default all are.
    """
    return [value for load in _read_loads(session, a, nodal=True) for value in load.data]


@command("printModel", "'-file', path, '-node', *tags, '-ele', *tags")
def print_model(session: Session, a: Arguments) -> None:
    """Print the nodes with their displacements, and the elements with their forces, in a format of fekernel's own.

    The file takes the place of the screen. '-node' and '-ele' choose what is printed, and without tags mean all nodes
    or all elements. `'-flag', number` is ignored.
    """
    file = None
    chosen: dict[str, list[int]] = {}
    for option in a.options("-file", "-node", "-ele", "-flag"):
        if option == "-file":
            file = a.text(option)
        elif option == "-flag":
            a.integer(option)
            tags = a.all_integers("a tag")  # they belong to the option before it
            if chosen:
                chosen[list(chosen)[-1]] = tags
        else:
            chosen[option] = a.all_integers("a tag")
    if not chosen:
        chosen = {"-node": [], "-ele": []}

    def ask(name: str, tag: int) -> Any:
        return COMMANDS[name].function(session, Arguments([tag]))

    lines = []
    if "-node" in chosen:
        for tag in chosen["-node"] or sorted(session.structure.dofs):
            lines.append(f"node {tag} at {ask('nodeCoord', tag)}: displacements {ask('nodeDisp', tag)}")
    if "-ele" in chosen:
        for tag in chosen["-ele"] or sorted(session.structure.parts):
            lines.append(f"{ask('eleType', tag)} {tag} on nodes {ask('eleNodes', tag)}: forces {ask('eleForce', tag)}")
    show("\n".join(lines), file)
