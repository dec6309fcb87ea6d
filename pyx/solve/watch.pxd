from fekernel.core.owner cimport Owner
from fekernel.core.solve.assembly cimport Assembly
from fekernel.core.solve.loads cimport Loads


cdef struct Finding:
    # The worst case of one check.
    double value
    double position         # along the member, as a fraction of its length
    Py_ssize_t member       # its index, or -1 while the check has not failed
    Py_ssize_t step
    Py_ssize_t first_step   # in which any member failed it
    double first_time


cdef struct Strut:
    # Compressive forces of one beam.
    double euler    # pi^2 EI / L^2
    double held     # at which it buckles between nodes that are held; zero if its element cannot buckle
    double query    # beyond which Python must look at its nodes


cdef class Watch(Owner):
    cdef Assembly assembly
    cdef Loads loads
    cdef double* factors
    cdef bint counts_modes

    cdef Py_ssize_t n_limits
    cdef const double* limits
    cdef const Py_ssize_t* first_entry      # of each limit, in the next two
    cdef const Py_ssize_t* entries
    cdef const Py_ssize_t* entry_members

    cdef Py_ssize_t n_struts
    cdef const Py_ssize_t* strut_members
    cdef Py_ssize_t* axial_forces           # their entries in a history
    cdef Strut* struts
    cdef double* screens                    # the axial force below which each needs a closer look

    cdef Py_ssize_t n_spans
    cdef const Py_ssize_t* span_members
    cdef void** capacities

    cdef Finding* findings
    cdef Py_ssize_t step
    cdef double time
    cdef public bint has_news   # whether a check has failed for the first time
    cdef readonly bint has_query

    # Checks a converged history. In statics it adds the modes inside members to the count of unstable ones.
    cdef void look(self, double* history, Py_ssize_t step) noexcept nogil
