"""The commands that take things away."""

from __future__ import annotations

from fekernel.opensees._arguments import Arguments, OpenSeesError, find
from fekernel.opensees._patterns import Pattern
from fekernel.opensees._session import Analysis, Session
from fekernel.opensees._table import Types, command

SUBJECT = "Removing"
REMOVALS: Types[None] = Types("object")


@command("wipe", keywords="")
def wipe(session: Session, a: Arguments) -> None:
    """Forget everything but the registered types: the model, its state, its loads, the recorders and the analysis."""
    a.end()
    session.wipe()


@command("wipeAnalysis", keywords="")
def wipe_analysis(session: Session, a: Arguments) -> None:
    """Forget `analysis`, `integrator`, `algorithm` and `test`. The model, its state and its loads stay."""
    a.end()
    session.analysis = Analysis()


@command("remove", "type, ...", types=REMOVALS)
def remove(session: Session, a: Arguments) -> None:
    """Take something out of the model. The rest keeps its history."""
    row = REMOVALS.read(a)
    session.interrupt()
    row.build(session, a)


@REMOVALS.add("element", "tag", example=(2,), aliases=("ele",))
def _element(session: Session, a: Arguments) -> None:
    """Its loads leave with it."""
    tag = session.read_element(a)
    model = session.edit()
    end = model.members[tag].nodes[1]
    model.remove_element(tag)
    if isinstance(end, str):  # it was added for a zeroLength whose nodes are apart
        model.remove_node(end)
    del session.structure.parts[tag]
    del session.structure.ends[tag]
    _forget_loads(session, tag, is_node=False)


@REMOVALS.add("node", "tag", example=(4,))
def _node(session: Session, a: Arguments) -> None:
    """Its loads leave with it."""
    structure = session.structure
    tag = a.integer("the tag")
    session.edit().remove_node(tag)
    for table in (structure.dofs, structure.fixed, structure.retained):
        table.pop(tag, None)
    _forget_loads(session, tag, is_node=True)


def _forget_loads(session: Session, tag: int, is_node: bool) -> None:
    session.loads.forget(tag, is_node)
    if session.structure.state is not None and session.structure.dofs:
        session.current()  # before the tag is used again


@REMOVALS.add("loadPattern", "tag", example=(1,), aliases=("pattern",))
def _pattern(session: Session, a: Arguments) -> None:
    loads = session.loads
    tag = a.integer("the tag")
    pattern = find("pattern", tag, loads.patterns)
    for node, dof in list(pattern.imposed):
        _release(session, pattern, node, dof)
    pattern.frozen = 0.0
    loads.removed.append(loads.patterns.pop(tag))


def _release(session: Session, pattern: Pattern, node: int, dof: str) -> None:
    """Take away an `sp`. A dof that also has a `fix` goes back to zero."""
    del pattern.imposed[node, dof]
    if session.is_fixed(node, dof):
        session.loads.returning.add((node, dof))
    else:
        session.edit().free(node, dof)
        session.current()


@REMOVALS.add("sp", "node, dof[, patternTag]", example=(3, 3))
def _support(session: Session, a: Arguments) -> None:
    """It takes away a `fix`, or the `sp` of that pattern."""
    patterns = session.loads.patterns
    node = session.read_node(a)
    number = a.integer("the dof")
    pattern = a.tagged("pattern", patterns) if a else None
    dof = session.dof(node, number)
    if pattern is not None and (node, dof) in pattern.imposed:
        _release(session, pattern, node, dof)
    elif pattern is None and session.is_fixed(node, dof):
        session.structure.fixed[node].remove(number)
        if not any((node, dof) in each.imposed for each in patterns.values()):
            session.edit().free(node, dof)
    else:
        raise OpenSeesError(f"node {node} has no such constraint on dof {number}")


@REMOVALS.add("timeSeries", "tag", example=(1,))
def _series(session: Session, a: Arguments) -> None:
    tag = a.integer("the tag")
    find("timeSeries", tag, session.loads.series)
    del session.loads.series[tag]


@REMOVALS.add("recorder", "tag", example=(0,))
def _recorder(session: Session, a: Arguments) -> None:
    tag = a.integer("the tag")
    find("recorder", tag, session.output.recorders)
    del session.output.recorders[tag]


@REMOVALS.add("recorders")
def _all_recorders(session: Session, a: Arguments) -> None:
    """All of them."""
    session.output.recorders.clear()
