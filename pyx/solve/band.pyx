"""LAPACK's band LU with row interchanges, for tangents that are unsymmetric or need pivoting."""

from scipy.linalg.cython_lapack cimport dgbtrf, dgbtrs

from fekernel.core.solve.linear cimport LinearSolver, usable


cdef class Band(LinearSolver):
    cdef int half_width, height
    cdef int* interchanges

    def __cinit__(self, assembly, equation, Py_ssize_t n):
        cdef const Py_ssize_t* first = self.first_columns()
        cdef Py_ssize_t row
        for row in range(n):
            self.half_width = max(self.half_width, row - first[row])
        self.height = 3 * self.half_width + 1
        self.interchanges = <int*>self.zeros(n)
        self.allocate(n * self.height)
        self.find_targets()

    cdef Py_ssize_t place(self, Py_ssize_t row, Py_ssize_t column) noexcept:
        return column * self.height + 2 * self.half_width + row - column

    cdef void factor(self, const double* stiffness) noexcept nogil:
        cdef int n = self.n, info
        cdef double* pivot = self.values + 2 * self.half_width
        cdef Py_ssize_t i
        dgbtrf(&n, &n, &self.half_width, &self.half_width, self.values, &self.height, self.interchanges, &info)
        for i in range(n):
            pivot[i * self.height] = usable(self, pivot[i * self.height], stiffness[i])

    cdef void solve(self, double* x) noexcept nogil:
        cdef int n = self.n, leading = max(self.n, 1), one = 1, info
        dgbtrs(
            b"N", &n, &self.half_width, &self.half_width, &one, self.values, &self.height, self.interchanges,
            x, &leading, &info,
        )
