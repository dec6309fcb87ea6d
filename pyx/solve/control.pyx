"""Load control and displacement control."""

from fekernel.core.owner cimport data
from fekernel.core.solve.history cimport N_SCALARS, TIME


cdef class Control(Owner):
    def __cinit__(self):
        self.anchor = -1

    cdef double position(self, const double* history) noexcept nogil:
        return history[<int>TIME]

    cdef double predict(
        self, Equations equations, Directions d, const double* past, double* pres, double target
    ) noexcept nogil:
        return 0

    cdef double correct(
        self, Equations equations, Directions d, const double* past, double* pres, Effort effort
    ) noexcept nogil:
        return 0

    cdef Outcome outcome(self, Equations equations, const double* past, const double* pres) noexcept nogil:
        return ONWARD

    @property
    def finds_factor(self):
        return self.predicts_factor

    @property
    def corrects(self):
        return self.corrects_factor

    def at(self, history):
        return self.position(data(history, -1))


cdef class DisplacementControl(Control):
    # The tangent gets a spring at the dof, whose force is known since the displacement is. That changes no
    # answer, and keeps the matrix regular at a limit point and on a plastic plateau.

    def __cinit__(self, Py_ssize_t dof):
        self.predicts_factor = self.corrects_factor = True
        self.anchor = dof

    cdef double position(self, const double* history) noexcept nogil:
        return history[N_SCALARS + self.anchor]  # the displacements come first

    cdef double predict(
        self, Equations equations, Directions d, const double* past, double* pres, double target
    ) noexcept nogil:
        return (target - self.position(past) - d.for_unbalance[self.anchor]) / d.for_load[self.anchor]

    cdef double correct(
        self, Equations equations, Directions d, const double* past, double* pres, Effort effort
    ) noexcept nogil:
        return -d.for_unbalance[self.anchor] / d.for_load[self.anchor]
