# Sending for history before it is needed, in a model that is too large for the processor's cache.

from fekernel.core.vector cimport inlined_void, prefetch


cdef extern from "fekernel_loops.h" nogil:
    bint outgrows_cache "fk_outgrows_cache"(const double* past, const double* pres) noexcept
    Py_ssize_t lookahead "fk_lookahead"(Py_ssize_t n) noexcept


cdef inline inlined_void fetch(const double* values, Py_ssize_t n) noexcept nogil:
    """A caller that does nothing else must be `inlined` too, or GCC takes it for idle and drops the call."""
    cdef Py_ssize_t i
    for i in range(0, n, 8):
        prefetch(values + i)
