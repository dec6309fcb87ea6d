"""geomTransf and beamIntegration, which beams refer to."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import Any

import numpy as np

import fekernel as fk
from fekernel.opensees._arguments import Arguments, OpenSeesError
from fekernel.opensees._definitions import Integration, Transformation, Vector
from fekernel.opensees._session import Session
from fekernel.opensees._table import Row, Types, command

SUBJECT = "Transformations and integration rules"
GEOMETRIES = {"Linear": "linear", "PDelta": "pdelta", "Corotational": "corotational"}
RULES = {"Lobatto": "lobatto", "Legendre": "legendre", "Radau": "radau", "Trapezoidal": "trapezoid"}
INTEGRATIONS: Types[Integration] = Types("integration")


@command("geomTransf", "type, tag, *vecxz, '-jntOffset', *offsetI, *offsetJ", types=GEOMETRIES)
def geom_transf(session: Session, a: Arguments) -> None:
    """Define the geometric transformation of beams.

    `vecxz` lies in the local x-z plane, and is needed only in 3D. The offsets are rigid arms from the nodes to the ends
    of the beam, with ndm global components each.
    """
    transformations = session.definitions.transformations
    geometry = GEOMETRIES[a.choice("transformation", GEOMETRIES)]
    tag = a.new_tag("geomTransf", transformations)
    ndm = session.model.ndm
    vecxz = None
    if ndm == 3:
        vecxz = tuple(a.numbers("vecxzX vecxzY vecxzZ"))
    elif a.count == 3:
        a.numbers("vecxzX vecxzY vecxzZ")  # it has no meaning in 2D
    offsets = None
    for _ in a.options("-jntOffset"):
        offsets = np.reshape([a.number("offset") for _ in range(2 * ndm)], (2, ndm))
    transformations[tag] = Transformation(geometry, vecxz, offsets)


def read_placement(session: Session, a: Arguments, between: Vector) -> tuple[dict[str, Any], float]:
    """The keywords of `Model.add_element` that the next tag's transformation gives a beam, and the beam's length."""
    geometry, vecxz, offsets = a.tagged("geomTransf", session.definitions.transformations)
    chord = between if offsets is None else tuple((between + offsets[1] - offsets[0]).tolist())
    options: dict[str, Any] = {"geometry": geometry, "offsets": offsets}
    if vecxz is not None and any(chord):
        options["y_axis"] = _y_axis(vecxz, chord)
    return options, math.hypot(*chord)


@lru_cache(256)
def _y_axis(vecxz: Vector, chord: Vector) -> Vector:
    y = np.cross(vecxz, np.divide(chord, math.hypot(*chord)))
    if np.linalg.norm(y) <= 1e-8 * math.hypot(*vecxz):
        raise OpenSeesError("the vecxz of its geomTransf is zero, or lies along it")
    return tuple(y.tolist())


@command("beamIntegration", "type, tag, ...", types=INTEGRATIONS)
def beam_integration(session: Session, a: Arguments) -> None:
    """Define the integration points of a beam, and their sections."""
    row = INTEGRATIONS.read(a)
    tag = a.new_tag("beamIntegration", session.definitions.integrations)
    integration = row.build(a)
    a.end()
    session.definitions.integrations[tag] = integration


def uniform_integration(name: str, section: int, n: int) -> Integration:
    """One of the `RULES`, with the same section at all n points."""
    fk.quadrature(RULES[name], n)  # it refuses a number that the rule does not have
    return Integration((section,) * n, RULES[name])


def _uniform_row(name: str) -> Row[Integration]:
    def build(a: Arguments) -> Integration:
        return uniform_integration(name, a.integer("secTag"), a.integer("N"))

    return Row(name, "secTag, N", build, example=(1, 4))


INTEGRATIONS.update({name: _uniform_row(name) for name in RULES})


@INTEGRATIONS.add("HingeRadau", "secI, lpI, secJ, lpJ, secE", example=(1, 6, 1, 6, 1))
def _hinge_radau(a: Arguments) -> Integration:
    """It has a plastic hinge at each end, of the lengths `lpI` and `lpJ`, and the section `secE` between them."""
    section_i = a.integer("secI")
    length_i = a.number("lpI")
    section_j = a.integer("secJ")
    length_j = a.number("lpJ")
    interior = a.integer("secE")
    return Integration((section_i, interior, interior, interior, interior, section_j), (length_i, length_j))
