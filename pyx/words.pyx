"""Scans of the words of a script's command. One with a record has thousands, and takes longer to read than to run."""

from libc.math cimport fabs

import numpy as np

from fekernel.core.owner cimport data


def are_scalars(words):
    """Whether each is a plain integer, float or string."""
    for word in words:
        if not (type(word) is float or type(word) is int or type(word) is str):
            return False
    return True


def pop_floats(list stack not None, Py_ssize_t most, double largest):
    """Take from the top of the stack, in turn, up to `most` plain floats that are at most `largest` in size."""
    cdef Py_ssize_t top = len(stack), bottom = top
    while bottom > 0 and top - bottom != most:
        word = stack[bottom - 1]
        if type(word) is not float or not fabs(<double>word) <= largest:
            break
        bottom -= 1
    floats = stack[bottom:]
    del stack[bottom:]
    floats.reverse()
    return floats


def as_array(list floats not None):
    array = np.empty(len(floats))
    cdef double* values = data(array, -1)
    cdef Py_ssize_t i
    for i in range(array.size):
        values[i] = floats[i]
    return array
