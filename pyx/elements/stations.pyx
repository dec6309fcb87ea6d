"""The sections along an element."""

from libc.math cimport INFINITY, fabs

from itertools import groupby

import numpy as np

from fekernel.core.formulation cimport OK, within
from fekernel.core.section cimport Section
from fekernel.core.vector cimport inlined_void


cdef class StationElement(Element):
    def __cinit__(self, sections, positions, weights, *options):
        self.n_stations = len(sections)
        self.position = self.doubles(positions, self.n_stations)
        self.weight = self.doubles(weights, self.n_stations)
        runs = [(section, len(list(run))) for section, run in groupby(sections)]
        self.n_runs = len(runs)
        self.sections = self.references([section for section, _ in runs], Section)
        if len({section.resultants for section in sections}) != 1:
            raise ValueError("the sections of an element must have the same resultants")
        self.order = sections[0].order
        self.resultant = (<Section>self.sections[0]).resultant
        self.e = self.declare("section_deformations", np.zeros((self.n_stations, self.order)))
        self.s = self.declare(
            "section_forces", [section.evaluate(np.zeros(self.order))[0] for section in sections]
        )
        self.softening = self.declare("softening", np.zeros(self.n_stations))
        self.declare("largest_work", 0)
        self.run_length = self.indices([n for _, n in runs], -1)
        self.run_history = self.indices(
            [self.declare_part(f"sections{i}", section, n) for i, (section, n) in enumerate(runs)], -1
        )
        self.n_work = max([n * section.n_work for section, n in runs])

    cdef int update_sections(self, Memory memory, const Step* step, double* ks) noexcept nogil:
        cdef Py_ssize_t first = 0
        cdef int run, status
        for run in range(self.n_runs):
            status = (<Section>self.sections[run]).update(
                self.run_length[run], memory.pres + self.e + first, within(memory, self.run_history[run], 0),
                step, memory.pres + self.s + first, ks + first * self.order,
            )
            if status != OK:
                return status
            first += self.run_length[run] * self.order
        if self.order == 2:  # with its loops unrolled
            _add_softening(self, 2, memory.past, memory.pres)
        else:
            _add_softening(self, self.order, memory.past, memory.pres)
        return OK


cdef inline inlined_void _add_softening(StationElement element, int m, const double* past, double* pres) noexcept nogil:
    """By Drucker's test: the change of the resultants does negative work on that of the deformations."""
    cdef const double* e0 = past + element.e
    cdef const double* s0 = past + element.s
    cdef const double* e = pres + element.e
    cdef const double* s = pres + element.s
    cdef double before, after, work, largest = past[element.softening + element.n_stations]
    cdef double noise = 1e-13 * largest if largest else INFINITY
    cdef int i, r
    for i in range(element.n_stations):
        before = after = work = 0
        for r in range(m):
            before += (e[i * m + r] - e0[i * m + r]) * s0[i * m + r]
            after += (e[i * m + r] - e0[i * m + r]) * s[i * m + r]
            work += fabs(e[i * m + r] * s[i * m + r])
        largest = max(largest, work)
        pres[element.softening + i] = past[element.softening + i]
        if before - after > noise and after >= 0 and not element.rate_dependent:
            pres[element.softening + i] += 1 - after / before
    pres[element.softening + element.n_stations] = largest
