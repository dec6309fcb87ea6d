/* What the compiler must be told so that a loop over fibres becomes vector code. */
#ifndef FEKERNEL_LOOPS_H
#define FEKERNEL_LOOPS_H

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h> /* defines __GLIBC__, whose loader does the dispatch */
#include <string.h>

/* One copy of a function for each instruction set, chosen when the module is loaded. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12 \
    && !defined(FK_NO_DISPATCH)
#define FK_DISPATCHED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
/* For short work. The widest vectors lower the clock of some processors for a while, and so slow all that follows. */
#define FK_BRIEFLY_DISPATCHED __attribute__((target_clones("arch=x86-64-v3", "default")))
#else
#define FK_DISPATCHED
#define FK_BRIEFLY_DISPATCHED
#endif

/* An inlined function takes on its caller's instruction set, and its caller's constant sizes. */
#if defined(__GNUC__)
#define FK_INLINED __attribute__((always_inline))
#else
#define FK_INLINED
#endif

/* The iterations of the next loop touch separate memory. */
#if defined(__clang__)
#define FK_INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#elif defined(__GNUC__)
#define FK_INDEPENDENT _Pragma("GCC ivdep")
#else
#define FK_INDEPENDENT
#endif

/* Asks for a cache line that will be needed soon. Any address will do. */
#if defined(__GNUC__)
#define FK_PREFETCH(address) __builtin_prefetch(address, 0, 2)
#else
#define FK_PREFETCH(address) ((void)0)
#endif

/* Stores two pointers at once. A struct that is passed by value is copied two words at a time, and a processor stalls
   on such a load if the words were stored singly. That was a third of the time of an elastic member. */
#if defined(__GNUC__)
typedef intptr_t fk_pair __attribute__((vector_size(2 * sizeof(intptr_t))));
#else
typedef intptr_t fk_pair[2];
#endif
#define FK_STORE_PAIR(target, first, second)                          \
    do {                                                              \
        const fk_pair fk_both = {(intptr_t)(first), (intptr_t)(second)}; \
        memcpy(target, &fk_both, sizeof fk_both);                     \
    } while (0)

/* Applies the law of one fibre to a run of n. It is a macro because Cython cannot place a pragma. */
#define FK_EACH_FIBRE(law, parameters, n, strain, memory, stress, tangent)                     \
    do {                                                                                       \
        const double *fk_past = (memory).past;                                                 \
        double *fk_pres = (memory).pres;                                                       \
        FK_INDEPENDENT                                                                         \
        for (ptrdiff_t fk_i = 0; fk_i < (n); fk_i++) {                                         \
            fk_pres[fk_i] = (strain)[fk_i];                                                    \
            (stress)[fk_i] = fk_pres[(n) + fk_i] = (law)(                                      \
                (parameters), (strain)[fk_i], (n), fk_past + fk_i, fk_pres + fk_i, (tangent) + fk_i); \
        }                                                                                      \
    } while (0)

#endif
