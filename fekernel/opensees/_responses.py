"""The responses of an element, in OpenSees's names, order and signs. Each reads a State, or every row of a Post."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

import fekernel as fk
from fekernel._base._types import Array
from fekernel.opensees._arguments import Arguments, OpenSeesError
from fekernel.opensees._elements import Part

Results = fk.State | fk.Post
SYNONYMS = {
    **dict.fromkeys(("force", "forces", "globalForce", "globalForces"), "force"),
    **dict.fromkeys(("localForce", "localForces"), "localForce"),
    **dict.fromkeys(("basicForce", "basicForces", "axialForce"), "basicForce"),
    **dict.fromkeys(("basicDeformation", "basicDeformations", "deformation", "deformations"), "deformation"),
    **dict.fromkeys(("chordRotation", "chordDeformation"), "deformation"),
    **dict.fromkeys(("plasticDeformation", "plasticRotation"), "plasticDeformation"),
    **{name: name for name in ("section", "material", "xaxis", "yaxis", "zaxis", "offsets")},
    **{f"{axis}local": f"{axis}axis" for axis in "xyz"},
    **{name: name for name in ("integrationPoints", "integrationWeights")},
}
OF_FIBRES = "stress", "strain", "stressStrain"


class Response(NamedTuple):
    read: Callable[[Results], Array]  # the values are on its last axis
    keeps: str = "members"  # the field of Output that a run needs for it


class Subject(NamedTuple):
    tag: int
    part: Part
    member: fk.Member
    ndm: int
    ndf: tuple[int, int]

    def flat(self, ends: Array) -> Array:
        return np.concatenate([ends[..., end, : self.ndf[end]] for end in range(2)], axis=-1)

    def in_their_order(self, values: Array) -> Array:
        """A spring's basic values."""
        ours = self.member.element.directions
        return values[..., [ours.index(dof) for dof in self.part.directions]] if ours else values

    def basic_forces(self, results: Results) -> Array:
        """Their axial force and torque are those at end j, and ours the mean."""
        q = self.in_their_order(results.basic_forces(self.tag))
        if self.member.element.family == "beam":
            at_j = results.end_forces(self.tag)[..., 1, :]
            q[..., 0] = at_j[..., 0]
            q[..., 5:] = at_j[..., 3:4]
        return q

    def local_forces(self, results: Results) -> Array:
        if self.part.directions:
            return self.basic_forces(results)
        ends = results.end_forces(self.tag)
        if self.member.geometry == "pdelta":  # their shears leave out the lean of the axial force
            turns = ("rx", "ry", "rz") if self.ndm == 3 else ("rz",)
            turn = np.stack([results.displacement(self.member.nodes[0], dof) for dof in turns], axis=-1)
            local = turn @ np.transpose(self.member.axes) if self.ndm == 3 else turn
            v, N = results.basic_deformations(self.tag), results.basic_forces(self.tag)[..., :1]
            ends[..., 1] += N * (local[..., -1:] - v[..., 1:2]) * [1, -1]
            if self.ndm == 3:
                ends[..., 2] -= N * (local[..., 1:2] - v[..., 3:4]) * [1, -1]
        return self.flat(ends)


def response(a: Arguments, subject: Subject) -> Response:
    tag, member = subject.tag, subject.member
    kind = SYNONYMS[a.choice("response", SYNONYMS)]
    if kind in ("section", "material"):
        return (_of_sections if kind == "section" else _of_material)(a, subject)
    a.end()
    if kind.startswith("integration"):
        element: Any = member.element
        if not hasattr(element, "weights") or subject.part.directions:
            return _constant([])
        return _constant(member.length * (element.positions if kind == "integrationPoints" else element.weights))
    if kind in ("xaxis", "yaxis", "zaxis", "offsets"):
        return _constant(np.ravel(member.offsets) if kind == "offsets" else member.axes["xyz".index(kind[0])])
    if kind == "plasticDeformation":
        keeps = "sections" if hasattr(member.element, "sections") else "members"
        return Response(lambda results: subject.in_their_order(results.plastic_deformations(tag)), keeps)
    if kind != "force" and len(set(subject.part.directions)) < len(subject.part.directions) and kind != "deformation":
        raise OpenSeesError(f"element {tag} has two materials in one direction, whose forces are kept only as a sum")
    readers: dict[str, Callable[[Results], Array]] = {
        "force": lambda results: subject.flat(results.nodal_forces(tag)),
        "localForce": subject.local_forces,
        "basicForce": subject.basic_forces,
        "deformation": lambda results: subject.in_their_order(results.basic_deformations(tag)),
    }
    return Response(readers[kind])


def _constant(values: Any) -> Response:
    return Response(lambda results: np.broadcast_to(values, (*np.shape(results.time), len(values))))


def _stress_or_strain(kind: str, stress: Array, strain: Array) -> Array:
    return np.stack({"stress": [stress], "strain": [strain], "stressStrain": [stress, strain]}[kind], axis=-1)


def _of_material(a: Arguments, subject: Subject) -> Response:
    tag, part, element = subject.tag, subject.part, subject.member.element
    if not (isinstance(element, fk.elements.Truss) or part.type == "ZeroLength"):
        raise OpenSeesError(f"element {tag} has no material of its own; ask for a section")
    which = a.numbered("material", range(1, max(len(part.directions), 1) + 1)) - 1 if a.has_number else 0
    kind = a.choice("response of a material", OF_FIBRES)
    if part.directions.count(part.directions[which]) > 1 if part.directions else False:
        raise OpenSeesError(f"element {tag} has two materials in that direction, whose forces are kept only as a sum")
    area, length = (element.A, subject.member.length) if isinstance(element, fk.elements.Truss) else (1, 1)
    a.end()

    def read(results: Results) -> Array:
        strain = subject.in_their_order(results.basic_deformations(tag))[..., which] / length
        return _stress_or_strain(kind, subject.basic_forces(results)[..., which] / area, strain)

    return Response(read)


def _of_sections(a: Arguments, subject: Subject) -> Response:
    tag, drafts = subject.tag, subject.part.drafts
    if not drafts:
        raise OpenSeesError(f"element {tag} has no sections")
    stations = [a.numbered("section", range(1, len(drafts) + 1)) - 1] if a.has_number else list(range(len(drafts)))
    kind = a.choice("response of a section", ("force", "forces", "deformation", "deformations", "fiber"))
    if kind == "fiber":
        return _of_fibre(a, subject, stations)
    a.end()
    if subject.part.directions:
        return response(Arguments("", ("basicForce" if kind[0] == "f" else "deformation",)), subject)
    columns = {station: drafts[station].columns for station in stations}

    def read(results: Results) -> Array:
        values = (results.section_forces if kind[0] == "f" else results.section_deformations)(tag)
        return np.concatenate([values[..., station, :][..., each] for station, each in columns.items()], axis=-1)

    return Response(read, "sections")


def _of_fibre(a: Arguments, subject: Subject, stations: list[int]) -> Response:
    """That of a number, or the nearest to y and z, which may be of one material."""
    rows, given = subject.part.drafts[stations[0]].fibres, a.all_numbers("the place of the fibre")
    if rows is None or len(stations) > 1 or not 1 <= len(given) <= 3:
        raise OpenSeesError("it needs the number of a Fiber section, and y and z")
    if len(given) == 1:
        distances = abs(np.arange(len(rows)) - given[0]) * np.where(0 <= given[0] < len(rows), 1, np.nan)
    else:
        distances = np.hypot(rows[:, 1] - given[0], (rows[:, 2] - given[1]) * (subject.ndm == 3))
        distances[rows[:, 0] != (given[2] if len(given) == 3 else rows[:, 0])] = np.nan
    if np.isnan(distances).all():
        raise OpenSeesError("its section has no such fibre")
    fibre, kind = int(np.nanargmin(distances)), a.choice("response of a fibre", OF_FIBRES)
    a.end()

    def read(results: Results) -> Array:
        both = (each(subject.tag, stations[0])[..., fibre] for each in (results.fibre_stresses, results.fibre_strains))
        return _stress_or_strain(kind, *both)

    return Response(read, "fibres")
