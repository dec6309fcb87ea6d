"""P-Delta in 2D: linear deformations, but equilibrium feels the rotation of the chord and of the offsets."""

from fekernel.core.formulation cimport OK, Memory
from fekernel.core.geometries.offsets cimport is_eccentric
from fekernel.core.geometries.plane cimport ChordRates, PlaneLinear, chord_rates
from fekernel.core.geometry cimport Kinematics
from fekernel.core.member cimport Member
from fekernel.core.vector cimport add_outer, axpy, dot


cdef inline ChordRates _undeformed_rates(const Member* member) noexcept nogil:
    cdef double arms[4]
    arms[:] = [member.offsets[0][0], member.offsets[0][1], member.offsets[1][0], member.offsets[1][1]]
    return chord_rates(member.axes[0][0], member.axes[0][1], arms)


cdef class PlanePDelta(PlaneLinear):
    def __cinit__(self, int n_basic):
        self.symmetric = False

    cdef int update(
        self, const Member* member, const double* u, Memory memory, Kinematics kinematics
    ) noexcept nogil:
        PlaneLinear.update(self, member, u, memory, kinematics)
        cdef ChordRates rates = _undeformed_rates(member)
        cdef int end, rz, row
        axpy(6, dot(6, rates.across, u) / member.length, rates.across, kinematics.b)
        for end in range(2):
            rz = 3 * end + 2
            kinematics.b[rz] -= rates.across[rz] * u[rz]
            if not is_eccentric(member, end):
                continue
            for row in range(1, self.n_basic):  # the shear of each end moment
                kinematics.b[6 * row + rz] = kinematics.a[6 * row + rz] - rates.along[rz] * u[rz] / member.length
            # The member loads act on the offset as it now lies.
            memory.pres[2 * end] = member.offsets[end][0] - u[rz] * member.offsets[end][1]
            memory.pres[2 * end + 1] = member.offsets[end][1] + u[rz] * member.offsets[end][0]
        return OK

    cdef void add_geometric_stiffness(
        self, const Member* member, const double* history, const double* q, double* kg
    ) noexcept nogil:
        cdef ChordRates rates = _undeformed_rates(member)
        cdef int end, rz
        add_outer(6, q[0] / member.length, rates.across, rates.across, kg)
        for end in range(2):
            rz = 3 * end + 2
            kg[rz * 6 + rz] -= q[0] * rates.across[rz]
            if self.n_basic == 3 and is_eccentric(member, end):
                kg[rz * 6 + rz] -= (q[1] + q[2]) / member.length * rates.along[rz]
