"""Viscous damping of the whole structure."""

from fekernel.core.element cimport MAX_BASIC
from fekernel.core.geometry cimport MAX_DOFS
from fekernel.core.solve.assembly cimport SYMMETRIC
from fekernel.core.solve.member_type cimport MemberType
from fekernel.core.vector cimport add_product, add_transposed_product, axpy, clear, copy, dot


cdef const double* _weights(Damping damping, factors) except? NULL:
    cdef const double* weights = damping.doubles(factors, damping.assembly.n_members)
    cdef Py_ssize_t m
    for m in range(damping.assembly.n_members):
        if weights[m]:
            return weights
    return NULL


cdef void _add_member_forces(
    Assembly assembly, MemberType kind, Py_ssize_t m, const double* history, double weight, const double* V, double* D
) noexcept nogil:
    """From its rates of deformation, so that their round-off is in equilibrium and does not push the frame about."""
    cdef const Py_ssize_t* dofs = assembly.dofs + assembly.first_dof[m]
    cdef double velocity[MAX_DOFS]
    cdef double force[MAX_DOFS]
    cdef double K[MAX_DOFS * MAX_DOFS]
    cdef double rate[MAX_BASIC]
    cdef double q[MAX_BASIC]
    cdef int n = kind.n_dofs, n_basic = kind.n_basic, i
    for i in range(n):
        velocity[i] = V[dofs[i]]
    clear(n, force)
    clear(n * n, K)
    if kind.n_slips:
        kind.add_stiffness(&assembly.members[m], history, False, True, K)
    else:
        kind.geometry.add_geometric_stiffness(
            &assembly.members[m], history + kind.geometry_history, history + kind.q, K
        )
        clear(n_basic, rate)
        clear(n_basic, q)
        add_product(n_basic, n, 1, history + kind.a, velocity, rate)
        add_product(n_basic, n_basic, 1, history + kind.k, rate, q)
        add_transposed_product(n_basic, n, 1, history + kind.a, q, force)
    add_product(n, n, 0.5, K, velocity, force)  # its symmetric part
    add_transposed_product(n, n, 0.5, K, velocity, force)
    for i in range(n):
        D[dofs[i]] += weight * force[i]


cdef void _add_by_member(
    Assembly assembly, const double* history, const double* weights, const double* V, double* D
) noexcept nogil:
    cdef Py_ssize_t m
    if weights == NULL:
        return
    for m in range(assembly.n_members):
        if weights[m]:
            _add_member_forces(
                assembly, <MemberType>assembly.types[m], m, history + assembly.start[m], weights[m], V, D
            )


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

    def go_by_member(self, on_mass, initial, virgin):
        """Keep the round-off of very stiff members out of the forces. These are the two parts of `constant`."""
        self.on_mass = self.doubles(on_mass, self.assembly.n_entries)
        self.initial = _weights(self, initial)
        self.virgin = self.past = self.members = self.doubles(virgin, self.assembly.n_history)

    cdef void begin(self, const double* past) noexcept nogil:
        self.past = past
        if self.committed:
            copy(self.assembly.n_entries, self.constant, self.C_step)
            self.assembly.add_stiffness(past, SYMMETRIC, self.committed, self.C_step)

    cdef void follow(self, const double* members) noexcept nogil:
        self.members = members
        if self.current:
            copy(self.assembly.n_entries, self.C_step, self.C)
            self.assembly.add_stiffness(members, SYMMETRIC, self.current, self.C)

    cdef void forces(self, const double* V, double* D) noexcept nogil:
        cdef Py_ssize_t n = self.assembly.n_dofs, i
        if self.lumps:
            for i in range(n):
                D[i] = self.lumps[i] * V[i]
        elif self.on_mass:
            clear(n, D)
            self.assembly.multiply(1, self.on_mass, V, D)
            _add_by_member(self.assembly, self.virgin, self.initial, V, D)
            _add_by_member(self.assembly, self.past, self.committed, V, D)
            _add_by_member(self.assembly, self.members, self.current, V, D)
        else:
            clear(n, D)
            self.assembly.multiply(1, self.C, V, D)
        for i in range(self.n_modes):
            axpy(n, dot(n, self.modes + i * n, V), self.modes + i * n, D)
