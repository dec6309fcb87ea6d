"""L D L' in skyline storage, for symmetric matrices whether definite or not.

Rows are stored in strips of four, column by column, from a multiple of four up to and including the square on the
diagonal. Every operation is then on whole short vectors, and none waits for a value that was stored singly.
"""

from fekernel.core.cache cimport aligned_zeros, fetch
from fekernel.core.solve.linear cimport AHEAD, LinearSolver, usable
from fekernel.core.vector cimport add_products, axpy, clear, copy, brief_void, inlined_void, unshared


cdef extern from "fekernel_math.h" nogil:
    void reduce_square "fk_reduce_square"(Py_ssize_t n, double* strip, const double* L) noexcept


cdef class Skyline(LinearSolver):
    # Term (4 s + r, j) of the lower triangle is values[origin[s] + 4 j + r], for j from first[s] to 4 s + 3.
    cdef Py_ssize_t n_strips
    cdef Py_ssize_t* first
    cdef Py_ssize_t* origin
    cdef double* reciprocals    # of the pivots; zero in the rows that fill up the last strip
    cdef double* x              # with those rows
    cdef double* fours          # four values for each column

    def __cinit__(self, assembly, equation, Py_ssize_t n):
        cdef Py_ssize_t size = 0, s, row
        cdef const Py_ssize_t* of_rows = self.first_columns()
        self.n_strips = (n + 3) // 4
        self.first = <Py_ssize_t*>self.zeros(2 * self.n_strips)
        self.origin = self.first + self.n_strips
        for s in range(self.n_strips):
            self.first[s] = 4 * s
            for row in range(4 * s, min(4 * s + 4, n)):
                self.first[s] = min(self.first[s], of_rows[row] // 4 * 4)
            self.origin[s] = size - 4 * self.first[s]
            size = self.origin[s] + 16 * (s + 1)
        self.allocate(size)
        self.find_targets()
        self.fours = aligned_zeros(self, 24 * self.n_strips)
        self.x, self.reciprocals = self.fours + 16 * self.n_strips, self.fours + 20 * self.n_strips

    cdef Py_ssize_t place(self, Py_ssize_t row, Py_ssize_t column) noexcept:
        return self.origin[row // 4] + 4 * column + row % 4 if column <= row else -1

    cdef void factor(self, const double* stiffness) noexcept nogil:
        _factor(self, stiffness)

    cdef void solve(self, double* x) noexcept nogil:
        if self.n == 1:
            x[0] *= self.reciprocals[0]
        elif self.n:
            _solve(self, x)


cdef inline inlined_void _reduce(Skyline matrix, Py_ssize_t s, Py_ssize_t above) noexcept nogil:
    """Make L D of the square where strip s has the columns of a strip above."""
    cdef Py_ssize_t first = max(matrix.first[s], matrix.first[above])
    cdef double* columns = matrix.values + 4 * first
    reduce_square(4 * above - first, columns + matrix.origin[s], columns + matrix.origin[above])


cdef inline inlined_void _divide(Skyline matrix, Py_ssize_t s, const double* stiffness) noexcept nogil:
    """From L D to L in a strip, and then the factor of its square."""
    cdef double* strip = matrix.values + matrix.origin[s]
    cdef double square[16]
    cdef double column[4]
    cdef double pivot
    cdef Py_ssize_t k, r, c
    copy(16, strip + 16 * s, square)
    for k in range(matrix.first[s], 4 * s):
        for r in range(4):
            column[r] = strip[4 * k + r] * matrix.reciprocals[k]
        for c in range(4):
            axpy(4, -column[c], strip + 4 * k, square + 4 * c)
        copy(4, column, strip + 4 * k)
    copy(16, square, strip + 16 * s)
    strip += 16 * s
    for k in range(min(matrix.n - 4 * s, 4)):
        pivot = usable(matrix, strip[5 * k], stiffness[4 * s + k])
        matrix.negative_pivots += pivot < 0
        matrix.reciprocals[4 * s + k] = 1 / pivot
        for r in range(k + 1, 4):
            column[r] = strip[4 * k + r]
            strip[4 * k + r] *= matrix.reciprocals[4 * s + k]
            for c in range(k + 1, r + 1):
                strip[4 * c + r] -= strip[4 * k + r] * column[c]


cdef brief_void _factor(Skyline matrix, const double* stiffness) noexcept nogil:
    cdef Py_ssize_t s, above
    matrix.negative_pivots = 0
    for s in range(matrix.n_strips):
        for above in range(matrix.first[s] // 4, s):
            _reduce(matrix, s, above)
        _divide(matrix, s, stiffness)


cdef inline inlined_void _forward(Skyline matrix, Py_ssize_t s, unshared x, unshared fours) noexcept nogil:
    """`fours` has each value of the solution so far, four times over."""
    cdef const double* L = matrix.values + matrix.origin[s]
    cdef double sums[16]
    cdef double own[4]
    cdef Py_ssize_t k, r, c
    clear(16, sums)
    for k in range(4 * matrix.first[s], 16 * s, 16):
        fetch(L + k + AHEAD, 16)
        add_products(16, L + k, fours + k, sums)
    for r in range(4):
        own[r] = x[r] - ((sums[r] + sums[8 + r]) + (sums[4 + r] + sums[12 + r]))
    for c in range(4):
        x[c] = own[c]
        for r in range(4):
            fours[16 * s + 4 * c + r] = own[c]
        for r in range(c + 1, 4):
            own[r] -= L[16 * s + 4 * c + r] * own[c]


cdef inline inlined_void _backward(Skyline matrix, Py_ssize_t s, unshared x, unshared fours) noexcept nogil:
    """`fours` has four partial sums for each column, of its products with the solution below."""
    cdef const double* L = matrix.values + matrix.origin[s]
    cdef const double* sums = fours + 16 * s
    cdef double own[16]
    cdef Py_ssize_t k, r, c
    for c in range(3, -1, -1):
        own[c] = x[c] * matrix.reciprocals[4 * s + c]
        own[c] -= (sums[4 * c] + sums[4 * c + 2]) + (sums[4 * c + 1] + sums[4 * c + 3])
        for r in range(3, c, -1):
            own[c] -= L[16 * s + 4 * c + r] * own[r]
        x[c] = own[4 + c] = own[8 + c] = own[12 + c] = own[c]
    for k in range(16 * s - 16, 4 * matrix.first[s] - 1, -16):  # first those that the next strip waits for
        fetch(L + k - AHEAD, 16)
        add_products(16, L + k, own, fours + k)


cdef brief_void _solve(Skyline matrix, double* x) noexcept nogil:
    cdef Py_ssize_t n = matrix.n_strips, s
    clear(4, matrix.x + 4 * n - 4)
    copy(matrix.n, x, matrix.x)
    for s in range(n):
        _forward(matrix, s, matrix.x + 4 * s, matrix.fours)
    clear(16 * n, matrix.fours)
    for s in range(n - 1, -1, -1):
        _backward(matrix, s, matrix.x + 4 * s, matrix.fours)
    copy(matrix.n, matrix.x, x)
