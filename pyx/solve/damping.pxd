from fekernel.core.owner cimport Owner
from fekernel.core.solve.assembly cimport Assembly


cdef class Damping(Owner):
    # A sparse matrix C, which may follow the members' stiffness, and a dense part of low rank from the modes.
    cdef Assembly assembly
    cdef double* C
    cdef const double* constant
    cdef double* C_step             # the part of C that is fixed for the step
    cdef const double* committed    # a factor for each member, or NULL
    cdef const double* current
    cdef const double* lumps        # the diagonal of C, or NULL if it has more
    # Beside very stiff members, the forces are found member by member, from these.
    cdef const double* on_mass      # the part of `constant` that is on the mass, or NULL if they come from C
    cdef const double* initial      # a factor for each member, or NULL
    cdef const double* virgin       # the histories that the three factors go with
    cdef const double* past
    cdef const double* members
    cdef Py_ssize_t n_modes
    cdef const double* modes        # the dense part is the sum of the outer products of these rows

    cdef void begin(self, const double* past) noexcept nogil
    cdef void follow(self, const double* members) noexcept nogil
    cdef void forces(self, const double* V, double* D) noexcept nogil
