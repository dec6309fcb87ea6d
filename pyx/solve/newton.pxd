from fekernel.core.owner cimport Owner
from fekernel.core.solve.bfgs cimport BFGS
from fekernel.core.solve.control cimport Control, Effort
from fekernel.core.solve.equilibrium cimport Equilibrium
from fekernel.core.solve.krylov cimport Krylov
from fekernel.core.solve.local_balance cimport LocalBalance
from fekernel.core.solve.recorder cimport Recorder


cpdef enum Refresh:
    # When the tangent is formed.
    EACH_ITERATION
    EACH_STEP
    NEVER           # it is the elastic one


cpdef enum Acceleration:
    PLAIN
    KRYLOV
    QUASI_NEWTON


cpdef enum Criterion:
    FORCE
    MOTION
    WORK
    NO_TEST         # the predictor is the answer
    EULER           # and it does not correct the unbalance of the last step either


cdef struct Options:
    Refresh refresh
    Acceleration acceleration
    int exact_from      # the iteration from which the tangent is exact; negative for the material stiffness alone
    bint line_search
    bint converge_elements
    bint reuses         # a factor is kept while that is the cheaper way to converge
    bint descends       # an unstable tangent is stiffened, so that the iterates slide to the next stable equilibrium
    Effort effort
    Criterion criterion
    double tolerance
    int max_iterations


cdef class Newton(Owner):
    # The predictor and the corrector of a step.
    cdef readonly Equilibrium equilibrium
    cdef Py_ssize_t n
    cdef Krylov krylov
    cdef BFGS bfgs
    cdef LocalBalance balance
    cdef readonly int iterations    # in this attempt; the predictor is the first
    cdef double last_size           # of the last correction, as a share of the displacements
    cdef double extent              # the largest displacement after the predictor
    cdef double enough              # an error that ends a step in time, after which nothing reads those two
    cdef bint needs_work            # whether anything reads the next two
    cdef double last_work, first_work   # of the unbalance on the last correction, and on the predictor
    cdef double last_error          # before the last correction
    cdef bint is_presumed_stable    # whether the next predictor may skip its check for a peak
    cdef bint was_unstable          # whether this attempt has met a negative stiffness
    cdef double shift               # the last share of the elastic stiffness that a descent has needed, or zero
    cdef double heading             # how the reference load moves the anchor of the elastic structure
    cdef double* change             # of the load factors
    cdef double* load
    cdef double* imposed
    cdef double* for_load
    cdef double* correction         # n displacements and the load factor
    cdef double* predictor          # in statics, and in time if it `keeps_predictor`
    cdef double* first_unbalance    # that which such a predictor in time removes
    cdef bint keeps_predictor
    cdef double* start              # the same, before a line search

    # Each returns a Status. `log` gets every iterate, and may be None.
    cdef int predict(self, Control control, double target, const Options* options) noexcept nogil
    cdef int correct(self, Control control, const Options* options, Recorder log) noexcept nogil
    cdef bint is_converged(self, const Options* options) noexcept nogil
    # Whether a static step has converged across a snap, or to some equilibrium that is far from the last.
    cdef bint has_leapt(self, Control control, const Options* options) noexcept nogil
    # Whether it holds a costly factor that is positive definite, and for the members as they still are.
    cdef bint has_sound_factor(self) noexcept nogil
    cdef Py_ssize_t unstable_modes(self) noexcept nogil     # of the state as it stands
