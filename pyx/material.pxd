# A uniaxial material: stress from strain, or force from deformation, for a run of fibres at once.

from fekernel.core.formulation cimport Formulation, Memory, Step


cdef enum:
    # Every material's history begins with these two. Variable j of fibre i is at [j * n + i].
    STRAIN = 0
    STRESS = 1


cdef class Material(Formulation):
    # Writes n stresses, n tangents and all of `memory.pres`, and returns a Status.
    cdef int update(
        self, Py_ssize_t n, const double* strain, Memory memory, const Step* step,
        double* stress, double* tangent,
    ) noexcept nogil


cdef extern from "fekernel_loops.h" nogil:
    # The vector loop over a law that is written for one fibre:
    #
    #     cdef inline inlined_double law(const Parameters* p, double strain, Py_ssize_t n,
    #                                    const double* past, double* pres, double* tangent) noexcept nogil
    #
    # The law returns the stress, and finds its variable j at past[j * n]. STRAIN and STRESS are stored for
    # it. It vectorises if it only selects between values (`a if c else b`, `&`, `|`) and calls no library.
    void each_fibre "FK_EACH_FIBRE"(...) noexcept
