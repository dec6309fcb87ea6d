# Isotropic hardening after Filippou, Popov and Bertero: at a reversal, the yield line ahead moves outward by
# an amount that grows with the range of strain covered so far.

from libc.math cimport pow

from fekernel.core.vector cimport inlined_double, vexp, vlog


cdef struct YieldShift:
    bint active
    double compression, tension     # growth of the yield stress, as a share of fy, at a range of 2 fy/E


cdef inline YieldShift yield_shift(double a1, double a2, double a3, double a4) noexcept:
    return YieldShift(a1 != 0 or a3 != 0, a1 / pow(a2, 0.8), a3 / pow(a4, 0.8))


cdef inline inlined_double growth(const YieldShift* shift, double sign, double amplitude) noexcept nogil:
    """The yield stress over fy in the direction `sign`, after cycles of `amplitude` yield strains."""
    if not shift.active:
        return 1
    return 1 + (shift.tension if sign > 0 else shift.compression) * vexp(0.8 * vlog(amplitude))
