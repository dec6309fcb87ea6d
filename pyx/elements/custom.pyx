"""An element that is written in Python."""

import numpy as np

from fekernel.core.callback cimport call_back
from fekernel.core.element cimport MAX_BASIC, Element, Response
from fekernel.core.formulation cimport OK, Memory, Step
from fekernel.core.member cimport Member
from fekernel.core.vector cimport axpy


cdef class Custom(Element):
    """`function` takes (v, past, length, dt), and returns (q, k, pres). Its k need not be symmetric."""

    cdef object function
    cdef Py_ssize_t skew

    def __cinit__(self, function, int n_basic, dict history not None, bint rate_dependent):
        if not 0 < n_basic <= MAX_BASIC:
            raise ValueError(f"an element has 1 to {MAX_BASIC} basic deformations")
        self.function, self.n_basic, self.rate_dependent = function, n_basic, rate_dependent
        self.calls_python, self.symmetric = True, False
        for name, virgin in history.items():
            self.declare(name, virgin)
        self.skew = self.declare("skew_stiffness", np.zeros((n_basic, n_basic)))

    cdef int update(
        self, const Member* member, const double* v, Memory memory, const Step* step, Response* response
    ) noexcept nogil:
        cdef int n = self.n_basic, i, j, status
        cdef double* k = response.k
        with gil:
            status = call_back(self.function, n, v, memory, (member.length, step.dt), self.skew, response.q, n * n, k)
        if status != OK:
            return status
        for i in range(n):
            for j in range(n):
                memory.pres[self.skew + i * n + j] = (k[i * n + j] - k[j * n + i]) / 2
        axpy(n * n, -1, memory.pres + self.skew, k)
        return OK

    cdef void add_coupling(self, const double* history, double* k) noexcept nogil:
        axpy(self.n_basic * self.n_basic, 1, history + self.skew, k)
