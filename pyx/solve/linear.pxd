from fekernel.core.owner cimport Owner


cdef class LinearSolver(Owner):
    # A direct solver. The entries of the model's matrix are summed straight into its storage.
    cdef Py_ssize_t n, size, n_terms
    cdef double* values
    cdef const Py_ssize_t* source
    cdef const Py_ssize_t* target
    cdef Py_ssize_t negative_pivots
    cdef bint singular
    cdef bint is_general    # whether the matrix may be unsymmetric, for a solver that takes both kinds

    cdef int allocate(self, Py_ssize_t size, object source, object target) except -1
    cdef void fill(self, const double* K) noexcept nogil

    # `stiffness` is the order of size of each diagonal term, against which a pivot counts as zero.
    cdef void factor(self, const double* stiffness) noexcept nogil
    cdef void solve(self, double* x) noexcept nogil


cdef inline double usable(LinearSolver solver, double pivot, double stiffness) noexcept nogil:
    """A dof that has lost all stiffness gets a trace of it back. If nothing loads it, it stays where it is."""
    if -1e-13 * stiffness <= pivot <= 1e-13 * stiffness:
        solver.singular = True
        return 1e-10 * stiffness
    return pivot
