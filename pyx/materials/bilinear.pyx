"""Plasticity with linear hardening or softening, by return mapping."""

from libc.math cimport fabs

from fekernel.core.formulation cimport OK, Memory, Step
from fekernel.core.material cimport STRAIN, STRESS, Material, each_fibre
from fekernel.core.materials.yield_shift cimport YieldShift, growth, yield_shift
from fekernel.core.vector cimport dispatched_void, inlined_double


cdef enum:
    FLOW = 2    # accumulated plastic strain
    HIGHEST     # the strains of the outermost reversals
    LOWEST


cdef struct Parameters:
    double E, fy, b
    double kinematic, isotropic     # plastic moduli
    double compliance, per_range    # 1/E and E / (2 fy), kept since a lone spring would wait on each division
    YieldShift shift


cdef inline inlined_double _law(
    const Parameters* p, double strain, Py_ssize_t n, const double* past, double* pres, double* tangent
) noexcept nogil:
    cdef double last = past[STRAIN * n], change = strain - last
    cdef double highest = past[HIGHEST * n], lowest = past[LOWEST * n]
    cdef double sign = -1 if change < 0 else 1
    highest = max(highest, last) if change < 0 else highest
    lowest = min(lowest, last) if change > 0 else lowest

    cdef double trial = past[STRESS * n] + p.E * change
    cdef double centre = p.kinematic * (last - past[STRESS * n] * p.compliance)
    cdef double radius = p.fy * growth(&p.shift, sign, (highest - lowest) * p.per_range)
    cdef double limit = centre + sign * (radius + p.isotropic * past[FLOW * n])
    cdef bint yields = (sign * (trial - limit) > 0) & (change != 0)
    cdef double stress = limit + p.b * (trial - limit) if yields else trial
    cdef double slope = p.b * p.E if yields else p.E

    # Softening ends at zero strength. Beyond it the law would push the way it is pulled.
    cdef bint spent = yields & (sign * stress < 0) & (p.b < 0)
    stress = (0 if sign * trial > 0 else trial) if spent else stress
    tangent[0] = (0 if sign * trial > 0 else p.E) if spent else slope
    pres[FLOW * n] = past[FLOW * n] + fabs(trial - stress) * p.compliance
    pres[HIGHEST * n], pres[LOWEST * n] = highest, lowest
    return stress


cdef dispatched_void _run(
    Parameters p, Py_ssize_t n, const double* strain, Memory memory, double* stress, double* tangent
) noexcept nogil:
    # Two loops, so that the usual one is spared the power in the shift.
    if not p.shift.active:
        p.shift.active = False
        each_fibre(_law, &p, n, strain, memory, stress, tangent)
    else:
        p.shift.active = True
        each_fibre(_law, &p, n, strain, memory, stress, tangent)


cdef class Bilinear(Material):
    cdef Parameters parameters

    def __cinit__(
        self, double E, double fy, double b, double isotropic, double a1, double a2, double a3, double a4
    ):
        cdef double H = b * E / (1 - b)
        self.parameters = Parameters(
            E, fy, b, (1 - isotropic) * H, isotropic * H, 1 / E, E / (2 * fy), yield_shift(a1, a2, a3, a4)
        )
        for name in ("plastic_flow", "highest_strain", "lowest_strain"):
            self.declare(name, 0)

    cdef int update(
        self, Py_ssize_t n, const double* strain, Memory memory, const Step* step,
        double* stress, double* tangent,
    ) noexcept nogil:
        if n == 1 and not self.parameters.shift.active:  # a spring, for which a vector loop is not worth setting up
            each_fibre(_law, &self.parameters, 1, strain, memory, stress, tangent)
        else:
            _run(self.parameters, n, strain, memory, stress, tangent)
        return OK
