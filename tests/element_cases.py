"""Every variant of the catalogue, in every geometry and dimension that it takes.

All of them take minutes, so by default a test takes up to five elements, each in one geometry and dimension. The choice
is fixed, and differs from test to test. FEKERNEL_ALL_CASES=1 runs them all.
"""

import math
import os
import zlib
from typing import NamedTuple

import pytest
from catalogue import VARIANTS, AsBeam, AsLink, M

ALL_CASES = os.environ.get("FEKERNEL_ALL_CASES") == "1"


class Case(NamedTuple):
    """`about` is the local axis about which a beam bends in the plane of the problem."""

    kind: str
    geometry: str
    ndm: int
    about: str = "z"

    @property
    def variant(self):
        """Its traits in the catalogue."""
        return VARIANTS[self.kind]

    @property
    def is_script(self):
        return self.variant.in_script

    def __str__(self):
        return f"{self.kind}, {self.geometry}, {self.ndm}d" + " about y" * (self.about == "y")


def _cases(role):
    """Those that are made natively come first."""
    variants = sorted(VARIANTS.items(), key=lambda item: item[1].in_script)
    return [
        Case(kind, geometry, ndm)
        for kind, variant in variants
        if isinstance(variant, role)
        for geometry in variant.geometries
        for ndm in variant.dimensions
    ]


BEAMS = _cases(AsBeam)
BEAMS_BOTH_WAYS = BEAMS + [case._replace(about="y") for case in BEAMS if case.ndm == 3]
LINKS = _cases(AsLink)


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
