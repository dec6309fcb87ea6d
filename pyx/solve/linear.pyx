"""What the direct solvers share."""

from fekernel.core.cache cimport aligned_zeros
from fekernel.core.vector cimport clear


cdef class LinearSolver(Owner):
    """For n equations, of which each dof has one, or -1."""

    def __cinit__(self, Assembly assembly not None, equation, Py_ssize_t n, *structure):
        self.assembly, self.equation, self.n = assembly, self.indices(equation, assembly.n_dofs), n

    cdef Py_ssize_t* first_columns(self) except NULL:
        cdef Py_ssize_t* first = <Py_ssize_t*>self.zeros(self.n)
        cdef Py_ssize_t i, k, row, column
        for row in range(self.n):
            first[row] = row
        for i in range(self.assembly.n_dofs):
            for k in range(self.assembly.row_start[i], self.assembly.row_start[i + 1]):
                row, column = self.equation[i], self.equation[self.assembly.column[k]]
                if 0 <= column < row:
                    first[row] = min(first[row], column)
        return first

    cdef Py_ssize_t place(self, Py_ssize_t row, Py_ssize_t column) noexcept:
        return -1

    cdef int allocate(self, Py_ssize_t size) except -1:
        self.size, self.values = size, aligned_zeros(self, size)
        return 0

    cdef int find_targets(self) except -1:
        self.target = <Py_ssize_t*>self.zeros(self.assembly.n_entries)
        cdef Py_ssize_t i, k, row, column
        for i in range(self.assembly.n_dofs):
            for k in range(self.assembly.row_start[i], self.assembly.row_start[i + 1]):
                row, column = self.equation[i], self.equation[self.assembly.column[k]]
                self.target[k] = self.place(row, column) if min(row, column) >= 0 else -1
        return 0

    cdef void fill(self, const double* K) noexcept nogil:
        self.fill_up_to(self.size, K)

    cdef void fill_up_to(self, Py_ssize_t size, const double* K) noexcept nogil:
        cdef Py_ssize_t k
        self.singular = False
        clear(size, self.values)
        for k in range(self.assembly.n_entries):
            if 0 <= self.target[k] < size:
                self.values[self.target[k]] += K[k]

    cdef void factor(self, const double* stiffness) noexcept nogil:
        pass

    cdef void solve(self, double* x) noexcept nogil:
        pass
