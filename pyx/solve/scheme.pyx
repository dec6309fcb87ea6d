"""The interface of time integration."""


cdef class Scheme(Owner):
    def __cinit__(self, Assembly assembly not None, *options):
        self.assembly = assembly

    cdef void begin(self, const double* past, double* pres) noexcept nogil:
        pass

    cdef void resist(self, const double* past, double* pres, const double* members) noexcept nogil:
        pass

    cdef void add_tangent(self, double* K) noexcept nogil:
        pass

    cdef void add_known_motion(self, const double* past, double* U) noexcept nogil:
        pass

    cdef int finish(self, const double* past, double* pres) noexcept nogil:
        return 0

    def open_account(self, history):
        """Note what it needs of the state that a run starts or resumes from."""
