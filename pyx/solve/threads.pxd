cdef extern from *:
    """
    #ifdef _OPENMP
    #include <omp.h>
    #else
    #define omp_get_max_threads() 1
    #define omp_get_thread_num() 0
    #define omp_set_num_threads(n) (void)(n)
    #endif
    """
    int most_threads "omp_get_max_threads"() noexcept nogil
    int this_thread "omp_get_thread_num"() noexcept nogil
    void set_threads "omp_set_num_threads"(int n) noexcept nogil
