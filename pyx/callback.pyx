"""From the kernel back to Python."""

import numpy as np

from fekernel.core.formulation cimport FAILED, OK
from fekernel.core.owner cimport data
from fekernel.core.vector cimport copy

from fekernel.core.pending import pending


cdef object _copy_of(Py_ssize_t n, const double* values):
    array = np.empty(n)
    copy(n, values, data(array, n))
    return array


cdef int call_back(
    object function, Py_ssize_t n, const double* x, Memory memory, tuple arguments,
    Py_ssize_t n_history, double* y, Py_ssize_t n_tangent, double* tangent,
) noexcept:
    try:
        if pending.error is not None:
            return FAILED
        output, slope, pres = function(_copy_of(n, x), _copy_of(n_history, memory.past), *arguments)
        copy(n, data(output, n), y)
        copy(n_tangent, data(slope, n_tangent), tangent)
        copy(n_history, data(pres, n_history), memory.pres)
    except BaseException as error:
        pending.error = error
        return FAILED
    return OK
