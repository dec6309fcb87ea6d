"""Linear elasticity, with its own modulus on each side of zero."""

from libc.math cimport fabs

from fekernel.core.formulation cimport OK, Memory, Step
from fekernel.core.material cimport Material, each_fibre
from fekernel.core.vector cimport dispatched_void, inlined_double


cdef struct Parameters:
    double tension, compression


cdef inline inlined_double _law(
    const Parameters* p, double strain, Py_ssize_t n, const double* past, double* pres, double* tangent
) noexcept nogil:
    # At zero, or within round-off of it, the stiffer side counts. Otherwise a cable would begin as a mechanism.
    cdef double E = p.tension if strain > 0 else p.compression
    tangent[0] = max(p.tension, p.compression) if fabs(strain) <= 1e-15 else E
    return E * strain


cdef dispatched_void _run(
    Parameters p, Py_ssize_t n, const double* strain, Memory memory, double* stress, double* tangent
) noexcept nogil:
    each_fibre(_law, &p, n, strain, memory, stress, tangent)


cdef class Elastic(Material):
    cdef Parameters parameters

    def __cinit__(self, double tension, double compression):
        self.parameters = Parameters(tension, compression)

    cdef int update(
        self, Py_ssize_t n, const double* strain, Memory memory, const Step* step,
        double* stress, double* tangent,
    ) noexcept nogil:
        _run(self.parameters, n, strain, memory, stress, tangent)
        return OK
