from fekernel.core.owner cimport Owner


cpdef enum Scalar:
    # A history array begins with these.
    TIME            # or the load factor, in statics
    TRAVEL          # how far along its path a control has come
    FORCE_SCALE     # the largest force so far, to which the unbalance is compared
    ERROR           # the largest unbalance over the force scale
    ITERATIONS      # in this step, over all attempts
    RETRIES
    FIRST_FLEXIBILITY   # at the start of a path: the work of the reference load on its own displacements
    FIRST_LENGTH        # and the length of those
    HEADING         # the way that the load factor goes on, if this step turned a corner; else zero
    STRIDE          # the length of this step's predictor, on such a path; in motion, an integrator's own
    UNSTABLE_MODES  # in statics: the most negative eigenvalues that the tangent has had in this step
    INPUT_ENERGY    # these four are those of a transient run
    KINETIC_ENERGY
    DAMPING_ENERGY
    ABSORBED_ENERGY
    N_SCALARS


cpdef enum Nodal:
    # Then come these vectors, with a value for every dof of every node, and then the members.
    DISPLACEMENT
    VELOCITY
    ACCELERATION
    INCREMENT       # of the displacement, in this step
    RESISTANCE      # the sum of the members' forces on the nodes
    UNBALANCE       # at a support, the reaction with its sign changed
    DAMPING_FORCE
    AUXILIARY       # an integrator's own
    N_NODAL


cdef class History(Owner):
    cdef readonly Py_ssize_t size
    cdef double* past
    cdef double* pres
    cdef const double* now      # `past` after a commit or a revert, otherwise `pres`
    cdef tuple arrays
    cdef const double* first    # the data of the first of those

    cdef void accept(self) noexcept nogil


cdef inline double* nodal(const double* history, Py_ssize_t n_dofs, Nodal vector) noexcept nogil:
    return <double*>history + N_SCALARS + vector * n_dofs
