"""Supports and ties, by elimination."""

from libc.math cimport INFINITY, NAN, fabs
from libc.string cimport memcmp

import numpy as np

from fekernel.core.owner cimport data
from fekernel.core.vector cimport copy, brief_double, largest_product

from fekernel.core.solve.band import Band
from fekernel.core.solve.skyline import Skyline
from fekernel.core.solve.supernodal import Supernodal


cdef void _reduce(Equations equations, const double* R) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(equations.n):
        equations.x[i] = R[equations.free[i]]
    for i in range(equations.n, equations.n_free):
        equations.x[equations.equation[equations.free[i]]] += R[equations.free[i]]


cdef brief_double _largest(Py_ssize_t n, const double* x, const double* weights) noexcept nogil:
    return largest_product(n, x, weights)


cdef class Equations(Owner):
    """With `panels`, the structure that Supernodal takes, the solver is that; else a skyline, and a band for L U."""

    def __cinit__(
        self, Assembly assembly not None, equation, dof_stiffness, metric, Py_ssize_t n_constraints, panels=None,
        double dearness=0, double size=1,
    ):
        self.ceiling = INFINITY
        self.size = size
        self.metric, self.dearness = self.doubles(metric, assembly.n_dofs), dearness
        self.assembly, self.n_constraints, self.diagonal = assembly, n_constraints, assembly.diagonal_entry
        self.equation = self.indices(equation, assembly.n_dofs)
        cdef double* reach = self.zeros(assembly.n_dofs)
        cdef Py_ssize_t i
        self.reach = reach
        for i in range(assembly.n_dofs):
            reach[i], self.n = 1 / assembly.scale[i], max(self.n, self.equation[i] + 1)
        if panels is None:
            self.symmetric, self.general = Skyline(assembly, equation, self.n), Band(assembly, equation, self.n)
        else:
            self.symmetric = self.general = Supernodal(assembly, equation, self.n, *panels)
        self.solver = <void*>self.symmetric
        self.factored = self.zeros(assembly.n_entries)
        self.factored[0] = NAN  # so that it is no matrix

        cdef const double* of_dofs = data(dof_stiffness, assembly.n_dofs)
        cdef double* elastic = self.zeros(self.n)
        self.elastic = elastic
        self.stiffness, self.scale, self.x = self.zeros(self.n), self.zeros(self.n), self.zeros(self.n + 1) + 1
        cdef Py_ssize_t* free = <Py_ssize_t*>self.zeros(assembly.n_dofs)
        self.free, self.n_free = free, self.n
        for i in range(assembly.n_dofs):
            if self.equation[i] < 0:
                continue
            if self.scale[self.equation[i]]:
                free[self.n_free] = i
                self.n_free += 1
            else:
                free[self.equation[i]] = i
            self.scale[self.equation[i]] = assembly.scale[i]
            elastic[self.equation[i]] += of_dofs[i]

    cdef void factorise(self, const double* K, bint general) noexcept nogil:
        cdef void* solver = <void*>self.general if general else <void*>self.symmetric
        cdef Py_ssize_t size = self.assembly.n_entries, i
        # A linear model, or a nonlinear one between two events, keeps its factor.
        if (<LinearSolver>self.solver).is_general == general and memcmp(K, self.factored, size * sizeof(double)) == 0:
            return
        self.solver, (<LinearSolver>solver).is_general = solver, general
        self.serial += 1
        copy(size, K, self.factored)
        for i in range(self.n):
            self.stiffness[i] = max(self.elastic[i], 1e-100)
        for i in range(self.assembly.n_dofs):
            if self.equation[i] >= 0:
                self.stiffness[self.equation[i]] = max(self.stiffness[self.equation[i]], fabs(K[self.diagonal[i]]))
        if self.ceiling < INFINITY:
            for i in range(self.n):
                self.stiffness[i] = min(self.stiffness[i], self.ceiling / (self.scale[i] * self.scale[i]))
        (<LinearSolver>solver).fill(K)
        (<LinearSolver>solver).factor(self.stiffness)

    cdef Py_ssize_t unstable_modes(self) noexcept nogil:
        return self.symmetric.negative_pivots - self.n_constraints

    cdef bint is_singular(self) noexcept nogil:
        return (<LinearSolver>self.solver).singular

    cdef void backsolve(self, const double* R, double* U) noexcept nogil:
        cdef Py_ssize_t i
        _reduce(self, R)
        (<LinearSolver>self.solver).solve(self.x)
        for i in range(self.assembly.n_dofs):
            U[i] = self.x[self.equation[i]]

    cdef const double* by_equation(self, const double* R) noexcept nogil:
        _reduce(self, R)
        return self.x

    cdef double largest_force(self, const double* R) noexcept nogil:
        _reduce(self, R)
        return _largest(self.n, self.x, self.scale)

    cdef double largest_displacement(self, const double* U) noexcept nogil:
        return _largest(self.assembly.n_dofs, U, self.reach)

    cdef double work(self, const double* U, const double* R) noexcept nogil:
        cdef double total = 0
        cdef Py_ssize_t i
        for i in range(self.assembly.n_dofs):
            if self.equation[i] >= 0:
                total += U[i] * R[i]
        return total

    cdef double inner(self, const double* U, const double* V) noexcept nogil:
        cdef double total = 0
        cdef Py_ssize_t i
        for i in range(self.assembly.n_dofs):
            total += U[i] * V[i] * self.metric[i]
        return total

    def limit_stiffness(self, double ceiling):
        """Judge no pivot against a larger diagonal term. Beside a very stiff member, a sound pivot is small."""
        if ceiling != self.ceiling:
            self.ceiling = ceiling
            self.factored[0] = NAN

    def factor(self, K):
        """Factor a symmetric matrix, and return how many independent motions it gives a negative energy."""
        self.factorise(data(K, self.assembly.n_entries), False)
        return self.unstable_modes()

    def solve(self, R):
        U = np.empty(self.assembly.n_dofs)
        self.backsolve(data(R, U.size), data(U, -1))
        return U
