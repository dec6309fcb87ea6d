from fekernel.core.formulation cimport Memory, Step
from fekernel.core.member cimport Member
from fekernel.core.owner cimport Owner
from fekernel.core.solve.loads cimport Loads


cpdef enum Tangent:
    SYMMETRIC   # material plus geometric
    EXACT
    MATERIAL    # without the geometric part
    ELASTIC     # undeformed and unloaded


cdef struct Extremes:
    # Moments count as forces here, divided by the size of the model.
    double force        # the largest that a member puts on a node
    double residual     # the largest unbalance inside a member
    Py_ssize_t member   # the one with that residual, or the one that failed


cdef class Assembly(Owner):
    # All the members of a model. It is immutable, so states share it. A matrix is an array of values on
    # one compressed-row pattern over every dof, held or free.
    cdef readonly Py_ssize_t n_dofs, n_members, n_entries, n_history, n_work
    cdef readonly object rows, columns, diagonal    # of each entry; and the entry of each dof
    cdef const Py_ssize_t* row_start
    cdef const Py_ssize_t* column
    cdef Py_ssize_t* diagonal_entry
    cdef const double* scale    # of each dof: 1 for a translation, 1/size for a rotation

    cdef void** types
    cdef Member* members
    cdef const Py_ssize_t* start        # of each member's history
    cdef const Py_ssize_t* dofs         # of each member in turn
    cdef const double* end_scale        # of each of those
    cdef const Py_ssize_t* positions    # in a matrix, of the stiffness terms of each member in turn
    cdef const Py_ssize_t* first_dof    # of each member, in `dofs`
    cdef const Py_ssize_t* first_term   # and in `positions`
    cdef readonly int n_threads         # the most that its work is worth; the scratch has room for them
    cdef Py_ssize_t work_each
    cdef bint fetches                   # whether its histories outgrow the cache
    cdef Py_ssize_t n_watched
    cdef const Py_ssize_t* watched      # the entries of a history that show a change of stiffness

    cdef int lay_out_history(self) except -1
    cdef int find_pattern(self) except -1

    # From the displacements in `memory.pres` to the members and the resistance there. `backward` changes no bit.
    cdef int update(
        self, Loads loads, const double* factors, Memory memory, const Step* step, Extremes* extremes, bint backward
    ) noexcept nogil
    # The unbalance inside each member, which the last update has left in its scratch.
    cdef const double* residuals(self, const double* work) noexcept nogil
    # `weights` has a factor for each member, or is NULL.
    cdef void add_stiffness(self, const double* history, Tangent kind, const double* weights, double* K) noexcept nogil
    # The same without weights, on several threads if that pays.
    cdef void add_tangent(self, const double* history, Tangent kind, double* work, double* K) noexcept nogil
    cdef void add_load_stiffness(
        self, Loads loads, const double* factors, const double* history, double* work, double* K
    ) noexcept nogil
    # Adds the nodal equivalent of the member loads, under the present tangent. Unless `forces` is NULL,
    # it is laid out like a history, and gets their basic forces.
    cdef void add_member_loads(
        self, Loads loads, const double* factors, const double* history, double* P, double* forces
    ) noexcept nogil
    # The diagonal of a matrix, in memory of the owner's; NULL if the matrix has more.
    cdef const double* lumps(self, Owner owner, const double* K) except? NULL
    # y += scale K x
    cdef void multiply(self, double scale, const double* K, const double* x, double* y) noexcept nogil
