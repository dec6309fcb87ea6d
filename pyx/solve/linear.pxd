from fekernel.core.owner cimport Owner
from fekernel.core.solve.assembly cimport Assembly


cdef enum:
    AHEAD = 512     # terms that a solution fetches ahead, since a large factor waits on nothing but memory


cdef class LinearSolver(Owner):
    # A direct solver. The entries of the model's matrix are summed straight into its storage.
    cdef Assembly assembly
    cdef const Py_ssize_t* equation     # of each dof, or -1
    cdef Py_ssize_t n, size
    cdef double* values
    cdef Py_ssize_t* target             # of each entry, or -1
    cdef Py_ssize_t negative_pivots
    cdef bint singular
    cdef bint is_general    # whether the matrix may be unsymmetric, for a solver that takes both kinds

    cdef Py_ssize_t* first_columns(self) except NULL    # of each row
    cdef int allocate(self, Py_ssize_t size) except -1
    cdef Py_ssize_t place(self, Py_ssize_t row, Py_ssize_t column) noexcept     # of a term in `values`, or -1
    cdef int find_targets(self) except -1
    cdef void fill(self, const double* K) noexcept nogil
    cdef void fill_up_to(self, Py_ssize_t size, const double* K) noexcept nogil

    # `stiffness` is the order of size of each diagonal term, against which a pivot counts as zero.
    cdef void factor(self, const double* stiffness) noexcept nogil
    cdef void solve(self, double* x) noexcept nogil


cdef inline double usable(LinearSolver solver, double pivot, double stiffness) noexcept nogil:
    """A dof that has lost all stiffness gets a trace of it back. If nothing loads it, it stays where it is."""
    if -1e-13 * stiffness <= pivot <= 1e-13 * stiffness:
        solver.singular = True
        return 1e-10 * stiffness
    return pivot
