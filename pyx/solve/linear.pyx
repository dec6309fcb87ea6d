"""What the direct solvers share."""

from fekernel.core.solve.history cimport aligned_zeros
from fekernel.core.vector cimport clear


cdef class LinearSolver(Owner):
    """For n equations, where entry `entries[i]` of the model's matrix adds to (rows[i], columns[i])."""

    def __cinit__(self, Py_ssize_t n, entries, rows, columns, *structure):
        self.n = n

    cdef int allocate(self, Py_ssize_t size, object source, object target) except -1:
        self.size, self.n_terms = size, len(source)
        self.values = aligned_zeros(self, size)
        self.source, self.target = self.indices(source, -1), self.indices(target, self.n_terms)
        return 0

    cdef void fill(self, const double* K) noexcept nogil:
        cdef Py_ssize_t i
        self.singular = False
        clear(self.size, self.values)
        for i in range(self.n_terms):
            self.values[self.target[i]] += K[self.source[i]]

    cdef void factor(self, const double* stiffness) noexcept nogil:
        pass

    cdef void solve(self, double* x) noexcept nogil:
        pass
