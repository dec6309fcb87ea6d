"""element, and a row for each type.

A builder takes the session, the words after the nodes, and the vector between the nodes. It returns a `Part`.
"""

from __future__ import annotations

import math
import operator
from functools import lru_cache
from typing import Any

import numpy as np

import fekernel as fk
from fekernel.materials import Material
from fekernel.opensees._arguments import Arguments, OpenSeesError, find, warn
from fekernel.opensees._commands.materials import in_parallel
from fekernel.opensees._commands.transformations import RULES, read_placement, uniform_integration
from fekernel.opensees._definitions import Part, Vector
from fekernel.opensees._session import Session
from fekernel.opensees._table import Row, Types, command

SUBJECT = "Elements"
ELEMENTS: Types[Part] = Types("element")

MASS_OPTIONS = "-mass", "-cMass", "-lMass"
RELEASE_OPTIONS = {"-release": "release_z", "-releasez": "release_z", "-releasey": "release_y"}
RELEASES = {0: None, 1: "i", 2: "j", 3: "both"}
SPRING_DOFS = {"P": "ux", "Vy": "uy", "Vz": "uz", "T": "rx", "My": "ry", "Mz": "rz"}  # for a section's resultants
DIRECTIONS = {  # of a zeroLength, for each ndm
    1: {1: "ux"},
    2: {1: "ux", 2: "uy", 3: "rz", 6: "rz"},
    3: {1: "ux", 2: "uy", 3: "uz", 4: "rx", 5: "ry", 6: "rz"},
}


@command("element", "type, tag, iNode, jNode, ...", types=ELEMENTS)
def element(session: Session, a: Arguments) -> None:
    """Add an element.

    Beams take `'-mass', massPerLength`. It is lumped, as with '-lMass', unless '-cMass' makes it consistent, which a
    forceBeamColumn ignores.
    """
    try:
        _add_element(session, a)
    except fk.ModelError as error:
        raise OpenSeesError(_with_section_tags(session, str(error))) from None


def _add_element(session: Session, a: Arguments) -> None:
    structure = session.structure
    model = session.model
    row = ELEMENTS.read(a, session.registered.elements)
    tag = a.new_tag("element", structure.parts)
    i = session.read_node(a)
    j = session.read_node(a)
    points = model.nodes
    between = tuple(map(operator.sub, points[j], points[i]))
    part = _part(session, a, row, between)
    if min(len(structure.dofs[i]), len(structure.dofs[j])) == model.ndm and _needs_rotations(part):
        raise OpenSeesError("its nodes have no rotations; give the model more ndf")
    end: int | str = j
    if part.directions and model.ndm > 1 and np.linalg.norm(between) > 1e-12 * np.abs(points[i]).max():
        warn(f"the nodes of element {tag} are apart, so as in OpenSees its forces leave a moment out of balance")
        end = f"the end of element {tag}"  # saved databases hold this name
        session.edit().add_node(end, *points[i])
        model.tie(j, end)
    session.edit().add_element(tag, part.element, i, end, **part.options)
    structure.parts[tag] = part
    structure.ends[tag] = i, j


def _part(session: Session, a: Arguments, row: Row[Part], between: Vector) -> Part:
    """Most elements repeat the words and the chord of another, and what a tag names never changes."""
    words = a.key()
    if words is None or row.name in session.registered.elements:  # a user's builder may depend on anything
        return row.build(session, a, between)
    alike = session.structure.alike
    key = row.name, between, words
    part = alike.get(key)
    if part is None:
        part = alike[key] = row.build(session, a, between)
    return part


def _needs_rotations(part: Part) -> bool:
    return part.element._topology.bends or any(dof.startswith("r") for dof in part.directions)


def _with_section_tags(session: Session, message: str) -> str:
    """A script knows its sections only by their tags."""
    for tag, draft in reversed(session.definitions.sections.items()):
        if draft.is_taken:
            message = message.replace(repr(draft.section), f"section {tag}")
    return message


@lru_cache(256)
def _shared(kind: Any, *arguments: Any, **keywords: Any) -> Any:
    """Most of a script's elements are alike, and checking one takes longer than placing it."""
    return kind(*arguments, **keywords)


def _read_mass_option(a: Arguments, option: str, options: dict[str, Any]) -> None:
    if option == "-mass":
        options["mass"] = a.number("the mass per length")
    else:
        a.all_numbers(option)  # OpenSees lets a value follow, and ignores it
        options["consistent_mass"] = option == "-cMass"


def _read_elastic_properties(session: Session, a: Arguments) -> dict[str, Any]:
    is_3d = session.model.ndm == 3
    if a.count > 2:
        names = "A E G J Iy I" if is_3d else "A E I"
        return dict(zip(names.split(), a.numbers(names), strict=True))
    draft = session.read_section(a)
    at_rest = fk.section_forces(draft.section, np.zeros(len(set(draft.order))), biaxial=is_3d)
    rigidity = dict(zip(draft.order, at_rest.stiffness.diagonal()[draft.columns].tolist(), strict=True))
    properties = {"E": 1, "A": rigidity["P"], "I": rigidity["Mz"]}
    if is_3d:
        properties |= {"Iy": rigidity["My"], "G": 1, "J": rigidity.get("T")}
    return properties


@ELEMENTS.add("elasticBeamColumn", "A, E, Iz, transfTag", example=(20, 29000, 800, 1, "-mass", 0.01))
def _elastic_beam(session: Session, a: Arguments, between: Vector) -> Part:
    """In 3D the words are `A, E, G, J, Iy, Iz, transfTag`. In 2D and 3D they may also be `secTag, transfTag`.
    '-release' or '-releasez', and '-releasey', take 1 for a hinge at i, 2 at j, 3 at both or 0 for none. In 2D,
    `'-alpha', alpha, '-depth', depth` prepare it for a thermal load.
    """
    ndm = session.model.ndm
    properties = _read_elastic_properties(session, a)
    options, _ = read_placement(session, a, between)
    allowed = [*MASS_OPTIONS, *RELEASE_OPTIONS]
    if ndm == 2:
        allowed += ["-alpha", "-depth", "-d"]
    alpha = depth = None
    for option in a.options(*allowed):
        if option in MASS_OPTIONS:
            _read_mass_option(a, option, options)
        elif option in RELEASE_OPTIONS:
            properties[RELEASE_OPTIONS[option]] = RELEASES[a.numbered("release", RELEASES)]
        elif option == "-alpha":
            alpha = a.number(option)
        else:
            depth = a.number(option)
    part = Part(f"ElasticBeam{ndm}d", 5 if ndm == 3 else 3, _shared(fk.elements.ElasticBeam, **properties), options)
    if alpha is not None and depth is not None:
        part.thermal = alpha, depth
    return part


@ELEMENTS.add("forceBeamColumn", "transfTag, integrationTag", example=(1, 1))
def _force_beam(session: Session, a: Arguments, between: Vector) -> Part:
    """It also takes the words of nonlinearBeamColumn. '-iter' is ignored."""
    return _beam_of_sections(session, a, between, by_force=True, is_old_form=a.count == 3)


@ELEMENTS.add("nonlinearBeamColumn", "numIntgrPts, secTag, transfTag, '-integration', rule", example=(4, 1, 1))
def _nonlinear_beam(session: Session, a: Arguments, between: Vector) -> Part:
    """It is a forceBeamColumn. The rule is by default Lobatto."""
    return _beam_of_sections(session, a, between, by_force=True, is_old_form=True)


@ELEMENTS.add("dispBeamColumn", "transfTag, integrationTag", example=(1, 1))
def _displacement_beam(session: Session, a: Arguments, between: Vector) -> Part:
    """It also takes the words of nonlinearBeamColumn, and the rule is then by default Legendre. '-iter' is ignored."""
    return _beam_of_sections(session, a, between, by_force=False, is_old_form=a.count == 3)


def _beam_of_sections(session: Session, a: Arguments, between: Vector, by_force: bool, is_old_form: bool) -> Part:
    ndm = session.model.ndm
    allowed = ["-iter", *MASS_OPTIONS]
    if is_old_form:
        n = a.integer("numIntgrPts")
        section = a.integer("secTag")
        options, length = read_placement(session, a, between)
        allowed.append("-integration")
    else:
        options, length = read_placement(session, a, between)
        integration = a.tagged("beamIntegration", session.definitions.integrations)
    rule_name = "Lobatto" if by_force else "Legendre"
    for option in a.options(*allowed):
        if option == "-iter":
            a.all_numbers(option)  # the element converges with the structure
        elif option == "-integration":
            rule_name = a.choice("integration", RULES)
        else:
            _read_mass_option(a, option, options)
    if is_old_form:
        integration = uniform_integration(rule_name, section, n)

    drafts = tuple(find("section", tag, session.definitions.sections) for tag in integration.sections)
    rule: Any = integration.rule
    if not isinstance(rule, str):
        positions, weights = fk.hinge_radau(*np.divide(rule, length or math.inf))  # the model refuses a length of zero
        rule = tuple(positions.tolist()), tuple(weights.tolist())
    sections = tuple(draft.section for draft in drafts)
    if by_force:
        options["consistent_mass"] = False  # as in OpenSees
        beam = _shared(fk.elements.ForceBeam, sections, rule=rule)
        return Part(f"ForceBeamColumn{ndm}d", 74 if ndm == 3 else 73, beam, options, drafts=drafts)
    beam = _shared(fk.elements.DisplacementBeam, sections, rule=rule)
    return Part(f"DispBeamColumn{ndm}d", 64 if ndm == 3 else 62, beam, options, drafts=drafts)


TRUSS_WORDS = "A, matTag, '-rho', massPerLength, '-cMass', flag, '-doRayleigh', flag"


@ELEMENTS.add("Truss", TRUSS_WORDS, example=(5, 1, "-rho", 0.01))
def _linear_truss(session: Session, a: Arguments, between: Vector) -> Part:
    """The flag of '-doRayleigh' is by default 0."""
    return _truss(session, a, "Truss", 12, "linear")


@ELEMENTS.add("corotTruss", TRUSS_WORDS, example=(5, 1, "-doRayleigh", 1))
def _corotational_truss(session: Session, a: Arguments, between: Vector) -> Part:
    """The flag of '-doRayleigh' is by default 0."""
    return _truss(session, a, "CorotTruss", 14, "corotational")


def _truss(session: Session, a: Arguments, name: str, class_tag: int, geometry: str) -> Part:
    A = a.number("A")
    material = session.read_material(a)
    given = {option: a.number(option) for option in a.options("-rho", "-cMass", "-doRayleigh")}
    options = {"geometry": geometry, "mass": given.get("-rho", 0.0), "consistent_mass": bool(given.get("-cMass"))}
    truss = _shared(fk.elements.Truss, material, A)
    return Part(name, class_tag, truss, options, is_damped=bool(given.get("-doRayleigh")), has_materials=True, area=A)


def _read_orientation(a: Arguments, ndm: int) -> dict[str, Any]:
    values = np.array(a.all_numbers("-orient"))
    x, yp = values[:3], values[3:]
    if values.size not in (3, 6) or (ndm == 3 and not yp.size):
        raise OpenSeesError("-orient needs the three components of x, and the three of yp")
    if ndm == 3:
        return {"x_axis": x, "y_axis": yp}
    if ndm == 2 and yp.size and np.cross(x, yp)[2] <= 0:
        raise OpenSeesError("in 2D, -orient must have yp counter-clockwise from x")
    return {"x_axis": x[:ndm]}


@ELEMENTS.add(
    "zeroLength",
    "'-mat', *matTags, '-dir', *directions, '-orient', *x, *yp, '-doRayleigh', flag",
    example=("-mat", 1, 2, "-dir", 1, 3),
)
def _zero_length(session: Session, a: Arguments, between: Vector) -> Part:
    """The directions are 1 to 6 in 3D. In 2D, the rotation is 3 or 6, and `yp` may be left out. The flag of
    '-doRayleigh' is by default 0.
    """
    ndm = session.model.ndm
    laws: list[Material] = []
    directions: tuple[str, ...] = ()
    options: dict[str, Any] = {}
    is_damped = False
    for option in a.options("-mat", "-dir", "-dof", "-doRayleigh", "-orient"):
        if option == "-mat":
            laws = [session.read_material(a) for _ in range(a.count)]
        elif option == "-doRayleigh":
            is_damped = bool(a.integer(option, 1))
        elif option == "-orient":
            options = _read_orientation(a, ndm)
        else:
            directions = tuple(DIRECTIONS[ndm][a.numbered("direction", DIRECTIONS[ndm])] for _ in range(a.count))
    if not laws or len(laws) != len(directions):
        raise OpenSeesError("it needs -mat, and a -dir for each")
    by_dof: dict[str, list[Material]] = {}
    for law, dof in zip(laws, directions, strict=True):
        by_dof.setdefault(dof, []).append(law)
    spring = _shared(fk.elements.Spring, **{dof: in_parallel(each) for dof, each in by_dof.items()})
    return Part("ZeroLength", 19, spring, options, is_damped, directions=directions, has_materials=True)


@ELEMENTS.add("zeroLengthSection", "secTag, '-orient', *x, *yp, '-doRayleigh', flag", example=(1, "-orient", 0, 1, 0))
def _zero_length_section(session: Session, a: Arguments, between: Vector) -> Part:
    """The flag of '-doRayleigh' is by default 1."""
    draft = session.read_section(a)
    options: dict[str, Any] = {}
    is_damped = True
    for option in a.options("-orient", "-doRayleigh"):
        if option == "-orient":
            options = _read_orientation(a, session.model.ndm)
        else:
            is_damped = bool(a.integer(option, 1))
    spring: fk.elements.Element
    if draft.fibres is None and draft.elastic is None:
        spring = fk.elements.Spring(**{SPRING_DOFS[name]: law for name, law in draft.laws.items()})
    else:
        spring = fk.elements.ZeroLengthSection(draft.section)
    directions = tuple(SPRING_DOFS[name] for name in draft.order)
    return Part("ZeroLengthSection", 20, spring, options, is_damped, drafts=(draft,), directions=directions)
