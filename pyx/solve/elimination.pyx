# cython: boundscheck=False
"""The structure of a sparse factor, from the elimination tree. Graphs are in compressed rows."""

import numpy as np

cdef Py_ssize_t WIDEST = 64  # columns of a supernode; its diagonal block is factored without BLAS


def tree(const Py_ssize_t[::1] start, const Py_ssize_t[::1] neighbours, const Py_ssize_t[::1] place):
    """In this order: the parent of each column, or -1, and how many terms it has below the diagonal."""
    cdef Py_ssize_t n = len(start) - 1, i, j, k
    parents, counts = np.full(n, -1, np.intp), np.zeros(n, np.intp)
    cdef Py_ssize_t[::1] parent = parents, count = counts, seen = np.full(n, -1, np.intp)
    cdef Py_ssize_t[::1] at = np.argsort(place)
    with nogil:
        for i in range(n):
            for k in range(start[at[i]], start[at[i] + 1]):
                j = place[neighbours[k]]
                while j < i and seen[j] != i:  # row i of the factor is the paths from its terms toward the root
                    seen[j] = i
                    count[j] += 1
                    if parent[j] < 0:
                        parent[j] = i
                    j = parent[j]
    return parents, counts


def postorder(const Py_ssize_t[::1] parent):
    """A place for each column that causes the same fill, and puts every subtree together."""
    cdef Py_ssize_t n = len(parent), j, above
    places = np.empty(n, np.intp)
    cdef Py_ssize_t[::1] place = places, size = np.ones(n, np.intp), free = np.full(n + 1, n, np.intp)
    for j in range(n):
        if parent[j] >= 0:
            size[parent[j]] += size[j]
    for j in range(n - 1, -1, -1):
        above = parent[j] if parent[j] >= 0 else n
        place[j] = free[j] = free[above] - 1
        free[above] -= size[j]
    return places


def supernodes(const Py_ssize_t[::1] parent, const Py_ssize_t[::1] count):
    """The first column of each chain that is stored as one dense panel, with some zeros if it is narrow; then n."""
    cdef Py_ssize_t n = len(parent), j, width = 0, terms = 0, stored
    first = [0]
    for j in range(n):
        stored = (width + 1) * (2 * count[j] + width + 2) // 2
        if j and not (
            parent[j - 1] == j
            and width < WIDEST
            and stored - terms - count[j] - 1 <= stored * (0.4 if width < 8 else 0.2 if width < 32 else 0.04)
        ):
            first.append(j)
            width = terms = 0
        width, terms = width + 1, terms + count[j] + 1
    return np.array([*first, n], np.intp)


def panel_rows(
    const Py_ssize_t[::1] start, const Py_ssize_t[::1] neighbours, const Py_ssize_t[::1] place,
    const Py_ssize_t[::1] parent, const Py_ssize_t[::1] owner, const Py_ssize_t[::1] first,
    const Py_ssize_t[::1] first_row,
):
    """The rows of each panel in turn, rising: those of its own columns, then those below. `owner` is a column's."""
    cdef Py_ssize_t n = len(parent), i, k, s
    found = np.empty(first_row[len(first_row) - 1], np.intp)
    cdef Py_ssize_t[::1] rows = found, end = np.array(first_row), seen = np.full(len(first), -1, np.intp)
    cdef Py_ssize_t[::1] at = np.argsort(place)
    with nogil:
        for i in range(n):
            rows[end[owner[i]]], seen[owner[i]] = i, i
            end[owner[i]] += 1
            for k in range(start[at[i]], start[at[i] + 1]):
                s = owner[min(place[neighbours[k]], i)]
                while seen[s] != i:
                    rows[end[s]], seen[s] = i, i
                    end[s] += 1
                    s = owner[parent[first[s + 1] - 1]]
    return found
