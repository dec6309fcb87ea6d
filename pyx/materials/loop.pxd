cdef extern from "fekernel_loops.h" nogil:
    # As `each_fibre`, and faster on short runs, but it may take a fibre twice. So the law must not read what is left
    # in `pres` or `tangent`, and the strains must not lie in an array that it writes.
    void each_pure_fibre "FK_EACH_PURE_FIBRE"(...) noexcept
