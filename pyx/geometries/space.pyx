"""Small displacements of a space member, with equilibrium in the undeformed position, or with P-Delta."""

import numpy as np

from fekernel.core.formulation cimport OK, Memory
from fekernel.core.geometries.offsets cimport is_eccentric
from fekernel.core.geometries.rotation cimport cross, plus, times, unit, vector
from fekernel.core.geometry cimport MAX_DOFS, Kinematics, undeformed
from fekernel.core.member cimport Member
from fekernel.core.vector cimport add_outer, axpy, clear, copy, dot


cdef inline void _end_travel(const Member* member, int n, int axis, double scale, double* row) noexcept nogil:
    """How far end j moves from end i along a local axis, for a unit of each of the n dofs."""
    cdef Vector direction = times(scale, vector(member.axes[axis]))
    cdef Vector* at_i = <Vector*>row
    cdef Vector* at_j = <Vector*>(row + n // 2)
    clear(n, row)
    at_i[0], at_i[1] = times(-1, direction), cross(direction, vector(member.offsets[0]))
    at_j[0], at_j[1] = direction, cross(vector(member.offsets[1]), direction)


cdef inline void _fill_compatibility(const Member* member, int n_basic, int n, double* a) noexcept nogil:
    cdef int half = n // 2, plane, end
    cdef double* row
    _end_travel(member, n, 0, 1, a)
    if n_basic == 1:
        return
    for plane in range(2):
        for end in range(2):
            row = a + (1 + 2 * plane + end) * n
            _end_travel(member, n, 1 + plane, (2 * plane - 1) / member.length, row)
            axpy(3, 1, member.axes[2 - plane], row + end * half + 3)
    clear(n, a + 5 * n)
    axpy(3, -1, member.axes[0], a + 5 * n + 3)
    axpy(3, 1, member.axes[0], a + 5 * n + half + 3)


cdef inline Vector _shear(const Member* member, int row, int end) noexcept nogil:
    """The force on a node from a unit of one of the end moments, which are the basic forces 1 to 4."""
    cdef int plane = (row - 1) // 2
    return times((2 * end - 1) * (2 * plane - 1) / member.length, vector(member.axes[1 + plane]))


cdef class SpaceLinear(Geometry):
    def __cinit__(self, int n_basic, *options):
        if n_basic not in (1, 6, 8):
            raise ValueError("a space member has 1, 6 or 8 basic deformations")
        self.declare_dofs(range(7 if n_basic == 8 else 6), n_basic)
        self.declare("offsets", np.zeros(6))

    cdef int update(
        self, const Member* member, const double* u, Memory memory, Kinematics kinematics
    ) noexcept nogil:
        cdef int n = self.n_dofs, half = n // 2, r
        if memory.guess == memory.pres:  # the last trial has left all that does not move
            copy(n, kinematics.a, kinematics.b)
        else:
            copy(6, &member.offsets[0][0], memory.pres)
            _fill_compatibility(member, self.n_basic, n, kinematics.a)
            self.fill_warping(u, kinematics.v, kinematics.a)
            copy(self.n_basic * n, kinematics.a, kinematics.b)
            undeformed(member, kinematics.chord)
        # Taking off the translation of node i first keeps a short member accurate far from home.
        cdef double relative[MAX_DOFS]
        copy(n, u, relative)
        axpy(3, -1, u, relative + half)
        for r in range(self.n_basic):
            kinematics.v[r] = dot(n - 3, kinematics.a + r * n + 3, relative + 3)
        return OK

    cdef void fill_warping(self, const double* u, double* v, double* a) noexcept nogil:
        if self.n_basic == 8:
            clear(2 * 14, a + 6 * 14)
            a[6 * 14 + 6] = a[7 * 14 + 13] = 1
            v[6], v[7] = u[6], u[13]

    cdef void add_end_forces(
        self, const Member* member, const double* history, const double* forces, double* p
    ) noexcept nogil:
        cdef Vector* node
        cdef int end
        for end in range(2):
            node = <Vector*>(p + end * self.n_dofs // 2)
            node[0] = plus(node[0], 1, vector(forces + 3 * end))
            node[1] = plus(node[1], 1, cross(vector(history + 3 * end), vector(forces + 3 * end)))

    cdef void add_arm_stiffness(self, const double* history, int end, Vector force, double* kg) noexcept nogil:
        cdef int n = self.n_dofs, first = end * n // 2 + 3, row, column
        cdef Vector change
        for column in range(3):
            change = cross(cross(unit(column), vector(history + 3 * end)), force)
            for row in range(3):
                kg[(first + row) * n + first + column] += (&change.x)[row]

    cdef void add_end_force_stiffness(self, const double* history, const double* forces, double* kg) noexcept nogil:
        self.add_arm_stiffness(history, 0, vector(forces), kg)
        self.add_arm_stiffness(history, 1, vector(forces + 3), kg)


cdef class SpacePDelta(SpaceLinear):
    """Linear deformations, but equilibrium feels the rotation of the chord and of the offsets."""

    def __cinit__(self, int n_basic):
        self.symmetric = False

    cdef int update(
        self, const Member* member, const double* u, Memory memory, Kinematics kinematics
    ) noexcept nogil:
        cdef int n = self.n_dofs, axis, end, row, first
        cdef double across[MAX_DOFS]
        cdef Vector* moment
        cdef Vector swing
        SpaceLinear.update(self, member, u, memory, kinematics)
        for axis in range(1, 3):
            _end_travel(member, n, axis, 1, across)
            axpy(n, dot(n, across, u) / member.length, across, kinematics.b)
        for end in range(2):
            moment = <Vector*>(kinematics.b + end * n // 2 + 3)
            swing = cross(vector(u + end * n // 2 + 3), vector(member.offsets[end]))
            moment[0] = plus(moment[0], 2 * end - 1, cross(swing, vector(member.axes[0])))
            if not is_eccentric(member, end):
                continue
            for row in range(1, min(self.n_basic, 5)):
                first = row * n + end * n // 2 + 3
                moment = <Vector*>(kinematics.b + first)
                moment[0] = plus(vector(kinematics.a + first), 1, cross(swing, _shear(member, row, end)))
            # The member loads act on the offset as it now lies.
            (<Vector*>memory.pres)[end] = plus(vector(member.offsets[end]), 1, swing)
        return OK

    cdef void add_geometric_stiffness(
        self, const Member* member, const double* history, const double* q, double* kg
    ) noexcept nogil:
        cdef double across[MAX_DOFS]
        cdef Vector force
        cdef int end, row
        for end in range(2):
            _end_travel(member, self.n_dofs, 1 + end, 1, across)
            add_outer(self.n_dofs, q[0] / member.length, across, across, kg)
            force = times((2 * end - 1) * q[0], vector(member.axes[0]))
            if is_eccentric(member, end):
                for row in range(1, min(self.n_basic, 5)):
                    force = plus(force, q[row], _shear(member, row, end))
            self.add_arm_stiffness(&member.offsets[0][0], end, force, kg)
