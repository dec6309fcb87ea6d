# cython: cdivision=True
"""Bouc and Wen's law, with beta = gamma = 1/2:  stress = b E strain + (1 - b) fy z.

While it loads, dz = (1 - |z|^n) E d(strain) / fy, which is integrated by backward Euler. It unloads elastically.
"""

from libc.math cimport fabs, pow

from fekernel.core.formulation cimport NOT_CONVERGED, OK, Memory, Step
from fekernel.core.material cimport STRAIN, STRESS, Material


cdef class BoucWen(Material):
    cdef double E, fy, b, n
    cdef Py_ssize_t z

    def __cinit__(self, double E, double fy, double b, double n):
        if not (E > 0 and fy > 0 and n >= 1):
            raise ValueError("BoucWen needs positive E and fy, and n of at least 1")
        self.E, self.fy, self.b, self.n = E, fy, b, n
        self.z = self.declare("z", 0)

    cdef int update(
        self, Py_ssize_t n, const double* strain, Memory memory, const Step* step,
        double* stress, double* tangent,
    ) noexcept nogil:
        cdef double change, sign, start, z, slope, residual
        cdef Py_ssize_t i
        for i in range(n):
            # In the direction of the move, where the change is positive.
            change = (strain[i] - memory.past[STRAIN * n + i]) * self.E / self.fy
            sign = -1 if change < 0 else 1
            start, change, slope = sign * memory.past[self.z * n + i], fabs(change), 1
            z = start + change
            if z > 0:
                start, change, z = max(start, 0.0), change + min(start, 0.0), min(z, 1.0)
                for _ in range(100):
                    residual = z - start - change * (1 - pow(z, self.n))
                    slope = 1 / (1 + change * self.n * pow(z, self.n - 1))
                    z -= residual * slope
                    if fabs(residual * slope) < 1e-15:
                        break
                else:
                    return NOT_CONVERGED
                slope *= 1 - pow(z, self.n)
            stress[i] = self.b * self.E * strain[i] + (1 - self.b) * self.fy * sign * z
            tangent[i] = self.E * (self.b + (1 - self.b) * slope)
            memory.pres[STRAIN * n + i], memory.pres[STRESS * n + i] = strain[i], stress[i]
            memory.pres[self.z * n + i] = sign * z
        return OK
