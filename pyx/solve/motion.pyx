"""The equations of motion, apart from the rule that integrates them."""

import numpy as np

from fekernel.core.formulation cimport OK
from fekernel.core.owner cimport data
from fekernel.core.solve.assembly cimport Assembly
from fekernel.core.solve.history cimport (
    ABSORBED_ENERGY, ACCELERATION, DAMPING_ENERGY, DAMPING_FORCE, INCREMENT, INPUT_ENERGY, KINETIC_ENERGY, RESISTANCE,
    TIME, UNBALANCE, VELOCITY, nodal,
)
from fekernel.core.solve.loads cimport add_entries
from fekernel.core.vector cimport axpy, clear, copy, brief_void, dot, unshared


cdef brief_void _differentiate_backward(
    Motion motion, const double* past, const double* increment, unshared V, unshared A
) noexcept nogil:
    cdef Py_ssize_t n = motion.assembly.n_dofs, i
    cdef const Py_ssize_t* order = motion.order
    cdef double dt = motion.dt, rate = 1 / dt, velocity, acceleration
    for i in range(n):
        velocity = increment[i] * rate + dt / 2 * nodal(past, n, ACCELERATION)[i]
        V[i] = velocity if order[i] == STATIC else V[i]
        acceleration = (V[i] - nodal(past, n, VELOCITY)[i]) * rate
        A[i] = acceleration if order[i] != INERTIAL else A[i]


cdef inline void _subtract_lumped(
    Py_ssize_t n, const double* D, const double* lumps, const double* A, unshared R
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        R[i] -= D[i] + lumps[i] * A[i]


cdef inline void _add_matrix(
    Assembly assembly, double scale, const double* matrix, const double* lumps, double* K
) noexcept nogil:
    cdef Py_ssize_t i
    if lumps:
        for i in range(assembly.n_dofs):
            K[assembly.diagonal_entry[i]] += scale * lumps[i]
    else:
        axpy(assembly.n_entries, scale, matrix, K)


cdef class Motion(Scheme):
    """`inputs` are the loads whose work is the input energy. Without them it keeps no account."""

    def __cinit__(
        self, Assembly assembly, Equations equations not None, Loads loads not None, Loads inputs,
        Damping damping not None, orders, mass, double dt, *options,
    ):
        self.is_dynamic, self.equations, self.damping = True, equations, damping
        self.loads, self.inputs, self.nominal_dt, self.dt = loads, inputs, dt, dt
        self.order, self.M = self.indices(orders, assembly.n_dofs), self.doubles(mass, assembly.n_entries)
        self.lumps = assembly.lumps(self, self.M)
        cdef Py_ssize_t i
        for i in range(assembly.n_dofs):
            self.lacks_mass |= self.order[i] != INERTIAL and equations.equation[i] >= 0
        self.factors = self.zeros(max(loads.n_patterns, 0 if inputs is None else inputs.n_patterns))
        self.forces = self.zeros(5 * assembly.n_dofs)

    def impose(self, Loads velocities not None, Loads accelerations not None):
        """Give it the rates of the imposed displacements, as the `imposed` entries of these loads."""
        if max(velocities.n_patterns, accelerations.n_patterns) > self.loads.n_patterns:
            raise ValueError("there are more rates than patterns of load")
        self.velocities, self.accelerations = velocities, accelerations

    cdef void begin(self, const double* past, double* pres) noexcept nogil:
        # Steps that differ only by round-off share one tangent, and so one factor.
        self.dt = pres[<int>TIME] - past[<int>TIME]
        if abs(self.dt - self.nominal_dt) < 1e-9 * self.nominal_dt:
            self.dt = self.nominal_dt
        self.pace = self.dt
        self.damping.begin(past)

    cdef void differentiate(self, const double* past, double* pres) noexcept nogil:
        cdef Py_ssize_t n = self.assembly.n_dofs, i
        cdef double* V = nodal(pres, n, VELOCITY)
        cdef double* A = nodal(pres, n, ACCELERATION)
        if self.lacks_mass and self.dt > 0:
            _differentiate_backward(self, past, nodal(pres, n, INCREMENT), V, A)
        for i in range(self.loads.imposed.size):
            V[self.loads.imposed.dof[i]] = A[self.loads.imposed.dof[i]] = 0
        if self.velocities is not None:
            self.velocities.find_factors(pres[<int>TIME], self.factors)
            add_entries(&self.velocities.imposed, self.factors, V)
            self.accelerations.find_factors(pres[<int>TIME], self.factors)
            add_entries(&self.accelerations.imposed, self.factors, A)

    cdef void subtract_forces(self, double* pres) noexcept nogil:
        cdef Py_ssize_t n = self.assembly.n_dofs
        cdef const double* A = nodal(pres, n, ACCELERATION)
        cdef double* D = nodal(pres, n, DAMPING_FORCE)
        self.damping.forces(nodal(pres, n, VELOCITY), D)
        if self.lumps:
            _subtract_lumped(n, D, self.lumps, A, nodal(pres, n, UNBALANCE))
        else:
            axpy(n, -1, D, nodal(pres, n, UNBALANCE))
            self.assembly.multiply(-1, self.M, A, nodal(pres, n, UNBALANCE))

    cdef void add_mass_and_damping(self, double on_mass, double on_damping, double* K) noexcept nogil:
        _add_matrix(self.assembly, on_mass, self.M, self.lumps, K)
        _add_matrix(self.assembly, on_damping, self.damping.C, self.damping.lumps, K)

    cdef int finish(self, const double* past, double* pres) noexcept nogil:
        self.account(past, pres)
        return OK

    cdef void account(self, const double* past, double* pres) noexcept nogil:
        """By the trapezoidal rule. The restoring forces are net of the loads that stood before the run."""
        cdef Py_ssize_t n = self.assembly.n_dofs, i
        cdef const double* increment = nodal(pres, n, INCREMENT)
        cdef double* driving = self.forces + 2 * n
        cdef double* restoring = driving + n
        cdef double* scratch = restoring + n
        if self.inputs is None:
            return
        clear(n, driving)
        self.inputs.find_factors(pres[<int>TIME], self.factors)
        add_entries(&self.inputs.forces, self.factors, driving)
        self.assembly.add_member_loads(self.inputs, self.factors, pres, driving, NULL)
        clear(n, scratch)
        self.loads.find_factors(pres[<int>TIME], self.factors)
        add_entries(&self.loads.forces, self.factors, scratch)
        for i in range(n):
            restoring[i] = nodal(pres, n, RESISTANCE)[i] - scratch[i] + driving[i]
            if self.equations.equation[i] < 0:
                driving[i] -= nodal(pres, n, UNBALANCE)[i]
        if past != NULL:
            pres[<int>INPUT_ENERGY] += (dot(n, self.forces, increment) + dot(n, driving, increment)) / 2
            pres[<int>ABSORBED_ENERGY] += (dot(n, self.forces + n, increment) + dot(n, restoring, increment)) / 2
            pres[<int>DAMPING_ENERGY] += (
                dot(n, nodal(past, n, DAMPING_FORCE), increment) + dot(n, nodal(pres, n, DAMPING_FORCE), increment)
            ) / 2
        copy(2 * n, driving, self.forces)
        clear(n, scratch)
        if self.lumps:
            for i in range(n):
                scratch[i] = self.lumps[i] * nodal(pres, n, VELOCITY)[i]
        else:
            self.assembly.multiply(1, self.M, nodal(pres, n, VELOCITY), scratch)
        pres[<int>KINETIC_ENERGY] = dot(n, nodal(pres, n, VELOCITY), scratch) / 2

    def open_account(self, history):
        """Note the forces and the kinetic energy at the start."""
        self.account(NULL, data(np.asarray(history), self.assembly.n_history))
