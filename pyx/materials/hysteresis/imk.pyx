"""The bilinear hinge of Ibarra, Medina and Krawinkler, as modified by Lignos and Krawinkler.

Its bound in each direction is the lesser of a hardening line and a falling line, but at least the residual. An
excursion that dissipates Ei, when Et - sum(E) is left, lowers those of the next by the fraction
(Ei / (Et - sum(E)))^c. The unloading stiffness falls in the same way at each reversal.
"""

from libc.math cimport INFINITY, fabs, pow

from fekernel.core.formulation cimport Step
from fekernel.core.materials.branching cimport BranchingMaterial
from fekernel.core.materials.polyline cimport Bound, Point, advance, climb, extend


cdef struct IMKBilinearHistory:
    double strain, stress
    double strength[2]      # as a fraction of the virgin value
    double cap[2]           # the same, for the falling line
    double modulus          # of unloading
    double energy
    double energy_before    # this excursion
    double flowing          # the direction in which it last moved along its bound, until it reverses
    double broken           # 0 or 1


cdef struct IMKBackbone:
    double My, hardening, falling   # falling is the size of that slope
    double intercept                # of the falling line, at no rotation
    double residual, theta_u


cdef class IMKBilinear(BranchingMaterial):
    """`backbones` has (My, Mc, theta_p, theta_pc, Mr, theta_u) for each direction, and `capacities` the three Et."""

    cdef double K, c
    cdef double capacity[3]
    cdef IMKBackbone backbone[2]
    cdef IMKBilinearHistory virgin

    def __cinit__(self, double K, backbones, capacities, double c):
        self.K, self.c = K, c
        self.capacity[0], self.capacity[1], self.capacity[2] = capacities
        for side in range(2):
            My, Mc, theta_p, theta_pc, Mr, theta_u = backbones[side]
            intercept = Mc + Mc / theta_pc * (My / K + theta_p)
            self.backbone[side] = IMKBackbone(My, (Mc - My) / theta_p, Mc / theta_pc, intercept, Mr, theta_u)
        self.virgin.strength = [1, 1]
        self.virgin.cap = [1, 1]
        self.virgin.modulus = K
        self.declare_history(self.virgin, ("positive_{}", "negative_{}"))

    cdef double remainder(self, int mode, double energy, double before) noexcept nogil:
        """1 - beta"""
        cdef double spent = max(energy - before, 0.0), left = self.capacity[mode] - energy
        return 1 - pow(spent / left, self.c) if left > spent else 0

    cdef double move(self, double strain, void* history, const Step* step) noexcept nogil:
        cdef IMKBilinearHistory* h = <IMKBilinearHistory*>history
        cdef int side = strain < h.strain
        cdef double sign = 1 - 2 * side
        cdef Point point = Point(sign * h.strain, sign * h.stress, h.modulus, h.energy)
        cdef double stored = point.stress * point.stress / (2 * h.modulus)
        cdef Bound bound
        if strain != h.strain and not h.broken:
            if h.flowing == -sign:
                h.flowing = 0
                h.modulus *= self.remainder(2, point.work - stored, h.energy_before)
                h.broken = h.modulus == 0
            if point.stress <= 0 and point.stress + h.modulus * (sign * strain - point.strain) > 0:
                advance(&point, point.strain - point.stress / h.modulus, h.modulus)
                h.strength[side] *= self.remainder(0, point.work, h.energy_before)
                h.cap[side] *= self.remainder(1, point.work, h.energy_before)
                h.energy_before = point.work
                h.broken = h.strength[side] == 0 or h.cap[side] == 0
            self.find_bound(h, side, &bound)
            climb(&point, sign * strain, h.modulus, &bound)
            if point.tangent != h.modulus:
                h.flowing = sign
        if h.broken or fabs(strain) >= self.backbone[strain < 0].theta_u:
            h.broken = 1
            h.modulus = self.K
            point.stress = point.tangent = 0
        h.strain = strain
        h.stress = sign * point.stress
        h.energy = point.work
        return point.tangent

    cdef void find_bound(self, const IMKBilinearHistory* h, int side, Bound* bound) noexcept nogil:
        cdef const IMKBackbone* b = &self.backbone[side]
        cdef double fraction = max(h.strength[side], b.residual / b.My)
        cdef double My = fraction * b.My, slope = fraction * b.hardening
        # The falling line keeps its intercept, and flattens as the strength comes down toward the residual.
        cdef double descent = b.falling * max((My - b.residual) / (b.My - b.residual), 1e-9)
        cdef double rising = My - slope * My / self.K, falling = h.cap[side] * b.intercept
        cdef double cap = (falling - rising) / (slope + descent)
        cdef double far = 2 * (self.backbone[0].theta_u + self.backbone[1].theta_u)
        cdef double start = (b.residual - rising) / slope if slope > 0 else -INFINITY
        cdef double corners[5]
        cdef double x
        cdef int i
        corners[:] = [-far, min(start, cap), cap, (falling - b.residual) / descent, far]
        bound.n = 0
        for i in range(5):
            x = max(-far, min(corners[i], far))
            extend(bound, x, max(min(rising + slope * x, falling - descent * x), b.residual))
