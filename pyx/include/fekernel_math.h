/* exp, log and dot without branches or library calls, so that the loops around them vectorise. */
#ifndef FEKERNEL_MATH_H
#define FEKERNEL_MATH_H

#include <stdint.h>
#include <string.h>

#include "fekernel_loops.h"

/* ln 2 in two parts; the first ends in enough zero bits that its product with an exponent is exact. */
#define FK_LN2_HIGH 0x1.62e42feep-1
#define FK_LN2_LOW 0x1.a39ef35793c76p-33

static inline FK_INLINED uint64_t fk_bits(double x)
{
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

static inline FK_INLINED double fk_from_bits(uint64_t bits)
{
    double x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* e^x = 2^k e^r with |r| <= ln(2)/2, where Taylor's series to r^12 is good to 2e-16.
   x is held within +-300, so that products of results neither overflow nor turn subnormal. */
static inline FK_INLINED double fk_exp(double x)
{
    const double shifter = 0x1.8p52; /* adding it rounds to an integer, which lands in the low bits */
    x = x < -300.0 ? -300.0 : x;
    x = x > 300.0 ? 300.0 : x;
    const double shifted = x * 1.4426950408889634 + shifter, k = shifted - shifter;
    const double r = (x - k * FK_LN2_HIGH) - k * FK_LN2_LOW, r2 = r * r, r4 = r2 * r2;
    const double low = r + r2 * (1.0 / 2 + r * (1.0 / 6));
    const double middle = (1.0 / 24 + r * (1.0 / 120)) + r2 * (1.0 / 720 + r * (1.0 / 5040));
    const double high = (1.0 / 40320 + r * (1.0 / 362880)) + r2 * (1.0 / 3628800 + r * (1.0 / 39916800))
                        + r4 * (1.0 / 479001600);
    return (1.0 + (low + r4 * (middle + r4 * high))) * fk_from_bits((fk_bits(shifted) + 1023) << 52);
}

/* ln(a / b) = k ln 2 + 2 atanh(s), with a / b = 2^k m, m near 1, and s = (m - 1)/(m + 1); it takes one division.
   The difference of the bits gives k well enough that |s| < 0.21. b must be positive, and a not negative: zero gives
   a large negative number, which serves as minus infinity. */
static inline FK_INLINED double fk_log_ratio(double a, double b)
{
    a = a < 1e-290 ? 1e-290 : a;
    const uint64_t biased = (fk_bits(a) - fk_bits(b) + 0x8008000000000000u) >> 52; /* k + 2048 */
    const double k = fk_from_bits(biased | fk_bits(0x1p52)) - (0x1p52 + 2048);
    const double near = fk_from_bits(fk_bits(b) + ((biased - 2048) << 52));
    const double s = (a - near) / (a + near), z = s * s, z2 = z * z, z4 = z2 * z2;
    const double low = (2.0 / 3 + z * (2.0 / 5)) + z2 * (2.0 / 7 + z * (2.0 / 9));
    const double high = (2.0 / 11 + z * (2.0 / 13)) + z2 * (2.0 / 15 + z * (2.0 / 17)) + z4 * (2.0 / 19 + z * (2.0 / 21));
    return k * FK_LN2_HIGH + (2.0 * s + (s * z * (low + z4 * high) + k * FK_LN2_LOW));
}

static inline FK_INLINED double fk_log(double x)
{
    return fk_log_ratio(x, 1.0);
}

#if defined(__GNUC__)
typedef double fk_four __attribute__((vector_size(32), aligned(8), may_alias));
#endif

/* A compiler may not reorder a sum, so the four partial sums of a vector are written out. */
static inline FK_INLINED double fk_dot(ptrdiff_t n, const double *x, const double *y)
{
    ptrdiff_t i = 0;
#if defined(__GNUC__)
    fk_four sums = {0.0, 0.0, 0.0, 0.0};
    for (; i + 4 <= n; i += 4)
        sums += *(const fk_four *)(x + i) * *(const fk_four *)(y + i);
    double sum = (sums[0] + sums[2]) + (sums[1] + sums[3]);
    for (int rest = 0; rest < 3 && i < n; rest++, i++)
        sum += x[i] * y[i];
#else
    double sum = 0.0;
    for (; i < n; i++)
        sum += x[i] * y[i];
#endif
    return sum;
}

/* sums += x y, term by term, where n is a multiple of four. */
static inline FK_INLINED void fk_add_products(int n, const double *x, const double *y, double *sums)
{
#if defined(__GNUC__)
    for (int i = 0; i < n; i += 4)
        *(fk_four *)(sums + i) += *(const fk_four *)(x + i) * *(const fk_four *)(y + i);
#else
    for (int i = 0; i < n; i++)
        sums[i] += x[i] * y[i];
#endif
}

/* One square of a factor in strips of four rows, which are stored by columns. Columns n to n + 3 of `strip` lose the
   products of the n before them with those of L, and are then divided by the transpose of L's unit triangle there.
   n is even. Left to itself, GCC spends more time on shuffles than on these products. */
static inline FK_INLINED void fk_reduce_square(ptrdiff_t n, double *strip, const double *L)
{
#if defined(__GNUC__)
    fk_four *columns = (fk_four *)strip;
    fk_four own[8] = {columns[n], columns[n + 1], columns[n + 2], columns[n + 3]}; /* and sums for the odd columns */
    for (ptrdiff_t k = 0; k < n; k += 2)
        for (int c = 0; c < 8; c++)
            own[c] -= columns[k + c / 4] * L[4 * k + c];
    for (int c = 0; c < 4; c++) {
        own[c] += own[4 + c];
        for (int k = 0; k < c; k++)
            own[c] -= own[k] * L[4 * (n + k) + c];
        columns[n + c] = own[c];
    }
#else
    for (int c = 0; c < 4; c++)
        for (ptrdiff_t k = 0; k < n + c; k++)
            for (int r = 0; r < 4; r++)
                strip[4 * (n + c) + r] -= strip[4 * k + r] * L[4 * k + c];
#endif
}

/* The largest |x| times its weight, or NaN if any is. The bits of such numbers are in the same order as they are, and
   a compiler may reorder a search for the largest integer. */
static inline FK_INLINED double fk_largest_product(ptrdiff_t n, const double *x, const double *weights)
{
    int64_t largest = 0;
    for (ptrdiff_t i = 0; i < n; i++) {
        const int64_t size = fk_bits(x[i] * weights[i]) & INT64_MAX;
        largest = size > largest ? size : largest;
    }
    return fk_from_bits(largest);
}

/* Adds the products of x with each of `rows` rows of weights, to four partial sums a row. x is read on to a multiple
   of four, and the weights come four of each row in turn. */
static inline FK_INLINED void fk_add_dots(int rows, ptrdiff_t n, const double *weights, const double *x, double *sums)
{
#if defined(__GNUC__)
    const fk_four *w = (const fk_four *)weights;
    fk_four kept[78]; /* the lower triangle of the largest section */
    for (int r = 0; r < rows; r++)
        kept[r] = ((fk_four *)sums)[r];
    for (ptrdiff_t i = 0; i < n; i += 4, w += rows)
        for (int r = 0; r < rows; r++)
            kept[r] += w[r] * *(const fk_four *)(x + i);
    for (int r = 0; r < rows; r++)
        ((fk_four *)sums)[r] = kept[r];
#else
    for (ptrdiff_t i = 0; i < n; i += 4)
        for (int k = 0; k < 4 * rows; k++)
            sums[k] += weights[i * rows + k] * x[i + k % 4];
#endif
}

#endif
