"""Every element, in every geometry and dimension that it takes, natively and through fekernel.opensees.

All of them take minutes, so by default a test takes up to five elements, each in one geometry and dimension. The choice
is fixed, and differs from test to test. FEKERNEL_ALL_CASES=1 runs them all.
"""

import math
import os
import zlib
from typing import NamedTuple

import pytest
from frames import GEOMETRIES

import fekernel as fk

M, S, E = fk.materials, fk.sections, fk.elements
ALL_CASES = os.environ.get("FEKERNEL_ALL_CASES") == "1"
NEVER = 1e30  # the strength of a hinge that is to stay shut

# Each takes the properties of the section, a Make.
NATIVE_BEAMS = {
    "elastic": lambda m: E.ElasticBeam(**m.elastic, release=m.release),
    "two-term": lambda m: E.ElasticBeam(**m.elastic, release=m.release, stability="two_term"),
    "exact": lambda m: E.ElasticBeam(**m.elastic, release=m.release, stability="exact"),
    "tapered": lambda m: E.TaperedBeam(**m.elastic, release=m.release),
    "plastic": lambda m: E.PlasticBeam(**m.elastic, release=m.release, Mp=m.Mp),
    "two-component": lambda m: E.TwoComponentBeam(**m.elastic, release=m.release, Mp=m.Mp, gamma=0.05),
    "one-component": lambda m: E.OneComponentBeam(**m.elastic, release=m.release, Mp=m.Mp, eta=0.05),
    "end springs": lambda m: E.SpringBeam(**m.elastic, release=m.release, springs=m.end_springs),
    "biaxial": lambda m: E.BiaxialHingeBeam(**m.elastic, release=m.release, Np=NEVER, Mp=m.Mp, Mpy=m.Mp),
    "force": lambda m: E.ForceBeam(m.section),
    "displacement": lambda m: E.DisplacementBeam(m.section, 2),
    "elastica": lambda m: E.ElasticaBeam(m.section),
    "thin-walled": lambda m: E.ThinWalledBeam(S.ThinWalled(**m.elastic, Cw=m.elastic["I"])),
}
SCRIPT_BEAMS = "elasticBeamColumn", "forceBeamColumn", "dispBeamColumn"

# Bars of unit length and area, and springs, so that the force is the stress of the material.
NATIVE_LINKS = {
    "truss": lambda material, _: E.Truss(material, 1),
    "force truss": lambda material, _: E.ForceTruss(material, 1),
    "spring": lambda material, _: E.Spring(ux=material),
    "section spring": lambda _, section: E.ZeroLengthSection(section),
}
SCRIPT_LINKS = "Truss", "corotTruss", "zeroLength", "zeroLengthSection"

BARS = {"truss", "force truss", "Truss", "corotTruss"}
OF_FIBRES = {"force", "displacement", "elastica", "forceBeamColumn", "dispBeamColumn"}
BY_DISPLACEMENT = {"displacement", "dispBeamColumn", "thin-walled"}
WITHOUT_RELEASES = OF_FIBRES | {"thin-walled"}
ONLY_IN = {
    "elastica": [2],
    "biaxial": [3],
    "thin-walled": [3],
    "section spring": [2, 3],
    "zeroLengthSection": [2, 3],
}
ONLY_WITH = {
    "two-term": ["pdelta", "corotational"],
    "exact": ["pdelta", "corotational"],
    "elastica": ["corotational"],
    "thin-walled": ["linear", "corotational"],
    "Truss": ["linear"],
    "corotTruss": ["corotational"],
    "zeroLength": ["linear"],
    "zeroLengthSection": ["linear"],
}


class Case(NamedTuple):
    """`about` is the local axis about which a beam bends in the plane of the problem."""

    kind: str
    geometry: str
    ndm: int
    about: str = "z"

    @property
    def is_script(self):
        return self.kind in SCRIPT_BEAMS + SCRIPT_LINKS

    def __str__(self):
        return f"{self.kind}, {self.geometry}, {self.ndm}d" + " about y" * (self.about == "y")


def _cases(kinds, dimensions):
    return [
        Case(kind, geometry, ndm)
        for kind in kinds
        for geometry in ONLY_WITH.get(kind, GEOMETRIES)
        for ndm in ONLY_IN.get(kind, dimensions)
    ]


BEAMS = _cases([*NATIVE_BEAMS, *SCRIPT_BEAMS], (2, 3))
BEAMS_BOTH_WAYS = BEAMS + [case._replace(about="y") for case in BEAMS if case.ndm == 3]
LINKS = _cases([*NATIVE_LINKS, *SCRIPT_LINKS], (1, 2, 3))


def sample(cases, seed):
    if ALL_CASES:
        return cases
    kinds = {case.kind: [other for other in cases if other.kind == case.kind] for case in cases}
    start, stride = zlib.crc32(seed.encode()), math.ceil(len(kinds) / 5)
    chosen = list(kinds.values())[start % stride :: stride]
    return [alike[turn % len(alike)] for turn, alike in enumerate(chosen, start // stride)]


def each(cases, where=lambda case: True):
    def parametrize(test):
        return pytest.mark.parametrize("case", sample(list(filter(where, cases)), test.__name__), ids=str)(test)

    return parametrize


def one_geometry(cases):
    """For what is settled before any geometry is formed."""
    return list({(case.kind, case.ndm): case for case in reversed(cases)}.values())


def stiffening(case, rotation):
    """A factor on E that brings a first-order `rotation` down to where a corotational member is linear to 1e-9."""
    return rotation / 1e-5 if case.geometry == "corotational" else 1


class Law(NamedTuple):
    """One material, natively and in the words of uniaxialMaterial."""

    material: M.Material
    words: tuple


def elastic(modulus):
    return Law(M.Elastic(modulus), ("Elastic", modulus))


def bilinear(modulus, fy, b=0.0):
    return Law(M.Bilinear(modulus, fy, b), ("Steel01", fy, modulus, b))


def rectangle(law, d, b, layers=2):
    """Fibres as (law, across the axis of bending, along it, area)."""
    places = [(k + 0.5) / layers - 0.5 for k in range(layers)]
    return [(law, d * y, b * z, d * b / layers**2) for y in places for z in places]
