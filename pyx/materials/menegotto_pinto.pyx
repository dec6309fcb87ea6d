"""The steel of Giuffre, Menegotto and Pinto, with the isotropic hardening of Filippou, Popov and Bertero.

Each branch leaves its point of reversal with the slope E, and bends toward a yield line of slope b E. With
d the strain since the reversal, and `span` the d at which those two lines meet,

    stress = reversal stress + E d (b + (1 - b) / (1 + |d / span|^R)^(1/R))
"""

from libc.math cimport fabs

from fekernel.core.formulation cimport OK, Memory, Step
from fekernel.core.material cimport STRAIN, STRESS, Material, each_fibre
from fekernel.core.materials.yield_shift cimport YieldShift, growth, yield_shift
from fekernel.core.vector cimport copy, dispatched_void, inlined_double, inlined_void, vexp, vlog, vlog_ratio


cdef enum:
    REVERSAL_STRAIN = 2
    REVERSAL_STRESS
    SPAN        # its sign is the direction of the branch; zero in virgin steel
    HIGHEST     # the strains of the outermost reversals, at least the yield strain
    LOWEST


cdef struct Parameters:
    double E, fy, b, R0, cR1, cR2
    YieldShift shift


cdef inline inlined_double _branch(
    const Parameters* p, double strain, Py_ssize_t n, const double* past, double* pres, double* R
) noexcept nogil:
    """Finds the branch, and returns the size of its span."""
    cdef double ey = p.fy / p.E, noise = 1e-12 * ey
    cdef double last = past[STRAIN * n], last_stress = past[STRESS * n], change = strain - last
    cdef double origin = past[REVERSAL_STRAIN * n], origin_stress = past[REVERSAL_STRESS * n]
    cdef double span = past[SPAN * n], highest = past[HIGHEST * n], lowest = past[LOWEST * n]

    # Every fibre works out the branch that a reversal would begin, and those that do reverse take it.
    cdef double sign = -1 if change < 0 else 1
    cdef bint reverses = (sign * span <= 0) & (fabs(change) > noise)
    highest = max(highest, last) if reverses else highest
    lowest = min(lowest, last) if reverses else lowest
    cdef double strength = p.fy * growth(&p.shift, sign, (highest - lowest) * (0.5 / ey))
    strength = p.fy if span == 0 else strength
    cdef double gap = (1 - p.b) * strength + sign * (p.b * p.E * last - last_stress)
    span = sign * max(gap * (1 / ((1 - p.b) * p.E)), noise) if reverses else span
    origin = last if reverses else origin
    origin_stress = last_stress if reverses else origin_stress
    pres[REVERSAL_STRAIN * n], pres[REVERSAL_STRESS * n] = origin, origin_stress
    pres[SPAN * n], pres[HIGHEST * n], pres[LOWEST * n] = span, highest, lowest

    # The bend grows rounder with the plastic excursion before it: the Bauschinger effect.
    span = ey if span == 0 else span
    cdef double excursion = fabs((highest if span > 0 else lowest) - origin - span) * (1 / ey)
    R[0] = p.R0 * (1 - p.cR1 * excursion / (p.cR2 + excursion))
    return fabs(span)


cdef inline inlined_void _bend(
    const Parameters* p, Py_ssize_t n, double* pres, double* stress, double* tangent, double* share
) noexcept nogil:
    """From the spans in `stress`, and R in `tangent`. With y = ln |d / span|^R, only exp(-|y|) is formed.

    Each logarithm and exponential has a loop of its own. In one loop, each would wait for the last.
    """
    cdef const double* strain = pres + STRAIN * n
    cdef const double* origin = pres + REVERSAL_STRAIN * n
    cdef double reciprocal, y, E = p.E, b = p.b
    cdef Py_ssize_t i
    for i in range(n):
        stress[i] = tangent[i] * vlog_ratio(fabs(strain[i] - origin[i]), stress[i])
    for i in range(n):
        share[i] = vexp(-fabs(stress[i]))
    for i in range(n):
        y, reciprocal = stress[i], 1 / ((1 + share[i]) * tangent[i])
        stress[i] = -(max(y, 0.0) + vlog(1 + share[i])) * (1 + share[i]) * reciprocal
        share[i] = (share[i] if y > 0 else 1) * tangent[i] * reciprocal
    for i in range(n):
        stress[i] = (1 - b) * vexp(stress[i])
        tangent[i] = E * (b + stress[i] * share[i])
    for i in range(n):
        stress[i] = pres[REVERSAL_STRESS * n + i] + E * (strain[i] - origin[i]) * (b + stress[i])
    copy(n, stress, pres + STRESS * n)


cdef dispatched_void _run(
    Parameters p, Py_ssize_t n, const double* strain, Memory memory, double* stress, double* tangent
) noexcept nogil:
    # Two loops, so that the usual one is spared the power in the shift.
    if p.shift.compression == 0 and p.shift.tension == 0:
        p.shift.active = False
        each_fibre(_branch, &p, n, strain, memory, stress, tangent)
    else:
        p.shift.active = True
        each_fibre(_branch, &p, n, strain, memory, stress, tangent)
    _bend(&p, n, memory.pres, stress, tangent, memory.work)


cdef class MenegottoPinto(Material):
    cdef Parameters parameters

    def __cinit__(
        self, double E, double fy, double b, double R0, double cR1, double cR2,
        double a1, double a2, double a3, double a4,
    ):
        self.parameters = Parameters(E, fy, b, R0, cR1, cR2, yield_shift(a1, a2, a3, a4))
        self.n_work = 1
        for name in ("reversal_strain", "reversal_stress", "span"):
            self.declare(name, 0)
        self.declare("highest_strain", fy / E)
        self.declare("lowest_strain", -fy / E)

    cdef int update(
        self, Py_ssize_t n, const double* strain, Memory memory, const Step* step,
        double* stress, double* tangent,
    ) noexcept nogil:
        _run(self.parameters, n, strain, memory, stress, tangent)
        return OK
