"""The loads of one run, as functions of time or of the load factor."""

import numpy as np

from fekernel.core.member cimport SPAN_LOAD_SIZE
from fekernel.core.owner cimport data
from fekernel.core.vector cimport add_product, axpy, clear, copy


cdef Entries _entries(Owner owner, triples) except *:
    cdef Py_ssize_t n = len(triples), i
    cdef Py_ssize_t* pattern = <Py_ssize_t*>owner.zeros(2 * n)
    cdef Py_ssize_t* dof = pattern + n
    cdef double* value = owner.zeros(n)
    for i in range(n):
        pattern[i], dof[i], value[i] = triples[i]
    return Entries(n, pattern, dof, value)


cdef void _scale(double factor, const Chord* chord, const double* vector, double* result) noexcept nogil:
    """`chord` is NULL for a vector that is already in local axes."""
    clear(3, result)
    if chord == NULL:
        axpy(3, factor, vector, result)
    else:
        add_product(3, 3, factor, &chord.axes[0][0], vector, result)


cdef class Loads(Owner):
    """`forces` and `imposed` hold (pattern, dof, value); `spans` is (members, patterns, is_global, rows)."""

    def __cinit__(self, slopes, tables, forces, imposed, spans, Py_ssize_t n_members):
        cdef Py_ssize_t n = len(slopes), p
        self.n_patterns, self.slope = n, self.doubles(slopes, -1)
        self.table, self.last_found = <Py_ssize_t*>self.zeros(n + 1), <Py_ssize_t*>self.zeros(n)
        for p in range(n):
            self.last_found[p], self.table[p + 1] = self.table[p], self.table[p] + len(tables[p][0])
        self.are_proportional = self.table[n] == n
        self.times = self.doubles(np.concatenate([times for times, _ in tables] or [[]]), -1)
        self.values = self.doubles(np.concatenate([values for _, values in tables] or [[]]), self.table[n])
        self.forces, self.imposed = _entries(self, forces), _entries(self, imposed)

        self.n_spans, self.n_members = len(spans[0]), n_members
        if self.n_spans == 0:
            self.first_span = <Py_ssize_t*>self.zeros(n_members + 1)
            self.scaled = <SpanLoad*>self.zeros(0)
            return
        members, patterns, is_global, rows = map(np.asarray, spans)
        order = np.argsort(members, kind="stable")
        self.first_span = self.indices(np.searchsorted(members[order], np.arange(n_members + 1)), -1)
        self.span_pattern = self.indices(patterns[order], -1)
        self.span_is_global = self.indices(is_global[order], -1)
        self.spans = <SpanLoad*>self.doubles(rows[order], self.n_spans * SPAN_LOAD_SIZE)
        self.scaled = <SpanLoad*>self.zeros(self.n_spans * SPAN_LOAD_SIZE)

    cdef void find_factors(self, double time, double* factors) noexcept nogil:
        cdef Py_ssize_t p, low, high, middle
        for p in range(self.n_patterns):
            low, high = self.table[p], self.table[p + 1] - 1
            if time >= self.times[high]:
                factors[p] = self.values[high]
            elif time <= self.times[low]:
                factors[p] = self.values[low]
            else:
                middle = self.last_found[p]  # time mostly moves on by little
                if self.times[middle] <= time < self.times[min(middle + 2, high)]:
                    low, high = middle, min(middle + 2, high)
                while high - low > 1:
                    middle = (low + high) // 2
                    low, high = (middle, high) if self.times[middle] <= time else (low, middle)
                self.last_found[p] = low
                factors[p] = self.values[low] + (self.values[high] - self.values[low]) * (
                    (time - self.times[low]) / (self.times[high] - self.times[low])
                )
            factors[p] += self.slope[p] * time

    cdef bint acts_on(self, Py_ssize_t member) noexcept nogil:
        return self.first_span[member] < self.first_span[member + 1]

    cdef void load(self, Py_ssize_t index, const double* factors, const Chord* chord, Member* member) noexcept nogil:
        cdef Py_ssize_t i
        cdef const SpanLoad* given
        cdef const Chord* axes
        cdef SpanLoad* load
        cdef double factor
        member.n_loads, member.loads = 0, self.scaled + self.first_span[index]
        for i in range(self.first_span[index], self.first_span[index + 1]):
            factor = factors[self.span_pattern[i]]
            if factor == 0:
                continue
            given, load = &self.spans[i], <SpanLoad*>member.loads + member.n_loads
            axes = chord if self.span_is_global[i] else NULL
            member.n_loads += 1
            load.start, load.end, load.strain = given.start, given.end, factor * given.strain
            load.curvature[0], load.curvature[1] = factor * given.curvature[0], factor * given.curvature[1]
            load.arm[0], load.arm[1] = given.arm[0] - member.centre[0], given.arm[1] - member.centre[1]
            _scale(factor, axes, given.force[0], load.force[0])
            _scale(factor, axes, given.force[1], load.force[1])
            _scale(factor, axes, given.couple, load.couple)

    @property
    def on_members(self):
        return self.n_spans > 0

    def on_member(self, Py_ssize_t index, factors, axes, centre=(0, 0)):
        """The rows of SpanLoad that act on a member, in these axes, with their arms from this centre."""
        cdef Member member
        member.centre[0], member.centre[1] = centre
        cdef Chord chord
        if not 0 <= index < self.n_members:
            raise IndexError(index)
        axes = np.array(axes, float, order="C")
        copy(9, data(axes, 9), &chord.axes[0][0])
        self.load(index, data(factors, self.n_patterns), &chord, &member)
        rows = np.empty((member.n_loads, SPAN_LOAD_SIZE))
        copy(rows.size, <const double*>member.loads, data(rows, -1))
        return rows

    def factors(self, double time):
        factors = np.empty(self.n_patterns)
        self.find_factors(time, data(factors, -1))
        return factors
