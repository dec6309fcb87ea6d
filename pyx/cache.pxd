# The processor's cache: arrays that begin its lines, and sending ahead for history in a model that is too large for it.

from fekernel.core.owner cimport Owner, data
from fekernel.core.vector cimport copy, inlined_void, prefetch


cdef extern from "fekernel_loops.h" nogil:
    bint is_too_large "fk_is_too_large"(Py_ssize_t n_history) noexcept
    bint outgrows_cache "fk_outgrows_cache"(const double* past, const double* pres) noexcept
    Py_ssize_t lookahead "fk_lookahead"(Py_ssize_t n) noexcept


cdef enum:
    LINE = 8    # doubles in a cache line. A vector that straddles two takes twice as long to load or to store.


cdef inline Py_ssize_t to_line(const double* address) noexcept nogil:
    return (LINE - <size_t>address // sizeof(double) % LINE) % LINE


cdef inline double* aligned_zeros(Owner owner, Py_ssize_t size) except NULL:
    cdef double* room = owner.zeros(size + LINE)
    return room + to_line(room)


cdef inline double* aligned_copy(Owner owner, array) except NULL:
    cdef double* room = aligned_zeros(owner, array.size)
    flat = array.flatten()
    copy(array.size, data(flat, -1), room)
    return room


cdef inline inlined_void fetch(const double* values, Py_ssize_t n) noexcept nogil:
    """A caller that does nothing else must be `inlined` too, or GCC takes it for idle and drops the call."""
    cdef Py_ssize_t i
    for i in range(0, n, 8):
        prefetch(values + i)
