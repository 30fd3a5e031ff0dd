// The coefficients of @COUNT@ master integrands, as functions of the momenta. Written by triskelia.
//
@DESCRIPTION@//
// @PREFIX@_coefficients takes the rows as (E, px, py, pz), all outgoing, and fills in one
// coefficient for each of @PREFIX@_masters. It returns how many digits it trusts, relative to the
// largest coefficient over the same denominators. That allows for the rounding of the momenta.
// It returns 0, with NaN for every coefficient, at a degenerate point, for momenta that are not on
// shell and conserved to six digits, and without memory. Any number of threads may call it.
//
// A point is done in double precision, and again in double-double if that gives fewer digits than
// TRISKELIA_DIGITS. Three more copies of the calculation get noise in every step, and their
// distance from the first gives the error.

#include <float.h>
#include <math.h>
#include <stdlib.h>

#if defined(__FAST_MATH__) || FLT_EVAL_METHOD == 2
#error "this needs arithmetic that rounds as IEEE 754 says: compile it without -ffast-math or x87"
#endif

#ifndef TRISKELIA_DIGITS
#define TRISKELIA_DIGITS 10
#endif

#ifdef __cplusplus
extern "C" {
#endif
extern const int @PREFIX@_count;
extern const char *const @PREFIX@_masters[];
int @PREFIX@_coefficients(const double momenta[][4], double *coefficients);
#ifdef __cplusplus
}
#endif

const int @PREFIX@_count = @COUNT@;

const char *const @PREFIX@_masters[] = {
@MASTERS@    0};

// An operand is twice a slot, and one more for its negative. A step of the code is the counts of
// its values and its products, the slot of their sum, and their operands. With both counts zero it
// is the inverse of one operand. The first slots hold the constants, each as two words.
@TABLES@
#define EACH_LANE for (int lane = 0; lane < 4; lane++)

typedef struct {
    double lanes[4];
} word;

static const double signs[2] = {1.0, -1.0};

// Noise of this size is added whatever the terms, to cover underflow.
static const double least_noise = 1e-290;

// Whether the noise has swamped a divisor, so that it no longer shows the error.
static int is_swamped(const double *x) {
    return !(fabs(x[1] - x[0]) + fabs(x[2] - x[0]) + fabs(x[3] - x[0]) <= 1e-3 * fabs(x[0]));
}

static int run_double(word *memory) {
    const int *next = code;
    int shake = 0;
    while (next != code + @CODE@) {
        const int values = next[0], products = next[1];
        double *result = memory[next[2]].lanes, sum[4] = {0, 0, 0, 0}, size[4] = {0, 0, 0, 0};
        next += 3;
        if (values + products == 0) {
            const double *x = memory[*next++ >> 1].lanes;
            if (is_swamped(x)) return 0;
            EACH_LANE sum[lane] = 1 / x[lane];
            EACH_LANE size[lane] = fabs(sum[lane]);
        }
        for (int n = 0; n < values; n++, next++) {
            const double *x = memory[*next >> 1].lanes, sign = signs[*next & 1];
            EACH_LANE {
                sum[lane] += sign * x[lane];
                size[lane] += fabs(x[lane]);
            }
        }
        for (int n = 0; n < products; n++, next += 2) {
            const double *x = memory[next[0] >> 1].lanes, *y = memory[next[1] >> 1].lanes;
            const double sign = signs[next[0] & 1];
            EACH_LANE {
                const double product = sign * x[lane] * y[lane];
                sum[lane] += product;
                size[lane] += fabs(product);
            }
        }
        shake = shake + 1 < @SHAKES@ ? shake + 1 : 0;
        EACH_LANE sum[lane] += (4 * DBL_EPSILON * size[lane] + least_noise) * shakes[4 * shake + lane];
        EACH_LANE result[lane] = sum[lane];
    }
    return 1;
}

// What rounding has dropped from sum = x + y.
static inline double sum_error(double x, double y, double sum) {
    const double of_y = sum - x;
    return (x - (sum - of_y)) + (y - of_y);
}

// What rounding has dropped from product = x y.
static inline double product_error(double x, double y, double product) {
#if defined(FP_FAST_FMA) || defined(__FMA__) || defined(__ARM_FEATURE_FMA)
    return fma(x, y, -product);
#else
    const double wide_x = 134217729.0 * x, wide_y = 134217729.0 * y;
    const double high_x = wide_x - (wide_x - x), high_y = wide_y - (wide_y - y);
    const double low_x = x - high_x, low_y = y - high_y;
    return ((high_x * high_y - product) + high_x * low_y + low_x * high_y) + low_x * low_y;
#endif
}

// A number is the sum of its words in `high` and in `low`.
static int run_double_double(word *high, word *low) {
    const double rounding = 64 * DBL_EPSILON * DBL_EPSILON;
    const int *next = code;
    int shake = 0;
    while (next != code + @CODE@) {
        const int values = next[0], products = next[1], slot = next[2];
        double sum[4] = {0, 0, 0, 0}, rest[4] = {0, 0, 0, 0}, size[4] = {0, 0, 0, 0};
        next += 3;
        if (values + products == 0) {
            const double *x = high[*next >> 1].lanes, *x_low = low[*next >> 1].lanes;
            next++;
            if (is_swamped(x)) return 0;
            EACH_LANE {
                const double inverse = 1 / x[lane], one = inverse * x[lane];
                const double miss = (1 - one) - product_error(inverse, x[lane], one);
                sum[lane] = inverse;
                rest[lane] = inverse * (miss - inverse * x_low[lane]);
                size[lane] = fabs(inverse);
            }
        }
        for (int n = 0; n < values; n++, next++) {
            const double *x = high[*next >> 1].lanes, *x_low = low[*next >> 1].lanes;
            const double sign = signs[*next & 1];
            EACH_LANE {
                const double term = sign * x[lane], total = sum[lane] + term;
                rest[lane] += sum_error(sum[lane], term, total) + sign * x_low[lane];
                sum[lane] = total;
                size[lane] += fabs(term);
            }
        }
        for (int n = 0; n < products; n++, next += 2) {
            const double *x = high[next[0] >> 1].lanes, *x_low = low[next[0] >> 1].lanes;
            const double *y = high[next[1] >> 1].lanes, *y_low = low[next[1] >> 1].lanes;
            const double sign = signs[next[0] & 1];
            EACH_LANE {
                const double factor = sign * x[lane], term = factor * y[lane];
                const double total = sum[lane] + term;
                const double small = factor * y_low[lane] + sign * x_low[lane] * y[lane];
                rest[lane] += sum_error(sum[lane], term, total) + product_error(factor, y[lane], term) + small;
                sum[lane] = total;
                size[lane] += fabs(term);
            }
        }
        shake = shake + 1 < @SHAKES@ ? shake + 1 : 0;
        EACH_LANE {
            const double tail = rest[lane] + (rounding * size[lane] + least_noise) * shakes[4 * shake + lane];
            const double total = sum[lane] + tail;
            rest[lane] = sum_error(sum[lane], tail, total);
            sum[lane] = total;
        }
        EACH_LANE high[slot].lanes[lane] = sum[lane];
        EACH_LANE low[slot].lanes[lane] = rest[lane];
    }
    return 1;
}

static double largest(const double *row) {
    return fmax(fmax(fabs(row[0]), fabs(row[1])), fmax(fabs(row[2]), fabs(row[3])));
}

// How far the momenta are from being on shell and conserved, relative to their size.
static double miss_of(const double momenta[][4]) {
    double miss = @LEAST_SPREAD@, scale = 0, total[4] = {0, 0, 0, 0};
    for (int row = 0; row < @SUMMED@; row++) {
        const double size = largest(momenta[row]);
        double square = 0;
        for (int axis = 0; axis < 4; axis++) {
            const double part = momenta[row][axis] / size;
            square += signs[axis > 0] * part * part;
            total[axis] += momenta[row][axis];
        }
        if (massless[row]) miss = fmax(miss, 0.5 * fabs(square));
        scale = fmax(scale, size);
    }
    return fmax(miss, largest(total) / scale);
}

static void load(const double momenta[][4], double miss, word *high, word *low) {
    for (int slot = 0; slot < @CONSTANTS@; slot++) {
        EACH_LANE high[slot].lanes[lane] = constants[2 * slot];
        EACH_LANE low[slot].lanes[lane] = constants[2 * slot + 1];
    }
    for (int input = 0; input < 4 * @ROWS@; input++) {
        const double *row = momenta[input / 4], *shake = shakes + 4 * (input % @SHAKES@);
        const double spread = miss * largest(row);
        EACH_LANE high[@FIRST_INPUT@ + input].lanes[lane] = row[input % 4] + spread * shake[lane];
        EACH_LANE low[@FIRST_INPUT@ + input].lanes[lane] = 0;
    }
}

// Copies the outputs, and gives the digits.
static int store(const word *high, double *coefficients) {
    double worst = 1e-@MAX_DIGITS@;
    for (int group = 0, master = 0; group < @GROUPS@; group++) {
        double size = 0, error = 0;
        for (; master < group_ends[group]; master++) {
            const double *x = high[outputs[master] >> 1].lanes;
            const double own = @SAFETY@ * (fabs(x[1] - x[0]) + fabs(x[2] - x[0]) + fabs(x[3] - x[0]));
            if (!(own <= DBL_MAX)) return 0;
            if (own > error) error = own;
            if (fabs(x[0]) > size) size = fabs(x[0]);
            coefficients[master] = signs[outputs[master] & 1] * x[0];
        }
        if (!(error < size)) return 0;
        if (error > worst * size) worst = error / size;
    }
    return (int)-log10(worst);
}

int @PREFIX@_coefficients(const double momenta[][4], double *coefficients) {
    const double miss = miss_of(momenta);
    word *high = (word *)malloc(2 * sizeof(word) * @SLOTS@);
    int digits = 0;
    if (high && miss <= @TOLERANCE@) {
        word *low = high + @SLOTS@;
        load(momenta, miss, high, low);
        if (run_double(high)) digits = store(high, coefficients);
        if (digits < TRISKELIA_DIGITS || digits == 0) {
            load(momenta, miss, high, low);
            digits = run_double_double(high, low) ? store(high, coefficients) : 0;
        }
    }
    free(high);
    for (int master = 0; digits == 0 && master < @COUNT@; master++) coefficients[master] = NAN;
    return digits;
}
