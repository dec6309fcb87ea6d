"""The forces within a span, against a capacity that the element enforces only at its hinges or integration points.

A parabola that bounds the demand clears nearly every member. Only the others have their diagrams computed. With M0
the first-order moment, the moment u of the axial force on the deflection solves u'' = (N/EI) (M0 + u).
"""

from libc.math cimport M_PI, fabs, sin, sqrt

from fekernel.core.member cimport SpanLoad, span_forces
from fekernel.core.section cimport My, Mz, N
from fekernel.core.vector cimport clear

cdef double NEAR_EULER = 0.95   # P/Pe, beyond which the amplification magnifies any error of the end moments too much


cdef enum:
    CELLS = 50


cdef struct Bulge:
    # How far N, Mz and My may depart from the straight line between their basic values: by 4 x (1 - x) times a value
    # from `low` to `high`, and by `step` either way.
    double low[3]
    double high[3]
    double step[3]


cdef struct Diagram:
    double bowing[2][CELLS + 1]     # u in each plane
    double softening[2]             # 1 / (1 + N/GAv), by which shear amplifies the moment of the loads


cdef class Capacity(Owner):
    """`bending` has (1/EI, 1/GAv) for each plane. `sections` has offsets into the history; hinges have none.

    The ends of a member with sections may exceed those by `end_tolerance`, and its span the ends by `tolerance`.
    """

    def __cinit__(self, facets, extent, double tolerance, double end_tolerance, bending, bint is_exact, sections):
        self.n_facets = len(facets)
        self.facets = self.doubles(facets, 3 * self.n_facets)
        for c in range(3):
            self.steepest[c] = abs(facets[:, c]).max()
        self.start, self.end = extent
        self.tolerance, self.end_tolerance = tolerance, end_tolerance
        if len(bending) > 2:
            raise ValueError("a member bends in at most two planes")
        self.n_planes, self.is_exact = len(bending), is_exact
        for plane in range(self.n_planes):
            self.flexibility[plane], self.shear[plane] = bending[plane]
        self.n_sections, self.sections = len(sections), self.indices(sections, -1)

    cdef double excess(
        self, const Member* member, const double* q, const double* history, double known, double* at
    ) noexcept nogil:
        cdef Bulge bulge
        if not member.n_loads and _bows_little(self, member, q[0]):
            return 0
        clear(9, <double*>&bulge)
        _add_loads(member, &bulge)
        if _add_bowing(self, member, q, &bulge) and _is_clear(self, member, q, history, &bulge, known):
            return 0

        cdef Diagram diagram
        cdef int plane
        for plane in range(self.n_planes):
            _bow(self, member, q, plane, &diagram)
        cdef double first = _demand_at(self, member, q, &diagram, self.start)
        cdef double ends = max(first, _demand_at(self, member, q, &diagram, self.end))
        cdef double peak = _peak(self, member, q, &diagram, at)
        cdef double carried = _carried(self, history)
        if self.n_sections and member.n_loads and ends > self.end_tolerance * carried:
            return peak / carried
        carried = max(carried, ends)
        return peak / carried if peak > self.tolerance * carried else 0


cdef inline double _demand(Capacity self, const double* s) noexcept nogil:
    cdef const double* f
    cdef double demand = 0
    cdef Py_ssize_t i
    for i in range(self.n_facets):
        f = self.facets + 3 * i
        demand = max(demand, f[0] * s[0] + f[1] * s[1] + f[2] * s[2])
    return demand


cdef double _carried(Capacity self, const double* history) noexcept nogil:
    """The largest demand on a section, and at least 1. Hardening takes it beyond 1."""
    cdef double s[3]
    cdef double carried = 1
    cdef Py_ssize_t i, c
    clear(3, s)
    for i in range(self.n_sections):
        for c in range(1 + self.n_planes):
            s[c] = history[self.sections[i] + c]
        carried = max(carried, _demand(self, s))
    return carried


cdef inline void _add_basic_forces(
    Capacity self, const Member* member, const double* q, double x, double* s
) noexcept nogil:
    """Also moves the moments from the member's line to the origin of its section."""
    cdef int plane
    s[0] += q[0]
    for plane in range(self.n_planes):
        s[1 + plane] += (x - 1) * q[1 + 2 * plane] + x * q[2 + 2 * plane]
    s[1] -= member.centre[0] * s[0]
    s[2] += member.centre[1] * s[0]


# The bound

cdef inline double _euler_ratio(Capacity self, const Member* member, double axial, int plane) noexcept nogil:
    return -axial * (self.flexibility[plane] * member.length * member.length / (M_PI * M_PI) + self.shear[plane])


cdef inline bint _bows_little(Capacity self, const Member* member, double axial) noexcept nogil:
    """Bowing amplifies a moment by less than 1 / (1 - 1.25 P/Pe)."""
    cdef double ratio = max(_euler_ratio(self, member, axial, 0), _euler_ratio(self, member, axial, 1))
    return self.tolerance * (1 - 1.25 * ratio) > 1


cdef inline void _widen(Bulge* bulge, int c, double first, double second) noexcept nogil:
    bulge.low[c] += min(first, second, 0.0)
    bulge.high[c] += max(first, second, 0.0)


cdef inline void _add_loads(const Member* member, Bulge* bulge) noexcept nogil:
    cdef const SpanLoad* load
    cdef double extent, lever, axial
    cdef int i
    for i in range(member.n_loads):
        load = member.loads + i
        extent = member.length * (load.end - load.start)
        lever = min(extent / 4, member.length / 8) * member.length if extent else member.length / 4
        extent = extent or 1
        _widen(bulge, 1, -lever * load.force[0][1], -lever * load.force[1][1])
        _widen(bulge, 2, lever * load.force[0][2], lever * load.force[1][2])
        axial = max(fabs(load.force[0][0]), fabs(load.force[1][0]))
        bulge.step[0] += extent * axial
        bulge.step[1] += extent * (fabs(load.couple[2]) + axial * (fabs(load.arm[0]) + fabs(member.centre[0])))
        bulge.step[2] += extent * (fabs(load.couple[1]) + axial * (fabs(load.arm[1]) + fabs(member.centre[1])))


cdef inline double _free_curvature(const Member* member, int plane) noexcept nogil:
    cdef double curvature = 0
    cdef int i
    for i in range(member.n_loads):
        curvature += member.loads[i].curvature[plane]
    return curvature


cdef inline bint _add_bowing(Capacity self, const Member* member, const double* q, Bulge* bulge) noexcept nogil:
    """False if the axial force is too large for a bound."""
    cdef double ratio, gain, free, low, high
    cdef int plane, c
    for plane in range(self.n_planes):
        if not self.flexibility[plane]:
            continue
        ratio, c = _euler_ratio(self, member, q[0], plane), 1 + plane
        if fabs(ratio) > 0.9:
            return False
        gain = 1.3 * ratio / (1 - max(ratio, 0.0))
        free = _free_curvature(member, plane) / self.flexibility[plane]
        low = min(-q[1 + 2 * plane], q[2 + 2 * plane]) + bulge.low[c] - bulge.step[c] + free
        high = max(-q[1 + 2 * plane], q[2 + 2 * plane]) + bulge.high[c] + bulge.step[c] + free
        _widen(bulge, c, gain * low, gain * high)
    return True


cdef inline bint _is_clear(
    Capacity self, const Member* member, const double* q, const double* history, const Bulge* bulge, double known
) noexcept nogil:
    cdef double i[3]
    cdef double j[3]
    cdef double bound = 0, ends = 0, step = 0, at_i, at_j, rise, peak
    cdef const double* f
    cdef Py_ssize_t row, c
    clear(3, i)
    clear(3, j)
    _add_basic_forces(self, member, q, 0, i)
    _add_basic_forces(self, member, q, 1, j)
    for c in range(3):
        step += self.steepest[c] * bulge.step[c]
        bound += self.steepest[c] * (max(fabs(i[c]), fabs(j[c])) + max(bulge.high[c], -bulge.low[c]))
    if bound + step <= 1:
        return True

    bound = 0
    for row in range(self.n_facets):
        f = self.facets + 3 * row
        at_i = f[0] * i[0] + f[1] * i[1] + f[2] * i[2]
        at_j = f[0] * j[0] + f[1] * j[1] + f[2] * j[2]
        rise = max(f[1] * bulge.low[1], f[1] * bulge.high[1]) + max(f[2] * bulge.low[2], f[2] * bulge.high[2])
        peak = max(at_i, at_j)
        ends = max(ends, peak)
        if fabs(at_j - at_i) < 4 * rise:
            peak = (at_i + at_j) / 2 + rise + (at_j - at_i) * (at_j - at_i) / (16 * rise)
        bound = max(bound, peak)
    if self.n_sections and member.n_loads and ends + step > self.end_tolerance:
        if ends + step > self.end_tolerance * _carried(self, history):
            return False
    if self.start > 0 or self.end < 1:  # its hinges carry less than its ends
        ends = 1
    return bound + step <= max(known, self.tolerance) * max(ends - step, 1.0)


# The diagram

cdef inline double _feedback(Capacity self, double load) noexcept nogil:
    """The part of `load`, N L^2/EI, whose moment on the deflection bends the member further."""
    cdef double euler = -M_PI * M_PI
    if load > NEAR_EULER * euler:
        return load
    if self.is_exact:  # at a multiple of Euler's load the end moments leave the shape open
        return 0 if fabs(sin(sqrt(-load))) < 0.01 else load
    # Beyond Euler's load the member stands by the restraint of its ends, of which only exact end moments tell.
    return NEAR_EULER * euler if load > euler else 0


cdef void _bow(Capacity self, const Member* member, const double* q, int plane, Diagram* diagram) noexcept nogil:
    """By Numerov's differences, whose tridiagonal equations are solved in one sweep each way."""
    cdef double* u = diagram.bowing[plane]
    cdef double source[CELLS + 1]
    cdef double carry[CELLS + 1]
    cdef double s[6]
    cdef double x, pivot
    cdef int n
    clear(CELLS + 1, u)
    diagram.softening[plane] = 1
    if not (self.flexibility[plane] and 1 + q[0] * self.shear[plane] > 0):
        return
    cdef double softening = 1 / (1 + q[0] * self.shear[plane])
    cdef double load = q[0] * softening * self.flexibility[plane] * member.length * member.length
    cdef double free = _free_curvature(member, plane) / self.flexibility[plane]
    cdef double feedback = _feedback(self, load)
    cdef double weight = 1.0 / (12 * CELLS * CELLS)
    cdef double beside = 1 - weight * feedback, diagonal = -2 - 10 * weight * feedback
    diagram.softening[plane] = softening
    for n in range(CELLS + 1):
        x = <double>n / CELLS
        span_forces(member, x, s)
        source[n] = (x - 1) * q[1 + 2 * plane] + x * q[2 + 2 * plane] + free
        source[n] += softening * (s[<int>My] if plane else s[<int>Mz])
    carry[0] = 0
    for n in range(1, CELLS):
        pivot = diagonal - beside * carry[n - 1]
        carry[n] = beside / pivot
        u[n] = (weight * load * (source[n - 1] + 10 * source[n] + source[n + 1]) - beside * u[n - 1]) / pivot
    for n in range(CELLS - 1, 0, -1):
        u[n] -= carry[n] * u[n + 1]


cdef double _demand_at(
    Capacity self, const Member* member, const double* q, const Diagram* diagram, double x
) noexcept nogil:
    cdef double first_order[6]
    cdef double s[3]
    cdef int cell = min(<int>(x * CELLS), CELLS - 1), plane
    cdef double along = x * CELLS - cell
    span_forces(member, x, first_order)
    s[0], s[1], s[2] = first_order[<int>N], first_order[<int>Mz], first_order[<int>My]
    for plane in range(self.n_planes):
        s[1 + plane] *= diagram.softening[plane]
        s[1 + plane] += (1 - along) * diagram.bowing[plane][cell] + along * diagram.bowing[plane][cell + 1]
    _add_basic_forces(self, member, q, x, s)
    return _demand(self, s)


cdef double _peak(
    Capacity self, const Member* member, const double* q, const Diagram* diagram, double* at
) noexcept nogil:
    """Over equally spaced points, and both sides of the start of each load."""
    cdef double peak = -1, x, demand
    cdef int n, beyond
    for n in range(CELLS + 1 + 2 * member.n_loads):
        beyond = n - CELLS - 1
        if beyond < 0:
            x = <double>n / CELLS
        else:
            x = member.loads[beyond // 2].start + 1e-12 * (beyond % 2)
        x = min(max(x, self.start), self.end)
        demand = _demand_at(self, member, q, diagram, x)
        if demand > peak:
            peak, at[0] = demand, x
    return peak
