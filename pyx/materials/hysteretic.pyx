"""Peak-oriented hysteresis on any two envelopes of three lines, with pinching and damage.

The rules are written for a strain that rises. For one that falls, the sides change places, and every sign too.
"""

from libc.math cimport pow

from fekernel.core.formulation cimport OK, Memory, Step
from fekernel.core.material cimport STRAIN, STRESS, Material


cdef enum:
    PEAK = 2        # the strain that reloading aims at, in each sense, as a magnitude
    CROSSING = 4    # where the stress last came through zero on the way in that sense
    SENSE = 6
    WORK = 7


cdef struct Envelope:
    double strain[4]    # magnitudes, from the origin
    double stress[4]
    double slope[4]     # from each point on


cdef struct Point:
    double stress, tangent


cdef Point _on(const Envelope* e, double strain) noexcept nogil:
    cdef int line = (strain > e.strain[1]) + (strain > e.strain[2]) + (strain > e.strain[3])
    return Point(e.stress[line] + e.slope[line] * (strain - e.strain[line]), e.slope[line])


cdef inline double _unloading(const Envelope* e, double peak, double beta) noexcept nogil:
    return e.slope[0] / pow(max(peak / e.strain[1], 1.0), beta)


cdef class Hysteretic(Material):
    """`envelopes` has three (strain, stress) for each sense, as magnitudes. `damage` is for ductility and energy."""

    cdef Envelope envelope[2]
    cdef double pinch_strain, pinch_stress, by_ductility, by_energy, beta

    def __cinit__(self, envelopes, pinching, damage, double beta):
        cdef Envelope* e
        cdef double area = 0
        for side in range(2):
            e = &self.envelope[side]
            for k in range(3):
                e.strain[k + 1], e.stress[k + 1] = envelopes[side][k]
                e.slope[k] = (e.stress[k + 1] - e.stress[k]) / (e.strain[k + 1] - e.strain[k])
                area += (e.stress[k + 1] + e.stress[k]) * (e.strain[k + 1] - e.strain[k]) / 2
            e.slope[3] = max(e.slope[2], 0.0)
        self.pinch_strain, self.pinch_stress = pinching
        self.by_ductility, self.by_energy, self.beta = damage[0], damage[1] / area, beta
        for name in ("peak_positive", "peak_negative", "crossing_positive", "crossing_negative", "sense", "work"):
            self.declare(name, 0)

    cdef int update(
        self, Py_ssize_t n, const double* strain, Memory memory, const Step* step,
        double* stress, double* tangent,
    ) noexcept nogil:
        cdef double h[8]
        cdef Point point
        cdef Py_ssize_t i
        cdef int j, side
        cdef double sign
        for i in range(n):
            for j in range(8):
                h[j] = memory.past[j * n + i]
            side = strain[i] < h[<int>STRAIN] or (strain[i] == h[<int>STRAIN] and h[<int>SENSE] < 0)
            sign = 1 - 2 * side
            point = self.rise(side, sign * strain[i], sign * h[<int>STRAIN], sign * h[<int>STRESS], h)
            stress[i], tangent[i] = sign * point.stress, point.tangent
            h[<int>WORK] += (stress[i] + h[<int>STRESS]) * (strain[i] - h[<int>STRAIN]) / 2
            h[<int>STRAIN], h[<int>STRESS] = strain[i], stress[i]
            for j in range(8):
                memory.pres[j * n + i] = h[j]
        return OK

    cdef Point rise(self, int side, double strain, double from_strain, double from_stress, double* h) noexcept nogil:
        cdef const Envelope* ahead = &self.envelope[side]
        cdef const Envelope* behind = &self.envelope[1 - side]
        cdef double* peak = h + PEAK + side
        cdef double* crossing = h + CROSSING + side
        cdef double other = h[PEAK + 1 - side], sign = 1 - 2 * side, dissipated
        cdef double unloading = _unloading(behind, other, self.beta), reloading = _unloading(ahead, peak[0], self.beta)
        cdef bint reverses = h[<int>SENSE] == -sign
        if strain == from_strain == 0 == h[<int>SENSE]:
            return _on(ahead, 0)
        h[<int>SENSE] = sign
        if strain >= peak[0] and strain > from_strain:
            peak[0] = strain
            return _on(ahead, strain)
        if reverses and from_stress <= 0:
            crossing[0] = from_strain - from_stress / unloading
            dissipated = h[<int>WORK] - from_stress * from_stress / (2 * unloading)
            if other > behind.strain[1]:
                peak[0] *= 1 + self.by_ductility * (other / behind.strain[1] - 1) + self.by_energy * dissipated
        peak[0] = max(peak[0], ahead.strain[1])
        if strain < crossing[0]:
            return Point(min(from_stress + unloading * (strain - from_strain), 0.0), unloading)
        cdef Point elastic = Point(from_stress + reloading * (strain - from_strain), reloading)
        cdef Point aimed = self.aim(crossing[0], peak[0], _on(ahead, peak[0]).stress, reloading, strain)
        return elastic if elastic.stress < aimed.stress else aimed

    cdef Point aim(self, double crossing, double peak, double strength, double reloading, double strain) noexcept nogil:
        """From zero stress to the peak, by way of the point of pinching."""
        cdef double stress = self.pinch_stress * strength, slope
        cdef double corner = crossing + self.pinch_strain * (peak - (strength - stress) / reloading - crossing)
        if strain < corner:
            slope = stress / (corner - crossing)
        else:
            slope = (strength - stress) / (peak - corner) if peak > corner else reloading
        return Point(stress + slope * (strain - corner), slope)
