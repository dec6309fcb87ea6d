"""State determination of one member: geometry, then element, then geometry again."""

import numpy as np

from fekernel.core.element cimport MAX_BASIC, Response
from fekernel.core.formulation cimport OK, store_pair, within
from fekernel.core.geometries.offsets cimport has_eccentric_offset, is_eccentric
from fekernel.core.geometry cimport MAX_DOFS, Chord, Kinematics
from fekernel.core.member cimport add_free_deformations, end_shares
from fekernel.core.vector cimport (
    add_outer, add_product, add_transposed_product, add_triple_product, axpy, clear, copy, brief_void, dot,
    inlined_int, inlined_void, unshared,
)


cdef class MemberType(Formulation):
    """`is_linear` says that the element's k never changes."""

    def __cinit__(self, Element element not None, Geometry geometry not None, int n_slips=0, bint is_linear=False):
        if element.n_basic != geometry.n_basic:
            raise ValueError("the element and the geometry have different basic systems")
        self.element, self.geometry = element, geometry
        m, n = geometry.n_basic, geometry.n_dofs
        self.n_slips, self.n_basic, self.n_dofs = n_slips, m, n + n_slips
        if self.n_dofs > MAX_DOFS or not 0 <= n_slips <= m:
            raise ValueError(f"a member has at most {MAX_DOFS} dofs, and a slip for each basic deformation")
        self.v = self.declare("basic_deformations", np.zeros(m))
        self.q = self.declare("basic_forces", np.zeros(m))
        self.k = self.declare("basic_stiffness", np.zeros(m * m))
        self.p = self.declare("nodal_forces", np.zeros(self.n_dofs))
        self.shares = self.declare("load_shares", np.zeros(8))
        self.roll = self.declare("roll_stiffness", np.zeros(m + 1)) if m >= 6 and n >= 12 else -1
        self.birth = self.declare("deformations_at_birth", np.zeros(m))
        self.a = self.declare("compatibility", np.zeros(m * n))
        self.b = self.declare("equilibrium", np.zeros(m * n))
        self.chord = self.declare("chord", np.zeros(sizeof(Chord) // sizeof(double)))
        self.geometry_history = self.declare_part("geometry", geometry, 1)
        self.element_history = self.declare_part("element", element, 1)
        self.n_work = max(element.n_work, self.element_history + geometry.n_work)
        longest = max(self.variables().values(), key=len)
        self.run = longest.start if len(longest) >= 80 else -1
        diagonal, direction = range(self.k, self.k + m * m, m + 1), range(self.chord + 1, self.chord + 4)
        for offset in [*diagonal] * (not is_linear) + [*direction] * geometry.turns:
            self.watched[self.n_watched] = offset
            self.n_watched += 1

    cdef int update(
        self, const Loaded* at, Loads loads, const double* u, const double* du, const Memory* memory, const Step* step,
        double* p, double* residual,
    ) noexcept nogil:
        # The usual members, with their loops unrolled.
        cdef int m = self.n_basic, n = self.geometry.n_dofs
        if m == 3 and n == 6:
            return _update(self, 3, 6, at, loads, u, du, memory[0], step, p, residual)
        if m == 1 and n == 2:
            return _update(self, 1, 2, at, loads, u, du, memory[0], step, p, residual)
        if m == 6 and n == 12:
            return _update(self, 6, 12, at, loads, u, du, memory[0], step, p, residual)
        return _update(self, m, n, at, loads, u, du, memory[0], step, p, residual)

    cdef int bear(self, const Member* member, const double* u, Memory memory) noexcept nogil:
        cdef Step step = Step(0, True, False, False, False)
        cdef double residual
        cdef int status = _move(self, member, u, memory)
        copy(self.n_basic, memory.pres + self.v, memory.pres + self.birth)
        clear(self.n_basic, memory.pres + self.v)
        cdef Member born = _as_born(self, member, memory.pres)
        return status or _resist(self, self.n_basic, self.geometry.n_dofs, &born, u, memory, &step, &residual)

    cdef void add_stiffness(
        self, const Member* member, const double* history, bint exact, bint geometric, double* K
    ) noexcept nogil:
        cdef int m = self.n_basic, n = self.geometry.n_dofs
        cdef const double* k = history + self.k
        cdef const double* b = history + (self.b if exact else self.a)
        cdef double coupled[MAX_BASIC * MAX_BASIC]
        cdef bint rolls = geometric and self.geometry.rolls and self.roll >= 0
        if rolls or (exact and not self.element.symmetric):
            copy(m * m, k, coupled)
            k = coupled
            if exact:
                self.element.add_coupling(history + self.element_history, coupled)
            if rolls:
                self.element.add_omitted_stiffness(history + self.element_history, coupled)
        if geometric:
            self.geometry.add_geometric_stiffness(member, history + self.geometry_history, history + self.q, K)
        if rolls:
            _add_roll_stiffness(self, history, history + self.shares, history + self.roll, exact, K)
        elif geometric and not exact and _has_levers(self, member):
            _add_offset_stiffness(self, member, history, history + self.shares, K)
        if not (exact or self.geometry.symmetric):
            _symmetrise(n, K)
        _add_material_stiffness(m, n, b, k, history + self.a, K)
        if self.n_slips:
            _add_border(m, n, self.n_slips, b, k, history + self.a, K)
        if exact:
            self.geometry.convert_spins(history + self.geometry_history, self.n_dofs, K)

    cdef int add_stiffness_change(
        self, Loaded at, Loads loads, const double* history, const double* change, double* K
    ) noexcept nogil:
        cdef int m = self.n_basic, n = self.geometry.n_dofs
        cdef const Chord* chord = <Chord*>(history + self.chord)
        cdef double dk[MAX_BASIC * MAX_BASIC]
        cdef double shares[8]
        cdef double roll[MAX_BASIC + 1]
        cdef Member member = _as_born(self, at.member, history)
        if loads is not None and self.geometry.rolls and self.roll >= 0:
            loads.load(at.index, at.factors, chord, &member)
        clear(m * m, dk)
        cdef int roots = self.element.add_stiffness_change(
            &member, history + self.element_history, change + self.v, change + self.q, dk
        )
        self.geometry.add_geometric_stiffness(at.member, history + self.geometry_history, change + self.q, K)
        if member.n_loads:
            end_shares(&member, chord.length, shares)
            clear(m + 1, roll)
            self.element.add_roll_stiffness(&member, roll)
            _add_roll_stiffness(self, history, shares, roll, False, K)
        elif loads is not None and _has_levers(self, at.member):
            loads.load(at.index, at.factors, chord, &member)
            end_shares(&member, chord.length, shares)
            _add_offset_stiffness(self, at.member, history, shares, K)
        _symmetrise(n, K)
        _add_material_stiffness(m, n, history + self.a, dk, history + self.a, K)
        if self.n_slips:
            _add_border(m, n, self.n_slips, history + self.a, dk, history + self.a, K)
        return roots

    cdef int buckled_inside(self, const Member* member, const double* history) noexcept nogil:
        cdef double nothing[MAX_BASIC]
        cdef double dk[MAX_BASIC * MAX_BASIC]
        cdef Member born = _as_born(self, member, history)
        clear(self.n_basic, nothing)
        clear(self.n_basic * self.n_basic, dk)
        return self.element.add_stiffness_change(&born, history + self.element_history, nothing, nothing, dk)

    cdef void add_load_stiffness(
        self, Loaded at, Loads loads, const double* u, const double* history, double* work, double* K
    ) noexcept nogil:
        # Only the geometry is moved, which is cheap, so central differences spare every geometry a formula.
        cdef Memory moved = Memory(history, history, work, work + self.element_history)
        cdef double trial[MAX_DOFS]
        cdef double p[MAX_DOFS]
        cdef double dq[MAX_BASIC]
        cdef int n = self.n_dofs, i, j, side
        cdef double h
        for j in range(self.geometry.n_dofs):
            for side in range(2):
                h = at.member.length if self.geometry.dof[j % (self.geometry.n_dofs // 2)] < 3 else 1
                h *= (1 - 2 * side) * 1e-6
                copy(n, u, trial)
                trial[j] += h
                _move(self, at.member, trial, moved)
                clear(n, p)
                _add_load_forces(self, at, loads, history, work, p, dq)
                for i in range(n):
                    K[i * n + j] += p[i] / (2 * h)

    cdef void add_load_forces(
        self, Loaded at, Loads loads, const double* history, double* p, double* dq
    ) noexcept nogil:
        _add_load_forces(self, at, loads, history, history, p, dq)


cdef inline int _move(MemberType kind, const Member* member, const double* u, Memory memory) noexcept nogil:
    cdef double* pres = memory.pres
    cdef Kinematics kinematics
    store_pair(&kinematics.v, pres + kind.v, pres + kind.a)
    store_pair(&kinematics.b, pres + kind.b, pres + kind.chord)
    return kind.geometry.update(member, u, within(memory, kind.geometry_history, 0), kinematics)


cdef inline Member _as_born(MemberType kind, const Member* member, const double* history) noexcept nogil:
    """A member that is added to a deformed frame is cut to fit it."""
    cdef Member born = member[0]
    if kind.geometry.turns and born.length > 0:
        born.length += history[kind.birth]
    return born


cdef inline inlined_int _update(
    MemberType kind, int m, int n, const Loaded* at, Loads loads, const double* u, const double* du, Memory memory,
    const Step* step, double* p, double* residual,
) noexcept nogil:
    cdef double* pres = memory.pres
    cdef int status = _move(kind, at.member, u, memory)
    if status != OK:
        return status
    cdef int r
    for r in range(m):  # singly, as the geometry has just stored them
        pres[kind.birth + r] = memory.past[kind.birth + r]
        pres[kind.v + r] -= memory.past[kind.birth + r]
    if step.incremental:
        copy(m, memory.past + kind.v, pres + kind.v)
        add_product(m, n, 1, memory.past + kind.a, du, pres + kind.v)
    cdef const Member* member = at.member
    cdef Member changed
    cdef bint is_loaded = loads.n_spans and loads.acts_on(at.index)
    if is_loaded or pres[kind.birth]:
        changed = _as_born(kind, at.member, pres)
        member = &changed
    if is_loaded:
        loads.load(at.index, at.factors, <Chord*>(pres + kind.chord), &changed)
    status = _resist(kind, m, n, member, u, memory, step, residual)
    copy(n, pres + kind.p, p)
    copy(kind.n_slips, pres + kind.p + n, p + n)
    return status


cdef inline inlined_int _resist(
    MemberType kind, int m, int n, const Member* member, const double* u, Memory memory, const Step* step,
    double* residual,
) noexcept nogil:
    cdef double* pres = memory.pres
    cdef int r
    cdef double held[MAX_BASIC]
    cdef double p[MAX_DOFS]
    cdef Response response = Response(pres + kind.q, pres + kind.k, 0, 0)
    for r in range(kind.n_slips):
        held[r] = pres[kind.v + r]
        pres[kind.v + r] += u[n + r]
    cdef int status = kind.element.update(
        member, pres + kind.v, within(memory, kind.element_history, 0), step, &response
    )
    residual[0] = response.residual
    clear(n, p)
    add_transposed_product(m, n, 1, pres + kind.b, response.q, p)
    copy(n, p, pres + kind.p)
    for r in range(kind.n_slips):
        pres[kind.v + r] = held[r]
        pres[kind.p + n + r] = response.k[r * m + r] * (held[r] - (0 if r else _free_elongation(member)))
    clear(8, pres + kind.shares)
    if kind.roll >= 0:
        clear(m + 1, pres + kind.roll)
    if member.n_loads:
        end_shares(member, (<Chord*>(pres + kind.chord)).length, pres + kind.shares)
        _add_second_order_shares(kind, member, response.couple, pres)
        _subtract_shares(kind, member, pres, pres + kind.shares, pres + kind.p)
    return status


cdef inline double _free_elongation(const Member* member) noexcept nogil:
    cdef double free = 0
    add_free_deformations(member, 1, &free)
    return free


cdef void _add_second_order_shares(MemberType kind, const Member* member, double couple, double* pres) noexcept nogil:
    """Loads that have moved off the chord have a couple about z, and in space a torque."""
    cdef double* shares = pres + kind.shares
    cdef double shear = couple / (<Chord*>(pres + kind.chord)).length, torque = 0
    if kind.roll >= 0:
        kind.element.add_roll_stiffness(member, pres + kind.roll)
        torque = -dot(kind.n_basic, pres + kind.roll, pres + kind.v) if kind.geometry.rolls else 0
    shares[1] -= shear
    shares[4] += shear
    shares[6] += torque / 2
    shares[7] += torque / 2


cdef inline void _to_global(double scale, const Chord* chord, const double* shares, double* forces) noexcept nogil:
    clear(6, forces)
    add_transposed_product(3, 3, scale, &chord.axes[0][0], shares, forces)
    add_transposed_product(3, 3, scale, &chord.axes[0][0], shares + 3, forces + 3)


cdef void _subtract_shares(
    MemberType kind, const Member* member, const double* position, const double* shares, double* p
) noexcept nogil:
    """Take from p what the loads put straight on the nodes."""
    cdef const Chord* chord = <Chord*>(position + kind.chord)
    cdef double forces[6]
    cdef int half = kind.geometry.n_dofs // 2
    _to_global(-1, chord, shares, forces)
    kind.geometry.add_end_forces(member, position + kind.geometry_history, forces, p)
    if half >= 6:
        axpy(3, -shares[6], chord.axes[0], p + 3)
        axpy(3, -shares[7], chord.axes[0], p + half + 3)


cdef void _add_roll_stiffness(
    MemberType kind, const double* history, const double* shares, const double* c, bint exact, double* K
) noexcept nogil:
    """That of loads which keep their direction. Of the exact tangent, add_load_stiffness has all but one term."""
    cdef const Chord* chord = <Chord*>(history + kind.chord)
    cdef int m = kind.n_basic, n = kind.geometry.n_dofs
    cdef double roll[MAX_DOFS]
    cdef double coupling[MAX_DOFS]
    cdef double forces[6]
    if dot(8, shares, shares) == 0:
        return
    clear(n, roll)
    axpy(3, 0.5, chord.axes[0], roll + 3)
    axpy(3, 0.5, chord.axes[0], roll + n // 2 + 3)
    clear(n, coupling)
    add_transposed_product(m, n, 1, history + kind.a, c, coupling)
    add_outer(n, 1, roll, coupling, K)
    if not exact:
        add_outer(n, 1, coupling, roll, K)
        add_outer(n, c[m], roll, roll, K)
        _to_global(-1, chord, shares, forces)
        kind.geometry.add_end_force_stiffness(history + kind.geometry_history, forces, K)


cdef inline bint _has_levers(MemberType kind, const Member* member) noexcept nogil:
    """Whether it has an eccentric offset, under a geometry of second order."""
    return (kind.geometry.turns or not kind.geometry.symmetric) and has_eccentric_offset(member)


cdef void _add_offset_stiffness(
    MemberType kind, const Member* member, const double* history, const double* shares, double* K
) noexcept nogil:
    """That of member loads on eccentric offsets. In the exact tangent it is a part of add_load_stiffness."""
    cdef double forces[6]
    cdef int end
    if dot(6, shares, shares) == 0:
        return
    _to_global(-1, <Chord*>(history + kind.chord), shares, forces)
    for end in range(2):
        if not is_eccentric(member, end):
            clear(3, forces + 3 * end)
    kind.geometry.add_end_force_stiffness(history + kind.geometry_history, forces, K)
    _symmetrise(kind.geometry.n_dofs, K)


cdef void _add_load_forces(
    MemberType kind, Loaded at, Loads loads, const double* history, const double* position, double* p, double* dq
) noexcept nogil:
    """The element and the equilibrium matrix are those of `history`, and the chord is that of `position`."""
    cdef double shares[8]
    cdef Member member = _as_born(kind, at.member, history)
    loads.load(at.index, at.factors, <Chord*>(position + kind.chord), &member)
    clear(kind.n_basic, dq)
    if member.n_loads:
        kind.element.add_load_forces(&member, history + kind.element_history, history + kind.k, dq)
        add_transposed_product(kind.n_basic, kind.geometry.n_dofs, 1, history + kind.b, dq, p)
        end_shares(&member, (<Chord*>(position + kind.chord)).length, shares)
        _subtract_shares(kind, &member, position, shares, p)
        if kind.n_slips:
            p[kind.geometry.n_dofs] -= history[kind.k] * _free_elongation(&member)


cdef inline void _symmetrise(int n, double* K) noexcept nogil:
    cdef int i, j
    for i in range(n):
        for j in range(i):
            K[i * n + j] = K[j * n + i] = (K[i * n + j] + K[j * n + i]) / 2


cdef void _add_border(
    int m, int n, int n_slips, const double* b, const double* k, const double* a, double* K
) noexcept nogil:
    """Widen K, which is n by n, by the rows and the columns of the slips."""
    cdef int width = n + n_slips, i, j, r
    for i in range(n - 1, -1, -1):
        for j in range(n - 1, -1, -1):
            K[i * width + j] = K[i * n + j]
    for r in range(n_slips):
        for i in range(n):
            K[(n + r) * width + i], K[i * width + n + r] = k[r * m + r] * a[r * n + i], 0
            for j in range(m):
                K[i * width + n + r] += b[j * n + i] * k[j * m + r]


cdef inline inlined_void _add_in_registers(
    int m, int n, const double* b, const double* k, const double* a, unshared K
) noexcept nogil:
    """Each term is summed in a register, and stored once."""
    cdef double ka[MAX_BASIC * MAX_DOFS]
    cdef double total
    cdef int i, j, r
    for i in range(m):
        for j in range(n):
            total = 0
            for r in range(m):
                total += k[i * m + r] * a[r * n + j]
            ka[i * n + j] = total
    for i in range(n):
        for j in range(n):
            total = K[i * n + j]
            for r in range(m):
                total += b[r * n + i] * ka[r * n + j]
            K[i * n + j] = total


cdef brief_void _add_material_stiffness(
    int m, int n, const double* b, const double* k, const double* a, double* K
) noexcept nogil:
    if m == 3 and n == 6:  # the usual members, with their loops unrolled
        _add_in_registers(3, 6, b, k, a, K)
    elif m == 6 and n == 12:
        _add_in_registers(6, 12, b, k, a, K)
    elif m == 1 and n == 2:
        _add_in_registers(1, 2, b, k, a, K)
    else:
        add_triple_product(m, n, 1, b, k, a, K)
