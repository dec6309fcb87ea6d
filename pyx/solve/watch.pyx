"""The checks on members that every step of a run must pass. Each remembers its worst case."""

from libc.math cimport INFINITY

import numpy as np

from fekernel.core.geometry cimport Chord
from fekernel.core.member cimport Member
from fekernel.core.owner cimport data
from fekernel.core.solve.capacity cimport Capacity
from fekernel.core.solve.equations cimport Equations
from fekernel.core.solve.history cimport TIME, UNSTABLE_MODES
from fekernel.core.solve.member_type cimport MemberType

cdef double MARGIN = 1.001  # a run may end at a buckling load


cpdef enum Check:
    SPAN        # a force between hinges or integration points exceeds the capacity
    EULER       # an element that cannot buckle has passed its Euler load
    BUCKLED     # one that can has passed the load at which it does so between its nodes
    LIMITS      # the first of the limits on history variables


cdef class Watch(Owner):
    """`limits` holds (limit, entries, members); `struts` is (members, rows of Strut); `spans` (members, capacities)."""

    def __cinit__(self, Assembly assembly not None, Loads loads not None, bint counts_modes, limits, struts, spans):
        self.assembly, self.loads, self.counts_modes = assembly, loads, counts_modes
        self.factors = self.zeros(loads.n_patterns)

        self.n_limits = len(limits)
        if limits:
            values, entries, members = zip(*limits)
            self.limits = self.doubles(values, -1)
            self.first_entry = self.indices(np.cumsum([0, *map(len, entries)]), -1)
            self.entries = _below(self, np.concatenate(entries), assembly.n_history)
            self.entry_members = self.indices(np.concatenate(members), self.first_entry[self.n_limits])

        cdef Py_ssize_t i, m
        self.n_struts = len(struts[0])
        self.strut_members = _below(self, struts[0], assembly.n_members)
        self.struts = <Strut*>self.doubles(struts[1], 3 * self.n_struts)
        self.axial_forces, self.screens = <Py_ssize_t*>self.zeros(self.n_struts), self.zeros(self.n_struts)
        for i in range(self.n_struts):
            m = self.strut_members[i]
            self.axial_forces[i] = assembly.start[m] + (<MemberType>assembly.types[m]).q
            self.screens[i] = -min(self.struts[i].euler, self.struts[i].query)

        self.n_spans = len(spans[0])
        self.span_members = _below(self, spans[0], assembly.n_members)
        if len(spans[1]) != self.n_spans:
            raise ValueError("each span needs a capacity")
        self.capacities = self.references(spans[1], Capacity)

        self.findings = <Finding*>self.zeros((LIMITS + self.n_limits) * sizeof(Finding) // sizeof(double))
        for i in range(LIMITS + self.n_limits):
            self.findings[i].member, self.findings[i].value = -1, -INFINITY

    cdef void look(self, double* history, Py_ssize_t step) noexcept nogil:
        self.step, self.time = step, history[<int>TIME]
        cdef Py_ssize_t check, i
        cdef double limit
        for check in range(self.n_limits):
            limit = self.limits[check]
            for i in range(self.first_entry[check], self.first_entry[check + 1]):
                if history[self.entries[i]] > limit:
                    _note(self, LIMITS + check, self.entry_members[i], history[self.entries[i]], 0)
        cdef const Py_ssize_t* forces = self.axial_forces
        cdef const double* screens = self.screens
        for i in range(self.n_struts):
            if history[forces[i]] < screens[i]:
                _look_at_strut(self, i, history)
        if self.n_spans and self.loads.n_spans:
            self.loads.find_factors(self.time, self.factors)
        for i in range(self.n_spans):
            _look_at_span(self, i, history)

    def see(self, history, Py_ssize_t step):
        """Check a history that no March has made. It does not change."""
        counts_modes, self.counts_modes = self.counts_modes, False
        self.look(data(history, self.assembly.n_history), step)
        self.counts_modes = counts_modes

    def finding(self, Py_ssize_t check):
        """The fields of a Finding, or None if the check has not failed."""
        if not 0 <= check < LIMITS + self.n_limits:
            raise IndexError(check)
        cdef Finding found = self.findings[check]
        if found.member < 0:
            return None
        return found.value, found.position, found.member, found.step, found.first_step, found.first_time

    @property
    def last_step(self):
        return self.step

    def answer(self, queries):
        """Close the query, and set the compression of each strut at which the next one is due."""
        cdef const double* forces = data(queries, self.n_struts)
        cdef Py_ssize_t i
        for i in range(self.n_struts):
            self.struts[i].query = forces[i]
            self.screens[i] = -min(self.struts[i].euler, forces[i])
        self.has_query = False


cdef Py_ssize_t* _below(Owner owner, object indices, Py_ssize_t size) except NULL:
    cdef Py_ssize_t* values = owner.indices(indices, -1)
    cdef Py_ssize_t i
    for i in range(len(indices)):
        if not 0 <= values[i] < size:
            raise IndexError(values[i])
    return values


cdef void _note(Watch watch, Py_ssize_t check, Py_ssize_t member, double value, double position) noexcept nogil:
    cdef Finding* found = watch.findings + check
    if found.member < 0:
        found.first_step, found.first_time = watch.step, watch.time
        watch.has_news = True
    if value > found.value:
        found.value, found.position, found.member, found.step = value, position, member, watch.step


cdef void _look_at_strut(Watch watch, Py_ssize_t i, double* history) noexcept nogil:
    cdef const Strut* strut = watch.struts + i
    cdef Py_ssize_t m = watch.strut_members[i]
    cdef double compression = -history[watch.axial_forces[i]]
    watch.has_query |= compression > strut.query
    if compression <= MARGIN * strut.euler:
        return
    if not strut.held:
        _note(watch, EULER, m, compression / strut.euler, 0)
        return
    cdef int roots = (<MemberType>watch.assembly.types[m]).buckled_inside(
        &watch.assembly.members[m], history + watch.assembly.start[m]
    )
    if roots or compression > MARGIN * strut.held:
        _note(watch, BUCKLED, m, compression / strut.euler, 0)
    if watch.counts_modes:
        history[<int>UNSTABLE_MODES] += roots


cdef inline void _look_at_span(Watch watch, Py_ssize_t i, const double* history) noexcept nogil:
    cdef Py_ssize_t m = watch.span_members[i]
    cdef const double* own = history + watch.assembly.start[m]
    cdef const Member* member = &watch.assembly.members[m]
    cdef Member loaded
    cdef double position = 0
    if watch.loads.n_spans and watch.loads.acts_on(m):
        loaded = member[0]
        watch.loads.load(m, watch.factors, <const Chord*>(own + (<MemberType>watch.assembly.types[m]).chord), &loaded)
        member = &loaded
    cdef double excess = (<Capacity>watch.capacities[i]).excess(
        member, own + (<MemberType>watch.assembly.types[m]).q, own, watch.findings[<int>SPAN].value, &position
    )
    if excess:
        _note(watch, SPAN, m, excess, position)


def has_unstable_factor(Equations equations not None):
    """Whether the symmetric matrix that was last factored has a negative eigenvalue. The factor does not change."""
    return equations.unstable_modes() > 0


def loaded_members(Loads loads not None):
    """The indices of the members that have loads along them."""
    cdef Py_ssize_t m
    return np.array([m for m in range(loads.n_members if loads.n_spans else 0) if loads.acts_on(m)], np.intp)
