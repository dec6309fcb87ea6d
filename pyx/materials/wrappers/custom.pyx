"""A law that is written in Python."""

from fekernel.core.callback cimport call_back
from fekernel.core.formulation cimport Memory, Step
from fekernel.core.material cimport Material


cdef class Custom(Material):
    """`function` takes (strain, past, dt), and returns (stress, tangent, pres)."""

    cdef object function

    def __cinit__(self, function, dict history not None, bint rate_dependent):
        self.function, self.calls_python, self.rate_dependent = function, True, rate_dependent
        for name, virgin in history.items():
            self.declare(name, virgin)

    cdef int update(
        self, Py_ssize_t n, const double* strain, Memory memory, const Step* step,
        double* stress, double* tangent,
    ) noexcept nogil:
        with gil:
            return call_back(self.function, n, strain, memory, (step.dt,), n * self.n_history, stress, n, tangent)
