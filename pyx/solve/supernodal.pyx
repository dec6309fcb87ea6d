"""Sparse L U without interchanges, by dense panels of columns. For a symmetric matrix U is D L', and is not stored.

A panel is stored by rows: first the square of its own columns, then its rows below. The rows of U' lie in a second
panel of the same shape. The diagonal is left holding the reciprocals of the pivots.
"""

import numpy as np

from scipy.linalg.cython_blas cimport dgemm

from fekernel.core.cache cimport fetch
from fekernel.core.solve.linear cimport AHEAD, LinearSolver, usable
from fekernel.core.vector cimport axpy, clear, copy, dispatched_void, dot, inlined_void


cdef struct Panel:
    Py_ssize_t first, width, height
    const Py_ssize_t* rows
    double* L
    double* U


cdef inline Py_ssize_t _find(const Py_ssize_t* rising, Py_ssize_t n, Py_ssize_t value) noexcept nogil:
    cdef Py_ssize_t low = 0, half
    while n > 1:
        half = n // 2
        low, n = low + half if rising[low + half] <= value else low, n - half
    return low


cdef class Supernodal(LinearSolver):
    """`first` has the first column of each panel, and `first_row` where its rows begin in `panel_rows`."""

    cdef Py_ssize_t n_panels, half
    cdef Panel* panels
    cdef const Py_ssize_t* owner    # the panel of each column
    cdef Py_ssize_t* relative       # where the rows of one panel are in another
    cdef double* scaled             # L D of one panel
    cdef double* product

    def __cinit__(self, assembly, equation, Py_ssize_t n, first, first_row, panel_rows):
        widths, heights = np.diff(first), np.diff(first_row)
        origins, owner = np.cumsum(widths * heights) - widths * heights, np.repeat(np.arange(widths.size), widths)
        self.n_panels, self.half, self.owner = widths.size, (widths * heights).sum(), self.indices(owner, n)
        self.allocate(2 * self.half)
        cdef const Py_ssize_t* all_rows = self.indices(panel_rows, first_row[self.n_panels])
        cdef Py_ssize_t s, origin, start
        self.panels = <Panel*>self.zeros(self.n_panels * sizeof(Panel) // sizeof(double))
        for s, (origin, start) in enumerate(zip(origins.tolist(), first_row.tolist())):
            L = self.values + origin
            self.panels[s] = Panel(first[s], widths[s], heights[s], all_rows + start, L, L + self.half)
        self.relative = self.indices(np.zeros(heights.max()), -1)
        self.scaled, self.product = self.zeros((widths * heights).max()), self.zeros(heights.max() * widths.max())
        self.find_targets()

    cdef Py_ssize_t place(self, Py_ssize_t row, Py_ssize_t column) noexcept:
        cdef bint is_upper = self.owner[row] < self.owner[column]
        if is_upper:
            row, column = column, row
        cdef const Panel* p = &self.panels[self.owner[column]]
        return (p.U if is_upper else p.L) - self.values + _find(p.rows, p.height, row) * p.width + column - p.first

    cdef void fill(self, const double* K) noexcept nogil:
        self.fill_up_to(self.size if self.is_general else self.half, K)

    cdef void factor(self, const double* stiffness) noexcept nogil:
        _factor(self, stiffness)

    cdef void solve(self, double* x) noexcept nogil:
        _solve(self, x)


cdef inline inlined_void _factor_square(Supernodal matrix, const Panel* p, const double* stiffness) noexcept nogil:
    """It leaves U above the diagonal in either case."""
    cdef Py_ssize_t w = p.width, i, j
    cdef double* row
    cdef double pivot
    for i in range(w):
        row = p.L + i * w
        for j in range(i + 1, i + 1 if matrix.is_general else w):
            row[j] = p.L[j * w + i]
    for i in range(w):
        row = p.L + i * w
        for j in range(i):
            row[j] *= p.L[j * w + j]
            axpy(w - j - 1, -row[j], p.L + j * w + j + 1, row + j + 1)
        pivot = usable(matrix, row[i], stiffness[p.first + i])
        matrix.negative_pivots += pivot < 0 and not matrix.is_general
        row[i] = 1 / pivot


cdef inline inlined_void _divide_by_lower(
    Supernodal matrix, const Panel* p, const double* rows, double* W
) noexcept nogil:
    """W = rows times the inverse of the square's L'. A product with that inverse is far faster than BLAS's solution."""
    cdef int w = p.width, m = p.height - p.width, i, j
    cdef double one = 1, zero = 0
    cdef double* inverse = matrix.product
    if m == 0:
        return
    clear(w * w, inverse)
    for i in range(w):
        inverse[i * w + i] = 1
        for j in range(i):
            axpy(j + 1, -p.L[i * w + j], inverse + j * w, inverse + i * w)
    dgemm(b"T", b"N", &w, &m, &w, &one, inverse, &w, <double*>rows, &w, &zero, W, &w)


cdef inline inlined_void _divide_by_upper(const Panel* p, double* rows) noexcept nogil:
    cdef Py_ssize_t w = p.width, i, j
    cdef double* row
    for i in range(p.height - w):
        row = rows + i * w
        for j in range(w):
            row[j] *= p.L[j * w + j]
            axpy(w - j - 1, -row[j], p.L + j * w + j + 1, row + j + 1)


cdef inline inlined_void _subtract(
    Supernodal matrix, int m, int n, int w, const double* left, const double* right, const Py_ssize_t* rows,
    const Py_ssize_t* columns, Py_ssize_t width, double* target,
) noexcept nogil:
    """Take left right', which is m by n, from these rows and columns of another panel."""
    cdef double one = 1, zero = 0
    cdef double* row
    cdef int i, j
    cdef const double* product = matrix.product
    cdef bint is_run = n >= 8 and columns[n - 1] - columns[0] == n - 1
    dgemm(b"T", b"N", &n, &m, &w, &one, <double*>right, &w, <double*>left, &w, &zero, matrix.product, &n)
    for i in range(m):
        row = target + rows[i] * width
        if is_run:
            axpy(n, -1, product, row + columns[0])
        else:
            for j in range(n):
                row[columns[j]] -= product[j]
        product += n


cdef inline inlined_void _pass_on(Supernodal matrix, const Panel* p, const double* L, const double* U) noexcept nogil:
    """Update each later panel that has columns among the rows of this one."""
    cdef const Py_ssize_t* rows = p.rows + p.width
    cdef Py_ssize_t* at = matrix.relative
    cdef Py_ssize_t m = p.height - p.width, w = p.width, start = 0, n, i, k
    cdef const Panel* q
    while start < m:
        q = &matrix.panels[matrix.owner[rows[start]]]
        n, k = 0, rows[start] - q.first
        for i in range(start, m):
            while q.rows[k] != rows[i]:
                k += 1
            at[i - start] = k
            n += k < q.width
        _subtract(matrix, m - start, n, w, L + start * w, U + start * w, at, at, q.width, q.L)
        if matrix.is_general and start + n < m:
            _subtract(matrix, m - start - n, n, w, U + (start + n) * w, L + start * w, at + n, at, q.width, q.U)
        start += n


cdef dispatched_void _factor(Supernodal matrix, const double* stiffness) noexcept nogil:
    cdef Py_ssize_t s, w, m, i, j
    cdef const Panel* p
    cdef double* L
    cdef double* U
    matrix.negative_pivots *= matrix.is_general
    for s in range(matrix.n_panels):
        p = &matrix.panels[s]
        w, m = p.width, p.height - p.width
        L, U = p.L + w * w, p.U + w * w if matrix.is_general else matrix.scaled
        _factor_square(matrix, p, stiffness)
        if matrix.is_general:
            copy(m * w, U, matrix.scaled)
            _divide_by_lower(matrix, p, matrix.scaled, U)
            _divide_by_upper(p, L)
        else:
            _divide_by_lower(matrix, p, L, U)
            for j in range(w):
                matrix.product[j] = p.L[j * w + j]
            for i in range(m):
                for j in range(w):
                    L[i * w + j] = U[i * w + j] * matrix.product[j]
        _pass_on(matrix, p, L, U)


cdef dispatched_void _solve(Supernodal matrix, double* x) noexcept nogil:
    cdef Py_ssize_t s, w, i
    cdef const Panel* p
    cdef const double* row
    cdef double* own
    for s in range(matrix.n_panels):
        p = &matrix.panels[s]
        w, own = p.width, x + p.first
        for i in range(1, p.height):
            fetch(p.L + i * w + AHEAD, w)
            x[p.rows[i]] -= dot(min(i, w), p.L + i * w, own)
    for s in range(matrix.n_panels - 1, -1, -1):
        p = &matrix.panels[s]
        w, own = p.width, x + p.first
        for i in range(0 if matrix.is_general else w):
            own[i] *= p.L[i * w + i]
        for i in range(p.height - 1, w - 1, -1):
            row = (p.U if matrix.is_general else p.L) + i * w
            fetch(row - AHEAD, w)
            axpy(w, -x[p.rows[i]], row, own)
        for i in range(w - 1, -1, -1):
            fetch(p.L + i * w - AHEAD, w)
            if matrix.is_general:
                own[i] = (own[i] - dot(w - i - 1, p.L + i * w + i + 1, own + i + 1)) * p.L[i * w + i]
            else:
                axpy(i, -own[i], p.L + i * w, own)
