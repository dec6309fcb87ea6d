"""Equilibrium, judged where each unbalance acts, so that a large force in one place hides no error in another."""

from libc.float cimport DBL_EPSILON
from libc.math cimport INFINITY, fabs

from fekernel.core.solve.assembly cimport Assembly
from fekernel.core.solve.equations cimport Equations
from fekernel.core.solve.history cimport DAMPING_FORCE, DISPLACEMENT, ERROR, FORCE_SCALE, INCREMENT, UNBALANCE, nodal
from fekernel.core.solve.member_type cimport MemberType

# A dof may have this much more unbalance, for its own forces, than the model has for its largest force. Forces pass
# through zero, and ordinary frames would otherwise take more iterations for digits that nobody reads.
cdef double LENIENCE = 1e3
cdef double ROUND_OFF = 16 * DBL_EPSILON


cdef inline double _motion(Equilibrium equilibrium, Py_ssize_t dof) noexcept nogil:
    """The size of the numbers from which a position is summed. Residual stresses leave no more round-off than that."""
    cdef const double* u = nodal(equilibrium.history.pres, equilibrium.n, DISPLACEMENT)
    cdef const double* du = nodal(equilibrium.history.pres, equilibrium.n, INCREMENT)
    return fabs(u[dof]) + fabs(du[dof]) + equilibrium.equations.size * equilibrium.assembly.scale[dof]


cdef double _round_off(Equilibrium equilibrium, Py_ssize_t dof) noexcept nogil:
    """The force at a dof that the last digits of the displacements cause."""
    cdef double total = 0, stiffness
    cdef Py_ssize_t k
    for k in range(equilibrium.assembly.row_start[dof], equilibrium.assembly.row_start[dof + 1]):
        stiffness = max(fabs(equilibrium.K0[k]), fabs(equilibrium.tangent[k]))
        total += stiffness * _motion(equilibrium, equilibrium.assembly.column[k])
    return ROUND_OFF * total * equilibrium.assembly.scale[dof]


cdef inline double _largest_force(Assembly assembly, const double* history, Py_ssize_t m) noexcept nogil:
    cdef const double* p = history + assembly.start[m] + (<MemberType>assembly.types[m]).p
    cdef Py_ssize_t first = assembly.first_dof[m], i
    cdef double largest = 0
    for i in range(assembly.first_dof[m + 1] - first):
        largest = max(largest, fabs(p[i]) * assembly.end_scale[first + i])
    return largest


cdef double _own_force(Equilibrium equilibrium, Py_ssize_t m) noexcept nogil:
    """The largest that a member puts on its nodes, at the start or at the end of the step."""
    cdef double before = _largest_force(equilibrium.assembly, equilibrium.history.past, m)
    return max(before, _largest_force(equilibrium.assembly, equilibrium.history.pres, m))


cdef inline double _allowed(Equilibrium equilibrium, double force, double tolerance) noexcept nogil:
    return tolerance * min(equilibrium.history.pres[<int>FORCE_SCALE], LENIENCE * force)


cdef bint _equation_holds(LocalBalance self, Py_ssize_t e, double unbalance, double tolerance) noexcept nogil:
    cdef const double* pres = self.equilibrium.history.pres
    cdef Py_ssize_t leader = self.equilibrium.equations.free[e], k
    cdef double meeting = fabs(self.equilibrium.nodal_loads[leader]), least = INFINITY
    meeting += fabs(nodal(pres, self.equilibrium.n, DAMPING_FORCE)[leader])
    for k in range(self.first_end[e], self.first_end[e + 1]):
        meeting += fabs(pres[self.entry[k]])
    if unbalance <= _allowed(self.equilibrium, meeting * self.equilibrium.equations.scale[e], tolerance):
        return True
    if unbalance <= _round_off(self.equilibrium, leader):
        return True
    # Nothing meets the moment at a pin, so it is compared with the other forces of the least loaded member there.
    for k in range(self.first_end[e], self.first_end[e + 1]):
        if self.dof[k] != leader and unbalance <= _round_off(self.equilibrium, self.dof[k]):
            return True
        least = min(least, _own_force(self.equilibrium, self.member[k]))
    return unbalance <= _allowed(self.equilibrium, least, tolerance)


cdef bint _member_holds(Equilibrium equilibrium, Py_ssize_t m, double residual, double tolerance) noexcept nogil:
    if residual <= _allowed(equilibrium, _own_force(equilibrium, m), tolerance):
        return True
    # A stiff neighbour adds round-off at some of its dofs, but none inside it. Its own axial stiffness does.
    cdef Py_ssize_t axial = equilibrium.assembly.start[m] + (<MemberType>equilibrium.assembly.types[m]).k, i, dof
    cdef double at_nodes = INFINITY, motion = 0
    for i in range(equilibrium.assembly.first_dof[m], equilibrium.assembly.first_dof[m + 1]):
        dof = equilibrium.assembly.dofs[i]
        at_nodes = min(at_nodes, _round_off(equilibrium, dof))
        motion = max(motion, _motion(equilibrium, dof) * equilibrium.equations.reach[dof])
    return residual <= max(at_nodes, ROUND_OFF * fabs(equilibrium.history.pres[axial]) * motion)


cdef class LocalBalance(Owner):
    def __cinit__(self, Equilibrium equilibrium not None):
        cdef Assembly assembly = equilibrium.assembly
        cdef Equations equations = equilibrium.equations
        cdef Py_ssize_t n_ends = assembly.first_dof[assembly.n_members], m, i, e, k
        cdef Py_ssize_t* first_end = <Py_ssize_t*>self.zeros(equations.n + 2 + 3 * n_ends)
        cdef Py_ssize_t* entry = first_end + equations.n + 2
        cdef Py_ssize_t* member = entry + n_ends
        cdef Py_ssize_t* dof = member + n_ends
        self.equilibrium = equilibrium
        self.first_end, self.entry, self.member, self.dof = first_end, entry, member, dof
        # A counting sort of the members' ends by their equation.
        for i in range(n_ends):
            if equations.equation[assembly.dofs[i]] >= 0:
                first_end[equations.equation[assembly.dofs[i]] + 2] += 1
        for e in range(equations.n):
            first_end[e + 2] += first_end[e + 1]
        for m in range(assembly.n_members):
            for i in range(assembly.first_dof[m], assembly.first_dof[m + 1]):
                e = equations.equation[assembly.dofs[i]]
                if e >= 0:
                    k = first_end[e + 1]
                    first_end[e + 1] += 1
                    entry[k] = assembly.start[m] + (<MemberType>assembly.types[m]).p + i - assembly.first_dof[m]
                    member[k] = m
                    dof[k] = assembly.dofs[i]

    cdef bint holds_at_nodes(self, double tolerance) noexcept nogil:
        cdef const double* pres = self.equilibrium.history.pres
        cdef const double* unbalance = self.equilibrium.equations.by_equation(
            nodal(pres, self.equilibrium.n, UNBALANCE)
        )
        cdef const double* scale = self.equilibrium.equations.scale
        cdef bint holds_overall = pres[<int>ERROR] <= tolerance
        cdef Py_ssize_t e, k
        for e in range(self.equilibrium.equations.n):
            k = self.first_end[e]
            # Nearly always the force of the first member there is enough to tell.
            if holds_overall and k < self.first_end[e + 1]:
                if fabs(unbalance[e]) <= LENIENCE * tolerance * fabs(pres[self.entry[k]]):
                    continue
            if not _equation_holds(self, e, fabs(unbalance[e]) * scale[e], tolerance):
                return False
        return True

    cdef bint holds_in_members(self, double tolerance) noexcept nogil:
        cdef const double* residuals = self.equilibrium.assembly.residuals(self.equilibrium.work)
        cdef Py_ssize_t m
        if self.equilibrium.extremes.residual == 0:
            return True
        for m in range(self.equilibrium.assembly.n_members):
            if residuals[m] and not _member_holds(self.equilibrium, m, residuals[m], tolerance):
                return False
        return True
