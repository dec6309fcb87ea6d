# The base of a law with branches, which is written for one fibre in plain `if` statements and has no vector loop.
#
# The law declares its history once, as a struct of doubles that begins with `strain` and `stress`. The names of the
# fields are the names of the history variables. An array of two has a value for each direction of loading.

from fekernel.core.formulation cimport Step
from fekernel.core.material cimport Material


cdef class BranchingMaterial(Material):
    # Called from __cinit__ with the virgin struct, which Cython turns into a dict. `directions` gives the names of the
    # two values of an array, such as ("positive_{}", "negative_{}").
    cdef int declare_history(self, dict virgin, tuple directions) except -1

    # Takes one fibre from its committed history to the strain, in place. It sets `strain` and `stress` too, and returns
    # the tangent.
    cdef double move(self, double strain, void* history, const Step* step) noexcept nogil
