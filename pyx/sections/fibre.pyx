"""A section integrated over fibres: strain = e0 + a e, s = sum a' stress A, ks = sum a' tangent a A."""

import numpy as np

from fekernel.core.formulation cimport OK, Memory, Step, within
from fekernel.core.material cimport Material
from fekernel.core.section cimport MAX_ORDER, Section, T
from fekernel.core.vector cimport axpy, clear, copy, dispatched_int, inlined_int, sum_rows


cdef inline inlined_int _add_group(
    int terms, int m, const Group* group, Py_ssize_t n, const double* e, Memory memory, const Step* step,
    double* s, double* ks,
) noexcept nogil:
    """The fibres make the first `terms` of the m resultants."""
    cdef Py_ssize_t size = group.size, total = n * size, i, f
    cdef double* strain = memory.work
    cdef double* stress = strain + total
    cdef double* tangent = stress + total
    cdef double sums[MAX_ORDER * MAX_ORDER]
    cdef int r, c
    cdef double own[MAX_ORDER]
    cdef double four[4]
    for i in range(n):  # in fours, whose overrun the next station writes over
        copy(terms, e + i * m, own)
        for f in range(0, size, 4):
            copy(4, group.initial_strain + f, four)
            for r in range(terms):
                axpy(4, own[r], group.a + r * size + f, four)
            copy(4, four, strain + i * size + f)
    # The fibres of all stations make one run, which is long enough to fill the vector units.
    cdef int status = (<Material>group.material).update(
        total, strain, within(memory, n * group.history, 3 * total), step, stress, tangent
    )
    for i in range(n):
        sum_rows((terms + 3) // 4, size, group.force_weights, stress + i * size, sums)
        axpy(terms, 1, sums, s + i * m)
        sum_rows((terms * (terms + 1) // 2 + 3) // 4, size, group.stiffness_weights, tangent + i * size, sums)
        for r in range(terms):
            for c in range(r + 1):
                ks[(i * m + r) * m + c] += sums[r * (r + 1) // 2 + c]
                ks[(i * m + c) * m + r] = ks[(i * m + r) * m + c]
    return status


cdef dispatched_int _add(
    int terms, int m, const Group* group, Py_ssize_t n, const double* e, Memory memory, const Step* step,
    double* s, double* ks,
) noexcept nogil:
    if terms == m == 2:  # the usual sections, with their loops unrolled
        return _add_group(2, 2, group, n, e, memory, step, s, ks)
    if terms == 3 and m == 4:
        return _add_group(3, 4, group, n, e, memory, step, s, ks)
    if terms == 3:
        return _add_group(3, m, group, n, e, memory, step, s, ks)
    if terms == 5:
        return _add_group(5, m, group, n, e, memory, step, s, ks)
    return _add_group(terms, m, group, n, e, memory, step, s, ks)


def _by_fibre(weights):
    return np.pad(weights.T, [(0, 0), (0, 3 * len(weights) % 4)])


cdef class FibreSection(Section):
    """`groups` holds (material, a, areas, initial strains). a has a column for each fibre, and a row for each
    resultant but the torque, which comes last if there is one, and is elastic.
    """

    def __cinit__(self, resultants, groups, double GJ=0, *options):
        self.declare_resultants(resultants)
        self.twists, self.GJ = self.resultant[self.order - 1] == T, GJ
        terms = self.order - self.twists
        self.groups = <Group*>self.zeros(len(groups) * sizeof(Group) // sizeof(double))
        cdef void** materials = self.references([group[0] for group in groups], Material)
        rows, columns = np.tril_indices(terms)
        for material, a, areas, initial_strains in groups:
            a, size = np.asarray(a, float), len(areas)
            self.groups[self.n_groups] = Group(
                materials[self.n_groups],
                size,
                self.declare_part(f"fibres{self.n_groups}", material, size),
                self.doubles(np.pad(initial_strains, (0, 3)), size + 3),
                self.doubles(np.pad(a.ravel(), (0, 3)), terms * size + 3),
                self.doubles(_by_fibre(a * areas), -1),
                self.doubles(_by_fibre(a[rows] * a[columns] * areas), -1),
            )
            self.n_groups += 1
            self.n_work = max(self.n_work, size * (3 + material.n_work) + 1)

    cdef int update(
        self, Py_ssize_t n, const double* e, Memory memory, const Step* step, double* s, double* ks
    ) noexcept nogil:
        cdef Py_ssize_t g, i
        cdef int m = self.order, status
        clear(n * m, s)
        clear(n * m * m, ks)
        for g in range(self.n_groups):
            status = _add(m - self.twists, m, &self.groups[g], n, e, memory, step, s, ks)
            if status != OK:
                return status
        for i in range(1, 1 + n * self.twists):
            s[i * m - 1], ks[i * m * m - 1] = self.GJ * e[i * m - 1], self.GJ
        return OK
