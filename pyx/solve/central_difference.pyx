"""The central difference method, in its form with velocities at the ends of the steps.

The dofs with mass move explicitly. The ordinary iteration, on equations that hold those, then brings the others and
the members to equilibrium. Last come the velocities, from (2 M/dt + C) V = P - R + 2 M (increment) / dt^2, which keeps
the damping out of the limit on the step.
"""

from libc.math cimport fabs

from fekernel.core.formulation cimport NOT_CONVERGED, OK
from fekernel.core.solve.assembly cimport SYMMETRIC
from fekernel.core.solve.history cimport ACCELERATION, INCREMENT, UNBALANCE, VELOCITY, nodal
from fekernel.core.solve.motion cimport INERTIAL, Motion
from fekernel.core.vector cimport axpy, clear, copy


cdef class CentralDifference(Motion):
    """`weights` multiplies each member's stiffness in the check of stability; `n_masses` counts equations with mass."""

    cdef const double* weights
    cdef Py_ssize_t n_masses
    cdef double* K
    cdef double* proven     # a diagonal of the stiffness for which the full step is known to be stable
    cdef double* R
    cdef double* change

    def __cinit__(self, assembly, equations, loads, inputs, damping, orders, mass, dt, weights, Py_ssize_t n_masses):
        self.is_explicit = True
        self.weights, self.n_masses = self.doubles(weights, assembly.n_members), n_masses
        self.K, self.proven = self.zeros(assembly.n_entries), self.zeros(assembly.n_dofs)
        self.R, self.change = self.zeros(assembly.n_dofs), self.zeros(assembly.n_dofs)

    cdef inline bint moves_explicitly(self, Py_ssize_t dof) noexcept nogil:
        return self.order[dof] == INERTIAL and self.equations.equation[dof] >= 0

    cdef void add_known_motion(self, const double* past, double* U) noexcept nogil:
        cdef Py_ssize_t n = self.assembly.n_dofs, i
        for i in range(n):
            if self.moves_explicitly(i):
                U[i] += self.dt * (nodal(past, n, VELOCITY)[i] + self.dt / 2 * nodal(past, n, ACCELERATION)[i])

    cdef void resist(self, const double* past, double* pres, const double* members) noexcept nogil:
        if self.dt == 0:
            self.differentiate(past, pres)
            self.damping.follow(members)
            self.subtract_forces(pres)

    cdef int finish(self, const double* past, double* pres) noexcept nogil:
        cdef Py_ssize_t n = self.assembly.n_dofs, i
        cdef double* V = nodal(pres, n, VELOCITY)
        cdef double* A = nodal(pres, n, ACCELERATION)
        cdef double* R = nodal(pres, n, UNBALANCE)
        cdef double dt = self.dt, size, speed
        if not self.is_stable(pres):
            return NOT_CONVERGED
        self.damping.follow(pres)
        clear(self.assembly.n_entries, self.K)
        self.add_mass_and_damping(2 / (dt * dt), 1 / dt, self.K)  # as a stiffness, by which a pivot is judged
        self.equations.factorise(self.K, False)
        copy(n, R, self.R)
        for i in range(n):
            if self.equations.equation[i] >= 0:
                V[i] = nodal(pres, n, INCREMENT)[i] / dt
        for _ in range(200):  # twice, unless there is damping of the modes, which is not in the matrix
            for i in range(n):
                if self.moves_explicitly(i):
                    A[i] = 2 * (V[i] - nodal(pres, n, INCREMENT)[i] / dt) / dt
            self.differentiate(past, pres)
            copy(n, self.R, R)
            self.subtract_forces(pres)
            for i in range(n):  # what the iteration left on a dof without mass is no force on its damping
                self.change[i] = (R[i] - self.R[i] * (self.order[i] != INERTIAL)) / dt
            self.equations.backsolve(self.change, self.change)
            size, speed = self.equations.largest_displacement(self.change), self.equations.largest_displacement(V)
            if size <= 1e-11 * (speed + dt * self.equations.largest_displacement(A)):
                self.account(past, pres)
                return OK
            axpy(n, 1, self.change, V)
        return NOT_CONVERGED

    cdef bint is_stable(self, const double* pres) noexcept nogil:
        """A structure that stiffens can outgrow the step. It has not if K - 4 M/dt^2 is negative for every mass."""
        cdef Py_ssize_t n = self.assembly.n_dofs, i
        cdef bint stiffer = False
        clear(self.assembly.n_entries, self.K)
        self.assembly.add_stiffness(pres, SYMMETRIC, self.weights, self.K)
        for i in range(n):
            self.change[i] = fabs(self.K[self.equations.diagonal[i]])
            stiffer |= self.change[i] > 1.001 * self.proven[i]
        if not stiffer:
            return True
        axpy(self.assembly.n_entries, -4 / (self.dt * self.dt), self.M, self.K)
        self.equations.factorise(self.K, False)
        if self.equations.unstable_modes() < self.n_masses:
            return False
        for i in range(n if self.dt == self.nominal_dt else 0):
            self.proven[i] = max(self.proven[i], self.change[i])
        return True
