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
#define FK_OUTLINED __attribute__((noinline))
#else
#define FK_INLINED
#define FK_OUTLINED
#endif

/* The iterations of the next loop touch separate memory. */
#if defined(__clang__)
#define FK_INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#elif defined(__GNUC__)
#define FK_INDEPENDENT _Pragma("GCC ivdep")
#else
#define FK_INDEPENDENT
#endif

/* The next loop is short, but must not be unrolled before it is vectorised. */
#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ >= 8
#define FK_ROLLED _Pragma("GCC unroll 1")
#else
#define FK_ROLLED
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

/* Whether it pays to fetch a history of this size ahead; in a small model that only costs time. */
static inline int fk_is_too_large(ptrdiff_t n_history)
{
    return n_history > 1 << 16;
}

/* The two histories of a state lie end to end, so their distance is their size. For other callers it is a guess, on
   which no result depends. */
static inline int fk_outgrows_cache(const double *past, const double *pres)
{
    const intptr_t distance = ((intptr_t)pres - (intptr_t)past) / (intptr_t)sizeof(double);
    return fk_is_too_large(distance) || fk_is_too_large(-distance);
}

/* How far from the start of its own history a run of n fibres begins to fetch. */
static inline ptrdiff_t fk_lookahead(ptrdiff_t n)
{
    return n > 128 ? 8 * n : 1024;
}

/* Fetches so many values of each history for each of eight fibres. Asked for all at once, they would stall the
   processor for as long as they do unasked. */
static inline FK_INLINED void fk_fetch_for_eight(int fetched, const double *past, const double *pres)
{
    for (int line = 0; line < fetched; line++) {
        FK_PREFETCH(past + 8 * line);
        FK_PREFETCH(pres + 8 * line);
    }
}

/* These apply the law of one fibre to a run of n. They are macros because Cython cannot place a pragma. */
#define FK_EACH_FIBRE(...) FK_FIBRES(0, 4, __VA_ARGS__)
#define FK_EACH_PURE_FIBRE(...) FK_FIBRES(1, __VA_ARGS__)

/* If a fibre may go twice, the last eight overlap those before them, and none is left to go singly. */
#define FK_FIBRES(may_repeat, fetched, law, parameters, n, strain, memory, stress, tangent)   \
    do {                                                                                      \
        const double *fk_past = (memory).past;                                                \
        double *fk_pres = (memory).pres;                                                      \
        const ptrdiff_t fk_ahead = fk_outgrows_cache(fk_past, fk_pres) ? fk_lookahead(n) : 0; \
        const ptrdiff_t fk_whole = (n) / 8 * 8;                                               \
        for (ptrdiff_t fk_first = 0; fk_first < fk_whole; fk_first += 8)                      \
            FK_EIGHT_FIBRES(fk_first, fetched, law, parameters, n, strain, stress, tangent);  \
        if (may_repeat && 0 < fk_whole && fk_whole < (n)) {                                   \
            FK_EIGHT_FIBRES((n) - 8, fetched, law, parameters, n, strain, stress, tangent);   \
        } else {                                                                              \
            FK_INDEPENDENT                                                                    \
            for (ptrdiff_t fk_i = fk_whole; fk_i < (n); fk_i++)                               \
                FK_ONE_FIBRE(law, parameters, n, strain, stress, tangent);                    \
        }                                                                                     \
    } while (0)

#define FK_EIGHT_FIBRES(first, fetched, law, parameters, n, strain, stress, tangent) \
    do {                                                                             \
        const ptrdiff_t fk_wanted = fk_ahead + (fetched) * (first);                  \
        if (fk_ahead)                                                                \
            fk_fetch_for_eight(fetched, fk_past + fk_wanted, fk_pres + fk_wanted);   \
        FK_INDEPENDENT FK_ROLLED                                                     \
        for (ptrdiff_t fk_i = (first); fk_i < (first) + 8; fk_i++)                   \
            FK_ONE_FIBRE(law, parameters, n, strain, stress, tangent);               \
    } while (0)

#define FK_ONE_FIBRE(law, parameters, n, strain, stress, tangent) \
    (fk_pres[fk_i] = (strain)[fk_i],                              \
     (stress)[fk_i] = fk_pres[(n) + fk_i] =                       \
         (law)((parameters), (strain)[fk_i], (n), fk_past + fk_i, fk_pres + fk_i, (tangent) + fk_i))

#endif
