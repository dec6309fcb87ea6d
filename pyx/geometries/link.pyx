"""A link of no length, whose deformations are the motion of node j less that of node i, in local axes.

A rigid offset at node i takes it across to node j. With its deformations held, it is then a rigid body.
"""

import numpy as np

from fekernel.core.formulation cimport FAILED, OK, Memory
from fekernel.core.geometries.rotation cimport (
    Angle, Quaternion, Triad, Turns, Vector, advance, angle_of, component, composed, convert_columns, cross,
    has_leapt, inner, moment, moment_change, plus, rate, rotation_vector, swing, times, to_global, to_local, turned,
    unit, vector,
)
from fekernel.core.geometry cimport Geometry, Kinematics, undeformed
from fekernel.core.member cimport Member
from fekernel.core.vector cimport add_product, clear, copy


cdef struct Pose:
    Triad axes
    Vector gap      # from node i to node j
    Angle angle     # from node i to node j, in those axes


cdef struct Motion:
    # What a unit of one dof does.
    Vector gap
    Vector first    # the spin of node i
    Vector relative  # the spin of node j less that


cdef inline Motion _motion(int node, int dof) noexcept nogil:
    cdef Vector travel = unit(dof), spin = unit(dof - 3)
    return Motion(times(2 * node - 1, travel), times(1 - node, spin), times(2 * node - 1, spin))


cdef inline Pose _at_rest(const Member* member) noexcept nogil:
    return Pose((<const Triad*>&member.axes[0][0])[0], vector(member.offsets[0]), angle_of(Vector(0, 0, 0)))


cdef class Link(Geometry):
    """`dofs` are the global ones that it uses, and `directions` the local ones that deform."""

    cdef const Py_ssize_t* direction
    cdef Py_ssize_t first_cosine    # in a member's axes: that between the first of each

    def __cinit__(self, dofs, directions, *options):
        if not {*dofs, *directions} <= set(range(6)):
            raise ValueError("a link has translations and rotations only")
        self.declare_dofs(dofs, len(directions))
        self.direction = self.indices(directions, -1)
        self.first_cosine = self.direction[0] % 3 * 3 + self.dof[0] % 3

    cdef int update(
        self, const Member* member, const double* u, Memory memory, Kinematics kinematics
    ) noexcept nogil:
        undeformed(member, kinematics.chord)
        cdef double cosine = (&member.axes[0][0])[self.first_cosine]
        if self.n_dofs == 2 and self.n_basic == 1:  # a hinge, or a spring on a line
            kinematics.a[0], kinematics.a[1] = kinematics.b[0], kinematics.b[1] = -cosine, cosine
            kinematics.v[0] = cosine * (u[1] - u[0])
            return OK
        cdef Pose pose = _at_rest(member)
        self.fill_rates(&pose, kinematics.a)
        copy(self.n_basic * self.n_dofs, kinematics.a, kinematics.b)
        clear(self.n_basic, kinematics.v)
        add_product(self.n_basic, self.n_dofs, 1, kinematics.a, u, kinematics.v)
        return OK

    cdef void fill_rates(self, const Pose* pose, double* a) noexcept nogil:
        cdef int n = self.n_dofs, half = n // 2, column
        cdef Motion motion
        for column in range(n):
            motion = _motion(column >= half, self.dof[column - half * (column >= half)])
            self.select(
                to_local(&pose.axes, plus(motion.gap, 1, cross(pose.gap, motion.first))),
                rate(&pose.angle, to_local(&pose.axes, motion.relative)), n, a + column,
            )

    cdef inline void select(self, Vector travel, Vector turn, int stride, double* v) noexcept nogil:
        cdef int r
        for r in range(self.n_basic):
            v[r * stride] = component(travel if self.direction[r] < 3 else turn, self.direction[r] % 3)


cdef class SecondOrderLink(Link):
    """If it `leans`, node i takes the moment of the forces about the gap. If it `turns`, its axes follow node i.

    It uses the dofs of space, or those of one plane.
    """

    cdef bint leans, is_plane
    cdef Py_ssize_t nodes   # offset into the history

    def __cinit__(self, dofs, directions, bint leans, bint turns):
        if tuple(dofs) not in ((0, 1, 5), (0, 2, 4), (1, 2, 3), (0, 1, 2, 3, 4, 5)):
            raise ValueError("a second-order link uses the dofs of space, or those of one plane")
        self.leans, self.turns, self.is_plane = leans, turns, len(dofs) == 3
        self.symmetric = not leans or (turns and self.is_plane)
        self.declare("pose", np.zeros(sizeof(Pose) // sizeof(double)))
        if turns:
            self.nodes = self.declare("rotations", [1, 0, 0, 0] * 2)
            self.declare("rotation_steps", np.zeros(12))

    cdef int update(
        self, const Member* member, const double* u, Memory memory, Kinematics kinematics
    ) noexcept nogil:
        cdef Pose* pose = <Pose*>memory.pres
        cdef Vector nodes[4]    # the translation and the rotation of each
        cdef int half = self.n_dofs // 2, i
        cdef bint is_new = inner((<const Pose*>memory.past).axes.x, (<const Pose*>memory.past).axes.x) == 0
        clear(12, <double*>nodes)
        for i in range(half):
            (<double*>nodes)[self.dof[i]], (<double*>nodes)[6 + self.dof[i]] = u[i], u[half + i]
        pose[0] = _at_rest(member)
        if self.turns:
            self.follow(nodes, memory, kinematics)
            if not (self.is_plane or is_new) and has_leapt(<Turns*>(memory.pres + self.nodes)):
                return FAILED
        else:
            Link.update(self, member, u, memory, kinematics)
        if self.leans:
            pose.gap = plus(pose.gap, 1, plus(nodes[2], -1, nodes[0]))
            self.fill_rates(pose, kinematics.b)
        if self.turns:
            copy(self.n_basic * self.n_dofs, kinematics.b, kinematics.a)
        return OK

    cdef void follow(self, const Vector* nodes, Memory memory, Kinematics kinematics) noexcept nogil:
        cdef Pose* pose = <Pose*>memory.pres
        cdef Turns* turns = <Turns*>(memory.pres + self.nodes)
        cdef Triad axes = pose.axes
        cdef int node
        for node in range(2):
            advance(&axes, <const Turns*>(memory.past + self.nodes), node, nodes[2 * node + 1], turns)
        cdef Quaternion first = turns.rotation[0], back = Quaternion(first.w, times(-1, first.v))
        cdef Quaternion relative = composed(back, turns.rotation[1])
        cdef Vector travel = turned(back, to_local(&axes, plus(nodes[2], -1, nodes[0])))
        cdef Vector turn = to_local(&axes, plus(nodes[3], -1, nodes[1]))  # in a plane, through any number of turns
        if not self.is_plane:
            turn = rotation_vector(turned(relative, unit(0)), turned(relative, unit(1)), turned(relative, unit(2)))
            pose.angle = angle_of(turn)
        self.select(plus(travel, 1, swing(back, to_local(&axes, pose.gap))), turn, 1, kinematics.v)
        for node in range(3):
            (<Vector*>&pose.axes)[node] = to_global(&axes, turned(first, unit(node)))
        kinematics.chord.length = 0
        copy(9, <const double*>&pose.axes, &kinematics.chord.axes[0][0])

    cdef void add_geometric_stiffness(
        self, const Member* member, const double* history, const double* q, double* kg
    ) noexcept nogil:
        cdef const Pose* pose = <const Pose*>history
        cdef int n = self.n_dofs, half = n // 2, r, column
        cdef Vector given[2]
        cdef Vector change[4]
        cdef Vector turn
        cdef Motion motion
        if not self.leans:
            return
        clear(6, <double*>given)
        for r in range(self.n_basic):
            (<double*>given)[self.direction[r]] = q[r]
        cdef Vector F = to_global(&pose.axes, given[0]), M = to_global(&pose.axes, moment(&pose.angle, given[1]))
        for column in range(n):
            motion = _motion(column // half, self.dof[column % half])
            change[2] = change[3] = Vector(0, 0, 0)
            if self.turns:
                turn = rate(&pose.angle, to_local(&pose.axes, motion.relative))
                change[2] = cross(motion.first, F)
                change[3] = plus(
                    cross(motion.first, M), 1, to_global(&pose.axes, moment_change(&pose.angle, given[1], turn))
                )
            change[0] = times(-1, change[2])
            change[1] = plus(plus(cross(change[2], pose.gap), 1, cross(F, motion.gap)), -1, change[3])
            for r in range(n):
                kg[r * n + column] += (<double*>change)[6 * (r // half) + self.dof[r % half]]

    cdef void convert_spins(self, const double* history, int n, double* K) noexcept nogil:
        cdef const Turns* turns = <const Turns*>(history + self.nodes)
        if self.turns and not self.is_plane:
            convert_columns(turns.step[0], n, K + 3)
            convert_columns(turns.step[1], n, K + 9)
