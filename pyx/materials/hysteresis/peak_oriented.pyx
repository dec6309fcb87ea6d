"""Clough's peak-oriented hysteresis: once the stress has changed sign, it heads for the furthest point reached.

Unloading softens as in Takeda's model. Pinching, and the loss of strength with the energy of each excursion, are those
of Ibarra, Medina and Krawinkler.
"""

from libc.math cimport pow

from fekernel.core.formulation cimport Step
from fekernel.core.materials.branching cimport BranchingMaterial
from fekernel.core.materials.polyline cimport Bound, Point, advance, climb, extend


cdef struct PeakOrientedHistory:
    # The arrays have a value for tension, then one for compression, mirrored to be positive.
    double strain, stress
    double peak_strain[2]
    double origin[2]        # the strain at which the stress last took this sign
    double strength[2]      # as a fraction of the virgin value
    double energy
    double energy_before    # this excursion


cdef class PeakOriented(BranchingMaterial):
    """`capacity` is the energy that would take all strength away, and `pinching` is 1 for none."""

    cdef double E, fy, b, unloading, pinching, capacity, floor
    cdef PeakOrientedHistory virgin

    def __cinit__(
        self, double E, double fy, double b, double unloading, double pinching, double capacity, double floor
    ):
        self.E, self.fy, self.b, self.unloading = E, fy, b, unloading
        self.pinching, self.capacity, self.floor = pinching, capacity, floor
        self.virgin.peak_strain = [fy / E, fy / E]
        self.virgin.strength = [1, 1]
        self.declare_history(self.virgin, ("{}_in_tension", "{}_in_compression"))

    cdef double envelope(self, const PeakOrientedHistory* h, int side, double strain) noexcept nogil:
        return h.strength[side] * max(self.fy + self.b * (self.E * strain - self.fy), self.floor * self.fy)

    cdef double modulus(self, const PeakOrientedHistory* h, int side) noexcept nogil:
        """Of unloading. It is never below the secant, or a cycle would give off energy."""
        cdef double peak = h.peak_strain[side]
        return max(self.E * pow(self.fy / (self.E * peak), self.unloading), self.envelope(h, side, peak) / peak)

    cdef double move(self, double strain, void* history, const Step* step) noexcept nogil:
        cdef PeakOrientedHistory* h = <PeakOrientedHistory*>history
        cdef int side = strain < h.strain
        cdef double sign = 1 - 2 * side, modulus = self.modulus(h, 1 - side)
        cdef Point point = Point(sign * h.strain, sign * h.stress, self.modulus(h, side), h.energy)
        cdef double zero = point.strain - point.stress / modulus
        cdef Bound bound
        if point.stress < 0 and sign * strain <= zero:
            advance(&point, sign * strain, modulus)
        elif sign * strain > point.strain:
            if point.stress <= 0:
                advance(&point, zero, modulus)
                self.begin_excursion(h, side, &point)
            self.find_bound(h, side, &bound)
            climb(&point, sign * strain, self.modulus(h, side), &bound)
            h.peak_strain[side] = max(h.peak_strain[side], point.strain)
        h.strain = strain
        h.stress = sign * point.stress
        h.energy = point.work
        return point.tangent

    cdef void begin_excursion(self, PeakOrientedHistory* h, int side, Point* point) noexcept nogil:
        cdef double spent = max(point.work - h.energy_before, 0.0), left = self.capacity - point.work
        h.strength[side] = max(h.strength[side] * (1 - spent / left if left > spent else 0), self.floor)
        h.origin[side] = point.strain
        h.energy_before = point.work
        point.stress = 0

    cdef void find_bound(self, const PeakOrientedHistory* h, int side, Bound* bound) noexcept nogil:
        cdef double origin = h.origin[side], ey = self.fy / self.E, modulus = self.modulus(h, side)
        cdef double peak = max(h.peak_strain[side], origin + 1e-9 * ey), height = self.envelope(h, side, peak)
        cdef double knee = (1 - self.pinching) * (peak - height / modulus)
        bound.n = 0
        extend(bound, origin, 0)
        if peak > ey and knee > origin and self.pinching * (peak - origin) < knee - origin:
            extend(bound, knee, self.pinching * height)
        extend(bound, peak, height)
        if self.b < 0:
            extend(bound, ey * (1 + (self.floor - 1) / self.b), h.strength[side] * self.floor * self.fy)
        peak = 2 * bound.x[bound.n - 1] + ey
        extend(bound, peak, self.envelope(h, side, peak))
