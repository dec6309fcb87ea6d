"""The model, its nodes and their masses. These commands edit a native Model as they come."""

from __future__ import annotations

import fekernel as fk
from fekernel.opensees._arguments import Arguments, OpenSeesError, choose
from fekernel.opensees._session import Session
from fekernel.opensees._table import command

SUBJECT = "Model and nodes"
NDF = {1: ("1",), 2: ("2", "3"), 3: ("3", "6")}  # that each ndm may have


def _checked_ndf(ndf: int | str, ndm: int) -> int:
    return int(choose(f"ndf, with ndm={ndm},", str(ndf), NDF[ndm]))


@command("model", "'basic', '-ndm', ndm, '-ndf', ndf")
def model(session: Session, a: Arguments) -> None:
    """Begin a model in 1D, 2D or 3D, or set the number of dofs of the nodes to come.

    The ndf is 1 in 1D, 2 or 3 in 2D, and 3 or 6 in 3D; by default the larger. Once there are nodes, the ndm cannot
    change without `wipe`. 'BasicBuilder' is the same as 'basic'.
    """
    structure = session.structure
    a.choice("builder", ("basic", "BasicBuilder"))
    given = {option: a.integer(option) for option in a.options("-ndm", "-ndf")}
    new = fk.Model(given.get("-ndm", 0))
    if structure.dofs and new.ndm != session.model.ndm:
        raise OpenSeesError(f"the model has nodes with ndm={session.model.ndm}; wipe it first")
    structure.ndf = _checked_ndf(given.get("-ndf", NDF[new.ndm][-1]), new.ndm)
    if not structure.dofs:
        structure.model = new


@command("node", "tag, *coordinates, '-ndf', ndf, '-mass', *masses")
def node(session: Session, a: Arguments) -> None:
    """Add a node. By default its ndf is the model's."""
    structure = session.structure
    ndm = session.model.ndm
    tag = a.new_tag("node", structure.dofs)
    point = a.all_numbers("a coordinate")
    if len(point) < ndm or any(point[ndm:]):
        raise OpenSeesError(f"it needs {ndm} coordinates")
    ndf = structure.ndf
    masses: list[float] = []
    for option in a.options("-ndf", "-mass"):
        if option == "-ndf":
            ndf = _checked_ndf(a.integer(option), ndm)
        else:
            masses = _read_masses(a, ndf)
    native = session.edit()
    native.add_node(tag, *point[:ndm])
    structure.dofs[tag] = native.dofs[:ndf]
    _add_masses(session, tag, masses)


@command("mass", "node, *masses")
def mass(session: Session, a: Arguments) -> None:
    """Set the mass of each dof of a node, in place of any that it had."""
    tag = session.read_node(a)
    masses = _read_masses(a, len(session.structure.dofs[tag]))
    a.end()
    session.edit().remove_mass(tag)
    _add_masses(session, tag, masses)


def _read_masses(a: Arguments, ndf: int) -> list[float]:
    masses = a.all_numbers("a mass")
    if not masses or min(masses) < 0 or any(masses[ndf:]):
        raise OpenSeesError(f"it needs a mass for each of {ndf} dofs, and none that is negative")
    return masses


def _add_masses(session: Session, tag: int, masses: list[float]) -> None:
    if any(masses):
        dofs = session.structure.dofs[tag]
        session.model.add_mass(tag, **{dof: value for dof, value in zip(dofs, masses, strict=False) if value})


@command("native", keywords="")
def native(session: Session, a: Arguments) -> tuple[fk.Model, fk.State]:
    """The native model itself, and a copy of its state with the loads so far. Names are the tags."""
    a.end()
    return session.model, session.current().copy()
