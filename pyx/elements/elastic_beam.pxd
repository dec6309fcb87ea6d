from fekernel.core.element cimport Element
from fekernel.core.elements.beam_column cimport Bending, Prism
from fekernel.core.formulation cimport Memory, Step
from fekernel.core.member cimport Member


cpdef enum Stability:
    FIRST_ORDER
    TWO_TERM
    EXACT


cdef struct Body:
    # The elastic member together with its connections.
    Bending bending
    double T[4]     # the ends of the member itself turn by  T rotations + t
    double t[2]


cdef class ElasticBeam(Element):
    # Its subclasses change the member, or put hinges in series with it.
    cdef double EA
    cdef Prism prism
    cdef double connection[2]   # rotational stiffness: infinite if rigid, zero if released
    cdef Stability stability
    cdef bint is_plain      # prismatic, of first order, and with no shear, connections or hinges
    cdef bint is_coupled        # whether the moments depend on the axial force
    cdef Py_ssize_t axial_force, coupling, end_rotations    # offsets into the history, only if they do

    cdef int couple(self) except -1     # called from __cinit__ to say so

    # The member with rigid connections, and the elongation that its loads cause.
    cdef int bend(self, const Member* member, double N, Bending* bending) noexcept nogil
    cdef double free_elongation(self, const Member* member) noexcept nogil

    cdef int find_body(self, const Member* member, double N, Body* body) noexcept nogil
    cdef double force_in(self, const double* history) noexcept nogil

    # The two end moments q and their stiffness k, under the axial force N. `elastic` gets the part of the
    # rotations that the body takes.
    cdef int respond(
        self, const Member* member, const Body* body, double N, const double* rotations, Memory memory,
        const Step* step, double* q, double* k, double* elastic,
    ) noexcept nogil
    # What the member's loads add to the end moments, for the body that is given.
    cdef void add_load_moments(
        self, const Member* member, const Body* body, const double* history, double* dq
    ) noexcept nogil
