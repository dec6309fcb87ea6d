"""Named history, common to the four kinds of formulation."""

import numpy as np

from fekernel.core.owner cimport data

from fekernel.core.pending import raise_pending


cdef object _repeated(values, Py_ssize_t n):
    return values if n == 1 else np.tile(values, n)


cdef Py_ssize_t _append(Formulation formulation, str name, virgin) except -1:
    if name in formulation._virgin:
        raise ValueError(f"history variable {name!r} is declared twice")
    formulation._virgin[name] = virgin
    formulation.n_history += len(virgin)
    return formulation.n_history - len(virgin)


cdef class Formulation(Owner):
    def __cinit__(self):
        self._virgin = {}
        self.symmetric = True

    cdef Py_ssize_t declare(self, str name, object virgin) except -1:
        return _append(self, name, np.array(virgin, float).ravel())

    cdef Py_ssize_t declare_part(self, str name, Formulation part, Py_ssize_t n) except -1:
        cdef Py_ssize_t offset = self.n_history
        for variable, virgin in part._virgin.items():
            _append(self, f"{name}.{variable}" if name else variable, _repeated(virgin, n))
        self.symmetric &= part.symmetric
        self.rate_dependent |= part.rate_dependent
        self.calls_python |= part.calls_python
        return offset

    def variables(self):
        """The place of each history variable, by name."""
        places, start = {}, 0
        for name, virgin in self._virgin.items():
            places[name] = range(start, start + virgin.size)
            start += virgin.size
        return places

    def virgin(self, n=1):
        """The history of a run of n that has never been deformed."""
        return np.concatenate([np.empty(0)] + [_repeated(values, n) for values in self._virgin.values()])


cdef class Trial(Owner):
    def __cinit__(self, Formulation formulation not None, Py_ssize_t n, past=None, guess=None):
        cdef Py_ssize_t size = n * formulation.n_history
        self.memory.past = self.doubles(formulation.virgin(n) if past is None else past, size)
        self.memory.guess = self.memory.past if guess is None else self.doubles(guess, size)
        # NaN gives away a variable that the update forgets to write, or scratch that it reads too early.
        self.pres = np.full(size, np.nan)
        self.memory.pres = data(self.pres, size)
        self.memory.work = self.doubles(np.full(n * formulation.n_work, np.nan), -1)
        self.step = Step(0, guess is None, False, False, False)

    cdef object finish(self, int status):
        if status != OK:
            raise_pending()
            raise ArithmeticError(f"the update ended with status {Status(status).name}")
        return self.pres
