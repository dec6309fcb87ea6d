"""A material that breaks for good when its strain reaches a limit."""

from fekernel.core.formulation cimport Memory, Step, within
from fekernel.core.material cimport STRAIN, STRESS, Material


cdef class Limited(Material):
    cdef Material whole
    cdef double lower, upper
    cdef Py_ssize_t part, broken    # offsets into the history

    def __cinit__(self, Material whole not None, double lower, double upper):
        self.whole, self.lower, self.upper, self.n_work = whole, lower, upper, whole.n_work
        self.broken, self.part = self.declare("broken", 0), self.declare_part("material", whole, 1)

    cdef int update(
        self, Py_ssize_t n, const double* strain, Memory memory, const Step* step,
        double* stress, double* tangent,
    ) noexcept nogil:
        cdef int status = self.whole.update(n, strain, within(memory, n * self.part, 0), step, stress, tangent)
        cdef Py_ssize_t i
        cdef bint is_broken
        for i in range(n):
            is_broken = memory.past[self.broken * n + i] != 0 or not self.lower < strain[i] < self.upper
            if is_broken:
                stress[i] = tangent[i] = 0
            memory.pres[self.broken * n + i] = is_broken
            memory.pres[STRAIN * n + i], memory.pres[STRESS * n + i] = strain[i], stress[i]
        return status
