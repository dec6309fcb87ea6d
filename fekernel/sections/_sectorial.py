"""The sectorial coordinate of an open section of plates. A plate is a row (y1, z1, y2, z2, t) of its midline."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from fekernel._base._types import Array
from fekernel.errors import ModelError


class Joint(NamedTuple):
    plates: tuple[int, int]
    point: Array  # where their midlines meet, if need be beyond an end


def lengths_and_directions(plates: Array) -> tuple[Array, Array]:
    chords = plates[:, 2:4] - plates[:, :2]
    lengths = np.hypot(*chords.T)
    return lengths, chords / np.maximum(lengths, 1e-300)[:, None]


def _cross(a: Array, b: Array) -> Array:
    return np.asarray(a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0])


def refuse_overlap(plates: Array) -> None:
    """Plates may cross, or share a corner; but one that runs along within another would count twice."""
    lengths, directions = lengths_and_directions(plates)
    gaps = (plates[:, None, :2] + plates[:, None, 2:4] - plates[:, :2] - plates[:, 2:4]) / 2
    is_within = (abs((gaps * directions).sum(axis=-1)) < lengths / 2) & (
        abs(_cross(directions, gaps)) < plates[:, 4] / 2
    )
    for a, b in np.argwhere(is_within & (abs(directions @ directions.T) > 0.99) & ~np.eye(len(plates), dtype=bool)):
        raise ModelError(f"Plates: plate {a} lies within plate {b}")


def joints(plates: Array) -> list[Joint]:
    """Two plates are joined where the end of one lies on or within the outline of the other."""
    lengths, directions = lengths_and_directions(plates)
    slack, found = 1e-9 * lengths.max(), []

    def touching(plate: int, other: int) -> Array:
        ends = plates[plate, :4].reshape(2, 2)
        along, across = (
            (ends - plates[other, :2]) @ directions[other],
            _cross(directions[other], ends - plates[other, :2]),
        )
        return np.asarray(
            ends[
                (abs(along - lengths[other] / 2) <= lengths[other] / 2 + slack)
                & (abs(across) <= plates[other, 4] / 2 + slack)
            ]
        )

    for a, b in combinations(range(len(plates)), 2):
        ends = np.vstack([touching(a, b), touching(b, a)])
        if len(ends):
            sine = _cross(directions[a], directions[b])
            point = ends[0]
            if abs(sine) > 1e-3:
                point = plates[a, :2] + directions[a] * _cross(plates[b, :2] - plates[a, :2], directions[b]) / sine
            found.append(Joint((a, b), point))
    return found


def _about(pole: Array, plates: Array, found: list[Joint]) -> Array:
    """Its value at the two ends of each plate, from zero at the start of the first."""
    lengths, directions = lengths_and_directions(plates)
    arms, starts = _cross(plates[:, :2] - pole, directions), {0: 0.0}

    def rise(plate: int, point: Array) -> float:
        return float(arms[plate] * ((point - plates[plate, :2]) @ directions[plate]))

    reached = [0]
    for plate in reached:
        for joint in (each for each in found if plate in each.plates):
            other = sum(joint.plates) - plate
            start = starts[plate] + rise(plate, joint.point) - rise(other, joint.point)
            if other not in starts:
                starts[other] = start
                reached.append(other)
            elif abs(start - starts[other]) > 4 * plates[:, 4].max() ** 2:  # more than the corner of a joint encloses
                raise ModelError(f"Plates: plates {joint.plates} close a cell; for a closed section use box or tube")
    for plate in set(range(len(plates))).difference(starts):
        raise ModelError(
            f"Plates: plate {plate} is not joined to plate 0 or to any that is; the end of one must touch another. "
            "Give plates that lie face to face as one of their joint thickness"
        )
    first = np.array([starts[plate] for plate in range(len(plates))])
    return np.asarray(np.c_[first, first + arms * lengths])


def shear_centre_and_sectorial(plates: Array) -> tuple[Array, Array]:
    """The pole about which the coordinate has no moments, and the coordinate, of no mean, at the ends of each plate."""
    found, areas = joints(plates), lengths_and_directions(plates)[0] * plates[:, 4]
    ends = plates[:, :4].reshape(-1, 2, 2)
    centroid = areas @ ends.mean(axis=1) / areas.sum()
    y, z = np.moveaxis(ends - centroid, -1, 0)

    def integral(a: Array, b: Array) -> float:
        return float(np.einsum("p,pi,ij,pj", areas, a, np.array([[2, 1], [1, 2]]) / 6, b))

    # Moving the pole by (dy, dz) adds  dz y - dy z.
    trial = _about(centroid, plates, found)
    moments = [[integral(a, b) for b in (-z, y)] for a in (y, z)]
    shift = np.linalg.lstsq(moments, [-integral(a, trial) for a in (y, z)], rcond=1e-12)[0]
    pole = centroid + shift
    omega = _about(pole, plates, found)
    omega -= integral(omega, np.ones_like(omega)) / areas.sum()
    return pole, np.where(abs(omega) > 1e-13 * np.ptp(ends) ** 2, omega, 0)
