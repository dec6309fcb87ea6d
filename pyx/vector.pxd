# Arithmetic on vectors and on small row-major matrices. All of it is inlined into the caller.

from libc.string cimport memcpy, memset


cdef extern from "fekernel_loops.h":
    # Return types that carry an attribute. A `dispatched` function is compiled once for each instruction
    # set, and a `brief` one for all but the widest; an `inlined` one is always compiled into its caller.
    ctypedef int dispatched_int "FK_DISPATCHED int"
    ctypedef void dispatched_void "FK_DISPATCHED void"
    ctypedef void brief_void "FK_BRIEFLY_DISPATCHED void"
    ctypedef double brief_double "FK_BRIEFLY_DISPATCHED double"
    ctypedef int inlined_int "FK_INLINED int"
    ctypedef void inlined_void "FK_INLINED void"
    ctypedef double inlined_double "FK_INLINED double"
    ctypedef int outlined_int "FK_OUTLINED int"  # never inlined
    # An argument that no other overlaps, so that a loop which writes to it can be vectorised.
    ctypedef double* unshared "double *__restrict"
    void prefetch "FK_PREFETCH"(const double* address) noexcept nogil


cdef extern from "fekernel_math.h" nogil:
    double vexp "fk_exp"(double x) noexcept
    double vlog "fk_log"(double x) noexcept
    double vlog_ratio "fk_log_ratio"(double a, double b) noexcept
    void add_dots "fk_add_dots"(int rows, Py_ssize_t n, const double* weights, const double* x, double* sums) noexcept
    void add_products "fk_add_products"(int n, const double* x, const double* y, double* sums) noexcept
    double dot "fk_dot"(Py_ssize_t n, const double* x, const double* y) noexcept
    double largest_product "fk_largest_product"(Py_ssize_t n, const double* x, const double* weights) noexcept


# Up to three values move singly. The C library would move them as bytes, on which the next load of one has to wait.

cdef inline inlined_void clear(Py_ssize_t n, double* x) noexcept nogil:
    if n > 3:
        memset(x, 0, n * sizeof(double))
    elif n > 0:
        x[0] = x[n // 2] = x[n - 1] = 0


cdef inline inlined_void copy(Py_ssize_t n, const double* source, double* target) noexcept nogil:
    if n > 3:
        memcpy(target, source, n * sizeof(double))
    elif n > 0:
        target[0], target[n // 2], target[n - 1] = source[0], source[n // 2], source[n - 1]


cdef inline inlined_void axpy(Py_ssize_t n, double a, const double* x, double* y) noexcept nogil:
    """y += a x"""
    cdef Py_ssize_t i
    for i in range(n):
        y[i] += a * x[i]


cdef inline inlined_void combine(
    Py_ssize_t n, const double* x, double a, const double* y, unshared total
) noexcept nogil:
    """total = x + a y"""
    cdef Py_ssize_t i
    for i in range(n):
        total[i] = x[i] + a * y[i]


cdef inline inlined_void add_product(
    int m, int n, double scale, const double* a, const double* x, double* y
) noexcept nogil:
    """y += scale a x, where a is m by n."""
    cdef int i, j
    cdef double total
    for i in range(m):
        total = 0
        for j in range(n):
            total += a[i * n + j] * x[j]
        y[i] += scale * total


cdef inline inlined_void add_transposed_product(
    int m, int n, double scale, const double* a, const double* x, double* y
) noexcept nogil:
    """y += scale a' x, where a is m by n."""
    cdef int i
    for i in range(m):
        axpy(n, scale * x[i], a + i * n, y)


cdef inline inlined_void add_outer(
    int n, double scale, const double* x, const double* y, double* a
) noexcept nogil:
    """a += scale x y', where a is n by n."""
    cdef int i
    for i in range(n):
        axpy(n, scale * x[i], y, a + i * n)


cdef inline inlined_void add_triple_product(
    int m, int n, double scale, const double* b, const double* k, const double* a, double* result
) noexcept nogil:
    """result += scale b' k a, where k is m by m, and a and b are m by n with n at most 32."""
    cdef double row[32]
    cdef int i
    for i in range(m):
        clear(n, row)
        add_transposed_product(m, n, 1, a, k + i * m, row)
        add_outer(n, scale, b + i * n, row, result)


cdef inline inlined_double invert(int n, double* a) noexcept nogil:
    """Invert a in place by Gauss-Jordan elimination without pivoting, and return its determinant."""
    cdef double determinant = 1, reciprocal, factor
    cdef int p, i, j
    for p in range(n):
        determinant *= a[p * n + p]
        reciprocal = 1 / a[p * n + p]
        a[p * n + p] = 1
        for j in range(n):
            a[p * n + j] *= reciprocal
        for i in range(n):
            if i != p:
                factor = a[i * n + p]
                a[i * n + p] = 0
                for j in range(n):
                    a[i * n + j] -= factor * a[p * n + j]
    return determinant


cdef inline int negative_pivots(int n, double* a) noexcept nogil:
    """How many eigenvalues of a symmetric matrix are negative. It is overwritten."""
    cdef int count = 0, p, i
    for p in range(n):
        count += a[p * n + p] < 0
        for i in range(p + 1, n):
            axpy(n - p - 1, -a[i * n + p] / a[p * n + p], a + p * n + p + 1, a + i * n + p + 1)
    return count
