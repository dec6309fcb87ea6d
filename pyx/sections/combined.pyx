"""Two sections side by side, with no coupling: the resultants of the first, then those of the second."""

from fekernel.core.formulation cimport OK, Memory, Step, within
from fekernel.core.section cimport Section
from fekernel.core.vector cimport clear, copy


cdef class CombinedSection(Section):
    """The variables of the first keep their names."""

    cdef void** parts
    cdef Py_ssize_t offset[2]

    def __cinit__(self, Section first not None, Section second not None):
        self.declare_resultants(first.resultants + second.resultants)
        self.parts = self.references([first, second], Section)
        self.offset[0], self.offset[1] = self.declare_part("", first, 1), self.declare_part("added", second, 1)
        self.n_work = max([part.order * (part.order + 2) + part.n_work for part in (first, second)])

    cdef int update(
        self, Py_ssize_t n, const double* e, Memory memory, const Step* step, double* s, double* ks
    ) noexcept nogil:
        cdef int whole = self.order, first = 0, part, m, r, status
        cdef double* own = memory.work  # e, s and ks of one part
        cdef Py_ssize_t i
        clear(n * whole * whole, ks)
        for part in range(2):
            m = (<Section>self.parts[part]).order
            for i in range(n):
                copy(m, e + i * whole + first, own + i * m)
            status = (<Section>self.parts[part]).update(
                n, own, within(memory, n * self.offset[part], n * m * (m + 2)), step, own + n * m, own + 2 * n * m
            )
            if status != OK:
                return status
            for i in range(n):
                copy(m, own + (n + i) * m, s + i * whole + first)
                for r in range(m):
                    copy(m, own + (2 * n + i * m + r) * m, ks + (i * whole + first + r) * whole + first)
            first += m
        return OK
