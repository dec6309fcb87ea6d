"""The statics of a simple span under its loads."""

import numpy as np

from fekernel.core.owner cimport Owner, data
from fekernel.core.section cimport My, Mz, N, T, Vy, Vz
from fekernel.core.vector cimport axpy, clear, copy


cdef inline void _turn(double* yz) noexcept nogil:
    yz[0], yz[1] = -yz[1], yz[0]


cdef SpanLoad load_on(const Member* member, int index) noexcept nogil:
    cdef SpanLoad load = member.loads[index]
    cdef int end
    if member.view == TWISTING:
        for end in range(2):
            load.force[end][0] = load.couple[0] + load.arm[0] * load.force[end][2] - load.arm[1] * load.force[end][1]
        load.strain = load.curvature[0] = load.curvature[1] = 0
    elif member.view == SIDEWAYS:
        _turn(&load.force[0][1])
        _turn(&load.force[1][1])
        _turn(&load.couple[1])
        _turn(load.arm)
        load.curvature[0], load.curvature[1] = load.curvature[1], -load.curvature[0]
    return load


cdef inline void _place(const SpanLoad* load, double at, double along, double weight, PointLoad* point) noexcept nogil:
    cdef double* f = point.force
    cdef int c
    point.at = at
    for c in range(3):
        f[c] = weight * ((1 - along) * load.force[0][c] + along * load.force[1][c])
    point.couple[:] = [load.arm[0] * f[2] - load.arm[1] * f[1], load.arm[1] * f[0], -load.arm[0] * f[0]]
    axpy(3, weight, load.couple, point.couple)


cdef int lump(const Member* member, int index, double lower, double upper, PointLoad* points) noexcept nogil:
    cdef SpanLoad load = load_on(member, index)
    cdef double at, weight
    cdef int g
    if load.start == load.end:
        # A section at a point load is taken just before it, except at the ends, where it stays inside.
        if not (lower <= load.start < upper or load.start == lower == 0):
            return 0
        _place(&load, load.start, 0, 1, points)
        return 1
    lower, upper = max(lower, load.start), min(upper, load.end)
    if upper <= lower:
        return 0
    for g in range(3):  # Gauss-Legendre
        at = lower + (upper - lower) * (0.5 + (g - 1) * 0.3872983346207417)
        weight = member.length * (upper - lower) * (8.0 if g == 1 else 5.0) / 18
        _place(&load, at, (at - load.start) / (load.end - load.start), weight, points + g)
    return 3


cdef void end_shares(const Member* member, double chord, double* shares) noexcept nogil:
    cdef PointLoad points[3]
    cdef double share, sign
    cdef int i, g, end
    clear(8, shares)
    for i in range(member.n_loads):
        for g in range(lump(member, i, 0, BEYOND, points)):
            for end in range(2):
                share, sign = points[g].at if end else 1 - points[g].at, 2 * end - 1
                axpy(3, share, points[g].force, shares + 3 * end)
                shares[3 * end + 1] += sign * points[g].couple[2] / chord
                shares[3 * end + 2] -= sign * points[g].couple[1] / chord
                shares[6 + end] += share * points[g].couple[0]


cdef void span_forces(const Member* member, double at, double* s) noexcept nogil:
    cdef PointLoad points[3]
    cdef double shares[8]
    cdef double lever = at * member.length
    cdef int i, g
    end_shares(member, member.length, shares)
    s[<int>N], s[<int>Vy], s[<int>Mz] = shares[0], -shares[1], -shares[1] * lever
    s[<int>T], s[<int>Vz], s[<int>My] = shares[6], shares[2], shares[2] * lever
    for i in range(member.n_loads):
        for g in range(lump(member, i, 0, at, points)):
            lever = (at - points[g].at) * member.length
            s[<int>N] -= points[g].force[0]
            s[<int>Vy] += points[g].force[1]
            s[<int>Mz] += points[g].force[1] * lever - points[g].couple[2]
            s[<int>T] -= points[g].couple[0]
            s[<int>Vz] -= points[g].force[2]
            s[<int>My] -= points[g].force[2] * lever + points[g].couple[1]


cdef void add_span_rotations(const Member* member, double bending, double shear, double* v) noexcept nogil:
    cdef PointLoad points[3]
    cdef double L = member.length, x, P, C
    cdef int i, g
    for i in range(member.n_loads):
        for g in range(lump(member, i, 0, BEYOND, points)):
            x, P, C = points[g].at, points[g].force[1], points[g].couple[2]
            v[0] += bending * L / 6 * (P * L * x * (1 - x) * (2 - x) + C * (2 - 6 * x + 3 * x * x)) + shear * C / L
            v[1] -= bending * L / 6 * (P * L * x * (1 - x) * (1 + x) + C * (1 - 3 * x * x)) - shear * C / L


cdef void add_clamped_moments(const Member* member, double* q) noexcept nogil:
    cdef double v[2]
    clear(2, v)
    add_span_rotations(member, 1, 0, v)
    q[0] -= (4 * v[0] + 2 * v[1]) / member.length
    q[1] -= (2 * v[0] + 4 * v[1]) / member.length


cdef void add_free_deformations(const Member* member, int n, double* v) noexcept nogil:
    cdef SpanLoad load
    cdef int i, plane
    for i in range(member.n_loads):
        load = load_on(member, i)
        v[0] += member.length * (
            load.strain - member.centre[0] * load.curvature[0] + member.centre[1] * load.curvature[1]
        )
        for plane in range(min((n - 1) // 2, 2)):
            v[1 + 2 * plane] -= load.curvature[plane] * member.length / 2
            v[2 + 2 * plane] += load.curvature[plane] * member.length / 2


cdef Member member_from(object owner, object place, object loads) except *:
    cdef Member member
    if np.ndim(place) == 0:
        place = [place, *np.eye(3).ravel(), *np.zeros(8)]
    copy(PLACE_SIZE, (<Owner?>owner).doubles(place, PLACE_SIZE), <double*>&member)
    member.n_loads, member.view = len(loads), UPRIGHT
    member.loads = <SpanLoad*>(<Owner>owner).doubles(loads, member.n_loads * SPAN_LOAD_SIZE)
    return member


def simple_span(double length, loads, positions):
    """A row of section forces for each fraction of the length, with no basic forces."""
    cdef Owner owner = Owner()
    cdef Member member = member_from(owner, length, loads)
    cdef Py_ssize_t n = len(positions), i
    cdef const double* at = owner.doubles(positions, n)
    forces = np.empty((n, 6))
    cdef double* rows = data(forces, -1)
    for i in range(n):
        span_forces(&member, at[i], rows + 6 * i)
    return forces
