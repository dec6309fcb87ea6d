"""The commands that ask about one element."""

from __future__ import annotations

from fekernel.opensees._arguments import Arguments
from fekernel.opensees._commands.queries import ALL, pick, response_values
from fekernel.opensees._session import Session
from fekernel.opensees._table import Values, command

SUBJECT = "Queries of elements"
OF_A_SECTION = "element: int, section: int, dof: int = -1"


def _read_only_element(session: Session, a: Arguments) -> int:
    tag = session.read_element(a)
    a.end()
    return tag


@command("eleResponse", "element, response, ...")
def ele_response(session: Session, a: Arguments) -> list[float]:
    """A response of an element, in OpenSees's order and signs.

    - 'force' or 'globalForce', 'localForce', and 'basicForce' or 'axialForce'.
    - 'basicDeformation', 'deformation', 'chordRotation' or 'chordDeformation', which are the same.
    - 'plasticDeformation' or 'plasticRotation'.
    - 'integrationPoints' and 'integrationWeights', as lengths.
    - 'xaxis', 'yaxis' and 'zaxis', or 'xlocal' and so on, and 'offsets'.
    - `'section'[, number], 'force'` or `'deformation'`. Without a number it gives every section in turn.
    - `'section', number, 'fiber', y, z[, matTag], what`, for the nearest fibre. One number in place of y and z is the
      number of the fibre, from 0.
    - `'material'[, number], what`, for a truss or a `zeroLength`.

    There `what` is 'stress', 'strain' or 'stressStrain'.
    """
    return response_values(session, session.read_element(a), a)


@command("eleForce", keywords="element: int, dof: int = -1")
def ele_force(session: Session, a: Arguments) -> Values:
    """The forces of its nodes on an element, in global axes: those at i, then those at j.

    Args:
        element: The tag of the element.
        dof: Which one, from 1 through both ends. With -1 it gives a list of all.
    """
    tag = session.read_element(a)
    number = a.last_integer("dof", ALL)
    return pick(response_values(session, tag, Arguments(["force"])), number)


@command("basicForce", keywords="element: int")
def basic_force(session: Session, a: Arguments) -> list[float]:
    """The basic forces of an element, such as N, Mi and Mj. A beam's axial force and torque are those at end j.

    Args:
        element: The tag of the element.
    """
    return response_values(session, _read_only_element(session, a), Arguments(["basicForce"]))


@command("basicDeformation", keywords="element: int")
def basic_deformation(session: Session, a: Arguments) -> list[float]:
    """The basic deformations of an element, such as its elongation and the rotations of its ends from the chord.

    Args:
        element: The tag of the element.
    """
    return response_values(session, _read_only_element(session, a), Arguments(["basicDeformation"]))


def _of_a_section(session: Session, a: Arguments, response: str) -> Values:
    tag = session.read_element(a)
    section = a.integer("the section")
    number = a.last_integer("dof", ALL)
    return pick(response_values(session, tag, Arguments(["section", section, response])), number)


@command("sectionForce", keywords=OF_A_SECTION)
def section_force(session: Session, a: Arguments) -> Values:
    """The resultants of a section, in OpenSees's order, such as P and Mz.

    Args:
        element: The tag of the element.
        section: Its number, from 1 at end i.
        dof: Which resultant, from 1. With -1 it gives a list of all.
    """
    return _of_a_section(session, a, "force")


@command("sectionDeformation", keywords=OF_A_SECTION)
def section_deformation(session: Session, a: Arguments) -> Values:
    """The deformations of a section, such as its axial strain and its curvature, in the order of `sectionForce`.

    Args:
        element: The tag of the element.
        section: Its number, from 1 at end i.
        dof: Which deformation, from 1. With -1 it gives a list of all.
    """
    return _of_a_section(session, a, "deformation")


@command("sectionLocation", keywords="element: int, section: int = -1")
def section_location(session: Session, a: Arguments) -> Values:
    """The distance of a section from end i of its element.

    Args:
        element: The tag of the element.
        section: Its number, from 1 at end i. With -1 it gives a list of all.
    """
    tag = session.read_element(a)
    number = a.last_integer("the section", ALL)
    return pick(response_values(session, tag, Arguments(["integrationPoints"])), number)


@command("eleNodes", keywords="element: int")
def ele_nodes(session: Session, a: Arguments) -> list[int]:
    """The tags of the nodes i and j of an element.

    Args:
        element: The tag of the element.
    """
    return list(session.structure.ends[_read_only_element(session, a)])


@command("eleType", keywords="element: int")
def ele_type(session: Session, a: Arguments) -> str:
    """OpenSees's name for the class of an element, such as "ElasticBeam2d", or the name of a registered type.

    Args:
        element: The tag of the element.
    """
    return session.structure.parts[_read_only_element(session, a)].type
