# cython: cdivision=True
"""An element, a section and a geometry."""

from fekernel.core.element cimport Element, Response
from fekernel.core.formulation cimport FAILED, OK, Memory, Step
from fekernel.core.geometry cimport Geometry, Kinematics, undeformed
from fekernel.core.material cimport Material
from fekernel.core.member cimport Member
from fekernel.core.section cimport Mz, N, Section
from fekernel.core.vector cimport add_outer, dot


cdef class Brace(Element):
    cdef Material material
    cdef double A, share

    def __cinit__(self, Material material not None, double A, double share):
        self.material, self.A, self.share = material, A, share
        self.n_basic, self.n_work = 1, material.n_work
        self.declare_part("core", material, 1)

    cdef int update(
        self, const Member* member, const double* v, Memory memory, const Step* step, Response* response
    ) noexcept nogil:
        cdef double length = self.share * member.length, stress, tangent
        cdef double strain = v[0] / length
        cdef int status = self.material.update(1, &strain, memory, step, &stress, &tangent)
        response.q[0], response.k[0] = self.A * stress, self.A * tangent / length
        return status


cdef class Eccentric(Section):
    cdef double k[4]

    def __cinit__(self, double EA, double EI, double y):
        self.declare_resultants([N, Mz])
        self.k[:] = [EA, -EA * y, -EA * y, EI + EA * y * y]

    cdef int update(
        self, Py_ssize_t n, const double* e, Memory memory, const Step* step, double* s, double* ks
    ) noexcept nogil:
        cdef Py_ssize_t i, r
        for i in range(n):
            for r in range(2):
                s[2 * i + r] = dot(2, self.k + 2 * r, e + 2 * i)
            for r in range(4):
                ks[4 * i + r] = self.k[r]
        return OK


cdef void _rates(const Member* member, int axis, double* rates) noexcept nogil:
    """How far end j moves from end i along a local axis, for a unit of each dof."""
    rates[0], rates[1] = -member.axes[axis][0], -member.axes[axis][1]
    rates[2], rates[3] = member.axes[axis][0], member.axes[axis][1]


cdef class Shallow(Geometry):
    def __cinit__(self):
        self.declare_dofs((0, 1), 1)

    cdef int update(self, const Member* member, const double* u, Memory memory, Kinematics kinematics) noexcept nogil:
        cdef double along[4]
        cdef double across[4]
        cdef int i
        if member.offsets[0][0] or member.offsets[0][1] or member.offsets[1][0] or member.offsets[1][1]:
            return FAILED
        _rates(member, 0, along)
        _rates(member, 1, across)
        cdef double rotation = dot(4, across, u) / member.length
        kinematics.v[0] = dot(4, along, u) + member.length * rotation * rotation / 2
        for i in range(4):
            kinematics.a[i] = kinematics.b[i] = along[i] + rotation * across[i]
        undeformed(member, kinematics.chord)
        return OK

    cdef void add_geometric_stiffness(
        self, const Member* member, const double* history, const double* q, double* kg
    ) noexcept nogil:
        cdef double across[4]
        _rates(member, 1, across)
        add_outer(4, q[0] / member.length, across, across, kg)
