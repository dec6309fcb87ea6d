"""The steel of Giuffre, Menegotto and Pinto, with the isotropic hardening of Filippou, Popov and Bertero.

Each branch leaves its point of reversal with the slope E, and bends toward a yield line of slope b E. With
d the strain since the reversal, and `span` the d at which those two lines meet,

    stress = reversal stress + E d (b + (1 - b) / (1 + |d / span|^R)^(1/R))
"""

from libc.math cimport fabs

from fekernel.core.cache cimport fetch, lookahead, outgrows_cache
from fekernel.core.formulation cimport OK, Memory, Step, within
from fekernel.core.material cimport STRAIN, STRESS, Material
from fekernel.core.materials.loop cimport each_pure_fibre
from fekernel.core.materials.yield_shift cimport YieldShift, growth, yield_shift
from fekernel.core.vector cimport dispatched_void, inlined_double, inlined_void, unshared, vexp, vlog, vlog_ratio


cdef enum:
    REVERSAL_STRAIN = 2
    REVERSAL_STRESS
    SPAN        # its sign is the direction of the branch; zero in virgin steel
    HIGHEST     # the strains of the outermost reversals, at least the yield strain
    LOWEST
    FETCHED = 4     # values of each fibre, while its branch is found; the rest come while it bends
    BLOCK = 128     # fibres whose intermediate values stay in the nearest cache


cdef double STRAIGHT = -6.2  # the y below which exp(6 y) is round-off


cdef struct Parameters:
    double E, fy, b, R0, cR1, cR2
    YieldShift shift


cdef inline inlined_double _branch(
    const Parameters* p, double strain, Py_ssize_t n, const double* past, double* pres, double* excursion
) noexcept nogil:
    """Finds the branch, and returns its span."""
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

    span = ey if span == 0 else span
    excursion[0] = fabs((highest if span > 0 else lowest) - origin - span) * (1 / ey)
    return span


cdef inline inlined_void _fetch(Memory* next, int n) noexcept nogil:
    """In a large model, a little more of the history that follows this one."""
    if next.past:
        fetch(next.past, n)
        fetch(next.pres, n)
        next.past += n
        next.pres += n


cdef inline inlined_void _bend(
    const Parameters* p, int n, const double* strain, const double* origin, const double* origin_stress,
    unshared stress, unshared tangent, unshared kept, Memory* next,
) noexcept nogil:
    """From the spans in `stress`, and the excursions in `tangent`. With y = ln |d / span|^R, only exp(-|y|) is formed.

    Each logarithm and exponential has a loop of its own, since in one loop each would wait for the last. The loops
    are padded to whole vectors.
    """
    cdef double d[BLOCK]
    cdef double y[BLOCK]
    cdef double R[BLOCK]
    cdef double share[BLOCK]
    cdef double reciprocal, small, E = p.E, b = p.b, straight = STRAIGHT
    cdef Py_ssize_t padded = (n + 7) // 8 * 8, n_bent = 0, i, first
    for i in range(8):
        d[padded - 8 + i], y[padded - 8 + i], R[padded - 8 + i] = 0, 1, 1
    for i in range(n):
        d[i], y[i] = strain[i] - origin[i], fabs(stress[i])
        # The bend grows rounder with the plastic excursion before it: the Bauschinger effect.
        R[i] = p.R0 * (1 - p.cR1 * tangent[i] / (p.cR2 + tangent[i]))
    for first in range(0, padded, 8):
        _fetch(next, 24)
        for i in range(first, first + 8):
            y[i] = R[i] * vlog_ratio(fabs(d[i]), y[i])
    for first in range(0, padded, 8):
        _fetch(next, 16)
        for i in range(first, first + 8):
            share[i] = vexp(-fabs(y[i]))
    for i in range(padded):
        n_bent += y[i] > straight
    if n_bent == 0:  # as in most members at most times: the binomial series is then exact to the last bit
        for i in range(padded):
            small, reciprocal = share[i], 1 / R[i]
            y[i] = 1 - (3 + reciprocal) * (1.0 / 4) * small * (1 - (4 + reciprocal) * (1.0 / 5) * small)
            y[i] = 1 - (1 + reciprocal) * (1.0 / 2) * small * (1 - (2 + reciprocal) * (1.0 / 3) * small * y[i])
            y[i] = (1 - b) * (1 - reciprocal * small * y[i])
            share[i] = (1 - small) * (1 + small * small * (1 + small * small))
    else:
        for i in range(padded):
            small = share[i]
            reciprocal = 1 / ((1 + small) * R[i])
            share[i] = (small if y[i] > 0 else 1) * R[i] * reciprocal
            y[i] = -(max(y[i], 0.0) + vlog(1 + small)) * (1 + small) * reciprocal
        for i in range(padded):
            y[i] = (1 - b) * vexp(y[i])
    for i in range(n):
        stress[i] = kept[i] = origin_stress[i] + E * d[i] * (b + y[i])
        tangent[i] = E * (b + y[i] * share[i])


cdef dispatched_void _run(
    Parameters p, Py_ssize_t n, const double* strain, Memory memory, double* stress, double* tangent
) noexcept nogil:
    # Two loops, so that the usual one is spared the power in the shift.
    if not p.shift.active:
        p.shift.active = False
        each_pure_fibre(FETCHED, _branch, &p, n, strain, memory, stress, tangent)
    else:
        p.shift.active = True
        each_pure_fibre(FETCHED, _branch, &p, n, strain, memory, stress, tangent)
    cdef Memory next = within(memory, lookahead(n) + FETCHED * n, 0)  # where each_pure_fibre has stopped
    if not outgrows_cache(memory.past, memory.pres):
        next.past = NULL
    cdef Py_ssize_t first = 0
    while first < n:
        _bend(
            &p, min(n - first, <Py_ssize_t>BLOCK), strain + first, memory.pres + REVERSAL_STRAIN * n + first,
            memory.pres + REVERSAL_STRESS * n + first, stress + first, tangent + first,
            memory.pres + STRESS * n + first, &next,
        )
        first += BLOCK


cdef class MenegottoPinto(Material):
    cdef Parameters parameters

    def __cinit__(
        self, double E, double fy, double b, double R0, double cR1, double cR2,
        double a1, double a2, double a3, double a4,
    ):
        self.parameters = Parameters(E, fy, b, R0, cR1, cR2, yield_shift(a1, a2, a3, a4))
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
