"""Supports, and constraints between nodes."""

from __future__ import annotations

from fekernel.opensees._arguments import Arguments, OpenSeesError
from fekernel.opensees._session import Session
from fekernel.opensees._table import command

SUBJECT = "Supports and constraints"


def _fix(session: Session, node: int, flags: list[int]) -> None:
    dofs = session.structure.dofs[node]
    if len(flags) < len(dofs):
        raise OpenSeesError(f"node {node} needs a flag for each of its {len(dofs)} dofs")
    for number, (dof, flag) in enumerate(zip(dofs, flags, strict=False), 1):
        if flag:
            session.edit().fix(node, dof)
            session.structure.fixed.setdefault(node, set()).add(number)


@command("fix", "node, *flags")
def fix(session: Session, a: Arguments) -> None:
    """Support a node where it is, with 1 for each dof that is fixed and 0 for each other."""
    node = session.read_node(a)
    flags = a.all_integers("a flag")
    a.end()
    _fix(session, node, flags)


def _fix_at_coordinate(session: Session, a: Arguments, axis: int) -> None:
    coordinate = a.number("the coordinate")
    flags = a.all_integers("a flag")
    tolerance = a.last_option("-tol", 1e-10)
    for node in session.structure.dofs:
        point = session.model.nodes[node]
        if axis < len(point) and abs(point[axis] - coordinate) <= tolerance:
            _fix(session, node, flags)


@command("fixX", "x, *flags, '-tol', tol")
def fix_x(session: Session, a: Arguments) -> None:
    """`fix` every node so far that lies at this x, by default within 1e-10."""
    _fix_at_coordinate(session, a, 0)


@command("fixY", "y, *flags, '-tol', tol")
def fix_y(session: Session, a: Arguments) -> None:
    """`fix` every node so far that lies at this y, by default within 1e-10."""
    _fix_at_coordinate(session, a, 1)


@command("fixZ", "z, *flags, '-tol', tol")
def fix_z(session: Session, a: Arguments) -> None:
    """`fix` every node so far that lies at this z, by default within 1e-10."""
    _fix_at_coordinate(session, a, 2)


def _note_constraint(session: Session, retained: int, constrained: int) -> None:
    session.structure.retained.setdefault(constrained, []).append(retained)


@command("equalDOF", "retained, constrained, *dofs")
def equal_dof(session: Session, a: Arguments) -> None:
    """Make two nodes move alike in some dofs, or by default in all."""
    retained = session.read_node(a)
    constrained = session.read_node(a)
    dofs = [session.dof(constrained, number) for number in a.all_integers("a dof")]
    a.end()
    session.edit().tie(retained, constrained, *(dofs or session.structure.dofs[constrained]))
    _note_constraint(session, retained, constrained)


@command("rigidLink", "'beam', retained, constrained", "'bar', retained, constrained")
def rigid_link(session: Session, a: Arguments) -> None:
    """Join two nodes. A 'beam' makes them one rigid body, for small rotations. A 'bar' ties their translations."""
    kind = a.choice("link", ("bar", "beam"))
    retained = session.read_node(a)
    constrained = session.read_node(a)
    a.end()
    model = session.edit()
    if kind == "bar":
        model.tie(retained, constrained, *model.dofs[: model.ndm])
    else:
        model.rigid_link(retained, constrained, geometry="linear")
        session.structure.rigid_nodes |= {retained, constrained}
    _note_constraint(session, retained, constrained)


@command("rigidDiaphragm", "perpDirn, retained, *constrained")
def rigid_diaphragm(session: Session, a: Arguments) -> None:
    """Make nodes of a 3D model move as one body in a plane.

    The plane is perpendicular to the axis `perpDirn`, which is 1, 2 or 3, and the nodes must lie in it. The constraint
    holds for small rotations.
    """
    normal = "xyz"[a.numbered("perpDirn", (1, 2, 3)) - 1]
    retained = session.read_node(a)
    constrained = [session.read_node(a)]
    while a.has_number:
        constrained.append(session.read_node(a))
    a.end()
    if session.model.ndm != 3:
        raise OpenSeesError("it is for a 3D model; in 2D, use equalDOF")
    for node in constrained:
        session.edit().rigid_floor(retained, node, normal=normal, geometry="linear")
        session.structure.rigid_nodes |= {retained, node}
        _note_constraint(session, retained, node)
