"""A material without memory: it answers every strain as it would on first loading."""

from fekernel.core.formulation cimport Memory, Step
from fekernel.core.material cimport STRESS, Material
from fekernel.core.vector cimport copy


cdef class PathIndependent(Material):
    cdef Material law
    cdef const double* unstrained

    def __cinit__(self, Material law not None):
        self.law, self.unstrained = law, self.doubles(law.virgin(), -1)
        self.n_work = 2 * law.n_history + law.n_work

    cdef int update(
        self, Py_ssize_t n, const double* strain, Memory memory, const Step* step,
        double* stress, double* tangent,
    ) noexcept nogil:
        cdef Py_ssize_t size = n * self.law.n_history, i, j
        cdef double* past = memory.work
        for j in range(self.law.n_history):
            for i in range(n):
                past[j * n + i] = self.unstrained[j]
        cdef int status = self.law.update(
            n, strain, Memory(past, past, past + size, past + 2 * size), step, stress, tangent
        )
        copy((STRESS + 1) * n, past + size, memory.pres)
        return status
