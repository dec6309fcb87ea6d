from fekernel.core.owner cimport Owner
from fekernel.core.solve.assembly cimport Assembly


cdef class Scheme(Owner):
    # What time adds to the equations of a step. This base class adds nothing, and is statics.
    cdef Assembly assembly
    cdef bint is_dynamic, is_explicit
    cdef double pace    # the same in any two steps to whose tangents it adds the same

    # Starts a step from `past` to the time in `pres`.
    cdef void begin(self, const double* past, double* pres) noexcept nogil
    # Adds to U the increments that are known before the step is solved.
    cdef void add_known_motion(self, const double* past, double* U) noexcept nogil
    # Sets the velocities and accelerations of `pres` from its increment, and takes the forces of inertia and
    # damping from its unbalance. `members` is the history that holds the members' present state.
    cdef void resist(self, const double* past, double* pres, const double* members) noexcept nogil
    # Turns a stiffness into the tangent of the step.
    cdef void add_tangent(self, double* K) noexcept nogil
    # Completes a step that has converged. Returns a Status.
    cdef int finish(self, const double* past, double* pres) noexcept nogil
