"""Two materials under one stress, so that their strains add.

The unknown is the strain of the first. Newton's method on the difference of the stresses is kept inside a
bracket, so it needs no flexibilities, and gets through plateaus. It finds only stable answers: where a pair
would snap back, it jumps.
"""

from libc.math cimport INFINITY, fabs, isfinite

from fekernel.core.formulation cimport NOT_CONVERGED, OK, Memory, Step, within
from fekernel.core.material cimport STRAIN, STRESS, Material
from fekernel.core.vector cimport copy

cdef int MAX_ITERATIONS = 300


cdef enum:
    # Rows of the scratch. The first three pairs have a row for each part.
    STRAINS = 0
    STRESSES = 2
    TANGENTS = 4
    LOWER = 6
    UPPER
    N_ROWS


cdef class Series(Material):
    cdef void** parts
    cdef Py_ssize_t offset[2]
    cdef double modulus[2]  # the initial ones, which set the size of a step where the tangents cannot

    def __cinit__(self, Material first not None, Material second not None):
        self.parts = self.references((first, second), Material)
        for i, part in enumerate((first, second)):
            self.offset[i] = self.declare_part(f"part{i}", part, 1)
            self.modulus[i] = abs(part.evaluate([0])[1][0])
        for i in range(2):
            self.modulus[i] = self.modulus[i] or self.modulus[1 - i] or 1
        self.n_work = N_ROWS + max(first.n_work, second.n_work)

    cdef int update(
        self, Py_ssize_t n, const double* strain, Memory memory, const Step* step,
        double* stress, double* tangent,
    ) noexcept nogil:
        cdef double* work = memory.work
        cdef double share = self.modulus[1] / (self.modulus[0] + self.modulus[1])
        cdef Py_ssize_t i
        cdef int iteration, part, status
        cdef bint converged
        for i in range(n):
            work[i] = memory.past[n * self.offset[0] + i] + share * (strain[i] - memory.past[i])
            work[LOWER * n + i], work[UPPER * n + i] = -INFINITY, INFINITY
        for iteration in range(MAX_ITERATIONS):
            for i in range(n):
                work[n + i] = strain[i] - work[i]
            for part in range(2):
                status = (<Material>self.parts[part]).update(
                    n, work + (STRAINS + part) * n, within(memory, n * self.offset[part], N_ROWS * n), step,
                    work + (STRESSES + part) * n, work + (TANGENTS + part) * n,
                )
                if status != OK:
                    return status
            converged = True
            for i in range(n):
                converged &= self.improve(iteration, n, work + i, memory.past[i], stress + i, tangent + i)
            if converged:
                copy(n, strain, memory.pres + STRAIN * n)
                copy(n, stress, memory.pres + STRESS * n)
                return OK
        return NOT_CONVERGED

    cdef bint improve(
        self, int iteration, Py_ssize_t n, double* work, double last_strain, double* stress, double* tangent
    ) noexcept nogil:
        """Answer for one fibre and return true, or choose its next trial."""
        cdef double s1 = work[STRESSES * n], s2 = work[(STRESSES + 1) * n], gap = s1 - s2
        cdef double k1 = work[TANGENTS * n], k2 = work[(TANGENTS + 1) * n], k = k1 + k2
        cdef double stiff = self.modulus[0] + self.modulus[1]
        cdef double strains = fabs(work[0]) + fabs(work[n]) + fabs(last_strain)
        if fabs(gap) <= 1e-14 * fabs(s1) + 1e-15 * max(stiff, k) * strains:
            stress[0] = s1 - gap * k1 / k if k > 0 else s1
            tangent[0] = k1 * k2 / k if k != 0 else 0
            return True
        work[(UPPER if gap > 0 else LOWER) * n] = work[0]
        cdef double lower = work[LOWER * n], upper = work[UPPER * n]
        cdef double trial = work[0] - gap / max(k, stiff * 0.125**(iteration + 1))
        cdef bint lagging = iteration > 10 and iteration % 2
        if isfinite(upper - lower) and (lagging or not lower < trial < upper):
            trial = (lower + upper) / 2
        work[0] = trial
        return False
