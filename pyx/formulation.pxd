# What materials, sections, elements and geometries have in common.
#
# A formulation is immutable parameters and a pure function, `update`. It holds no history, allocates
# nothing and needs no GIL, so one instance serves any number of fibres, members, states and threads.
# Structs and enums in these files grow only at their end.

from fekernel.core.owner cimport Owner


cpdef enum Status:
    OK = 0
    NOT_CONVERGED = 1   # an inner iteration gave up; a smaller step may succeed
    FAILED = 2          # there is no answer for this input, or none that is finite


cdef struct Memory:
    const double* past      # the history at the last commit
    const double* guess     # where an inner iteration may start: `past`, or `pres` itself
    double* pres            # the history of this trial; an update writes all of it
    double* work            # scratch, undefined on entry


cdef struct Step:
    double dt               # the time since `past`; zero in statics
    bint converge           # true: iterate from `past` to the answer; false: make one pass from `guess`
    bint instant            # dt is zero in a dynamic run, as when a load comes suddenly
    bint incremental        # forward Euler: add the tangent's change of force, and correct no residual
    bint onward             # with `converge`: iterate from `guess`, and so stay past a snap that has been taken


cdef extern from "fekernel_loops.h" nogil:
    void store_pair "FK_STORE_PAIR"(void* target, const void* first, const void* second) noexcept


cdef inline Memory within(Memory memory, Py_ssize_t history, Py_ssize_t work) noexcept nogil:
    """The memory of a part, which begins at these offsets into the history and the scratch."""
    cdef Memory part
    store_pair(&part.past, memory.past + history, memory.guess + history)
    store_pair(&part.pres, memory.pres + history, memory.work + work)
    return part


cdef class Formulation(Owner):
    # The sizes are for one fibre, station or member. A run of n takes n times as much, and stores its
    # history variable by variable: all n values of the first variable, then all n of the second.
    cdef readonly Py_ssize_t n_history
    cdef readonly Py_ssize_t n_work
    cdef readonly bint symmetric    # whether the tangent is; true unless the subclass says otherwise
    cdef readonly bint rate_dependent   # whether its forces, and so its tangent, depend on Step.dt
    cdef readonly bint calls_python     # whether its update takes the GIL, and so must stay on one thread
    cdef dict _virgin

    # Called from __cinit__. Each appends to the history, and returns the offset of what it added.
    cdef Py_ssize_t declare(self, str name, object virgin) except -1
    cdef Py_ssize_t declare_part(self, str name, Formulation part, Py_ssize_t n) except -1


cdef class Trial(Owner):
    # The Memory and Step of one update that is called from Python.
    cdef Memory memory
    cdef Step step
    cdef object pres

    cdef object finish(self, int status)
