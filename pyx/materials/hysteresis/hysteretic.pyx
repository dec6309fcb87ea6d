"""Peak-oriented hysteresis on any two envelopes of three lines, with pinching and damage.

The rules are written for a strain that rises. For one that falls, the sides change places, and every sign too.
"""

from libc.math cimport pow

from fekernel.core.formulation cimport Step
from fekernel.core.materials.branching cimport BranchingMaterial


cdef struct HystereticHistory:
    double strain, stress
    double peak[2]      # the strain that reloading aims at, in each direction, as a magnitude
    double crossing[2]  # where the stress last came through zero on the way in that direction
    double sense        # of the last motion: 1, -1, or 0 while it is virgin
    double work


cdef struct Envelope:
    double strain[4]    # magnitudes, from the origin
    double stress[4]
    double slope[4]     # from each point on


cdef struct OnBranch:
    double stress, tangent


cdef OnBranch _on_envelope(const Envelope* e, double strain) noexcept nogil:
    cdef int line = (strain > e.strain[1]) + (strain > e.strain[2]) + (strain > e.strain[3])
    return OnBranch(e.stress[line] + e.slope[line] * (strain - e.strain[line]), e.slope[line])


cdef inline double _unloading(const Envelope* e, double peak, double beta) noexcept nogil:
    return e.slope[0] / pow(max(peak / e.strain[1], 1.0), beta)


cdef class Hysteretic(BranchingMaterial):
    """`envelopes` has three (strain, stress) for each sense, as magnitudes. `damage` is for ductility and energy."""

    cdef Envelope envelope[2]
    cdef double pinch_strain, pinch_stress, by_ductility, by_energy, beta
    cdef HystereticHistory virgin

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
        self.declare_history(self.virgin, ("{}_positive", "{}_negative"))

    cdef double move(self, double strain, void* history, const Step* step) noexcept nogil:
        cdef HystereticHistory* h = <HystereticHistory*>history
        cdef int side = strain < h.strain or (strain == h.strain and h.sense < 0)
        cdef double sign = 1 - 2 * side
        cdef OnBranch point = self.rise(side, sign * strain, sign * h.strain, sign * h.stress, h)
        h.work += (sign * point.stress + h.stress) * (strain - h.strain) / 2
        h.strain = strain
        h.stress = sign * point.stress
        return point.tangent

    cdef OnBranch rise(
        self, int side, double strain, double from_strain, double from_stress, HystereticHistory* h
    ) noexcept nogil:
        cdef const Envelope* ahead = &self.envelope[side]
        cdef const Envelope* behind = &self.envelope[1 - side]
        cdef double* peak = &h.peak[side]
        cdef double* crossing = &h.crossing[side]
        cdef double other = h.peak[1 - side], sign = 1 - 2 * side, dissipated
        cdef double unloading = _unloading(behind, other, self.beta), reloading = _unloading(ahead, peak[0], self.beta)
        cdef bint reverses = h.sense == -sign
        if strain == from_strain == 0 == h.sense:
            return _on_envelope(ahead, 0)
        h.sense = sign
        if strain >= peak[0] and strain > from_strain:
            peak[0] = strain
            return _on_envelope(ahead, strain)
        if reverses and from_stress <= 0:
            crossing[0] = from_strain - from_stress / unloading
            dissipated = h.work - from_stress * from_stress / (2 * unloading)
            if other > behind.strain[1]:
                peak[0] *= 1 + self.by_ductility * (other / behind.strain[1] - 1) + self.by_energy * dissipated
        peak[0] = max(peak[0], ahead.strain[1])
        if strain < crossing[0]:
            return OnBranch(min(from_stress + unloading * (strain - from_strain), 0.0), unloading)
        cdef OnBranch elastic = OnBranch(from_stress + reloading * (strain - from_strain), reloading)
        cdef OnBranch aimed = self.aim(crossing[0], peak[0], _on_envelope(ahead, peak[0]).stress, reloading, strain)
        return elastic if elastic.stress < aimed.stress else aimed

    cdef OnBranch aim(
        self, double crossing, double peak, double strength, double reloading, double strain
    ) noexcept nogil:
        """From zero stress to the peak, by way of the point of pinching."""
        cdef double stress = self.pinch_stress * strength, slope
        cdef double corner = crossing + self.pinch_strain * (peak - (strength - stress) / reloading - crossing)
        if strain < corner:
            slope = stress / (corner - crossing)
        else:
            slope = (strength - stress) / (peak - corner) if peak > corner else reloading
        return OnBranch(stress + slope * (strain - corner), slope)
