"""The responses of elements and supports, in OpenSees's names, order and signs.

Each reads a State, or every row of a Post.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

import fekernel as fk
from fekernel._base._types import Array
from fekernel.opensees._arguments import Arguments, OpenSeesError, find
from fekernel.opensees._definitions import Part
from fekernel.opensees._recorder import Results
from fekernel.opensees._session import Session

OF_MATERIALS = "stress", "strain", "stressStrain"


def reaction(results: Results, node: int, dof: str, session: Session, with_damping: bool) -> Any:
    force = results.restraint(node, dof)
    if not with_damping and (session.is_fixed(node, dof) or np.any(force)):
        return force - results.damping_force(node, dof)
    return force


def eigenvector(session: Session, node: int, mode: int) -> Array:
    modes = session.dynamics.modes
    if modes is None or not 1 <= mode <= len(modes):
        raise OpenSeesError(f"eigen has not found a mode {mode!r}")
    return np.array([modes.shape(node, dof)[mode - 1] for dof in find("node", node, session.structure.dofs)])


class Response(NamedTuple):
    read: Callable[[Results], Array]  # the values are on its last axis
    keeps: str = "members"  # the field of fk.Output that a run needs for it


class Subject(NamedTuple):
    """The element that is asked."""

    tag: int
    part: Part
    member: fk.Member
    ndm: int
    ndf: tuple[int, int]  # at each end

    def flat(self, ends: Array) -> Array:
        return np.concatenate([ends[..., 0, : self.ndf[0]], ends[..., 1, : self.ndf[1]]], axis=-1)

    def in_script_order(self, values: Array) -> Array:
        """A spring's basic values, in the order in which the script gave its directions."""
        native = self.member.element.directions
        if not native:
            return values
        return values[..., [native.index(dof) for dof in self.part.directions]]

    def global_forces(self, results: Results) -> Array:
        return self.flat(results.nodal_forces(self.tag))

    def basic_deformations(self, results: Results) -> Array:
        return self.in_script_order(results.basic_deformations(self.tag))

    def plastic_deformations(self, results: Results) -> Array:
        return self.in_script_order(results.plastic_deformations(self.tag))

    def basic_forces(self, results: Results) -> Array:
        """OpenSees gives the axial force and the torque at end j, where the native ones are means."""
        q = self.in_script_order(results.basic_forces(self.tag))
        if self.member.element._topology.bends:
            at_j = results.end_forces(self.tag)[..., 1, :]
            q[..., 0] = at_j[..., 0]
            if self.ndm == 3:
                q[..., 5] = at_j[..., 3]
        return q

    def local_forces(self, results: Results) -> Array:
        if self.part.directions:
            return self.basic_forces(results)
        ends = results.end_forces(self.tag)
        if self.member.geometry == "pdelta":
            self._remove_p_delta_shears(results, ends)
        return self.flat(ends)

    def _remove_p_delta_shears(self, results: Results, ends: Array) -> None:
        """OpenSees's local shears leave out the axial force times the rotation of the chord."""
        if not self.member.element._topology.bends:  # a bar has no other shear
            ends[..., 1 : self.ndm] = 0.0
            return
        dofs = ("rx", "ry", "rz") if self.ndm == 3 else ("rz",)
        rotation = np.stack([results.displacement(self.member.nodes[0], dof) for dof in dofs], axis=-1)
        if self.ndm == 3:
            rotation = rotation @ np.transpose(self.member.axes)
        v = results.basic_deformations(self.tag)
        N = results.basic_forces(self.tag)[..., :1]
        ends[..., 1] += N * (rotation[..., -1:] - v[..., 1:2]) * [1, -1]
        if self.ndm == 3:
            ends[..., 2] -= N * (rotation[..., 1:2] - v[..., 3:4]) * [1, -1]

    def refuse_shared_directions(self) -> None:
        directions = self.part.directions
        if len(set(directions)) < len(directions):
            raise OpenSeesError(
                f"element {self.tag} has two materials in one direction, whose forces are kept only as a sum"
            )


Reader = Callable[[Subject, Arguments], Response]
RESPONSES: dict[str, Reader] = {}


def _named(*names: str) -> Callable[[Reader], Reader]:
    def enter(reader: Reader) -> Reader:
        RESPONSES.update(dict.fromkeys(names, reader))
        return reader

    return enter


def element_response(session: Session, tag: int, a: Arguments) -> Response:
    """The response that the rest of the words ask for."""
    structure = session.structure
    part = find("element", tag, structure.parts)
    i, j = structure.ends[tag]
    model = session.model
    subject = Subject(tag, part, model.members[tag], model.ndm, (len(structure.dofs[i]), len(structure.dofs[j])))
    response = RESPONSES[a.choice("response", RESPONSES)](subject, a)
    a.end()
    return response


def _constant(values: Any) -> Response:
    return Response(lambda results: np.broadcast_to(values, (*np.shape(results.time), len(values))))


@_named("force", "forces", "globalForce", "globalForces")
def _global_force(subject: Subject, a: Arguments) -> Response:
    return Response(subject.global_forces)


@_named("localForce", "localForces")
def _local_force(subject: Subject, a: Arguments) -> Response:
    subject.refuse_shared_directions()
    return Response(subject.local_forces)


@_named("basicForce", "basicForces", "axialForce")
def _basic_force(subject: Subject, a: Arguments) -> Response:
    subject.refuse_shared_directions()
    return Response(subject.basic_forces)


@_named("basicDeformation", "basicDeformations", "deformation", "deformations", "chordRotation", "chordDeformation")
def _basic_deformation(subject: Subject, a: Arguments) -> Response:
    return Response(subject.basic_deformations)


@_named("plasticDeformation", "plasticRotation")
def _plastic_deformation(subject: Subject, a: Arguments) -> Response:
    keeps = "sections" if hasattr(subject.member.element, "sections") else "members"
    return Response(subject.plastic_deformations, keeps)


@_named("xaxis", "xlocal")
def _x_axis(subject: Subject, a: Arguments) -> Response:
    return _constant(subject.member.axes[0])


@_named("yaxis", "ylocal")
def _y_axis(subject: Subject, a: Arguments) -> Response:
    return _constant(subject.member.axes[1])


@_named("zaxis", "zlocal")
def _z_axis(subject: Subject, a: Arguments) -> Response:
    return _constant(subject.member.axes[2])


@_named("offsets")
def _offsets(subject: Subject, a: Arguments) -> Response:
    return _constant(np.ravel(subject.member.offsets))


def _of_integration(subject: Subject, attribute: str) -> Response:
    member = subject.member
    if subject.part.directions or not hasattr(member.element, attribute):
        return _constant([])
    return _constant(member.length * np.asarray(getattr(member.element, attribute)))


@_named("integrationPoints")
def _integration_points(subject: Subject, a: Arguments) -> Response:
    return _of_integration(subject, "positions")


@_named("integrationWeights")
def _integration_weights(subject: Subject, a: Arguments) -> Response:
    return _of_integration(subject, "weights")


def _stress_or_strain(kind: str, stress: Array, strain: Array) -> Array:
    columns = {"stress": [stress], "strain": [strain], "stressStrain": [stress, strain]}
    return np.stack(columns[kind], axis=-1)


@_named("material")
def _of_material(subject: Subject, a: Arguments) -> Response:
    part = subject.part
    if not part.has_materials:
        raise OpenSeesError(f"element {subject.tag} has no material of its own; ask for a section, or for its forces")
    which = 0
    if a.has_number:
        which = a.numbered("material", range(1, max(len(part.directions), 1) + 1)) - 1
    kind = a.choice("response of a material", OF_MATERIALS)
    if part.directions and part.directions.count(part.directions[which]) > 1:
        raise OpenSeesError(
            f"element {subject.tag} has two materials in that direction, whose forces are kept only as a sum"
        )

    def read(results: Results) -> Array:
        force = subject.basic_forces(results)[..., which]
        deformation = subject.basic_deformations(results)[..., which]
        if part.area is None:
            return _stress_or_strain(kind, force, deformation)
        return _stress_or_strain(kind, force / part.area, deformation / subject.member.length)

    return Response(read)


@_named("section")
def _of_sections(subject: Subject, a: Arguments) -> Response:
    drafts = subject.part.drafts
    if not drafts:
        raise OpenSeesError(f"element {subject.tag} has no sections that a `section` command defined")
    points = list(range(len(drafts)))
    if a.has_number:
        points = [a.numbered("section", range(1, len(drafts) + 1)) - 1]
    kind = a.choice("response of a section", ("force", "forces", "deformation", "deformations", "fiber"))
    if kind == "fiber":
        return _of_fibre(subject, a, points)
    is_force = kind.startswith("force")
    if subject.part.directions:  # the resultants of a zero-length section are the spring's forces
        return _basic_force(subject, a) if is_force else _basic_deformation(subject, a)
    columns = {point: drafts[point].columns for point in points}

    def read(results: Results) -> Array:
        values = results.section_forces(subject.tag) if is_force else results.section_deformations(subject.tag)
        return np.concatenate([values[..., point, :][..., each] for point, each in columns.items()], axis=-1)

    return Response(read, "sections")


def _of_fibre(subject: Subject, a: Arguments, points: list[int]) -> Response:
    point = points[0]
    fibres = subject.part.drafts[point].fibres
    given = a.all_numbers("the place of the fibre")
    if fibres is None or len(points) > 1 or not 1 <= len(given) <= 3:
        raise OpenSeesError("it needs the number of a Fiber section, and y and z")
    fibre = _nearest_fibre(fibres, given, subject.ndm)
    kind = a.choice("response of a fibre", OF_MATERIALS)

    def read(results: Results) -> Array:
        stress = results.fibre_stresses(subject.tag, point)[..., fibre]
        strain = results.fibre_strains(subject.tag, point)[..., fibre]
        return _stress_or_strain(kind, stress, strain)

    return Response(read, "fibres")


def _nearest_fibre(fibres: Array, given: list[float], ndm: int) -> int:
    """The script gives the fibre's number, or y and z, or y and z and the tag of its material."""
    tags, y, z, _ = fibres.T
    if len(given) == 1:
        distances = abs(np.arange(len(fibres)) - given[0])
        if not 0 <= given[0] < len(fibres):
            distances[:] = np.nan
    elif ndm == 3:
        distances = np.hypot(y - given[0], z - given[1])
    else:
        distances = abs(y - given[0])
    if len(given) == 3:
        distances[tags != given[2]] = np.nan
    if np.isnan(distances).all():
        raise OpenSeesError("its section has no such fibre")
    return int(np.nanargmin(distances))
