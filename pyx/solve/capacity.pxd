from fekernel.core.member cimport Member
from fekernel.core.owner cimport Owner


cdef class Capacity(Owner):
    # The strength of one kind of member between the places where it can yield. Its demand is the largest
    # f . (N, Mz, My) over the facets f of a yield surface, and is 1 on that surface.
    cdef Py_ssize_t n_facets
    cdef const double* facets
    cdef double steepest[3]     # the largest weight that a facet has on each force
    cdef double start, end      # the fractions of the length between which it is checked
    cdef double tolerance, end_tolerance

    cdef int n_planes           # of bending
    cdef double flexibility[2]  # 1/EI in each, or zero if the axial force has no moment on the deflection
    cdef double shear[2]        # 1/GAv
    cdef bint is_exact          # whether its end moments are those of an exact beam-column

    cdef Py_ssize_t n_sections          # those that can yield
    cdef const Py_ssize_t* sections     # where the forces of each begin in the member's history

    # The peak demand along a loaded member, over what its hinges or sections carry if that is more than 1. It is zero
    # within the tolerance, and may be zero if it is below `known`. `at` gets the place, as a fraction of the length.
    cdef double excess(
        self, const Member* member, const double* q, const double* history, double known, double* at
    ) noexcept nogil
