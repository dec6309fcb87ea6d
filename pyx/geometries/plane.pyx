"""Small displacements of a plane member, with equilibrium in the undeformed position."""

from fekernel.core.formulation cimport OK, Memory
from fekernel.core.geometry cimport undeformed
from fekernel.core.member cimport Member
from fekernel.core.vector cimport copy


cdef class PlaneLinear(Geometry):
    def __cinit__(self, int n_basic):
        if n_basic not in (1, 3):
            raise ValueError("a plane member has 1 or 3 basic deformations")
        self.declare_dofs((0, 1, 5), n_basic)
        self.declare("offsets", [0, 0, 0, 0])

    cdef int update(
        self, const Member* member, const double* u, Memory memory, Kinematics kinematics
    ) noexcept nogil:
        cdef ChordRates rates
        if memory.guess == memory.pres:  # the last trial has left all that does not move
            copy(6, kinematics.a, kinematics.b)
        else:
            copy(2, member.offsets[0], memory.pres)
            copy(2, member.offsets[1], memory.pres + 2)
            rates = chord_rates(member.axes[0][0], member.axes[0][1], memory.pres)
            fill_compatibility(self.n_basic, &rates, member.length, kinematics)
            undeformed(member, kinematics.chord)
        # Taking off the translation of node i first keeps a short member accurate far from home.
        cdef double dx = u[3] - u[0], dy = u[4] - u[1]
        cdef const double* a = kinematics.a
        cdef int r
        for r in range(self.n_basic):
            kinematics.v[r] = a[6 * r + 2] * u[2] + a[6 * r + 3] * dx + a[6 * r + 4] * dy + a[6 * r + 5] * u[5]
        return OK

    cdef void add_end_forces(
        self, const Member* member, const double* history, const double* forces, double* p
    ) noexcept nogil:
        Geometry.add_end_forces(self, member, history, forces, p)
        p[2] += history[0] * forces[1] - history[1] * forces[0]
        p[5] += history[2] * forces[4] - history[3] * forces[3]

    cdef void add_end_force_stiffness(self, const double* history, const double* forces, double* kg) noexcept nogil:
        kg[2 * 6 + 2] -= history[0] * forces[0] + history[1] * forces[1]
        kg[5 * 6 + 5] -= history[2] * forces[3] + history[3] * forces[4]
