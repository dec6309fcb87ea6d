from fekernel.core.solve.damping cimport Damping
from fekernel.core.solve.equations cimport Equations
from fekernel.core.solve.loads cimport Loads
from fekernel.core.solve.scheme cimport Scheme


cpdef enum Order:
    # The highest derivative of a dof that the equations hold. An integrator's own formulas would let the others
    # ring and grow, so those are backward differences.
    STATIC
    DAMPED
    INERTIAL


cdef class Motion(Scheme):
    # What the integrators share: mass, damping, imposed motion and the account of energy.
    cdef Equations equations
    cdef Loads loads, inputs    # all that act, and those whose work is the input
    cdef Loads velocities, accelerations    # of the imposed displacements, or None if those stand still
    cdef Damping damping
    cdef const Py_ssize_t* order
    cdef const double* M
    cdef const double* lumps    # the diagonal of M, or NULL if it has more
    cdef bint lacks_mass        # whether any free dof does
    cdef double nominal_dt, dt
    cdef double* factors
    cdef double* forces         # of input and restoring, at the start and at the end of the step; and scratch

    # Completes V and A for the dofs without mass and for those whose motion is imposed.
    cdef void differentiate(self, const double* past, double* pres) noexcept nogil
    # Takes the forces of damping and inertia from the unbalance.
    cdef void subtract_forces(self, double* pres) noexcept nogil
    # K += on_mass M + on_damping C, without the dense part of C.
    cdef void add_mass_and_damping(self, double on_mass, double on_damping, double* K) noexcept nogil
    cdef void account(self, const double* past, double* pres) noexcept nogil
