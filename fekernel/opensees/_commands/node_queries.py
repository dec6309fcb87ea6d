"""The commands that ask about one node."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from fekernel.opensees._arguments import Arguments
from fekernel.opensees._commands.queries import ALL, pick
from fekernel.opensees._recorder import Results
from fekernel.opensees._responses import eigenvector, reaction
from fekernel.opensees._session import Session
from fekernel.opensees._table import COMMANDS, Values, command

SUBJECT = "Queries of nodes"
NODE_AND_DOF = "node: int, dof: int = -1"


def _of_dofs(session: Session, a: Arguments, read: Callable[..., Any], *more: object) -> Values:
    """`read(results, node, dof, *more)` for the dof that the words name, or for all."""
    node = session.read_node(a)
    number = a.last_integer("dof", ALL)
    if number == ALL:
        return [float(session.result(read, node, dof, *more)) for dof in session.structure.dofs[node]]
    return float(session.result(read, node, session.dof(node, number), *more))


def _displacement(results: Results, node: int, dof: str) -> Any:
    return results.displacement(node, dof)


def _velocity(results: Results, node: int, dof: str) -> Any:
    return results.velocity(node, dof)


def _acceleration(results: Results, node: int, dof: str) -> Any:
    return results.acceleration(node, dof)


def _one_displacement(session: Session, words: Sequence[Any]) -> Any:
    """The call in the loop of most scripts: `nodeDisp(node, dof)` of a state that is up to date."""
    structure = session.structure
    state = structure.state
    if len(words) == 2 and state is not None and not structure.is_stale and session.run.shown is None:
        node, number = words
        if type(node) is int and type(number) is int and node in structure.dofs:
            dofs = structure.dofs[node]
            if 1 <= number <= len(dofs):
                return state.displacement(node, dofs[number - 1])
    return COMMANDS["nodeDisp"].read_and_run(session, words)


@command("nodeDisp", keywords=NODE_AND_DOF, shortcut=_one_displacement)
def node_disp(session: Session, a: Arguments) -> Values:
    """The displacements and rotations of a node, in global axes.

    Args:
        node: The tag of the node.
        dof: Which one, from 1. With -1 it gives a list of all.
    """
    return _of_dofs(session, a, _displacement)


@command("nodeVel", keywords=NODE_AND_DOF)
def node_vel(session: Session, a: Arguments) -> Values:
    """The velocities of a node, relative to the ground.

    Args:
        node: The tag of the node.
        dof: Which one, from 1. With -1 it gives a list of all.
    """
    return _of_dofs(session, a, _velocity)


@command("nodeAccel", keywords=NODE_AND_DOF)
def node_accel(session: Session, a: Arguments) -> Values:
    """The accelerations of a node, relative to the ground.

    Args:
        node: The tag of the node.
        dof: Which one, from 1. With -1 it gives a list of all.
    """
    return _of_dofs(session, a, _acceleration)


@command("reactions", "'-dynamic', '-rayleigh'")
def reactions(session: Session, a: Arguments) -> None:
    """Say whether `nodeReaction` includes the damping forces.

    With either option it does, and with neither it does not. Reactions are always current, even without this call.
    """
    options = list(a.options("-dynamic", "-rayleigh"))
    session.output.reactions_with_damping = bool(options)


@command("nodeReaction", keywords=NODE_AND_DOF)
def node_reaction(session: Session, a: Arguments) -> Values:
    """The forces that its supports and ties put on a node, in global axes. See `reactions` for damping.

    Args:
        node: The tag of the node.
        dof: Which one, from 1. With -1 it gives a list of all.
    """
    with_damping = session.output.reactions_with_damping or session.run.shown is not None
    return _of_dofs(session, a, reaction, session, with_damping)


@command("nodeUnbalance", keywords=NODE_AND_DOF)
def node_unbalance(session: Session, a: Arguments) -> Values:
    """As in OpenSees, the load on a node: the sum of each `load` there times the factor of its pattern.

    Args:
        node: The tag of the node.
        dof: Which one, from 1. With -1 it gives a list of all.
    """
    node = session.read_node(a)
    total = np.zeros(len(session.structure.dofs[node]))
    for pattern in session.loads.patterns.values():
        for load in pattern.loads:
            if load.on == node and load.is_nodal:
                total += session.load_factor(pattern) * np.array(load.data)
    return pick(total.tolist(), a.last_integer("dof", ALL))


@command("nodeMass", keywords=NODE_AND_DOF)
def node_mass(session: Session, a: Arguments) -> Values:
    """The masses that `node` or `mass` has put on a node, without the masses of the elements.

    Args:
        node: The tag of the node.
        dof: Which one, from 1. With -1 it gives a list of all.
    """
    masses = session.model.masses
    node = session.read_node(a)
    return pick([masses.get((node, dof), 0.0) for dof in session.structure.dofs[node]], a.last_integer("dof", ALL))


@command("nodeCoord", keywords="node: int, dim: int | str = -1")
def node_coord(session: Session, a: Arguments) -> Values:
    """The coordinates of a node, before it moved.

    Args:
        node: The tag of the node.
        dim: Which one, from 1, or "X", "Y" or "Z". With -1 it gives a list of all.
    """
    node = session.read_node(a)
    if a and not a.has_number:
        number = "XYZ".index(a.choice("axis", ("X", "Y", "Z"))) + 1
        a.end()
    else:
        number = a.last_integer("dim", ALL)
    return pick(list(session.model.nodes[node]), number)


@command("nodeEigenvector", keywords="node: int, mode: int, dof: int = -1")
def node_eigenvector(session: Session, a: Arguments) -> Values:
    """The shape at a node of a mode that `eigen` has found.

    Args:
        node: The tag of the node.
        mode: The number of the mode, from 1 for the lowest.
        dof: Which one, from 1. With -1 it gives a list of all.
    """
    node = session.read_node(a)
    mode = a.integer("the mode")
    return pick(eigenvector(session, node, mode).tolist(), a.last_integer("dof", ALL))


@command("getFixedDOFs", keywords="node: int")
def get_fixed_dofs(session: Session, a: Arguments) -> list[int]:
    """The numbers of the dofs of a node that have a `fix`, from 1. An `sp` does not count.

    Args:
        node: The tag of the node.
    """
    node = session.read_node(a)
    a.end()
    return sorted(session.structure.fixed.get(node, ()))
