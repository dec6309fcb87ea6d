from fekernel.core.element cimport Element
from fekernel.core.formulation cimport Memory, Step


cdef class StationElement(Element):
    # An element that is integrated over sections. Its history begins with their e and s.
    cdef readonly int n_stations, order
    cdef const double* position     # fractions of the length
    cdef const double* weight       # they add up to 1
    cdef const int* resultant
    cdef Py_ssize_t e, s            # offsets into the history
    cdef Py_ssize_t softening       # the share of its resultants that each station has lost while it deformed further

    # Neighbours that share a section make a run, and are updated in one call.
    cdef int n_runs
    cdef void** sections
    cdef Py_ssize_t* run_length
    cdef Py_ssize_t* run_history

    # From e in `memory.pres` to s there, and to the tangents ks. Uses the start of `memory.work`.
    cdef int update_sections(self, Memory memory, const Step* step, double* ks) noexcept nogil
