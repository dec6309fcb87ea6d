"""A program with its own assembly, which drives an element of fekernel's without the GIL."""

from libc.string cimport memset

import numpy as np

from fekernel.core.element cimport Element, Response
from fekernel.core.formulation cimport OK, Memory, Step
from fekernel.core.member cimport Member, member_from
from fekernel.core.owner cimport Owner


def bend(Element element not None, double length, const double[::1] rotations):
    """The moment at end i of a plane beam that is turned there through these rotations, with end j clamped."""
    if element.n_basic != 3:
        raise ValueError("it needs a plane beam")
    cdef Owner owner = Owner()
    cdef Member member = member_from(owner, length, ())
    cdef double* past = owner.doubles(element.virgin(), -1)
    cdef double* pres = owner.zeros(element.n_history)
    cdef double* work = owner.zeros(element.n_work)
    cdef Step step
    memset(&step, 0, sizeof(step))  # also of the fields that a later release adds
    step.converge = True
    cdef double v[3]
    cdef double q[3]
    cdef double k[9]
    cdef Response response
    cdef double[::1] moments = np.empty(len(rotations))
    cdef Py_ssize_t i
    cdef int status = OK
    with nogil:
        for i in range(len(rotations)):
            v[0], v[1], v[2] = 0, rotations[i], 0
            response = Response(&q[0], &k[0], 0, 0)  # Cython would copy a bare array
            status = element.update(&member, v, Memory(past, past, pres, work), &step, &response)
            if status != OK:
                break
            moments[i] = q[1]
            past, pres = pres, past  # the commit
    if status != OK:
        raise ArithmeticError(f"the element failed in step {i}")
    return np.asarray(moments)
