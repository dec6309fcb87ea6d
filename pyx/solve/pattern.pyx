"""Which dofs the members couple."""

from cpython.buffer cimport PyBUF_C_CONTIGUOUS, PyBuffer_Release, PyObject_GetBuffer

import numpy as np


cdef Py_ssize_t* integers(object array) except NULL:
    cdef Py_buffer view
    PyObject_GetBuffer(array, &view, PyBUF_C_CONTIGUOUS)
    cdef void* address = view.buf
    PyBuffer_Release(&view)
    return <Py_ssize_t*>address


cdef object stiffness_pattern(
    Py_ssize_t n, Py_ssize_t n_members, const Py_ssize_t* first_dof, const Py_ssize_t* dofs, Py_ssize_t* start,
    Py_ssize_t* position,
):
    cdef Py_ssize_t n_uses = first_dof[n_members], end = 0, n_terms = 0, row, m, i, j, k
    scratch = np.empty(2 * n + 3 * n_uses, np.intp)
    cdef Py_ssize_t* last = integers(scratch)   # with `before`, a linked list of the uses of each dof
    cdef Py_ssize_t* place = last + n           # of each column, in the last row that had it
    cdef Py_ssize_t* before = place + n
    cdef Py_ssize_t* member = before + n_uses
    cdef Py_ssize_t* first_term = member + n_uses
    for i in range(n):
        last[i] = place[i] = -1
    for m in range(n_members):
        for i in range(first_dof[m], first_dof[m + 1]):
            if not 0 <= dofs[i] < n:
                raise ValueError("a dof is outside the model")
            member[i], before[i], first_term[i] = m, last[dofs[i]], n_terms
            last[dofs[i]], n_terms = i, n_terms + first_dof[m + 1] - first_dof[m]
    found = np.empty(n_terms + n, np.intp)
    cdef Py_ssize_t* columns = integers(found)
    start[0] = 0
    for row in range(n):
        columns[end], place[row], i = row, end, last[row]
        end += 1
        while i >= 0:
            for j in range(first_dof[member[i]], first_dof[member[i] + 1]):
                if place[dofs[j]] < start[row]:
                    place[dofs[j]] = k = end
                    while k > start[row] and columns[k - 1] > dofs[j]:
                        columns[k] = columns[k - 1]
                        k -= 1
                    columns[k] = dofs[j]
                    end += 1
            i = before[i]
        start[row + 1], i = end, last[row]
        for k in range(start[row], end):
            place[columns[k]] = k
        while i >= 0:
            for j in range(first_dof[member[i]], first_dof[member[i] + 1]):
                position[first_term[i] + j - first_dof[member[i]]] = place[dofs[j]]
            i = before[i]
    return found[:end].copy()
