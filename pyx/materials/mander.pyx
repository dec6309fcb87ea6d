"""Concrete without tension: the envelope of Mander, Priestley and Park, and Karsan and Jirsa's unloading."""

from fekernel.core.formulation cimport OK, Memory, Step
from fekernel.core.material cimport Material
from fekernel.core.materials.concrete cimport Unloading, karsan_jirsa, unloading
from fekernel.core.materials.loop cimport each_pure_fibre
from fekernel.core.vector cimport dispatched_void, inlined_double, vexp, vlog


cdef enum:
    FURTHEST = 2
    N_HISTORY


cdef struct Parameters:
    double fcc, epscc, epsu, r
    Unloading unloading


cdef inline inlined_double _law(
    const Parameters* p, double strain, Py_ssize_t n, const double* past, double* pres, double* tangent
) noexcept nogil:
    cdef double furthest = max(past[FURTHEST * n], -strain)
    cdef double x = furthest * (1 / p.epscc), power = vexp(p.r * vlog(x))
    cdef double share = 1 / (p.r - 1 + power) if furthest <= p.epsu else 0
    cdef double slope = p.fcc / p.epscc * p.r * (p.r - 1) * (1 - power) * share * share
    cdef double stress = karsan_jirsa(&p.unloading, strain, furthest, p.fcc * p.r * x * share, furthest, &slope)
    pres[FURTHEST * n], tangent[0] = furthest, slope
    return stress


cdef dispatched_void _run(
    Parameters p, Py_ssize_t n, const double* strain, Memory memory, double* stress, double* tangent
) noexcept nogil:
    each_pure_fibre(N_HISTORY, _law, &p, n, strain, memory, stress, tangent)


cdef class Mander(Material):
    cdef Parameters parameters

    def __cinit__(self, double fcc, double epscc, double Ec, double epsu):
        self.parameters = Parameters(fcc, epscc, epsu, Ec / (Ec - fcc / epscc), unloading(epscc, Ec))
        self.declare("furthest_shortening", 0)

    cdef int update(
        self, Py_ssize_t n, const double* strain, Memory memory, const Step* step,
        double* stress, double* tangent,
    ) noexcept nogil:
        _run(self.parameters, n, strain, memory, stress, tangent)
        return OK
