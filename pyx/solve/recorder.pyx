"""Results, kept without a return to Python."""

import numpy as np

from fekernel.core.owner cimport data


cdef class Recorder(Owner):
    def __cinit__(self, entries, Py_ssize_t capacity):
        self.width, self.capacity = len(entries), capacity
        self.entries = self.indices(entries, -1)
        self.table = np.empty((capacity, self.width))
        self.rows = data(self.table, -1)

    cdef void write(self, const double* history) noexcept nogil:
        cdef double* row = self.rows + self.count * self.width
        cdef Py_ssize_t i
        if self.count < self.capacity:
            for i in range(self.width):
                row[i] = history[self.entries[i]]
            self.count += 1

    def grow(self):
        self.table = np.concatenate([self.table, np.empty((self.capacity + 1, self.width))])
        self.rows, self.capacity = data(self.table, -1), len(self.table)

    def append(self, history):
        self.write(data(history, -1))

    def extend(self, rows):
        self.table[self.count:self.count + len(rows)] = rows
        self.count += len(rows)

    @property
    def written(self):
        return self.table[:self.count]
