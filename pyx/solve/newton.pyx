"""Newton's method and its relatives, under any control."""

from libc.math cimport INFINITY, NAN, fabs, isfinite, log as ln, sqrt

from fekernel.core.formulation cimport FAILED, NOT_CONVERGED, OK
from fekernel.core.line_search cimport LineSearch, begin_search, search_is_over
from fekernel.core.solve.assembly cimport ELASTIC, EXACT, MATERIAL, SYMMETRIC, Tangent
from fekernel.core.solve.control cimport FIRST_TRY, Directions
from fekernel.core.solve.history cimport (
    DISPLACEMENT, ERROR, FORCE_SCALE, INCREMENT, ITERATIONS, RETRIES, TIME, UNBALANCE, nodal,
)
from fekernel.core.vector cimport axpy, clear, combine, copy, dot

# A step that ends with no force anywhere, such as a free expansion, is measured against this share of the
# unbalance that it began with.
cdef double LEAST_FORCE = 1e-7
# Small corrections do not prove equilibrium, so those criteria also ask for LOOSE_ERROR, and for MEMBER_ERROR inside
# the members. An error of EXACT_ERROR needs no correction to confirm it.
cdef double LOOSE_ERROR = 1e-4, MEMBER_ERROR = 1e-8, EXACT_ERROR = 1e-14
# Very stiff members leave an unbalance of round-off, which could hide a true one. It is accepted after a correction of
# at most SETTLED. After one of LAST_DIGITS, no further iteration could gain anything.
cdef double SETTLED = 1e-8, LAST_DIGITS = 1e-12
cdef double FAR = 0.5  # an error at which the forces of an iterate mean nothing yet
cdef double NEAR = 1e-3  # after a correction this small, a descent goes over to the exact tangent
cdef int NEARBY = 5  # what is reached in so few iterations is the equilibrium next to the last
cdef double DEAR = 3  # in iterations: a factor that is tried even though the members have changed
cdef double PROBE = 1e-3  # a share of the last step


cdef Tangent _tangent(Newton self, Control control, const Options* options) noexcept nogil:
    # Only the true tangent tells which way a path goes on.
    cdef bint is_elastic = options.refresh == NEVER or (options.descends and self.iterations == 0)
    if is_elastic and not (control.follows_path and self.iterations == 0):
        return ELASTIC
    if options.exact_from < 0:
        return MATERIAL
    # An iterate that strains a very stiff member gives it a huge false force, whose geometric stiffness would mislead.
    if self.equilibrium.equations.ceiling < INFINITY and self.iterations > 0:
        if self.equilibrium.history.pres[<int>ERROR] > FAR:
            return MATERIAL
    if options.exact_from == 0 or (self.iterations >= options.exact_from and not self.equilibrium.symmetric):
        return EXACT
    return SYMMETRIC


cdef Directions _directions(Newton self) noexcept nogil:
    """Solve for the unbalance, into `correction`, and for the reference load."""
    self.equilibrium.load_effect(self.equilibrium.loads.slope, self.load, self.imposed)
    self.bfgs.solve(self.load, self.for_load)
    axpy(self.n, 1, self.imposed, self.for_load)
    self.bfgs.solve(nodal(self.equilibrium.history.pres, self.n, UNBALANCE), self.correction)
    return Directions(self.correction, self.for_load, self.load)


cdef bint _keeps_factor(Newton self, Control control, const Options* options) noexcept nogil:
    """Whether the iterations that the old factor would still take cost less than a new one and its own."""
    cdef double dearness = self.equilibrium.equations.dearness, error = self.equilibrium.history.pres[<int>ERROR]
    if not (options.reuses and self.equilibrium.holds_factor()) or control.predicts_factor:
        return False
    if not (dearness or self.equilibrium.scheme.is_dynamic):  # small static models follow the textbook
        return False
    cdef bint has_drifted = self.equilibrium.has_drifted()
    if (has_drifted and dearness < DEAR) or 2 * self.iterations > options.max_iterations:
        return False
    if self.iterations < 2:
        return True
    cdef double contraction = error / self.last_error
    return contraction < 0.3 and ln(options.tolerance / error) / ln(contraction) < 1 + has_drifted + dearness


cdef bint _is_stable(Newton self, Control control) noexcept nogil:
    """Whether the structure, as the control holds it, is. Past a snap-back, more load moves the anchor back."""
    self.equilibrium.factorise(SYMMETRIC, control.anchor)
    if self.equilibrium.equations.unstable_modes() > 0:
        return False
    return control.anchor < 0 or _directions(self).for_load[control.anchor] * self.heading > 0


cdef void _stabilise(Newton self, Control control) noexcept nogil:
    """Factor the tangent, with as little of the elastic stiffness added as makes it stable."""
    cdef double first = max(self.shift / 4, 1e-5)
    while not _is_stable(self, control) and self.equilibrium.shift < 1e3:
        self.shift = self.equilibrium.shift = max(2 * self.equilibrium.shift, first)
    if self.equilibrium.shift == 0 and not self.equilibrium.symmetric and self.last_size < NEAR:
        self.equilibrium.factorise(EXACT, control.anchor)
    self.equilibrium.shift = 0


cdef double _elastic_energy(Newton self, const double* motion) noexcept nogil:
    clear(self.n, self.start)
    self.equilibrium.assembly.multiply(1, self.equilibrium.K0, motion, self.start)
    return fabs(dot(self.n, motion, self.start))


cdef void _restrain(Newton self) noexcept nogil:
    """Shorten the correction to half of the way come so far, so that it cannot leap over the next equilibrium."""
    cdef double allowed = _elastic_energy(self, nodal(self.equilibrium.history.pres, self.n, INCREMENT)) / 4
    cdef double wanted = _elastic_energy(self, self.correction)
    cdef Py_ssize_t i
    for i in range(self.n + 1 if wanted > allowed > 0 else 0):
        self.correction[i] *= sqrt(allowed / wanted)


cdef void _extrapolate(Newton self, Control control, double target, double spring) noexcept nogil:
    """The correction that reaches the target on the tangent in the factor."""
    cdef const double* past = self.equilibrium.history.past
    cdef double* pres = self.equilibrium.history.pres
    cdef double* R = nodal(pres, self.n, UNBALANCE)
    if self.equilibrium.step.incremental:
        axpy(self.n, -1, nodal(past, self.n, UNBALANCE), R)
    if control.predicts_factor:
        if control.anchor >= 0:
            R[control.anchor] += spring * (target - control.position(past))
        self.correction[self.n] = control.predict(self.equilibrium.equations, _directions(self), past, pres, target)
        axpy(self.n, self.correction[self.n], self.for_load, self.correction)
        axpy(self.n, self.correction[self.n], self.load, R)
    elif self.equilibrium.has_only_forces:
        self.equilibrium.equations.backsolve(R, self.correction)
        self.correction[self.n] = 0
    else:
        self.equilibrium.loads.find_factors(target, self.change)
        axpy(self.equilibrium.loads.n_patterns, -1, self.equilibrium.factors, self.change)
        self.equilibrium.load_effect(self.change, self.load, self.imposed)
        axpy(self.n, 1, self.load, R)
        self.equilibrium.equations.backsolve(R, self.correction)
        axpy(self.n, 1, self.imposed, self.correction)
        self.correction[self.n] = 0


cdef bint _turns_back(Newton self) noexcept nogil:
    cdef const double* last = nodal(self.equilibrium.history.past, self.n, INCREMENT)
    if self.equilibrium.step.incremental:
        # No iteration would mend a false alarm, as from a soft joint, so only a reversal of the load counts.
        return self.equilibrium.equations.work(last, nodal(self.equilibrium.history.pres, self.n, UNBALANCE)) < 0
    return self.equilibrium.equations.inner(last, self.correction) < 0


cdef int _move(Newton self, double share) noexcept nogil:
    """Go to `start` plus a share of the correction."""
    cdef double* pres = self.equilibrium.history.pres
    combine(self.n, self.start, share, self.correction, nodal(pres, self.n, INCREMENT))
    pres[<int>TIME] = self.start[self.n] + share * self.correction[self.n]
    return self.equilibrium.update()


cdef double _work(Newton self, double* load_work) noexcept nogil:
    """That of the unbalance on the correction under the new load factor, and the part due to the change of it."""
    if self.iterations > 1 and self.correction[self.n] != 0:
        load_work[0] = self.correction[self.n] * self.equilibrium.equations.work(self.correction, self.load)
    cdef const double* R = nodal(self.equilibrium.history.pres, self.n, UNBALANCE)
    return self.equilibrium.equations.work(self.correction, R) + load_work[0]


cdef int _advance(Newton self, bint search_line, Acceleration acceleration) noexcept nogil:
    """Apply the correction, or the share of it that a line search finds."""
    cdef double* pres = self.equilibrium.history.pres
    cdef const double* R = nodal(pres, self.n, UNBALANCE)
    cdef double load_work = 0, work
    cdef int status
    self.iterations += 1
    pres[<int>ITERATIONS] = self.iterations
    copy(self.n, nodal(pres, self.n, INCREMENT), self.start)
    self.start[self.n] = pres[<int>TIME]
    # The measures of convergence come before Krylov's acceleration, which can stagnate far from the answer.
    cdef double size = self.equilibrium.equations.largest_displacement(self.correction) if acceleration == KRYLOV else 0
    work = self.last_work = _work(self, &load_work) if search_line or self.needs_work else 0
    if acceleration == KRYLOV:
        self.krylov.accelerate(self.correction)
        work = _work(self, &load_work)
    elif acceleration == QUASI_NEWTON:
        self.bfgs.before(R)
    cdef LineSearch search = begin_search(work if search_line else 0)
    while True:
        status = _move(self, search.size)
        if not search.first_work > 0:
            break
        work = self.equilibrium.equations.work(self.correction, R) + (1 - search.size) * load_work
        if search_is_over(&search, work if status == OK else NAN):
            break
    if acceleration == KRYLOV and search.size != 1:
        self.krylov.shorten(search.size)
    elif acceleration == QUASI_NEWTON:
        self.bfgs.after(search.size, self.correction, self.load, R)
    if pres[<int>ERROR] <= self.enough:
        self.last_size = INFINITY
        return status
    size = max(size, self.equilibrium.equations.largest_displacement(self.correction))
    # Iterates that run away along a mechanism must not make their own corrections look small.
    cdef double reached = self.equilibrium.equations.largest_displacement(nodal(pres, self.n, DISPLACEMENT))
    self.extent = reached if self.iterations == 1 else self.extent
    self.last_size = size / (min(reached, 10 * self.extent) + 1e-300)
    return status


cdef bint _went_astray(Newton self, double size) noexcept nogil:
    """Whether the dof that moved most went against the predictor. A strut that is loaded far past its buckling load
    at once bends against its bow, and so reaches an equilibrium that is not on its path.
    """
    cdef const double* increment = nodal(self.equilibrium.history.pres, self.n, INCREMENT)
    cdef Py_ssize_t i
    for i in range(self.n):
        if fabs(increment[i]) * self.equilibrium.equations.reach[i] == size:
            return increment[i] * self.predictor[i] < 0
    return False


cdef bint _has_settled(Newton self, const Options* options) noexcept nogil:
    """Whether the last correction was small enough to end the iteration."""
    if self.last_size <= LAST_DIGITS:
        return True
    if options.criterion == WORK:
        return fabs(self.last_work) <= options.tolerance * fabs(self.first_work)
    return self.last_size <= (options.tolerance if options.criterion == MOTION else min(options.tolerance, SETTLED))


cdef class Newton(Owner):
    def __cinit__(self, Equilibrium equilibrium not None):
        self.equilibrium = equilibrium
        n = self.n = equilibrium.n
        self.krylov = Krylov([equilibrium.assembly.scale[i] ** -2 for i in range(self.n)])
        self.bfgs = BFGS(equilibrium.equations)
        self.balance = LocalBalance(equilibrium)
        self.change = self.zeros(equilibrium.loads.n_patterns)
        self.load, self.imposed, self.for_load = self.zeros(n), self.zeros(n), self.zeros(n)
        self.correction, self.start, self.predictor = self.zeros(n + 1), self.zeros(n + 1), self.zeros(n)
        self.first_unbalance = self.zeros(n)
        # A state that was copied in the middle of a step goes on from where it was.
        self.iterations = <int>equilibrium.history.now[<int>ITERATIONS]
        self.last_size = self.last_work = INFINITY
        self.needs_work, self.enough = True, -1
        self.extent = equilibrium.equations.largest_displacement(nodal(equilibrium.history.now, n, DISPLACEMENT))
        equilibrium.least_scale = equilibrium.history.past[<int>FORCE_SCALE]

    cdef int predict(self, Control control, double target, const Options* options) noexcept nogil:
        cdef double* pres = self.equilibrium.history.pres
        cdef double time = self.equilibrium.history.past[<int>TIME] if control.predicts_factor else target
        self.iterations = self.bfgs.count = 0
        self.krylov.reset()
        self.enough = options.tolerance if options.criterion == FORCE and self.equilibrium.scheme.is_dynamic else -1
        self.needs_work = options.criterion == WORK or not self.equilibrium.scheme.is_dynamic
        self.shift, self.equilibrium.step.onward = 0, options.descends
        self.equilibrium.step.converge = options.converge_elements
        self.equilibrium.step.incremental = options.criterion == EULER
        self.equilibrium.begin(time)
        cdef Tangent tangent = _tangent(self, control, options)
        cdef bint may_unload = tangent != ELASTIC and not self.equilibrium.scheme.is_dynamic
        cdef bint is_kept = self.equilibrium.scheme.is_dynamic or self.is_presumed_stable
        is_kept = is_kept and _keeps_factor(self, control, options)
        cdef bint checks_peak = may_unload and not (control.predicts_factor or is_kept) and options.criterion != EULER
        cdef bint past_peak = checks_peak and self.unstable_modes() > 0
        cdef double spring = 0
        if not (is_kept or (checks_peak and tangent == SYMMETRIC)):
            spring = self.equilibrium.factorise(tangent, control.anchor)
        _extrapolate(self, control, target, spring)
        if past_peak or (may_unload and _turns_back(self)):
            # The tangent of loading is far too soft for unloading, and past a peak it points the wrong way.
            # A small move back finds the right one. In motion, inertia does that work.
            self.equilibrium.probe(-PROBE)
            spring = self.equilibrium.factorise(tangent, control.anchor)
            self.equilibrium.begin(time)
            _extrapolate(self, control, target, spring)
        pres[<int>RETRIES] = 0
        self.heading = self.for_load[control.anchor] if control.anchor >= 0 else 0
        self.equilibrium.least_scale = max(
            self.equilibrium.least_scale,
            LEAST_FORCE * self.equilibrium.equations.largest_force(nodal(pres, self.n, UNBALANCE)),
        )
        if not isfinite(self.correction[self.n]):
            return FAILED
        if self.keeps_predictor:
            copy(self.n, self.correction, self.predictor)
            copy(self.n, nodal(pres, self.n, UNBALANCE), self.first_unbalance)
            self.was_unstable = False
        cdef int status = _advance(self, False, PLAIN)
        self.first_work = self.last_work
        if self.equilibrium.scheme.is_dynamic:
            return status
        copy(self.n, self.correction, self.predictor)
        # A resistance that has fallen along the predictor has passed a peak, whatever the tangents show.
        self.was_unstable = self.equilibrium.equations.work(self.correction, nodal(pres, self.n, UNBALANCE)) > (
            self.first_work
        )
        return status

    cdef int correct(self, Control control, const Options* options, Recorder log) noexcept nogil:
        cdef double* pres = self.equilibrium.history.pres
        cdef int status, first = self.iterations
        cdef Acceleration acceleration
        self.equilibrium.step.converge = options.converge_elements
        while not self.is_converged(options):
            if self.iterations - first >= options.max_iterations:
                return NOT_CONVERGED
            acceleration = options.acceleration
            if options.descends and not control.follows_path:
                _stabilise(self, control)
            elif _keeps_factor(self, control, options):
                if acceleration == PLAIN and self.equilibrium.equations.dearness >= DEAR:
                    acceleration = KRYLOV  # beside such solutions it costs nothing, and it spares some
            elif options.refresh == EACH_ITERATION or (
                self.iterations == first and not (options.refresh == EACH_STEP and self.equilibrium.restore())
            ):
                self.equilibrium.factorise(_tangent(self, control, options), control.anchor)
            self.was_unstable |= self.equilibrium.equations.unstable_modes() > 0
            if control.corrects_factor:
                self.correction[self.n] = control.correct(
                    self.equilibrium.equations, _directions(self), self.equilibrium.history.past, pres, options.effort
                )
                if not isfinite(self.correction[self.n]):
                    return FAILED
                axpy(self.n, self.correction[self.n], self.for_load, self.correction)
            else:
                self.bfgs.solve(nodal(pres, self.n, UNBALANCE), self.correction)
                self.correction[self.n] = 0
            self.last_error = pres[<int>ERROR]
            if options.descends:
                _restrain(self)
            # A singular tangent gives a direction, but no size.
            if acceleration != KRYLOV:
                self.krylov.reset()
            status = _advance(self, options.line_search or self.equilibrium.equations.is_singular(), acceleration)
            if status != OK:
                return status
            if log is not None:
                log.write(pres)
        return OK

    cdef bint is_converged(self, const Options* options) noexcept nogil:
        cdef const double* pres = self.equilibrium.history.pres
        cdef double error = pres[<int>ERROR]
        cdef bint by_force = options.criterion == FORCE
        cdef double tolerance = options.tolerance if by_force else EXACT_ERROR
        if options.criterion >= NO_TEST:
            return True
        if error <= tolerance:
            if self.balance.holds_at_nodes(tolerance) and self.balance.holds_in_members(tolerance):
                return True
            self.enough = -1
        if not (isfinite(error) and _has_settled(self, options)):
            return False
        if not self.balance.holds_in_members(tolerance if by_force else MEMBER_ERROR):
            return False
        if self.last_size <= LAST_DIGITS and error <= LOOSE_ERROR:
            return True
        return self.balance.holds_at_nodes(tolerance if by_force else LOOSE_ERROR)

    cdef bint has_leapt(self, Control control, const Options* options) noexcept nogil:
        cdef const double* past = self.equilibrium.history.past
        cdef const double* pres = self.equilibrium.history.pres
        cdef const double* increment = nodal(pres, self.n, INCREMENT)
        if control.follows_path:
            return False
        cdef double size = self.equilibrium.equations.largest_displacement(increment)
        if self.was_unstable and _went_astray(self, size):
            return True
        if control.anchor < 0:
            return self.shift > 0 or (
                self.was_unstable and size > 10 * self.equilibrium.equations.largest_displacement(self.predictor)
            )
        if self.iterations <= NEARBY:
            return False
        # The change of load, over what the same move would take in the elastic structure.
        self.equilibrium.factorise(ELASTIC, -1)
        cdef double stiffness = (pres[<int>TIME] - past[<int>TIME]) / increment[control.anchor]
        self.bfgs.count = 0
        stiffness *= _directions(self).for_load[control.anchor]
        if self.equilibrium.equations.is_singular():
            return False
        return stiffness < -0.25 or (stiffness > 2 and options.effort != FIRST_TRY and not options.descends)

    cdef bint has_sound_factor(self) noexcept nogil:
        if self.equilibrium.equations.dearness < DEAR or self.equilibrium.last_tangent != SYMMETRIC:
            return False
        if self.equilibrium.equations.unstable_modes() or not self.equilibrium.holds_factor():
            return False
        return not self.equilibrium.has_drifted()

    cdef Py_ssize_t unstable_modes(self) noexcept nogil:
        self.equilibrium.factorise(SYMMETRIC, -1)
        return self.equilibrium.equations.unstable_modes()

    def increment(self, Control control not None, double target, Options options):
        """Open a step to `target` and take its predictor. Returns a Status."""
        cdef int status
        with nogil:
            status = self.predict(control, target, &options)
        return status

    def iterate(self, Control control not None, Options options, Recorder log):
        """Correct the open step until it converges or the limit is reached. Returns a Status."""
        cdef int status
        with nogil:
            status = self.correct(control, &options, log)
        return status

    def converged(self, Options options):
        return self.is_converged(&options)
