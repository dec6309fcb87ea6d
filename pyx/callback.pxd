from fekernel.core.formulation cimport Memory


# Calls function(x, past, *arguments), with copies, and writes the (y, tangent, pres) that it returns. Returns a Status.
cdef int call_back(
    object function, Py_ssize_t n, const double* x, Memory memory, tuple arguments,
    Py_ssize_t n_history, double* y, Py_ssize_t n_tangent, double* tangent,
) noexcept
