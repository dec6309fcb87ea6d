"""element, with its geomTransf and beamIntegration."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np

import fekernel as fk
from fekernel._base._types import Array
from fekernel.materials import Material
from fekernel.opensees._arguments import Arguments, OpenSeesError, find
from fekernel.opensees._materials import side_by_side
from fekernel.opensees._sections import Draft

Vector = tuple[float, ...]
GEOMETRIES = {"Linear": "linear", "PDelta": "pdelta", "Corotational": "corotational"}
RULES = {"Lobatto": "lobatto", "Legendre": "legendre", "Radau": "radau", "Trapezoidal": "trapezoid"}
SPRING_DOFS = {"P": "ux", "Vy": "uy", "Vz": "uz", "T": "rx", "My": "ry", "Mz": "rz"}
RELEASES = {0: None, 1: "i", 2: "j", 3: "both"}


class Transformation(NamedTuple):
    geometry: str
    toward_z: Vector | None
    offsets: Array | None


class Integration(NamedTuple):
    """The tags of the sections at its stations, and the name of a rule or the lengths of two hinges."""

    sections: tuple[int, ...]
    rule: str | tuple[float, float]


class Known(NamedTuple):
    """What an element can refer to."""

    ndm: int
    materials: Mapping[int, Material]
    sections: Mapping[int, Draft]
    transformations: Mapping[int, Transformation]
    integrations: Mapping[int, Integration]


@dataclass
class Part:
    """An element as the script gave it. `type` and `class_tag` are OpenSees's."""

    type: str
    class_tag: int
    element: fk.elements.Element
    options: dict[str, Any] = field(default_factory=dict)  # for Model.add_element
    is_damped: bool = True
    drafts: tuple[Draft, ...] = ()  # at its stations
    directions: tuple[str, ...] = ()  # of a spring, in the order of its output
    thermal: tuple[float, float] | None = None  # alpha and the depth


def transformation(a: Arguments, kind: str, ndm: int) -> Transformation:
    toward_z = tuple(a.numbers("vecxzX vecxzY vecxzZ")) if ndm == 3 or a.count == 3 else None
    offsets = [np.reshape(a.numbers("offset " * 2 * ndm), (2, ndm)) for _ in a.options("-jntOffset")]
    return Transformation(GEOMETRIES[kind], toward_z if ndm == 3 else None, offsets[-1] if offsets else None)


def integration(a: Arguments, kind: str) -> Integration:
    if kind in RULES:
        section, n = a.integer("secTag"), a.integer("N")
        fk.quadrature(RULES[kind], n)
        return Integration((section,) * n, RULES[kind])
    i, length_i, j, length_j, inside = (
        a.integer("secI"),
        a.number("lpI"),
        a.integer("secJ"),
        a.number("lpJ"),
        a.integer("secE"),
    )
    return Integration((i, *[inside] * 4, j), (length_i, length_j))


def _placed(a: Arguments, known: Known, between: Vector) -> tuple[dict[str, Any], float]:
    """The options that a beam's transformation gives it, and its length."""
    geometry, toward_z, offsets = a.tagged("geomTransf", known.transformations)
    chord = between if offsets is None else tuple((between + offsets[1] - offsets[0]).tolist())
    options: dict[str, Any] = {"geometry": geometry, "offsets": offsets}
    if toward_z is not None and any(chord):
        options["y_axis"] = _y_axis(toward_z, chord)
    return options, math.hypot(*chord)


@lru_cache(256)
def _y_axis(toward_z: Vector, chord: Vector) -> Vector:
    y = np.cross(toward_z, np.divide(chord, math.hypot(*chord)))
    if np.linalg.norm(y) <= 1e-8 * math.hypot(*toward_z):
        raise OpenSeesError("the vecxz of its geomTransf is zero, or lies along it")
    return tuple(y.tolist())


def _mass_option(a: Arguments, option: str, options: dict[str, Any]) -> None:
    if option in ("-mass", "-rho"):
        options["mass"] = a.number("the mass per length")
    else:
        a.all_numbers(option)  # OpenSees lets a value follow, and ignores it
        options["consistent_mass"] = option == "-cMass"


def _elastic_properties(a: Arguments, known: Known) -> dict[str, Any]:
    if a.count > 2:
        names = "A E G J Iy I" if known.ndm == 3 else "A E I"
        return dict(zip(names.split(), a.numbers(names), strict=True))
    draft = a.tagged("section", known.sections)
    k = fk.section_forces(draft.section, np.zeros(len(set(draft.order))), biaxial=known.ndm == 3).stiffness.diagonal()
    rigidity = dict(zip(draft.order, k[draft.columns].tolist(), strict=True))
    space = {"Iy": rigidity["My"], "G": 1, "J": rigidity.get("T")} if known.ndm == 3 else {}
    return {"E": 1, "A": rigidity["P"], "I": rigidity["Mz"]} | space


def _elastic_beam(a: Arguments, known: Known, between: Vector) -> Part:
    properties, (options, _), thermal = _elastic_properties(a, known), _placed(a, known, between), {}
    releases = {"-release": "release_z", "-releasez": "release_z", "-releasey": "release_y"}
    for option in a.options("-mass", "-cMass", "-lMass", *releases, *["-alpha", "-depth", "-d"] * (known.ndm == 2)):
        if option in releases:
            properties[releases[option]] = RELEASES[a.numbered("release", RELEASES)]
        elif option in ("-alpha", "-depth", "-d"):
            thermal[option[1]] = a.number(option)
        else:
            _mass_option(a, option, options)
    part = Part(
        f"ElasticBeam{known.ndm}d", 5 if known.ndm == 3 else 3, _shared(fk.elements.ElasticBeam, **properties), options
    )
    part.thermal = (thermal["a"], thermal["d"]) if len(thermal) == 2 else None
    return part


@lru_cache(256)
def _shared(kind: Any, *arguments: Any, **keywords: Any) -> Any:
    """Most of a script's elements are alike, and checking one takes longer than placing it."""
    return kind(*arguments, **keywords)


def _fibre_beam(name: str, a: Arguments, known: Known, between: Vector) -> Part:
    by_force = name != "dispBeamColumn"
    is_old_form = name == "nonlinearBeamColumn" or a.count == 3
    if is_old_form:
        n, section = a.integer("numIntgrPts"), a.integer("secTag")
    options, length = _placed(a, known, between)
    kind = "Lobatto" if by_force else "Legendre"
    stations = None if is_old_form else a.tagged("beamIntegration", known.integrations)
    for option in a.options("-iter", "-mass", "-cMass", "-lMass", *["-integration"] * is_old_form):
        if option == "-iter":
            a.all_numbers(option)  # the element converges with the structure
        elif option == "-integration":
            kind = a.choice("integration", RULES)
        else:
            _mass_option(a, option, options)
    options["consistent_mass"] = options.get("consistent_mass", False) and not by_force  # as in OpenSees
    stations = stations or integration(Arguments("", (section, n)), kind)
    drafts = tuple(find("section", tag, known.sections) for tag in stations.sections)
    rule: Any = stations.rule
    if not isinstance(rule, str):
        rule = tuple(tuple(each.tolist()) for each in fk.hinge_radau(*np.divide(rule, length or math.inf)))
    element = _shared(
        fk.elements.ForceBeam if by_force else fk.elements.DisplacementBeam,
        tuple(draft.section for draft in drafts),
        rule=rule,
    )
    class_tag = {(True, 2): 73, (True, 3): 74, (False, 2): 62, (False, 3): 64}.get((by_force, known.ndm), 0)
    return Part(f"{'Force' if by_force else 'Disp'}BeamColumn{known.ndm}d", class_tag, element, options, drafts=drafts)


def _truss(name: str, a: Arguments, known: Known, _: Vector) -> Part:
    A, material = a.number("A"), a.tagged("material", known.materials)
    given = {option: a.number(option) for option in a.options("-rho", "-cMass", "-doRayleigh")}
    options = {"mass": given.get("-rho", 0.0), "consistent_mass": bool(given.get("-cMass"))}
    class_tag, geometry = (12, "linear") if name == "Truss" else (14, "corotational")
    element = _shared(fk.elements.Truss, material, A)
    return Part(name, class_tag, element, options | {"geometry": geometry}, bool(given.get("-doRayleigh")))


def _orientation(a: Arguments, ndm: int) -> dict[str, Any]:
    values = np.array(a.all_numbers("-orient"))
    if values.size not in (3, 6) or (values.size == 3 and ndm == 3):
        raise OpenSeesError("-orient needs the three components of x, and the three of yp")
    if ndm == 2 and values.size == 6 and np.cross(values[:3], values[3:])[2] <= 0:
        raise OpenSeesError("in the plane, -orient must have yp counter-clockwise from x")
    return {"x_axis": values[:ndm]} | ({"y_axis": values[3:]} if ndm == 3 else {})


def _zero_length(a: Arguments, known: Known, _: Vector) -> Part:
    names = {1: {1: "ux"}, 2: {1: "ux", 2: "uy", 3: "rz", 6: "rz"}}.get(
        known.ndm, dict(enumerate(SPRING_DOFS.values(), 1))
    )
    laws, options, is_damped = [], {}, False
    directions: tuple[str, ...] = ()
    for option in a.options("-mat", "-dir", "-dof", "-doRayleigh", "-orient"):
        if option == "-mat":
            laws = [a.tagged("material", known.materials) for _ in range(a.count)]
        elif option == "-doRayleigh":
            is_damped = bool(a.integer(option, 1))
        elif option == "-orient":
            options = _orientation(a, known.ndm)
        else:
            directions = tuple(names[a.numbered("direction", names)] for _ in range(a.count))
    if not laws or len(laws) != len(directions):
        raise OpenSeesError("it needs -mat, and a -dir for each")
    by_dof = {
        dof: side_by_side([law for law, each in zip(laws, directions, strict=True) if each == dof])
        for dof in directions
    }
    return Part("ZeroLength", 19, _shared(fk.elements.Spring, **by_dof), options, is_damped, directions=directions)


def _zero_length_section(a: Arguments, known: Known, _: Vector) -> Part:
    draft, options, is_damped = a.tagged("section", known.sections), {}, True
    for option in a.options("-orient", "-doRayleigh"):
        if option == "-orient":
            options = _orientation(a, known.ndm)
        else:
            is_damped = bool(a.integer(option, 1))
    element: fk.elements.Element
    if draft.fibres is None and draft.elastic is None:
        element = fk.elements.Spring(**{SPRING_DOFS[name]: law for name, law in draft.laws.items()})
    else:
        element = fk.elements.ZeroLengthSection(draft.section)
    directions = tuple(SPRING_DOFS[name] for name in draft.order)
    return Part("ZeroLengthSection", 20, element, options, is_damped, (draft,), directions)


ELEMENTS: dict[str, Callable[[Arguments, Known, Vector], Part]] = {
    "elasticBeamColumn": _elastic_beam,
    **{name: partial(_fibre_beam, name) for name in ("forceBeamColumn", "nonlinearBeamColumn", "dispBeamColumn")},
    "Truss": partial(_truss, "Truss"),
    "corotTruss": partial(_truss, "CorotTruss"),
    "zeroLength": _zero_length,
    "zeroLengthSection": _zero_length_section,
}
