"""Gathering from and scattering to the dofs of a model, through positions that are worked out once."""

from cython.parallel cimport prange

import os

import numpy as np

from fekernel.core.cache cimport LINE, fetch, is_too_large
from fekernel.core.element cimport MAX_BASIC
from fekernel.core.formulation cimport OK, within
from fekernel.core.geometries.offsets cimport has_eccentric_offset
from fekernel.core.geometry cimport MAX_DOFS
from fekernel.core.member cimport PLACE_SIZE
from fekernel.core.owner cimport data
from fekernel.core.solve.history cimport DISPLACEMENT, INCREMENT, N_NODAL, N_SCALARS, RESISTANCE, nodal
from fekernel.core.solve.member_type cimport Loaded, MemberType
from fekernel.core.solve.pattern cimport integers, stiffness_pattern
from fekernel.core.solve.threads cimport most_threads, this_thread
from fekernel.core.vector cimport brief_double, clear, copy, inlined_void, largest_product

cdef Py_ssize_t WORTH_A_THREAD = 40000  # values of history, which take some tens of microseconds
cdef Py_ssize_t AHEAD = 3  # members, of a model that outgrows the cache
cdef Py_ssize_t CORES = os.cpu_count() or 1


cdef inline void _gather(Py_ssize_t n, const Py_ssize_t* dofs, const double* vector, double* local) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        local[i] = vector[dofs[i]]


cdef inline void _scatter(
    Py_ssize_t n, double sign, const Py_ssize_t* places, const double* local, double* target
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        target[places[i]] += sign * local[i]


cdef inline int _threads(Assembly assembly) noexcept nogil:
    return min(assembly.n_threads, most_threads()) if assembly.n_threads > 1 else 1


cdef struct Sweep:
    # What the members of one update share. Their own values lie one member after another, early in the scratch.
    Memory memory
    const Step* step
    const double* factors
    double* u
    double* du
    double* p
    double* residuals
    double* statuses


cdef inline Py_ssize_t _first_scratch(Assembly assembly) noexcept nogil:
    return ((2 * assembly.n_members + 3 * assembly.first_dof[assembly.n_members]) // LINE + 1) * LINE


cdef inline inlined_void _fetch_member(Assembly assembly, Py_ssize_t m, const Memory* memory) noexcept nogil:
    cdef Py_ssize_t start = assembly.start[m], size = (<MemberType>assembly.types[m]).n_history
    cdef Py_ssize_t parts = (<MemberType>assembly.types[m]).geometry_history
    fetch(<const double*>&assembly.members[m], sizeof(Member) // sizeof(double))
    if (<MemberType>assembly.types[m]).run < 0:  # else the laws of its fibres do so, a little at a time
        fetch(memory.past + start + (<MemberType>assembly.types[m]).birth, LINE + 1)
        fetch(memory.past + start + parts, size - parts + LINE - 1)
        fetch(memory.pres + start + LINE - 1, size)


cdef inline void _update_member(
    Assembly assembly, Py_ssize_t m, Loads loads, const Sweep* sweep, int thread
) noexcept nogil:
    cdef Loaded at = Loaded(&assembly.members[m], m, sweep.factors)
    cdef Py_ssize_t first = assembly.first_dof[m]
    cdef Memory memory = within(sweep.memory, assembly.start[m], thread * assembly.work_each)
    if assembly.fetches and m + AHEAD < assembly.n_members:
        _fetch_member(assembly, m + AHEAD, &sweep.memory)
    sweep.statuses[m] = (<MemberType>assembly.types[m]).update(
        &at, loads, sweep.u + first, sweep.du + first, &memory, sweep.step, sweep.p + first, sweep.residuals + m
    )


cdef brief_double _largest_force(Assembly assembly, const double* p) noexcept nogil:
    return largest_product(assembly.first_dof[assembly.n_members], p, assembly.end_scale)


cdef inline void _find_stiffness(
    Assembly assembly, Py_ssize_t m, const double* history, Tangent kind, double* local
) noexcept nogil:
    if assembly.fetches and m + AHEAD < assembly.n_members:
        fetch(history + assembly.start[m + AHEAD], (<MemberType>assembly.types[m + AHEAD]).element_history + LINE)
    clear(assembly.first_term[m + 1] - assembly.first_term[m], local)
    (<MemberType>assembly.types[m]).add_stiffness(
        &assembly.members[m], history + assembly.start[m], kind == EXACT, kind != MATERIAL, local
    )


cdef inline double _row_product(Assembly assembly, Py_ssize_t i, const double* K, const double* x) noexcept nogil:
    cdef double total = 0
    cdef Py_ssize_t j
    for j in range(assembly.row_start[i], assembly.row_start[i + 1]):
        total += K[j] * x[assembly.column[j]]
    return total


cdef inline bint _loads_move(MemberType kind, const Member* member) noexcept nogil:
    """With the chord, or under P-Delta with an offset."""
    return kind.geometry.turns or (not kind.geometry.symmetric and has_eccentric_offset(member))


cdef class Assembly(Owner):
    """For each member: its MemberType, its PLACE_SIZE values and its dofs, which come one member after another.

    Threads share out the members, and one of them then adds up in the order of the model, so the bits are the same.
    """

    def __cinit__(self, types, places, dofs, scales):
        self.n_dofs = len(scales)
        self.n_members = len(types)
        self.scale = self.doubles(scales, -1)
        self.types = self.references(types, MemberType)
        cdef Py_ssize_t* first_dof = <Py_ssize_t*>self.zeros(2 * self.n_members + 2)
        cdef Py_ssize_t* first_term = first_dof + self.n_members + 1
        cdef Py_ssize_t m, size
        for m in range(self.n_members):
            size = (<MemberType>self.types[m]).n_dofs
            first_dof[m + 1], first_term[m + 1] = first_dof[m] + size, first_term[m] + size * size
        self.first_dof, self.first_term = first_dof, first_term
        self.dofs = self.indices(dofs, first_dof[self.n_members])
        self.members = <Member*>self.zeros(self.n_members * sizeof(Member) // sizeof(double))
        cdef const double* place = self.doubles(places, self.n_members * PLACE_SIZE)
        for m in range(self.n_members):
            copy(PLACE_SIZE, place + m * PLACE_SIZE, <double*>&self.members[m])
        self.lay_out_history()
        self.find_pattern()

    cdef int lay_out_history(self) except -1:
        cdef Py_ssize_t* start = <Py_ssize_t*>self.zeros(self.n_members)
        cdef Py_ssize_t m, i, n_work = 0
        cdef bint calls_python = False
        cdef MemberType kind
        self.start, self.n_history = start, N_SCALARS + N_NODAL * self.n_dofs
        for m in range(self.n_members):
            kind = <MemberType>self.types[m]
            if kind.run >= 0:
                self.n_history += (LINE - (self.n_history + kind.run) % LINE) % LINE
            start[m] = self.n_history
            self.n_history += kind.n_history
            self.n_watched += kind.n_watched
            n_work, calls_python = max(n_work, kind.n_work), calls_python or kind.calls_python
        cdef Py_ssize_t* watched = <Py_ssize_t*>self.zeros(self.n_watched)
        self.watched = watched
        for m in range(self.n_members):
            kind = <MemberType>self.types[m]
            for i in range(kind.n_watched):
                watched[i] = start[m] + kind.watched[i]
            watched += kind.n_watched
        self.n_threads = max(min(self.n_history // WORTH_A_THREAD, self.n_members // 8, CORES), 1)
        self.n_threads = 1 if calls_python else self.n_threads
        self.fetches = is_too_large(self.n_history)
        self.work_each = (n_work // LINE + 2) * LINE
        self.n_work = _first_scratch(self) + self.n_threads * self.work_each
        self.n_work = max(self.n_work, self.first_term[self.n_members] * (self.n_threads > 1))
        return 0

    cdef int find_pattern(self) except -1:
        cdef Py_ssize_t* row_start = <Py_ssize_t*>self.zeros(self.n_dofs + 1)
        cdef Py_ssize_t* positions = <Py_ssize_t*>self.zeros(self.first_term[self.n_members])
        self.row_start, self.positions = row_start, positions
        self.columns = stiffness_pattern(self.n_dofs, self.n_members, self.first_dof, self.dofs, row_start, positions)
        self.n_entries = row_start[self.n_dofs]
        self.rows, self.diagonal = np.empty(self.n_entries, np.intp), np.empty(self.n_dofs, np.intp)
        self.column, self.diagonal_entry = integers(self.columns), integers(self.diagonal)
        cdef Py_ssize_t* rows = integers(self.rows)
        cdef double* end_scale = self.zeros(self.first_dof[self.n_members])
        cdef Py_ssize_t i, k
        for i in range(self.n_dofs):
            for k in range(row_start[i], row_start[i + 1]):
                rows[k] = i
                if self.column[k] == i:
                    self.diagonal_entry[i] = k
        _gather(self.first_dof[self.n_members], self.dofs, self.scale, end_scale)
        self.end_scale = end_scale
        return 0

    cdef int update(
        self, Loads loads, const double* factors, Memory memory, const Step* step, Extremes* extremes, bint backward
    ) noexcept nogil:
        cdef Py_ssize_t n = self.first_dof[self.n_members], m
        cdef Py_ssize_t share = self.n_members // 32 + 1  # a member that yields takes longer, but each fetches the next
        cdef int threads = _threads(self)
        cdef double* work = memory.work
        cdef Sweep sweep = Sweep(
            within(memory, 0, _first_scratch(self)), step, factors, work, work + n, work + 2 * n, work + 3 * n,
            work + 3 * n + self.n_members,
        )
        _gather(n, self.dofs, nodal(memory.pres, self.n_dofs, DISPLACEMENT), sweep.u)
        if step.incremental:
            _gather(n, self.dofs, nodal(memory.pres, self.n_dofs, INCREMENT), sweep.du)
        if threads > 1:
            for m in prange(self.n_members, num_threads=threads, schedule="dynamic", chunksize=share):
                _update_member(self, m, loads, &sweep, this_thread())
        else:
            # To and fro, so that each pass begins with the histories that the last has left in the cache. Where that
            # is a small share of them, it is better always to go the way that they are fetched ahead.
            backward &= not self.fetches
            for m in range(self.n_members):
                _update_member(self, self.n_members - 1 - m if backward else m, loads, &sweep, 0)
        extremes[0] = Extremes(0, 0, -1)
        for m in range(self.n_members):
            if sweep.statuses[m]:
                extremes.member = m
                return <int>sweep.statuses[m]
            if sweep.residuals[m] > extremes.residual:
                extremes.residual, extremes.member = sweep.residuals[m], m
        clear(self.n_dofs, nodal(memory.pres, self.n_dofs, RESISTANCE))
        _scatter(n, 1, self.dofs, sweep.p, nodal(memory.pres, self.n_dofs, RESISTANCE))
        extremes.force = _largest_force(self, sweep.p)
        return OK

    cdef void add_stiffness(self, const double* history, Tangent kind, const double* weights, double* K) noexcept nogil:
        cdef double local[MAX_DOFS * MAX_DOFS]
        cdef Py_ssize_t m, first
        for m in range(self.n_members):
            if weights == NULL or weights[m]:
                _find_stiffness(self, m, history, kind, local)
                first = self.first_term[m]
                _scatter(self.first_term[m + 1] - first, weights[m] if weights else 1, self.positions + first, local, K)

    cdef void add_tangent(self, const double* history, Tangent kind, double* work, double* K) noexcept nogil:
        cdef int threads = _threads(self)
        cdef Py_ssize_t m
        if threads == 1:
            self.add_stiffness(history, kind, NULL, K)
            return
        for m in prange(self.n_members, num_threads=threads, schedule="static"):
            _find_stiffness(self, m, history, kind, work + self.first_term[m])
        _scatter(self.first_term[self.n_members], 1, self.positions, work, K)

    cdef void add_load_stiffness(
        self, Loads loads, const double* factors, const double* history, double* work, double* K
    ) noexcept nogil:
        cdef const Py_ssize_t* dofs = self.dofs
        cdef const Py_ssize_t* positions = self.positions
        cdef double local[MAX_DOFS * MAX_DOFS]
        cdef double u[MAX_DOFS]
        cdef Py_ssize_t m
        cdef int n
        for m in range(self.n_members):
            n = (<MemberType>self.types[m]).n_dofs
            if loads.acts_on(m) and _loads_move(<MemberType>self.types[m], &self.members[m]):
                _gather(n, dofs, nodal(history, self.n_dofs, DISPLACEMENT), u)
                clear(n * n, local)
                (<MemberType>self.types[m]).add_load_stiffness(
                    Loaded(&self.members[m], m, factors), loads, u, history + self.start[m], work, local
                )
                _scatter(n * n, 1, positions, local, K)
            dofs += n
            positions += n * n

    cdef void add_member_loads(
        self, Loads loads, const double* factors, const double* history, double* P, double* forces
    ) noexcept nogil:
        cdef const Py_ssize_t* dofs = self.dofs
        cdef double p[MAX_DOFS]
        cdef double dq[MAX_BASIC]
        cdef Py_ssize_t m
        cdef int n
        for m in range(self.n_members if loads.n_spans else 0):
            n = (<MemberType>self.types[m]).n_dofs
            if loads.acts_on(m):
                clear(n, p)
                (<MemberType>self.types[m]).add_load_forces(
                    Loaded(&self.members[m], m, factors), loads, history + self.start[m], p,
                    &dq[0] if forces == NULL else forces + self.start[m] + (<MemberType>self.types[m]).q,
                )
                _scatter(n, -1, dofs, p, P)
            dofs += n

    cdef const double* lumps(self, Owner owner, const double* K) except? NULL:
        cdef Py_ssize_t i, k
        for i in range(self.n_dofs):
            for k in range(self.row_start[i], self.row_start[i + 1]):
                if K[k] and self.column[k] != i:
                    return NULL
        cdef double* lumps = owner.zeros(self.n_dofs)
        _gather(self.n_dofs, self.diagonal_entry, K, lumps)
        return lumps

    cdef void multiply(self, double scale, const double* K, const double* x, double* y) noexcept nogil:
        cdef int threads = _threads(self) if self.n_entries > WORTH_A_THREAD // 4 else 1
        cdef Py_ssize_t i
        if threads > 1:
            for i in prange(self.n_dofs, num_threads=threads, schedule="static"):
                y[i] += scale * _row_product(self, i, K, x)
        else:
            for i in range(self.n_dofs):
                y[i] += scale * _row_product(self, i, K, x)

    @property
    def starts(self):
        """Where the history of each member begins."""
        return [self.start[m] for m in range(self.n_members)]

    def born(self, displacements):
        """The history in which every member is new, and free of stress at these displacements."""
        history, work = np.zeros(self.n_history), np.empty(self.n_work)
        cdef double* pres = data(history, -1)
        cdef const Py_ssize_t* dofs = self.dofs
        cdef const double* past
        cdef double u[MAX_DOFS]
        cdef MemberType kind
        cdef Py_ssize_t m
        copy(self.n_dofs, data(displacements, self.n_dofs), nodal(pres, self.n_dofs, DISPLACEMENT))
        virgin = {}
        for m in range(self.n_members):
            kind = <MemberType>self.types[m]
            if kind not in virgin:
                virgin[kind] = kind.virgin()
            past = data(virgin[kind], -1)
            _gather(kind.n_dofs, dofs, nodal(pres, self.n_dofs, DISPLACEMENT), u)
            if kind.bear(&self.members[m], u, Memory(past, past, pres + self.start[m], data(work, -1))) != OK:
                raise ArithmeticError(m)
            _scatter(kind.n_dofs, 1, dofs, pres + self.start[m] + kind.p, nodal(pres, self.n_dofs, RESISTANCE))
            dofs += kind.n_dofs
        return history

    def matrix(self, history, bint exact=False, weights=None):
        """The stiffness for a history array, with a factor on each member if `weights` are given."""
        K = np.zeros(self.n_entries)
        self.add_stiffness(
            data(history, self.n_history), EXACT if exact else SYMMETRIC,
            NULL if weights is None else data(weights, self.n_members), data(K, -1),
        )
        return K

    def product(self, K, x):
        y = np.zeros(self.n_dofs)
        self.multiply(1, data(K, self.n_entries), data(x, self.n_dofs), data(y, -1))
        return y

    def buckled_inside(self, history):
        """How many buckling loads the members have passed with their nodes clamped."""
        cdef const double* now = data(history, self.n_history)
        cdef Py_ssize_t m, roots = 0
        for m in range(self.n_members):
            roots += (<MemberType>self.types[m]).buckled_inside(&self.members[m], now + self.start[m])
        return roots

    def stiffness_change(self, history, changes, Loads loads=None, double factor=0):
        """For buckling: what a change of v and q, laid out like a history, does to the stiffness, together with
        the multiple of the loads that causes it.

        Also returns how many buckling loads the members have then passed with their nodes clamped.
        """
        K = np.zeros(self.n_entries)
        cdef const double* now = data(history, self.n_history)
        cdef const double* change = data(changes, self.n_history)
        factors = np.full(0 if loads is None else loads.n_patterns, factor)
        cdef const double* multiples = data(factors, -1)
        cdef const Py_ssize_t* positions = self.positions
        cdef double* values = data(K, -1)
        cdef double local[MAX_DOFS * MAX_DOFS]
        cdef MemberType kind
        cdef Py_ssize_t m, roots = 0
        for m in range(self.n_members):
            kind = <MemberType>self.types[m]
            clear(kind.n_dofs * kind.n_dofs, local)
            roots += kind.add_stiffness_change(
                Loaded(&self.members[m], m, multiples), loads, now + self.start[m], change + self.start[m], local
            )
            _scatter(kind.n_dofs * kind.n_dofs, 1, positions, local, values)
            positions += kind.n_dofs * kind.n_dofs
        return K, roots
