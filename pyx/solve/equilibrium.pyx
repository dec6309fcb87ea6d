"""Loads less resistance less inertia."""

from libc.math cimport INFINITY, NAN, fabs, isfinite

import numpy as np

from fekernel.core.cache cimport aligned_zeros
from fekernel.core.formulation cimport FAILED, OK, Memory
from fekernel.core.owner cimport data
from fekernel.core.solve.assembly cimport ELASTIC, EXACT
from fekernel.core.solve.history cimport (
    DISPLACEMENT, ERROR, FORCE_SCALE, INCREMENT, N_NODAL, N_SCALARS, RESISTANCE, TIME, UNBALANCE, nodal,
)
from fekernel.core.solve.loads cimport add_entries
from fekernel.core.vector cimport axpy, clear, combine, copy

cdef double DRIFT = 1e-3


cdef inline void _load(Equilibrium self, double time) noexcept nogil:
    if time != self.load_time:  # most iterations keep their loads
        self.load_time = time
        self.loads.find_factors(time, self.factors)
        clear(self.n, self.nodal_loads)
        add_entries(&self.loads.forces, self.factors, self.nodal_loads)
        self.largest_load = self.equations.largest_force(self.nodal_loads)


cdef inline void _balance(Equilibrium self) noexcept nogil:
    """Write the unbalance of the trial."""
    cdef double* pres = self.history.pres
    combine(self.n, self.nodal_loads, -1, nodal(pres, self.n, RESISTANCE), nodal(pres, self.n, UNBALANCE))
    self.scheme.resist(self.history.past, pres, self.history.now)


cdef void _measure(Equilibrium self) noexcept nogil:
    cdef double* pres = self.history.pres
    cdef double unbalance = self.equations.largest_force(nodal(pres, self.n, UNBALANCE))
    pres[<int>FORCE_SCALE] = max(self.least_scale, self.largest_load, self.extremes.force, 1e-300)
    pres[<int>ERROR] = max(unbalance, self.extremes.residual) / pres[<int>FORCE_SCALE]
    if not (isfinite(unbalance) and isfinite(pres[<int>FORCE_SCALE])):
        pres[<int>ERROR] = INFINITY


cdef class Equilibrium(Owner):
    def __cinit__(
        self, History history not None, Equations equations not None, Loads loads not None,
        Scheme scheme not None, initial_stiffness, bint symmetric,
    ):
        self.history, self.equations, self.loads, self.scheme = history, equations, loads, scheme
        self.assembly, self.n, self.symmetric = equations.assembly, equations.assembly.n_dofs, symmetric
        if history.size != self.assembly.n_history:
            raise ValueError("the history does not fit the model")
        self.last_tangent, self.serial, self.watched = -1, -1, self.zeros(self.assembly.n_watched)
        self.K0 = data(initial_stiffness, self.assembly.n_entries)
        self._owned.append(initial_stiffness)
        self.factors, self.load_time = self.zeros(loads.n_patterns), NAN
        self.has_only_forces = not (loads.n_spans or loads.imposed.size or scheme.is_explicit)
        self.tangent = self.zeros(self.assembly.n_entries)
        self.K = NULL if self.has_only_forces else self.zeros(self.assembly.n_entries)
        self.nodal_loads, self.work = self.zeros(self.n), aligned_zeros(self, self.assembly.n_work)

    cdef void begin(self, double time) noexcept nogil:
        cdef const double* past = self.history.past
        cdef double* pres = self.history.pres
        self.history.now = past
        copy(N_SCALARS + N_NODAL * self.n, past, pres)
        clear(self.n, nodal(pres, self.n, INCREMENT))
        pres[<int>TIME] = time
        self.least_scale = past[<int>FORCE_SCALE]
        self.step.dt = time - past[<int>TIME] if self.scheme.is_dynamic else 0
        self.extremes = Extremes(0, 0, -1)
        self.scheme.begin(past, pres)
        _load(self, time if self.has_only_forces else past[<int>TIME])
        _balance(self)

    cdef int update(self) noexcept nogil:
        cdef const double* past = self.history.past
        cdef double* pres = self.history.pres
        cdef Py_ssize_t n = self.n
        combine(n, nodal(past, n, DISPLACEMENT), 1, nodal(pres, n, INCREMENT), nodal(pres, n, DISPLACEMENT))
        _load(self, pres[<int>TIME])
        self.backward = not self.backward
        cdef int status = self.assembly.update(
            self.loads, self.factors, Memory(past, self.history.now, pres, self.work), &self.step, &self.extremes,
            self.backward,
        )
        if status == OK:
            self.history.now = pres
            _balance(self)
            _measure(self)
            if isfinite(pres[<int>ERROR]):
                return OK
        self.history.now = past  # half a trial is no place to start the next from
        pres[<int>ERROR] = INFINITY
        return status or FAILED

    cdef int finish(self) noexcept nogil:
        return self.scheme.finish(self.history.past, self.history.pres)

    cdef void probe(self, double share) noexcept nogil:
        self.begin(self.history.past[<int>TIME])
        axpy(self.n, share, nodal(self.history.past, self.n, INCREMENT), nodal(self.history.pres, self.n, INCREMENT))
        self.update()

    cdef double factorise(self, Tangent kind, Py_ssize_t anchor) noexcept nogil:
        cdef double spring = 0
        cdef Py_ssize_t i
        if self.equations.n == 0:
            return 0
        if kind == ELASTIC:
            copy(self.assembly.n_entries, self.K0, self.tangent)
        else:
            clear(self.assembly.n_entries, self.tangent)
            self.assembly.add_tangent(self.history.now, kind, self.work, self.tangent)
        if kind == EXACT:
            self.assembly.add_load_stiffness(self.loads, self.factors, self.history.now, self.work, self.tangent)
        if self.K:
            copy(self.assembly.n_entries, self.tangent, self.K)
        self.scheme.add_tangent(self.tangent)
        if self.shift:
            axpy(self.assembly.n_entries, self.shift, self.K0, self.tangent)
        if anchor >= 0:
            spring = fabs(self.equations.elastic[self.equations.equation[anchor]]) or 1
            self.tangent[self.equations.diagonal[anchor]] += spring
        self.last_tangent = kind
        self.restore()
        self.serial = self.equations.serial if kind != ELASTIC and not self.shift else -1
        self.pace = self.scheme.pace
        for i in range(self.assembly.n_watched):
            self.watched[i] = self.history.now[self.assembly.watched[i]]
        return spring

    cdef bint holds_factor(self) noexcept nogil:
        return self.serial == self.equations.serial and self.pace == self.scheme.pace

    cdef bint has_drifted(self) noexcept nogil:
        cdef Py_ssize_t i
        for i in range(self.assembly.n_watched):
            if not fabs(self.history.now[self.assembly.watched[i]] - self.watched[i]) <= DRIFT * fabs(self.watched[i]):
                return True
        return False

    cdef bint restore(self) noexcept nogil:
        if self.last_tangent >= 0:
            self.equations.factorise(self.tangent, self.last_tangent == EXACT)
        return self.last_tangent >= 0

    cdef void load_effect(self, const double* change, double* R, double* U) noexcept nogil:
        clear(self.n, R)
        clear(self.n, U)
        add_entries(&self.loads.forces, change, R)
        self.assembly.add_member_loads(self.loads, change, self.history.now, R, NULL)
        add_entries(&self.loads.imposed, change, U)
        self.scheme.add_known_motion(self.history.past, U)
        if self.K and self.equations.largest_displacement(U) > 0:
            self.assembly.multiply(-1, self.K, U, R)

    def rebalance(self):
        """Work out the unbalance of the committed state afresh, leave it there, and return the error."""
        self.begin(self.history.past[<int>TIME])
        _measure(self)
        copy(self.n, nodal(self.history.past, self.n, INCREMENT), nodal(self.history.pres, self.n, INCREMENT))
        copy(N_SCALARS + N_NODAL * self.n, self.history.pres, self.history.past)
        return self.history.past[<int>ERROR]

    def linear_loads(self, factors):
        """What these load factors do to the committed state, to first order, while the free nodes are held.

        Returns the unbalance, the imposed displacements, and an array like a history with the members' forces.
        """
        R, U, forces = np.zeros(self.n), np.zeros(self.n), np.zeros(self.history.size)
        cdef const double* change = data(factors, self.loads.n_patterns)
        add_entries(&self.loads.forces, change, data(R, -1))
        add_entries(&self.loads.imposed, change, data(U, -1))
        self.assembly.add_member_loads(self.loads, change, self.history.past, data(R, -1), data(forces, -1))
        return R, U, forces

    def at_rest(self):
        """A copy of the history in which the members have been brought to a standstill."""
        self.begin(self.history.past[<int>TIME])
        self.step.converge = True
        self.update()
        history = self.history.current.copy()
        self.history.revert()
        return history

    def factor_exact(self):
        """Leave the exact tangent of the committed state, with that of its loads, in the equations."""
        self.begin(self.history.past[<int>TIME])
        self.factorise(EXACT, -1)

    def jump(self, double time):
        """Commit the loads of another time, before the free nodes can move. Returns a Status."""
        self.begin(time)
        cdef double* increment = nodal(self.history.pres, self.n, INCREMENT)
        change = self.loads.factors(time) - self.loads.factors(self.history.past[<int>TIME])
        add_entries(&self.loads.imposed, data(change, -1), increment)
        self.step.converge = self.step.instant = True
        status = self.update()
        self.history.accept()
        return status
