"""section, and the commands that give a Fiber section its fibres."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fekernel import materials, sections
from fekernel._base._checks import integer
from fekernel._base._types import Array
from fekernel.materials import Material
from fekernel.opensees._arguments import Arguments, OpenSeesError
from fekernel.opensees._definitions import RESULTANTS, Draft
from fekernel.opensees._session import Session
from fekernel.opensees._table import Types, command


class Fibres(NamedTuple):
    """The arrays broadcast against each other."""

    y: Array
    z: Array
    area: Array


SUBJECT = "Sections"
SECTIONS: Types[Draft] = Types("section")
PATCHES: Types[Fibres] = Types("patch")
LAYERS: Types[Fibres] = Types("layer")


@command("section", "type, tag, ...", types=SECTIONS)
def section(session: Session, a: Arguments) -> None:
    """Define a section."""
    definitions = session.definitions
    row = SECTIONS.read(a)
    tag = a.new_tag("section", definitions.sections)
    draft = row.build(session, a)
    a.end()
    definitions.sections[tag] = draft
    definitions.open_section = tag if row.name == "Fiber" else None


def _blank(session: Session) -> Draft:
    return Draft(session.model.ndm, session.definitions.materials)


@SECTIONS.add("Fiber", "'-GJ', GJ, '-torsion', matTag, '-noCentroid'", example=("-GJ", 1000000), ndm=3)
def _fibre(session: Session, a: Arguments) -> Draft:
    """It takes each `fiber`, `patch` and `layer` that follows, until an element takes it. The member's axis passes
    through the centroid of their areas, or with '-noCentroid' through the origin. Torsion counts only in 3D.
    """
    blank = _blank(session)
    centred = True
    torsion: Material | None = None
    GJ: float | None = None
    for option in a.options("-GJ", "-torsion", "-noCentroid"):
        if option == "-noCentroid":
            centred = False
        elif option == "-torsion":
            torsion = session.read_material(a)
            GJ = session.definitions.moduli.get(torsion)
        elif (given := a.number("GJ")) and blank.ndm == 3:
            torsion = materials.Elastic(given)
            GJ = given
    draft = replace(blank, fibres=np.empty((0, 4)), centred=centred, order=("P", "Mz", "My")[: blank.ndm])
    if torsion is None or blank.ndm < 3:
        return draft
    return replace(draft, laws={"T": torsion}, GJ=GJ, order=(*draft.order, "T"))


@SECTIONS.add("Elastic", "E, A, Iz[, G, alphaY]", example=(29000, 20, 800, 11200, 0.8))
def _elastic(session: Session, a: Arguments) -> Draft:
    """In 3D the words are `E, A, Iz, Iy, G, J[, alphaY, alphaZ]`. Each alpha is a shear area over A."""
    blank = _blank(session)
    E, A, I = a.numbers("E A Iz")
    if blank.ndm == 3:
        Iy, G, J = a.numbers("Iy G J")
        Av = Avz = None
        if a.has_number:
            Av, Avz = (A * alpha for alpha in a.numbers("alphaY alphaZ"))
        order = ("P", "Mz", "Vy", "My", "Vz", "T") if Av else ("P", "Mz", "My", "T")
        return replace(blank, elastic=sections.Elastic(E, A, I, Iy=Iy, G=G, J=J, Av=Av, Avz=Avz), order=order)
    if not a.has_number:
        return replace(blank, elastic=sections.Elastic(E, A, I), order=("P", "Mz"))
    G, alpha = a.numbers("G alphaY")
    return replace(blank, elastic=sections.Elastic(E, A, I, G=G, Av=alpha * A), order=("P", "Mz", "Vy"))


@SECTIONS.add("Aggregator", "matTag, resultant, ..., '-section', secTag", example=(2, "Vy", "-section", 1))
def _aggregator(session: Session, a: Arguments) -> Draft:
    """The resultants are P, Mz, My, T, Vy and Vz."""
    draft = _blank(session)
    is_3d = draft.ndm == 3
    added = []
    while a.has_number:
        added.append((session.read_material(a), a.choice("resultant", RESULTANTS)))
    for _ in a.options("-section"):
        draft = session.read_section(a)
    for law, name in added:
        if not is_3d and name in ("My", "T", "Vz"):
            continue  # a 2D member does not deform that way
        if name == "T":
            draft = _with_torsion_as_a_law(draft)
        if name in draft.laws:  # two laws for one resultant carry the same force
            law = materials.Series(draft.laws[name], law)
        draft = replace(draft, laws=draft.laws | {name: law}, order=(*draft.order, name))
        if name == "T":
            draft = replace(draft, GJ=session.definitions.moduli.get(law))
    return draft


def _with_torsion_as_a_law(draft: Draft) -> Draft:
    """Take the torsion out of an Elastic section, so that another law can be put in series with it."""
    elastic = draft.elastic
    if elastic is None or not elastic.J:
        return draft
    torsion = materials.Elastic((elastic.G or 0) * elastic.J)
    without = replace(elastic, J=None, G=elastic.G if elastic.Av else None)
    return replace(draft, elastic=without, laws=draft.laws | {"T": torsion})


@SECTIONS.add("WFSection2d", "matTag, d, tw, bf, tf, Nfw, Nff", example=(1, 14, 0.44, 14.5, 0.71, 8, 2))
def _wide_flange(session: Session, a: Arguments) -> Draft:
    """In 2D only. The last two count the layers of the web and of each flange."""
    blank = _blank(session)
    if blank.ndm != 2:
        raise OpenSeesError("it is for a 2D model")
    tag = a.integer("matTag")
    d, tw, bf, tf = a.numbers("d tw bf tf")
    web = a.integer("Nfw")
    flange = a.integer("Nff")
    shape = sections.wide_flange(
        materials.Elastic(1), d=d, bf=bf, tf=tf, tw=tw, across=1, G=None, web_layers=web, flange_layers=flange
    )
    return replace(blank, fibres=np.empty((0, 4)), order=("P", "Mz")).with_fibres(tag, shape.y, shape.z, shape.area)


def _open_section(session: Session) -> int:
    tag = session.definitions.open_section
    if tag is None:
        raise OpenSeesError("it must follow a Fiber section")
    if session.definitions.sections[tag].is_taken:
        raise OpenSeesError(f"an element has taken section {tag} already; give its fibres first")
    return tag


def _add_fibres(session: Session, tag: int, material: int, fibres: Fibres) -> None:
    drafts = session.definitions.sections
    drafts[tag] = drafts[tag].with_fibres(material, *fibres)


def _add_fibres_of_a_type(session: Session, a: Arguments, types: Types[Fibres]) -> None:
    tag = _open_section(session)
    row = types.read(a)
    material = a.integer("matTag")
    fibres = row.build(a)
    a.end()
    _add_fibres(session, tag, material, fibres)


def _read_count(a: Arguments, name: str) -> int:
    return integer(1, 10_000)(name, a.integer(name))


@command("fiber", "y, z, area, matTag")
def fiber(session: Session, a: Arguments) -> None:
    """Add one fibre to the Fiber section that has just been begun."""
    tag = _open_section(session)
    y, z, area = np.array(a.numbers("yloc zloc A"))
    material = a.integer("matTag")
    a.end()
    _add_fibres(session, tag, material, Fibres(y, z, area))


@command("patch", "type, matTag, ...", types=PATCHES)
def patch(session: Session, a: Arguments) -> None:
    """Add a grid of fibres to the Fiber section that has just been begun. Each lies at the centroid of its cell."""
    _add_fibres_of_a_type(session, a, PATCHES)


def _read_divisions(a: Arguments) -> tuple[int, int]:
    return _read_count(a, "the number of divisions"), _read_count(a, "the number of divisions")


@PATCHES.add(
    "quad", "nIJ, nJK, yI, zI, yJ, zJ, yK, zK, yL, zL", example=(4, 2, -6, -4, 6, -3, 6, 3, -6, 4), aliases=("quadr",)
)
def _quadrilateral(a: Arguments) -> Fibres:
    """The corners are given in turn."""
    m, n = _read_divisions(a)
    return _grid(np.reshape(a.numbers("yI zI yJ zJ yK zK yL zL"), (4, 2)), m, n)


@PATCHES.add("rect", "nY, nZ, yI, zI, yJ, zJ", example=(4, 2, -6, -4, 6, 4))
def _rectangle(a: Arguments) -> Fibres:
    """I and J are opposite corners."""
    m, n = _read_divisions(a)
    yi, zi, yj, zj = a.numbers("yI zI yJ zJ")
    return _grid(np.array([(yi, zi), (yj, zi), (yj, zj), (yi, zj)]), m, n)


def _grid(corners: Array, m: int, n: int) -> Fibres:
    s, t = np.meshgrid(np.linspace(0, 1, m + 1), np.linspace(0, 1, n + 1))
    points = np.stack([(1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t], axis=-1) @ corners
    # Each cell has the corners i, j, k and l, and is cut into two triangles.
    i, j, k, l = points[:-1, :-1], points[:-1, 1:], points[1:, 1:], points[1:, :-1]
    first = np.linalg.det(np.stack([j - i, k - i], axis=-1)) / 2
    second = np.linalg.det(np.stack([k - i, l - i], axis=-1)) / 2
    area = first + second
    if not (area.min() > 0 or area.max() < 0):
        raise OpenSeesError("it has no area, or its sides cross")
    centroids = (first[..., None] * (i + j + k) + second[..., None] * (i + k + l)) / (3 * area[..., None])
    return Fibres(centroids[..., 0], centroids[..., 1], abs(area))


@PATCHES.add(
    "circ", "nAround, nRadial, yCenter, zCenter, intRad, extRad, startAng, endAng", example=(8, 2, 0, 0, 0, 6, 0, 360)
)
def _sector(a: Arguments) -> Fibres:
    """The angles are in degrees, from y towards z."""
    around, radial = _read_divisions(a)
    y, z, inner, outer = a.numbers("yCenter zCenter intRad extRad")
    first, last = a.numbers("startAng endAng")
    radii = np.linspace(inner, outer, radial + 1)[:, None]
    angles = np.radians(np.linspace(first, last, around + 1))
    half = abs(angles[1] - angles[0]) / 2  # of the angle of a cell
    if not (half and 0 <= inner < outer):
        raise OpenSeesError("it has no area")
    middle = (angles[1:] + angles[:-1]) / 2
    arm = 2 / 3 * np.diff(radii**3, axis=0) / np.diff(radii**2, axis=0) * np.sin(half) / half
    return Fibres(y + arm * np.cos(middle), z + arm * np.sin(middle), half * np.diff(radii**2, axis=0))


@command("layer", "type, matTag, ...", types=LAYERS)
def layer(session: Session, a: Arguments) -> None:
    """Add a row of n fibres, each of this area, to the Fiber section that has just been begun."""
    _add_fibres_of_a_type(session, a, LAYERS)


@LAYERS.add("straight", "n, area, yStart, zStart, yEnd, zEnd", example=(3, 0.6, -5, -3, 5, 3))
def _straight_layer(a: Arguments) -> Fibres:
    """A single fibre lies in the middle."""
    n = _read_count(a, "numFiber")
    area = np.array(a.number("areaFiber"))
    start, end = np.reshape(a.numbers("yStart zStart yEnd zEnd"), (2, 2))
    points = np.linspace(start, end, n) if n > 1 else np.array([(start + end) / 2])
    return Fibres(points[:, 0], points[:, 1], area)


@LAYERS.add("circ", "n, area, yCenter, zCenter, radius[, startAng, endAng]", example=(8, 0.6, 0, 0, 5))
def _circular_layer(a: Arguments) -> Fibres:
    """The angles are in degrees, from y towards z. By default it is a whole circle."""
    n = _read_count(a, "numFiber")
    area = np.array(a.number("areaFiber"))
    y, z, radius = a.numbers("yCenter zCenter radius")
    first, last = a.numbers("startAng endAng") if a.has_number else (0, 360)
    angles = np.radians(np.linspace(first, last, n, endpoint=last - first != 360))
    return Fibres(y + radius * np.cos(angles), z + radius * np.sin(angles), area)
