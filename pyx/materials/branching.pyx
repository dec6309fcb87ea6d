"""The loop over fibres and the naming of history, for every law with branches."""

from libc.math cimport NAN

from fekernel.core.formulation cimport OK, Memory
from fekernel.core.material cimport STRESS
from fekernel.core.vector cimport copy


cdef enum:
    MAX_HISTORY = 128


cdef class BranchingMaterial(Material):
    cdef int declare_history(self, dict virgin, tuple directions) except -1:
        if list(virgin)[:2] != ["strain", "stress"]:
            raise TypeError("the history of a law must begin with strain and stress")
        for name, value in list(virgin.items())[2:]:
            if isinstance(value, float):
                self.declare(name, value)
            elif isinstance(value, list) and len(value) == 2 and isinstance(value[0], float):
                for direction, each in zip(directions, value, strict=True):
                    self.declare(direction.format(name), each)
            else:
                raise TypeError(f"history variable {name!r} must be a double, or an array of two")
        if self.n_history > MAX_HISTORY:
            raise TypeError(f"a law with branches has at most {MAX_HISTORY} history variables")
        return 0

    cdef double move(self, double strain, void* history, const Step* step) noexcept nogil:
        return NAN

    cdef int update(
        self, Py_ssize_t n, const double* strain, Memory memory, const Step* step,
        double* stress, double* tangent,
    ) noexcept nogil:
        cdef double fibre[MAX_HISTORY]
        cdef double trial
        cdef Py_ssize_t i, j
        if n == 1:  # a spring, whose history lies together already
            trial = strain[0]
            copy(self.n_history, memory.past, memory.pres)
            tangent[0] = self.move(trial, memory.pres, step)
            stress[0] = memory.pres[<int>STRESS]
            return OK
        for i in range(n):
            for j in range(self.n_history):
                fibre[j] = memory.past[j * n + i]
            tangent[i] = self.move(strain[i], fibre, step)
            stress[i] = fibre[<int>STRESS]
            for j in range(self.n_history):
                memory.pres[j * n + i] = fibre[j]
        return OK
