from fekernel.core.owner cimport Owner
from fekernel.core.solve.assembly cimport Assembly
from fekernel.core.solve.linear cimport LinearSolver


cdef class Equations(Owner):
    # The equations of the free dofs. Vectors and matrices come and go over all dofs: tied dofs share one
    # equation, and held dofs have none.
    cdef readonly Py_ssize_t n
    cdef Py_ssize_t n_constraints       # each has an equation, whose pivot is negative
    cdef Assembly assembly
    cdef const Py_ssize_t* equation     # of each dof, or -1
    cdef const Py_ssize_t* free         # one dof of each equation, and then those that are tied to them
    cdef Py_ssize_t n_free
    cdef const Py_ssize_t* diagonal     # the position in a matrix of each dof's diagonal term
    cdef const double* elastic          # the diagonal of the initial stiffness, by equation
    cdef double* stiffness              # the same, or that of the last matrix factored where it is larger
    cdef double ceiling                 # on that, with rotations scaled; see `limit_stiffness`
    cdef double size                    # of the model
    cdef double* scale
    cdef const double* reach            # of each dof, the reciprocal of its scale
    cdef const double* metric           # the weight of each dof in `inner`
    cdef double* x                      # by equation, after a zero that serves the held dofs
    cdef double* factored               # the last matrix factored
    cdef LinearSolver symmetric, general
    cdef void* solver                   # the one that holds the factor
    cdef Py_ssize_t serial              # how many factors it has made
    cdef readonly double dearness       # the cost of a new tangent and factor, in iterations; zero if it is trifling

    cdef void factorise(self, const double* K, bint general) noexcept nogil
    cdef Py_ssize_t unstable_modes(self) noexcept nogil  # of the last symmetric matrix
    cdef bint is_singular(self) noexcept nogil
    cdef void backsolve(self, const double* R, double* U) noexcept nogil
    cdef const double* by_equation(self, const double* R) noexcept nogil    # until the next call of any method
    cdef double largest_force(self, const double* R) noexcept nogil     # NaN if any is
    cdef double largest_displacement(self, const double* U) noexcept nogil
    cdef double work(self, const double* U, const double* R) noexcept nogil
    # The inner product of two motions, in which a rotation counts as its travel across the model.
    cdef double inner(self, const double* U, const double* V) noexcept nogil
