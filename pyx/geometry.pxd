# The kinematics of a member: from the displacements u of its two nodes to its basic deformations v, and
# from its basic forces q back to the forces p on the nodes.
#
#     dv = a du        p = b' q        dp/du = b' k a + kg
#
# b equals a wherever kinematics and equilibrium make the same approximation. P-Delta does not.
#
# Finite rotations in space do not add up. There the rotations in u are sums over the steps, whose increments are
# rotation vectors about the global axes; du holds small spins, and p true moments.

from fekernel.core.formulation cimport Formulation, Memory
from fekernel.core.member cimport Member
from fekernel.core.vector cimport copy


cdef enum:
    MAX_DOFS = 20


cdef struct Chord:
    double length
    double axes[3][3]   # as in Member


cdef struct Kinematics:
    double* v
    double* a           # n_basic by n_dofs
    double* b           # n_basic by n_dofs
    Chord* chord        # the line on which the member's loads act


cdef class Geometry(Formulation):
    cdef readonly int n_basic
    cdef readonly int n_dofs
    cdef readonly tuple dofs    # those that it uses at each node: 0 to 6 for ux uy uz rx ry rz warp
    cdef int dof[MAX_DOFS]      # the same, for use without the GIL
    cdef readonly bint turns    # whether the chord follows the nodes
    cdef readonly bint rolls    # whether its equilibrium feels a roll about the chord

    # Called once from __cinit__. u holds these dofs of node i, then those of node j.
    cdef int declare_dofs(self, object dofs, int n_basic) except -1

    # Writes all of `kinematics` and of `memory.pres`, and returns a Status.
    cdef int update(
        self, const Member* member, const double* u, Memory memory, Kinematics kinematics
    ) noexcept nogil

    # Adds kg, the derivative of b' q at fixed q, for the state that an update left in `history`.
    cdef void add_geometric_stiffness(
        self, const Member* member, const double* history, const double* q, double* kg
    ) noexcept nogil

    # Adds to p the nodal equivalent of a force at each end of the member, 2 by 3 in global components.
    # The default is right where there are no offsets.
    cdef void add_end_forces(
        self, const Member* member, const double* history, const double* forces, double* p
    ) noexcept nogil

    # Adds the symmetric stiffness of such forces on rigid offsets.
    cdef void add_end_force_stiffness(self, const double* history, const double* forces, double* kg) noexcept nogil

    # Turns each of the n rows of K, which is n by n, from a derivative by spins into one by u.
    cdef void convert_spins(self, const double* history, int n, double* K) noexcept nogil


cdef inline void undeformed(const Member* member, Chord* chord) noexcept nogil:
    chord.length = member.length
    copy(9, &member.axes[0][0], &chord.axes[0][0])
