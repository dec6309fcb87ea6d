"""The generalised-alpha method, which with both alphas zero is Newmark's, and with alpha_m zero is HHT.

It is in the form of Arnold and Bruls. Equilibrium holds at the end of each step, with the true acceleration A, and
Newmark's formulas use an auxiliary one:  (1 - alpha_m) a + alpha_m a0 = (1 - alpha_f) A + alpha_f A0.
"""

from fekernel.core.solve.history cimport ACCELERATION, AUXILIARY, INCREMENT, VELOCITY, nodal
from fekernel.core.solve.motion cimport INERTIAL, Motion
from fekernel.core.vector cimport brief_void, unshared


cdef class Newmark(Motion):
    cdef double gamma, beta, alpha_m, alpha_f
    cdef double lag, whole      # kept, since a small model waits on each division

    def __cinit__(self, assembly, equations, loads, inputs, damping, orders, mass, dt, parameters):
        self.gamma, self.beta, self.alpha_m, self.alpha_f = parameters
        self.lag, self.whole = 0.5 / self.beta - 1, 1 / (1 - self.alpha_f)

    cdef void resist(self, const double* past, double* pres, const double* members) noexcept nogil:
        cdef Py_ssize_t n = self.assembly.n_dofs
        if self.dt > 0:  # a step of no length keeps the motion that it finds
            _integrate(
                self, past, nodal(pres, n, INCREMENT), nodal(pres, n, AUXILIARY), nodal(pres, n, VELOCITY),
                nodal(pres, n, ACCELERATION),
            )
        if self.lacks_mass or self.loads.imposed.size:
            self.differentiate(past, pres)
        if self.damping.current:
            self.damping.follow(members)
        self.subtract_forces(pres)

    cdef void add_tangent(self, double* K) noexcept nogil:
        # The dense part of the damping is left out. An iteration then still gains the digits of the damping ratio.
        cdef double inertia = (1 - self.alpha_m) / ((1 - self.alpha_f) * self.beta * self.dt * self.dt)
        self.add_mass_and_damping(inertia, self.gamma / (self.beta * self.dt), K)


cdef brief_void _integrate(
    Newmark rule, const double* past, const double* increment, unshared a, unshared V, unshared A
) noexcept nogil:
    cdef Py_ssize_t n = rule.assembly.n_dofs, i
    cdef const double* V0 = nodal(past, n, VELOCITY)
    cdef const double* A0 = nodal(past, n, ACCELERATION)
    cdef const double* last = nodal(past, n, AUXILIARY)
    cdef const Py_ssize_t* order = rule.order
    cdef double dt = rule.dt, gamma = rule.gamma, alpha_m = rule.alpha_m, alpha_f = rule.alpha_f, a0, true0
    cdef double rate = 1 / (rule.beta * dt * dt), lag = rule.lag, whole = rule.whole
    for i in range(n):
        a0, true0 = last[i], A0[i]
        a0 = a0 if order[i] == INERTIAL else true0
        a[i] = (increment[i] - dt * V0[i]) * rate - lag * a0
        V[i] = V0[i] + dt * ((1 - gamma) * a0 + gamma * a[i])
        A[i] = ((1 - alpha_m) * a[i] + alpha_m * a0 - alpha_f * true0) * whole
