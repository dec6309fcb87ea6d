"""A section integrated over fibres: strain = e0 + a e, s = sum a' stress A, ks = sum a' tangent a A."""

import numpy as np

from fekernel.core.cache cimport LINE, aligned_copy
from fekernel.core.formulation cimport OK, Memory, Step, within
from fekernel.core.material cimport Material
from fekernel.core.section cimport MAX_ORDER, Section, T
from fekernel.core.vector cimport (
    add_dots, axpy, clear, copy, dispatched_int, inlined_double, inlined_int, inlined_void, outlined_int,
)


cdef inline Py_ssize_t _room(Py_ssize_t n) noexcept nogil:
    """Whole cache lines for n fibres, and for the three beyond them that a sum may read."""
    return (n + 3 + LINE - 1) & -LINE


cdef inline inlined_double _total(const double* partial) noexcept nogil:
    return (partial[0] + partial[2]) + (partial[1] + partial[3])


cdef inline inlined_void _find_strains(int terms, const Group* group, const double* e, double* strain) noexcept nogil:
    """Of one station, in eights, whose overrun the next station writes over."""
    cdef const double* rows = group.strains
    cdef double own[MAX_ORDER]
    cdef double eight[8]
    cdef Py_ssize_t f
    cdef int r
    copy(terms, e, own)
    for f in range(0, group.size, 8):
        copy(8, rows, eight)
        for r in range(terms):
            axpy(8, own[r], rows + 8 * (1 + r), eight)
        copy(8, eight, strain + f)
        rows += 8 * (1 + terms)


cdef outlined_int _update_group(
    const Group* group, Py_ssize_t n, const Memory* memory, const Step* step, Py_ssize_t room, double* stress
) noexcept nogil:
    """The fibres of all stations make one run, which is long enough to fill the vector units.

    It is not inlined, since with wide vectors the copy of the Memory would stall: see `store_pair`.
    """
    cdef Py_ssize_t total = n * group.size
    clear(3, stress + total)  # the padding has no weight, but must be finite
    clear(3, stress + room + total)
    return (<Material>group.material).update(
        total, memory.work + 2 * room, within(memory[0], n * group.history, 2 * room + _room(total)), step,
        stress, stress + room,
    )


cdef inline inlined_void _sum_station(
    FibreSection section, int terms, Py_ssize_t n, Py_ssize_t i, const double* stress, Py_ssize_t room, double* sums
) noexcept nogil:
    """Four partial sums for each force of station i, then for the lower triangle of its stiffness."""
    cdef int pairs = terms * (terms + 1) // 2, r
    cdef const double* weights = section.weights
    cdef const double* four
    cdef const double* end
    cdef Py_ssize_t g, size
    for r in range(4 * (terms + pairs)):
        sums[r] = 0
    for g in range(section.n_groups):
        size = section.groups[g].size
        four = stress + i * size
        end = four + size
        while four < end:
            add_dots(terms, 4, weights, four, sums)
            add_dots(pairs, 4, weights + 4 * terms, four + room, sums + 4 * terms)
            weights += 4 * (terms + pairs)
            four += 4
        stress += _room(n * size)


cdef inline inlined_int _integrate(
    FibreSection section, int terms, int m, Py_ssize_t n, const double* e, const Memory* memory, const Step* step,
    double* s, double* ks,
) noexcept nogil:
    """The fibres make the first `terms` of the m resultants.

    The scratch has `room` for the stresses of all groups and as much for their tangents, then the strains of one.
    """
    cdef double sums[2 * MAX_ORDER * (MAX_ORDER + 3)]
    cdef double* stress = memory.work
    cdef const Group* group
    cdef Py_ssize_t room = 0, g, i
    cdef int status, r, c
    for g in range(section.n_groups):
        room += _room(n * section.groups[g].size)
    for g in range(section.n_groups):
        group = &section.groups[g]
        for i in range(n):
            _find_strains(terms, group, e + i * m, memory.work + 2 * room + i * group.size)
        status = _update_group(group, n, memory, step, room, stress)
        if status != OK:
            return status
        stress += _room(n * group.size)
    for i in range(n):
        _sum_station(section, terms, n, i, memory.work, room, sums)
        for r in range(terms):
            s[i * m + r] = _total(sums + 4 * r)
            for c in range(r + 1):
                ks[(i * m + r) * m + c] = ks[(i * m + c) * m + r] = _total(sums + 4 * (terms + r * (r + 1) // 2 + c))
            if terms < m:
                ks[(i * m + r) * m + terms] = ks[(i * m + terms) * m + r] = 0
        if terms < m:
            s[i * m + terms], ks[(i + 1) * m * m - 1] = section.GJ * e[i * m + terms], section.GJ
    return OK


cdef dispatched_int _update(
    FibreSection section, Py_ssize_t n, const double* e, const Memory* memory, const Step* step, double* s, double* ks
) noexcept nogil:
    cdef int m = section.order, terms = section.order - section.twists
    if terms == m == 2:  # the usual sections, with their loops unrolled
        return _integrate(section, 2, 2, n, e, memory, step, s, ks)
    if terms == 3 and m == 4:
        return _integrate(section, 3, 4, n, e, memory, step, s, ks)
    if terms == 5:
        return _integrate(section, 5, m, n, e, memory, step, s, ks)
    return _integrate(section, terms, m, n, e, memory, step, s, ks)


def _interleaved(rows, width):
    """So many columns of each row in turn, padded with zeros."""
    padded = np.zeros((len(rows), -(-rows.shape[1] // width) * width))
    padded[:, :rows.shape[1]] = rows
    return padded.reshape(len(rows), -1, width).swapaxes(0, 1)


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
        weights, kept = [], 0
        for material, a, areas, initial_strains in groups:
            size = len(areas)
            a = np.asarray(a, float).reshape(terms, size)
            self.groups[self.n_groups] = Group(
                materials[self.n_groups],
                size,
                self.declare_part(f"fibres{self.n_groups}", material, size),
                aligned_copy(self, _interleaved(np.vstack([initial_strains, a]), 8)),
            )
            self.n_groups += 1
            weights.append(_interleaved(np.vstack([a, a[rows] * a[columns]]) * areas, 4))
            kept += 2 * _room(size)  # a run of stations needs no more than they do singly
            self.n_work = max(self.n_work, _room(size) + size * material.n_work)
        self.n_work += kept
        self.weights = aligned_copy(self, np.concatenate(weights))

    cdef int update(
        self, Py_ssize_t n, const double* e, Memory memory, const Step* step, double* s, double* ks
    ) noexcept nogil:
        return _update(self, n, e, &memory, step, s, ks) if n else OK  # no stations have no scratch
