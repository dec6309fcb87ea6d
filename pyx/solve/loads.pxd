from fekernel.core.geometry cimport Chord
from fekernel.core.member cimport Member, SpanLoad
from fekernel.core.owner cimport Owner


cdef struct Entries:
    # Values on dofs, each scaled by the factor of its pattern.
    Py_ssize_t size
    const Py_ssize_t* pattern
    const Py_ssize_t* dof
    const double* value


cdef class Loads(Owner):
    # Patterns of load, each with the factor  slope * time + table(time).
    cdef readonly Py_ssize_t n_patterns
    cdef const double* slope
    cdef Py_ssize_t* table          # where the table of each pattern starts
    cdef Py_ssize_t* last_found
    cdef bint are_proportional      # whether no table has more than one point
    cdef const double* times
    cdef const double* values

    cdef Entries forces, imposed

    cdef Py_ssize_t n_spans, n_members
    cdef const Py_ssize_t* first_span   # of each member
    cdef const Py_ssize_t* span_pattern
    cdef const Py_ssize_t* span_is_global
    cdef const SpanLoad* spans
    cdef SpanLoad* scaled

    cdef void find_factors(self, double time, double* factors) noexcept nogil
    cdef bint acts_on(self, Py_ssize_t member) noexcept nogil
    # Points `member` at its loads, scaled and in the axes of its chord. They last until the next call.
    cdef void load(self, Py_ssize_t index, const double* factors, const Chord* chord, Member* member) noexcept nogil


cdef inline void add_entries(const Entries* entries, const double* factors, double* vector) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(entries.size):
        vector[entries.dof[i]] += factors[entries.pattern[i]] * entries.value[i]
