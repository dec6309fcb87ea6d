from fekernel.core.section cimport Section


cdef struct Group:
    # The fibres of one material.
    void* material
    Py_ssize_t size, history
    const double* strains   # eight fibres at a time: their initial strains, then each row of their `a`


cdef class FibreSection(Section):
    cdef Py_ssize_t n_groups
    cdef Group* groups
    cdef const double* weights  # four fibres at a time, of group after group: a A, then the lower triangle of a a A
    cdef bint twists    # whether the last resultant is the torque, which the fibres do not feel
    cdef double GJ
