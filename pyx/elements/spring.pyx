"""Uncoupled springs: a material for each basic deformation."""

from fekernel.core.element cimport Element, Response
from fekernel.core.formulation cimport OK, Memory, Step, within
from fekernel.core.material cimport Material
from fekernel.core.member cimport Member
from fekernel.core.vector cimport clear


cdef class Spring(Element):
    """`materials` maps the name of each direction to its material."""

    cdef void** materials

    def __cinit__(self, dict materials not None):
        self.materials = self.references(materials.values(), Material)
        self.n_basic = len(materials)
        for name, material in materials.items():
            self.declare_part(name, material, 1)
            self.n_work = max(self.n_work, material.n_work)

    cdef int update(
        self, const Member* member, const double* v, Memory memory, const Step* step, Response* response
    ) noexcept nogil:
        cdef int n = self.n_basic, i, status
        cdef Py_ssize_t offset = 0
        clear(n * n, response.k)
        for i in range(n):
            status = (<Material>self.materials[i]).update(
                1, &v[i], within(memory, offset, 0), step, &response.q[i], &response.k[i * n + i]
            )
            if status != OK:
                return status
            offset += (<Material>self.materials[i]).n_history
        return OK
