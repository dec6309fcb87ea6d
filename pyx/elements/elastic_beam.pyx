"""The prismatic elastic beam or beam-column, with shear, and with ends that are rigid, semi-rigid or released.

The axial force changes the bending stiffness, but bending does not shorten the chord. So the exact tangent has
a column of coupling with no row to match, which is kept apart from the symmetric k.
"""

from libc.math cimport fabs, isfinite

from fekernel.core.element cimport Response
from fekernel.core.elements.beam_column cimport bend_prism, geometric_stiffness
from fekernel.core.formulation cimport OK
from fekernel.core.member cimport add_free_deformations
from fekernel.core.vector cimport add_product, add_triple_product, axpy, clear, copy


cdef inline void _connect(int end, double spring, Body* body) noexcept nogil:
    """Put a rotational spring in series with one end, by condensing the rotation behind it."""
    cdef double* k = body.bending.k
    cdef double* q = body.bending.q
    cdef int other = 1 - end, row
    cdef double pivot = (k[3 * end] + spring) or 1e-300
    cdef double passed = spring / pivot, carried = k[1] / pivot
    body.bending.roots += pivot < 0
    for row in range(2):
        body.t[row] -= body.T[2 * row + end] * q[end] / pivot
        body.T[2 * row + other] -= body.T[2 * row + end] * carried
        body.T[2 * row + end] *= passed
    k[3 * other] -= k[1] * carried
    q[other] -= q[end] * carried
    k[1] = k[2] = k[1] * passed
    k[3 * end] *= passed
    q[end] *= passed


cdef inline void _add_two_term(ElasticBeam beam, double length, double N, const Body* body, double* k) noexcept nogil:
    # Releases come first and the truncation second, as in Filippou: a released beam has 3 EI/L + N L/5.
    cdef double kg[4]
    geometric_stiffness(beam.prism, length, kg)
    add_triple_product(2, 2, N, body.T, kg, body.T, k)


cdef inline void _add_bending(const double* bending, double* k) noexcept nogil:
    axpy(2, 1, bending, k + 4)
    axpy(2, 1, bending + 2, k + 7)


cdef inline void _respond_plainly(ElasticBeam beam, double length, const double* v, Response* response) noexcept nogil:
    """The textbook's beam, which most members of a large model are."""
    cdef double reciprocal = 1 / length
    cdef double axial = beam.EA * reciprocal, far = 2 * beam.prism.EI * reciprocal
    cdef double* k = response.k
    k[0], k[1], k[2], k[3], k[4], k[5], k[6], k[7], k[8] = axial, 0, 0, 0, 2 * far, far, 0, far, 2 * far
    response.q[0], response.q[1], response.q[2] = axial * v[0], far * (2 * v[1] + v[2]), far * (v[1] + 2 * v[2])


cdef class ElasticBeam(Element):
    """GAv is infinite for a beam that is rigid in shear."""

    def __cinit__(self, double EA, double EI, double GAv, connections, Stability stability, *options):
        self.EA, self.prism, self.stability = EA, Prism(EI, 1 / GAv), stability
        self.connection[0], self.connection[1] = connections
        self.n_basic = 3
        self.is_plain = type(self) is ElasticBeam and stability == FIRST_ORDER and not isfinite(min(GAv, *connections))
        if stability != FIRST_ORDER:
            self.couple()

    cdef int couple(self) except -1:
        if not self.is_coupled:
            self.is_coupled, self.symmetric = True, False
            self.axial_force = self.declare("axial_force", 0)
            self.coupling = self.declare("coupling", [0, 0])
            self.end_rotations = self.declare("end_rotations", [0, 0])
        return 0

    cdef int bend(self, const Member* member, double N, Bending* bending) noexcept nogil:
        return bend_prism(self.prism, member, N, bending)

    cdef double free_elongation(self, const Member* member) noexcept nogil:
        cdef double free = 0
        add_free_deformations(member, 1, &free)
        return free

    cdef int find_body(self, const Member* member, double N, Body* body) noexcept nogil:
        cdef int status = self.bend(member, N if self.stability == EXACT else 0, &body.bending), end
        body.T[:] = [1, 0, 0, 1]
        clear(2, body.t)
        for end in range(2):
            if isfinite(self.connection[end]):
                _connect(end, self.connection[end], body)
        if self.stability == TWO_TERM:
            _add_two_term(self, member.length, N, body, body.bending.k)
        return status

    cdef double force_in(self, const double* history) noexcept nogil:
        return history[self.axial_force] if self.is_coupled else 0

    cdef int respond(
        self, const Member* member, const Body* body, double N, const double* rotations, Memory memory,
        const Step* step, double* q, double* k, double* elastic,
    ) noexcept nogil:
        copy(4, body.bending.k, k)
        copy(2, body.bending.q, q)
        add_product(2, 2, 1, k, rotations, q)
        copy(2, rotations, elastic)
        return OK

    cdef int update(
        self, const Member* member, const double* v, Memory memory, const Step* step, Response* response
    ) noexcept nogil:
        cdef Body body
        cdef double k[4]
        cdef double elastic[2]
        cdef double* q = response.q
        if self.is_plain and not member.n_loads:
            _respond_plainly(self, member.length, v, response)
            return OK
        cdef double L = member.length, N = self.EA / L * (v[0] - self.free_elongation(member))
        cdef double h = 1e-5 * (fabs(N) + self.prism.EI / (L * L))
        cdef int status = OK, side
        if self.is_coupled:
            clear(2, memory.pres + self.coupling)
            for side in range(-1, 2, 2):  # central differences, which take in connections, loads and hinges
                status |= self.find_body(member, N + side * h, &body)
                self.respond(member, &body, N + side * h, v + 1, memory, step, q + 1, k, elastic)
                axpy(2, side * self.EA / (2 * h * L), q + 1, memory.pres + self.coupling)
        status = status or self.find_body(member, N, &body)
        status = status or self.respond(member, &body, N, v + 1, memory, step, q + 1, k, elastic)
        if status != OK:
            return status
        clear(9, response.k)
        q[0], response.k[0] = N, self.EA / L
        _add_bending(k, response.k)
        if self.is_coupled:
            memory.pres[self.axial_force] = N
            copy(2, body.t, memory.pres + self.end_rotations)
            add_product(2, 2, 1, body.T, elastic, memory.pres + self.end_rotations)
        return OK

    cdef void add_coupling(self, const double* history, double* k) noexcept nogil:
        if self.is_coupled:
            k[3] += history[self.coupling]
            k[6] += history[self.coupling + 1]

    cdef int add_stiffness_change(
        self, const Member* member, const double* history, const double* dv, const double* dq, double* dk
    ) noexcept nogil:
        cdef Body before, after
        cdef double N = self.force_in(history), dN = dq[0]
        if self.stability == FIRST_ORDER:
            return 0
        self.find_body(member, N, &before)
        if self.stability == TWO_TERM:
            clear(4, after.bending.k)
            after.bending.roots = 0
            _add_two_term(self, member.length, dN, &before, after.bending.k)
        elif self.find_body(member, N + dN, &after) == OK:
            axpy(4, -1, before.bending.k, after.bending.k)
        else:
            return 1000000  # the roots crowd together below the force GAv
        _add_bending(after.bending.k, dk)
        return after.bending.roots

    cdef void add_load_moments(
        self, const Member* member, const Body* body, const double* history, double* dq
    ) noexcept nogil:
        axpy(2, 1, body.bending.q, dq)

    cdef void add_load_forces(
        self, const Member* member, const double* history, const double* k, double* dq
    ) noexcept nogil:
        cdef Body body
        dq[0] -= k[0] * self.free_elongation(member)
        if self.is_coupled:
            axpy(2, -self.free_elongation(member), history + self.coupling, dq + 1)
        if self.find_body(member, self.force_in(history), &body) == OK:
            self.add_load_moments(member, &body, history, dq + 1)
