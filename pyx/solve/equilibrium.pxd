from fekernel.core.formulation cimport Step
from fekernel.core.owner cimport Owner
from fekernel.core.solve.assembly cimport Assembly, Extremes, Tangent
from fekernel.core.solve.equations cimport Equations
from fekernel.core.solve.history cimport History
from fekernel.core.solve.loads cimport Loads
from fekernel.core.solve.scheme cimport Scheme


cdef class Equilibrium(Owner):
    # The equations of one step of one state: their unbalance, and its derivatives.
    cdef readonly History history
    cdef readonly Equations equations
    cdef Assembly assembly
    cdef Loads loads
    cdef Scheme scheme
    cdef Py_ssize_t n
    cdef readonly bint symmetric    # whether the symmetric tangent is exact
    cdef bint has_only_forces       # whether all that changes with time is forces on nodes
    cdef Step step
    cdef bint backward              # the order of the members in the last update
    cdef readonly Extremes extremes
    cdef double least_scale         # what the force scale may not fall below in this step

    cdef double shift               # the share of the elastic stiffness that is added to a tangent
    cdef int last_tangent           # its kind, or -1
    cdef Py_ssize_t serial          # of its factor in the equations, or -1
    cdef double pace                # of the scheme, then
    cdef double* watched            # and the members' stiffness
    cdef const double* K0
    cdef double* K                  # the stiffness in the last tangent; NULL if `has_only_forces`
    cdef double* tangent
    cdef double* factors
    cdef double load_time           # that of `factors` and `nodal_loads`
    cdef double* nodal_loads
    cdef double largest_load
    cdef double* work

    # Opens a trial at `time`, with the members still as they were committed. The loads are too, unless they are
    # only forces, which need no member to bring them to the nodes.
    cdef void begin(self, double time) noexcept nogil
    # Brings the members and the unbalance up to the increment and the time of the trial.
    cdef int update(self) noexcept nogil
    # Completes a trial that has converged. Returns a Status.
    cdef int finish(self) noexcept nogil
    # A trial under the committed loads, which moves on by a share of the last step.
    cdef void probe(self, double share) noexcept nogil
    # `anchor` is a dof that gets a spring to the ground, or -1. Returns the stiffness of the spring.
    cdef double factorise(self, Tangent kind, Py_ssize_t anchor) noexcept nogil
    # Whether the equations still have the factor of its last tangent, and that is for a step of this length.
    cdef bint holds_factor(self) noexcept nogil
    # Whether the stiffness of any member is no longer that of the last tangent.
    cdef bint has_drifted(self) noexcept nogil
    # Brings back the factor of the last tangent, which others may have replaced. False if there was none.
    cdef bint restore(self) noexcept nogil
    # The change of unbalance and the imposed displacements that come with a change of the load factors.
    cdef void load_effect(self, const double* change, double* R, double* U) noexcept nogil
