from fekernel.core.element cimport MAX_BASIC, Element
from fekernel.core.formulation cimport Formulation, Memory, Step
from fekernel.core.geometry cimport Geometry
from fekernel.core.member cimport Member
from fekernel.core.solve.loads cimport Loads


cdef struct Loaded:
    # One member of a model, and the factors on its loads.
    const Member* member
    Py_ssize_t index
    const double* factors


cdef class MemberType(Formulation):
    # An element in a geometry: forces p on the nodes from their displacements u.
    cdef readonly Element element
    cdef readonly Geometry geometry
    # The first basic deformations may be held at zero, as the elongation of an inextensible member is. Each then
    # has a dof of its own, at the end of u: a slip that the element feels in its place, and that so sets the force.
    # The equation of that dof says that the true deformation is zero.
    cdef readonly int n_slips, n_basic, n_dofs
    # Offsets into the history
    cdef Py_ssize_t v, q, k, p, shares, a, b, chord, birth, geometry_history, element_history
    cdef Py_ssize_t run     # that of a run of fibres so long that it is worth putting on a cache line, or -1
    cdef Py_ssize_t roll    # the roll stiffness of its loads, which only a space beam has; else -1
    cdef readonly Py_ssize_t n_watched
    cdef Py_ssize_t watched[MAX_BASIC + 3]  # those that show a change of stiffness

    # Only an incremental step reads du. It writes p both here and in the history.
    cdef int update(
        self, const Loaded* at, Loads loads, const double* u, const double* du, const Memory* memory, const Step* step,
        double* p, double* residual,
    ) noexcept nogil
    # Makes the member free of stress at u, from the virgin history in `memory.past`.
    cdef int bear(self, const Member* member, const double* u, Memory memory) noexcept nogil

    # The symmetric material-plus-geometric stiffness, or the exact derivative of p but for the loads' part.
    cdef void add_stiffness(
        self, const Member* member, const double* history, bint exact, bint geometric, double* K
    ) noexcept nogil
    # The loads' part: they turn with the chord, or the chord turns under them.
    cdef void add_load_stiffness(
        self, Loaded at, Loads loads, const double* u, const double* history, double* work, double* K
    ) noexcept nogil
    # Adds what the loads would add to p at fixed u, to first order, and writes what they would add to q.
    cdef void add_load_forces(self, Loaded at, Loads loads, const double* history, double* p, double* dq) noexcept nogil
    # For buckling: the change of stiffness that would come with more loads, and with the changes of v and q in
    # `change`, which is laid out like the history. Returns what Element.add_stiffness_change does.
    cdef int add_stiffness_change(
        self, Loaded at, Loads loads, const double* history, const double* change, double* K
    ) noexcept nogil
    # The same count, with no change.
    cdef int buckled_inside(self, const Member* member, const double* history) noexcept nogil
