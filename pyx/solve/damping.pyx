"""Viscous damping of the whole structure."""

from fekernel.core.solve.assembly cimport SYMMETRIC
from fekernel.core.vector cimport axpy, clear, copy, dot


cdef const double* _weights(Damping damping, factors) except? NULL:
    cdef const double* weights = damping.doubles(factors, damping.assembly.n_members)
    cdef Py_ssize_t m
    for m in range(damping.assembly.n_members):
        if weights[m]:
            return weights
    return NULL


cdef class Damping(Owner):
    def __cinit__(self, Assembly assembly not None, constant, committed, current, modes):
        self.assembly = assembly
        self.constant = self.doubles(constant, assembly.n_entries)
        self.C = self.C_step = self.doubles(constant, -1)
        self.committed, self.current = _weights(self, committed), _weights(self, current)
        if self.current:
            self.C = self.doubles(constant, -1)
        if not (self.committed or self.current):
            self.lumps = assembly.lumps(self, self.constant)
        self.n_modes, self.modes = len(modes), self.doubles(modes, len(modes) * assembly.n_dofs)

    cdef void begin(self, const double* past) noexcept nogil:
        if self.committed:
            copy(self.assembly.n_entries, self.constant, self.C_step)
            self.assembly.add_stiffness(past, SYMMETRIC, self.committed, self.C_step)

    cdef void follow(self, const double* members) noexcept nogil:
        if self.current:
            copy(self.assembly.n_entries, self.C_step, self.C)
            self.assembly.add_stiffness(members, SYMMETRIC, self.current, self.C)

    cdef void forces(self, const double* V, double* D) noexcept nogil:
        cdef Py_ssize_t n = self.assembly.n_dofs, i
        if self.lumps:
            for i in range(n):
                D[i] = self.lumps[i] * V[i]
        else:
            clear(n, D)
            self.assembly.multiply(1, self.C, V, D)
        for i in range(self.n_modes):
            axpy(n, dot(n, self.modes + i * n, V), self.modes + i * n, D)
