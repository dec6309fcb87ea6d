from fekernel.core.owner cimport Owner
from fekernel.core.solve.equilibrium cimport Equilibrium


cdef class LocalBalance(Owner):
    # The test of each equation against the forces that meet at it, and of each member against its own forces.
    cdef Equilibrium equilibrium
    cdef const Py_ssize_t* first_end    # of each equation, in the next three
    cdef const Py_ssize_t* entry        # of a history: the force of a member's end on the equation
    cdef const Py_ssize_t* member
    cdef const Py_ssize_t* dof

    # Whether, in the trial that was just updated, no unbalance exceeds both its round-off and the tolerance.
    cdef bint holds_at_nodes(self, double tolerance) noexcept nogil
    cdef bint holds_in_members(self, double tolerance) noexcept nogil
