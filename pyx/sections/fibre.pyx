"""A section integrated over fibres: strain = e0 + a e, s = sum a' stress A, ks = sum a' tangent a A."""

import numpy as np

from fekernel.core.formulation cimport OK, Memory, Step, within
from fekernel.core.material cimport Material
from fekernel.core.section cimport MAX_ORDER, Section, T
from fekernel.core.vector cimport axpy, clear, copy, dispatched_int, inlined_int, sum_rows


cdef inline int _fours(int n) noexcept nogil:
    return (n + 3) // 4


cdef inline int _width(int terms) noexcept nogil:
    """Of the sums of one station: its forces, then the lower triangle of its stiffness. It fills whole cache lines."""
    return (_fours(terms) + _fours(terms * (terms + 1) // 2) + 1) // 2 * 8


cdef inline inlined_int _add_group(
    int terms, int m, const Group* group, Py_ssize_t n, const double* e, Memory memory, const Step* step
) noexcept nogil:
    """The fibres make the first `terms` of the m resultants. The sums are at the start of the scratch."""
    cdef Py_ssize_t size = group.size, total = n * size, i, f
    cdef double* strain = memory.work + n * _width(terms)
    cdef double* stress = strain + total
    cdef double* tangent = stress + total
    cdef const double* a = group.a
    cdef const double* initial = group.initial_strain
    cdef double own[MAX_ORDER]
    cdef double four[4]
    cdef double sums[MAX_ORDER * MAX_ORDER]
    cdef int r
    for i in range(n):  # in fours, whose overrun the next station writes over
        copy(terms, e + i * m, own)
        for f in range(0, size, 4):
            copy(4, initial + f, four)
            for r in range(terms):
                axpy(4, own[r], a + r * size + f, four)
            copy(4, four, strain + i * size + f)
    # The fibres of all stations make one run, which is long enough to fill the vector units.
    cdef int status = (<Material>group.material).update(
        total, strain, within(memory, n * group.history, n * _width(terms) + 3 * total), step, stress, tangent
    )
    cdef int forces = _fours(terms), stiffnesses = _fours(terms * (terms + 1) // 2)
    for i in range(n):
        sum_rows(forces, size, group.force_weights, stress + i * size, sums)
        sum_rows(stiffnesses, size, group.stiffness_weights, tangent + i * size, sums + 4 * forces)
        for r in range(forces + stiffnesses):
            copy(4, memory.work + i * _width(terms) + 4 * r, four)
            axpy(4, 1, sums + 4 * r, four)
            copy(4, four, memory.work + i * _width(terms) + 4 * r)
    return status


cdef inline inlined_int _integrate(
    FibreSection section, int terms, int m, Py_ssize_t n, const double* e, Memory memory, const Step* step,
    double* s, double* ks,
) noexcept nogil:
    cdef const double* sums
    cdef Py_ssize_t g, i
    cdef int status, r, c
    clear(n * _width(terms), memory.work)
    for g in range(section.n_groups):
        status = _add_group(terms, m, &section.groups[g], n, e, memory, step)
        if status != OK:
            return status
    for i in range(n):
        sums = memory.work + i * _width(terms)
        copy(terms, sums, s + i * m)
        sums += 4 * _fours(terms)
        for r in range(m):
            for c in range(m):
                ks[(i * m + r) * m + c] = sums[max(r, c) * (max(r, c) + 1) // 2 + min(r, c)] if max(r, c) < terms else 0
        if terms < m:
            s[i * m + terms], ks[(i + 1) * m * m - 1] = section.GJ * e[i * m + terms], section.GJ
    return OK


cdef dispatched_int _update(
    FibreSection section, Py_ssize_t n, const double* e, Memory memory, const Step* step, double* s, double* ks
) noexcept nogil:
    cdef int m = section.order, terms = section.order - section.twists
    if terms == m == 2:  # the usual sections, with their loops unrolled
        return _integrate(section, 2, 2, n, e, memory, step, s, ks)
    if terms == 3 and m == 4:
        return _integrate(section, 3, 4, n, e, memory, step, s, ks)
    if terms == 5:
        return _integrate(section, 5, m, n, e, memory, step, s, ks)
    return _integrate(section, terms, m, n, e, memory, step, s, ks)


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
            self.n_work = max(self.n_work, _width(terms) + size * (3 + material.n_work) + 1)

    cdef int update(
        self, Py_ssize_t n, const double* e, Memory memory, const Step* step, double* s, double* ks
    ) noexcept nogil:
        return _update(self, n, e, memory, step, s, ks)
