"""section, patch, layer and fiber. A section is a draft until an element takes it, since fibres come call by call."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from fekernel import materials, sections
from fekernel._base._checks import integer
from fekernel._base._types import Array
from fekernel.materials import Material
from fekernel.opensees._arguments import Arguments, OpenSeesError

NAMES = {"P": "N", "Mz": "Mz", "My": "My", "T": "T", "Vy": "Vy", "Vz": "Vz"}  # theirs and ours, in our order
a_count = integer(1, 10_000)


@dataclass(frozen=True)
class Draft:
    """`fibres` has rows of (the material's tag, y, z, area), and `laws` the resultants beside those or `elastic`."""

    ndm: int
    materials: Mapping[int, Material]
    fibres: Array | None = None
    centred: bool = True
    elastic: sections.Elastic | None = None
    laws: dict[str, Material] = field(default_factory=dict)
    order: tuple[str, ...] = ()  # of the resultants in OpenSees's output

    @cached_property
    def section(self) -> sections.Section:
        base: sections.Section | None = self.elastic
        laws = {NAMES[name]: law for name, law in self.laws.items()}
        if self.fibres is not None:
            if not len(self.fibres):
                raise OpenSeesError("its Fiber section has no fibres")
            tags, y, z, area = self.fibres.T
            base = fibres = sections.Fibre([self.materials[tag] for tag in tags.astype(int).tolist()], y, area, z)
            if self.centred:  # OpenSees puts the member's axis through the centroid of the areas
                base = fibres = fibres.moved(*-np.average([y, z], 1, area))
            if isinstance(torsion := laws.get("T"), materials.Elastic) and torsion.E_compression in (None, torsion.E):
                base = fibres.with_torsion(laws.pop("T").E)  # type: ignore[attr-defined]
        return base if base and not laws else sections.Aggregated(base=base, **laws)

    @property
    def columns(self) -> list[int]:
        """Where each resultant of OpenSees's output is in ours."""
        ours = [resultant.name for resultant in self.section.formulate(self.ndm).resultants]
        return [ours.index(NAMES[name]) for name in self.order]

    def with_fibres(self, tag: int, y: Array, z: Array, area: Array) -> Draft:
        assert self.fibres is not None
        if tag not in self.materials:
            raise OpenSeesError(f"there is no material {tag}")
        if not np.min(area) > 0:
            raise OpenSeesError("the area must be positive")
        rows = np.transpose([each.ravel() for each in np.broadcast_arrays(tag, y, z * (self.ndm == 3), area)])
        return replace(self, fibres=np.vstack([self.fibres, rows]))


def _fibre(a: Arguments, blank: Draft, _: Mapping[int, Draft]) -> Draft:
    laws, centred = {}, True
    for option in a.options("-GJ", "-torsion", "-noCentroid"):
        if option == "-noCentroid":
            centred = False
        elif option == "-torsion":
            laws["T"] = a.tagged("material", blank.materials)
        elif (GJ := a.number("GJ")) and blank.ndm == 3:
            laws["T"] = materials.Elastic(GJ)
    laws = laws if blank.ndm == 3 else {}
    order = ("P", "Mz", "My")[: blank.ndm] + tuple(laws)
    return replace(blank, fibres=np.empty((0, 4)), centred=centred, laws=laws, order=order)


def _elastic(a: Arguments, blank: Draft, _: Mapping[int, Draft]) -> Draft:
    E, A, I = a.numbers("E A Iz")
    if blank.ndm == 3:
        Iy, G, J = a.numbers("Iy G J")
        Av, Avz = (A * alpha for alpha in a.numbers("alphaY alphaZ")) if a.has_number else (None, None)
        order = ("P", "Mz", "Vy", "My", "Vz", "T") if Av else ("P", "Mz", "My", "T")
        return replace(blank, elastic=sections.Elastic(E, A, I, Iy=Iy, G=G, J=J, Av=Av, Avz=Avz), order=order)
    if not a.has_number:
        return replace(blank, elastic=sections.Elastic(E, A, I), order=("P", "Mz"))
    G, alpha = a.numbers("G alphaY")
    return replace(blank, elastic=sections.Elastic(E, A, I, G=G, Av=alpha * A), order=("P", "Mz", "Vy"))


def _aggregator(a: Arguments, blank: Draft, known: Mapping[int, Draft]) -> Draft:
    added = []
    while a.has_number:
        added.append((a.tagged("material", blank.materials), a.choice("resultant", NAMES)))
    draft = blank
    for _ in a.options("-section"):
        draft = a.tagged("section", known)
    for law, name in added:
        if blank.ndm < 3 and name in ("My", "T", "Vz"):
            continue  # a plane member does not deform that way
        if name == "T" and draft.elastic and draft.elastic.J:
            elastic, GJ = draft.elastic, (draft.elastic.G or 0) * draft.elastic.J
            draft = replace(
                draft,
                elastic=replace(elastic, J=None, G=elastic.Av and elastic.G),
                laws=draft.laws | {"T": materials.Elastic(GJ)},
            )
        # Two of one resultant carry the same force, so they are in series.
        law = materials.Series(draft.laws[name], law) if name in draft.laws else law
        draft = replace(draft, laws=draft.laws | {name: law}, order=(*draft.order, name))
    return draft


def _wide_flange(a: Arguments, blank: Draft, _: Mapping[int, Draft]) -> Draft:
    if blank.ndm != 2:
        raise OpenSeesError("it is for a plane model")
    tag, (d, tw, bf, tf) = a.integer("matTag"), a.numbers("d tw bf tf")
    layers = {"web_layers": a.integer("Nfw"), "flange_layers": a.integer("Nff")}
    shape = sections.wide_flange(materials.Elastic(1), d=d, bf=bf, tf=tf, tw=tw, across=1, G=None, **layers)
    return replace(blank, fibres=np.empty((0, 4)), order=("P", "Mz")).with_fibres(tag, shape.y, shape.z, shape.area)


SECTIONS: dict[str, Callable[[Arguments, Draft, Mapping[int, Draft]], Draft]] = {
    "Fiber": _fibre,
    "Elastic": _elastic,
    "Aggregator": _aggregator,
    "WFSection2d": _wide_flange,
}


def patch(a: Arguments, draft: Draft) -> Draft:
    """Each fibre lies at the centroid of its cell."""
    kind, tag = a.choice("patch", ("quad", "quadr", "rect", "circ")), a.integer("matTag")
    m, n = (a_count("the number of divisions", a.integer("the number of divisions")) for _ in range(2))
    if kind == "circ":
        y, z, inner, outer = a.numbers("yCenter zCenter intRad extRad")
        first, last = a.numbers("startAng endAng")
        radii, angles = np.linspace(inner, outer, n + 1)[:, None], np.radians(np.linspace(first, last, m + 1))
        half, middle = abs(angles[1] - angles[0]) / 2, (angles[1:] + angles[:-1]) / 2
        if not (half and 0 <= inner < outer):
            raise OpenSeesError("it has no area")
        arm = 2 / 3 * np.diff(radii**3, axis=0) / np.diff(radii**2, axis=0) * np.sin(half) / half
        return draft.with_fibres(
            tag, y + arm * np.cos(middle), z + arm * np.sin(middle), half * np.diff(radii**2, axis=0)
        )
    if kind == "rect":
        yi, zi, yj, zj = a.numbers("yI zI yJ zJ")
        corners = np.array([(yi, zi), (yj, zi), (yj, zj), (yi, zj)])
    else:
        corners = np.reshape(a.numbers("yI zI yJ zJ yK zK yL zL"), (4, 2))
    s, t = np.meshgrid(np.linspace(0, 1, m + 1), np.linspace(0, 1, n + 1))
    grid = np.stack([(1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t], axis=-1) @ corners
    first, second, third, fourth = grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]
    triangles = [(first, second, third), (first, third, fourth)]
    areas = [np.linalg.det(np.stack([q - p, r - p], axis=-1)) / 2 for p, q, r in triangles]
    area = areas[0] + areas[1]
    if not (area.min() > 0 or area.max() < 0):
        raise OpenSeesError("it has no area, or its sides cross")
    centroids = sum(share[..., None] * sum(points) for share, points in zip(areas, triangles, strict=True)) / (
        3 * area[..., None]
    )
    return draft.with_fibres(tag, centroids[..., 0], centroids[..., 1], abs(area))


def layer(a: Arguments, draft: Draft) -> Draft:
    kind, tag = a.choice("layer", ("straight", "circ")), a.integer("matTag")
    n, area = a_count("numFiber", a.integer("numFiber")), np.array(a.number("areaFiber"))
    if kind == "straight":
        start, end = np.reshape(a.numbers("yStart zStart yEnd zEnd"), (2, 2))
        y, z = (np.linspace(start, end, n) if n > 1 else (start + end)[None] / 2).T
        return draft.with_fibres(tag, y, z, area)
    centre_y, centre_z, radius = a.numbers("yCenter zCenter radius")
    first, last = a.numbers("startAng endAng") if a.has_number else (0, 360)
    angles = np.radians(np.linspace(first, last, n, endpoint=last - first != 360))
    return draft.with_fibres(tag, centre_y + radius * np.cos(angles), centre_z + radius * np.sin(angles), area)
