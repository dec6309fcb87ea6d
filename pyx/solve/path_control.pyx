"""Controls that follow the path wherever it leads. Their position is the number of steps taken."""

from libc.math cimport copysign, fabs, pow, sqrt

from fekernel.core.solve.control cimport ASTRAY, ONWARD, RETRY, REVERSED, TURN, Control, Directions, Effort, Outcome
from fekernel.core.solve.equations cimport Equations
from fekernel.core.solve.history cimport (
    FIRST_FLEXIBILITY, FIRST_LENGTH, HEADING, INCREMENT, STRIDE, TIME, TRAVEL, nodal,
)


cpdef enum Constraint:
    CONSTANT_LOAD
    MINIMUM_NORM
    CONSTANT_WORK
    ARC_LENGTH


cdef class PathControl(Control):
    """The first predictor changes the load factor by `step`. Later ones go as far, or follow Bergan's rule."""

    cdef double step, exponent
    cdef Constraint constraint

    def __cinit__(self, double step, double exponent, Constraint constraint):
        self.step, self.exponent, self.constraint = step, exponent, constraint
        self.predicts_factor = self.follows_path = True
        self.corrects_factor = constraint != CONSTANT_LOAD

    cdef double position(self, const double* history) noexcept nogil:
        return history[<int>TRAVEL]

    cdef double predict(
        self, Equations equations, Directions d, const double* past, double* pres, double target
    ) noexcept nogil:
        cdef double flexibility = equations.work(d.for_load, d.load)
        cdef double length = sqrt(equations.inner(d.for_load, d.for_load))
        cdef double step = self.step * (target - past[<int>TRAVEL]), ratio
        pres[<int>TRAVEL], pres[<int>HEADING] = target, 0
        if past[<int>TRAVEL] == 0:
            pres[<int>FIRST_FLEXIBILITY], pres[<int>FIRST_LENGTH] = flexibility, length
            pres[<int>STRIDE] = fabs(step) * length
            return step
        ratio = past[<int>FIRST_FLEXIBILITY] / flexibility
        if self.constraint == CONSTANT_LOAD:
            return step * copysign(pow(fabs(ratio), self.exponent), ratio)
        cdef double size = past[<int>FIRST_LENGTH] / length
        if self.exponent:  # Bergan's rule has no bound at a limit point or a snap-back
            size = min(pow(fabs(ratio), self.exponent), 2 * size)
        pres[<int>STRIDE] = fabs(step) * size * length
        # Going on the way that the last step went is right at limit points, snap-backs and bifurcations alike.
        cdef double onward = equations.inner(nodal(past, equations.assembly.n_dofs, INCREMENT), d.for_load)
        return copysign(step * size, past[<int>HEADING] or onward)

    cdef double correct(
        self, Equations equations, Directions d, const double* past, double* pres, Effort effort
    ) noexcept nogil:
        cdef const double* increment = nodal(pres, equations.assembly.n_dofs, INCREMENT)
        cdef double square = equations.inner(d.for_load, d.for_load)
        cdef double nearest = -equations.inner(d.for_load, d.for_unbalance) / square, change
        if effort == TURN:
            pres[<int>HEADING] = pres[<int>HEADING] or copysign(1, past[<int>TIME] - pres[<int>TIME])
        elif effort == RETRY or self.constraint == MINIMUM_NORM:  # the one constraint that always has an answer
            return nearest
        elif self.constraint == CONSTANT_WORK:
            # Where the path snaps back it runs along this constraint, which then would send it anywhere.
            change = -equations.work(d.for_unbalance, d.load) / equations.work(d.for_load, d.load)
            if (change - nearest) * (change - nearest) * square < 0.01 * equations.inner(increment, increment):
                return change
            return nearest
        # Crisfield's cylinder: the increment keeps its length. Of the two roots, one goes on the same way.
        cdef double along = equations.inner(increment, d.for_load) / square
        cdef double middle = nearest - along
        cdef double growth = (
            2 * equations.inner(increment, d.for_unbalance) + equations.inner(d.for_unbalance, d.for_unbalance)
        ) / square
        return _root(middle, growth, pres[<int>HEADING] or along)

    cdef Outcome outcome(self, Equations equations, const double* past, const double* pres) noexcept nogil:
        cdef const double* increment = nodal(pres, equations.assembly.n_dofs, INCREMENT)
        cdef const double* last = nodal(past, equations.assembly.n_dofs, INCREMENT)
        cdef double share = sqrt(equations.inner(increment, increment)) / pres[<int>STRIDE]
        if not self.corrects_factor:
            return ONWARD
        if not share < 10:
            return ASTRAY
        if past[<int>TRAVEL] == 0 or equations.inner(last, increment) > 0:
            return ONWARD
        return REVERSED


cdef class Sphere(Control):
    """Each step has a given length in the dofs and the load factor together. `metric` counts each equation once."""

    cdef double radius, alpha
    cdef const double* metric
    cdef Py_ssize_t n

    def __cinit__(self, double radius, double alpha, metric):
        self.radius, self.alpha, self.n, self.metric = radius, alpha, len(metric), self.doubles(metric, -1)
        self.predicts_factor = self.corrects_factor = self.follows_path = True

    cdef double inner(self, const double* U, double u_factor, const double* V, double v_factor) noexcept nogil:
        cdef double total = self.alpha * self.alpha * u_factor * v_factor
        cdef Py_ssize_t i
        for i in range(self.n):
            total += self.metric[i] * U[i] * V[i]
        return total

    cdef double position(self, const double* history) noexcept nogil:
        return history[<int>TRAVEL]

    cdef double predict(
        self, Equations equations, Directions d, const double* past, double* pres, double target
    ) noexcept nogil:
        cdef double onward = self.inner(nodal(past, self.n, INCREMENT), 0, d.for_load, 0) if past[<int>TRAVEL] else 1
        pres[<int>TRAVEL], pres[<int>STRIDE] = target, self.radius * (target - past[<int>TRAVEL])
        return copysign(pres[<int>STRIDE] / sqrt(self.inner(d.for_load, 1, d.for_load, 1)), onward)

    cdef double correct(
        self, Equations equations, Directions d, const double* past, double* pres, Effort effort
    ) noexcept nogil:
        cdef const double* increment = nodal(pres, self.n, INCREMENT)
        cdef double factor = pres[<int>TIME] - past[<int>TIME], square = self.inner(d.for_load, 1, d.for_load, 1)
        cdef double along = self.inner(increment, factor, d.for_load, 1) / square
        cdef double middle = -along - self.inner(d.for_unbalance, 0, d.for_load, 1) / square
        cdef double growth = (
            self.inner(increment, factor, increment, factor) - pres[<int>STRIDE] * pres[<int>STRIDE]
            + 2 * self.inner(increment, 0, d.for_unbalance, 0) + self.inner(d.for_unbalance, 0, d.for_unbalance, 0)
        ) / square
        return _root(middle, growth, along)


cdef inline double _root(double middle, double product, double side) noexcept nogil:
    """Of the quadratic whose roots have this mean and this product, the one on that side."""
    cdef double spread = copysign(sqrt(middle * middle - product), side)
    return product / (middle - spread) if middle * spread < 0 else middle + spread
