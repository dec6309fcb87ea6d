"""Bathe's composite method: a step of the trapezoidal rule, then a backward difference through three points."""

from fekernel.core.solve.history cimport ACCELERATION, AUXILIARY, INCREMENT, STRIDE, VELOCITY, nodal
from fekernel.core.solve.motion cimport Motion


cdef class TRBDF2(Motion):
    # STRIDE is the length of the last step if that was a trapezoid, and AUXILIARY its change of velocity. A rate is
    #     now (change in this step) - earlier (change in the last) - kept (the last rate)
    cdef double now, earlier, kept

    cdef void begin(self, const double* past, double* pres) noexcept nogil:
        Motion.begin(self, past, pres)
        cdef double dt = self.dt, last = past[<int>STRIDE]
        if dt == 0:
            return
        if 0 < dt <= 2 * last:  # after a much shorter step, the difference would magnify its errors
            self.now, self.earlier, self.kept = (2 * dt + last) / (dt * (dt + last)), dt / (last * (dt + last)), 0
        else:
            self.now, self.earlier, self.kept = 2 / dt, 0, 1
        pres[<int>STRIDE], self.pace = dt * self.kept, self.now

    cdef void resist(self, const double* past, double* pres, const double* members) noexcept nogil:
        cdef Py_ssize_t n = self.assembly.n_dofs, i
        cdef double* V = nodal(pres, n, VELOCITY)
        cdef double* change = nodal(pres, n, AUXILIARY)
        cdef const double* V0 = nodal(past, n, VELOCITY)
        for i in range(n if self.dt > 0 else 0):
            V[i] = self.rate(nodal(pres, n, INCREMENT)[i], nodal(past, n, INCREMENT)[i], V0[i])
            change[i] = V[i] - V0[i]
            nodal(pres, n, ACCELERATION)[i] = self.rate(
                change[i], nodal(past, n, AUXILIARY)[i], nodal(past, n, ACCELERATION)[i]
            )
        self.differentiate(past, pres)
        self.damping.follow(members)
        self.subtract_forces(pres)

    cdef inline double rate(self, double change, double last_change, double last_rate) noexcept nogil:
        return self.now * change - self.earlier * last_change - self.kept * last_rate

    cdef void add_tangent(self, double* K) noexcept nogil:
        self.add_mass_and_damping(self.now * self.now, self.now, K)
