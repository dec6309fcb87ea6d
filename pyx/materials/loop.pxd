cdef extern from "fekernel_loops.h" nogil:
    # As `each_fibre`, and faster on short runs, but it may take a fibre twice. So the law must not read what is left
    # in `pres` or `tangent`, and the strains must not lie in an array that it writes. A first argument says how many
    # values of history a large model is to fetch for each fibre: at best, as many as the law has.
    void each_pure_fibre "FK_EACH_PURE_FIBRE"(...) noexcept
