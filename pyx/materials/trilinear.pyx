"""Steel with a plateau. Its yield stress follows the plastic strain that has built up in either sense."""

from libc.math cimport copysign, fabs

from fekernel.core.formulation cimport OK, Memory, Step
from fekernel.core.material cimport STRAIN, STRESS, Material, each_fibre
from fekernel.core.vector cimport dispatched_void, inlined_double


cdef enum:
    ACCUMULATED = 2


cdef struct Parameters:
    double E, fy, fu, E_hardening
    double plateau  # the plastic strain at its end


cdef inline inlined_double _law(
    const Parameters* p, double strain, Py_ssize_t n, const double* past, double* pres, double* tangent
) noexcept nogil:
    cdef double trial = past[STRESS * n] + p.E * (strain - past[STRAIN * n]), size = fabs(trial)
    # On first loading, this strain would have led to the same state.
    cdef double virgin = past[ACCUMULATED * n] + size / p.E
    cdef double beyond = virgin - (p.plateau + p.fy / p.E)
    cdef double strength = min(p.fy + p.E_hardening * max(beyond, 0.0), p.fu)
    cdef double slope = p.E_hardening if (beyond > 0) & (strength < p.fu) else 0
    pres[ACCUMULATED * n] = past[ACCUMULATED * n] + max(size - strength, 0.0) / p.E
    tangent[0] = slope if size > strength else p.E
    return copysign(min(size, strength), trial)


cdef dispatched_void _run(
    Parameters p, Py_ssize_t n, const double* strain, Memory memory, double* stress, double* tangent
) noexcept nogil:
    each_fibre(_law, &p, n, strain, memory, stress, tangent)


cdef class Trilinear(Material):
    cdef Parameters parameters

    def __cinit__(self, double E, double fy, double eps_sh, double E_sh, double fu):
        self.parameters = Parameters(E, fy, fu, E_sh, eps_sh - fy / E)
        self.declare("accumulated_plastic_strain", 0)

    cdef int update(
        self, Py_ssize_t n, const double* strain, Memory memory, const Step* step,
        double* stress, double* tangent,
    ) noexcept nogil:
        _run(self.parameters, n, strain, memory, stress, tangent)
        return OK
