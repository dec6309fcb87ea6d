"""Perfect plasticity with a strength of its own in each sense, and a strain at which it starts free of stress."""

from libc.math cimport fabs

from fekernel.core.formulation cimport OK, Memory, Step
from fekernel.core.material cimport Material, each_fibre
from fekernel.core.vector cimport dispatched_void, inlined_double


cdef enum:
    PLASTIC = 2


cdef struct Parameters:
    double E, tension, compression


cdef inline inlined_double _law(
    const Parameters* p, double strain, Py_ssize_t n, const double* past, double* pres, double* tangent
) noexcept nogil:
    cdef double trial = p.E * (strain - past[PLASTIC * n]), stress = max(-p.compression, min(trial, p.tension))
    pres[PLASTIC * n] = past[PLASTIC * n] + (trial - stress) / p.E
    tangent[0] = p.E if fabs(trial - stress) <= 1e-15 * p.E else 0  # round-off does not yield a side without strength
    return stress


cdef dispatched_void _run(
    Parameters p, Py_ssize_t n, const double* strain, Memory memory, double* stress, double* tangent
) noexcept nogil:
    each_fibre(_law, &p, n, strain, memory, stress, tangent)


cdef class ElasticPlastic(Material):
    cdef Parameters parameters

    def __cinit__(self, double E, double tension, double compression, double free_strain):
        self.parameters = Parameters(E, tension, compression)
        self.declare("plastic_strain", free_strain)

    cdef int update(
        self, Py_ssize_t n, const double* strain, Memory memory, const Step* step,
        double* stress, double* tangent,
    ) noexcept nogil:
        _run(self.parameters, n, strain, memory, stress, tangent)
        return OK
