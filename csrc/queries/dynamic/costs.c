/* From weights to costs.
 *
 * While all weights are integers over one denominator, those integers are the costs. Otherwise
 * each weight is a float w, and its cost is w + slack * |w| on the grid, rounded down; a whole
 * number gets no slack, and the slack is at most the tolerance. Either way the costs of a negative
 * cycle sum to less than zero. The converse can fail for floats, and check.c deals with that.
 *
 * The grid's step is about 2^-80 of the largest negative weight, so a float is seldom rounded at
 * all. A huge positive weight is capped, which only lowers it. */
#include "queries/dynamic/dynamic.h"

#include "base/arith/binary.h"
#include "base/arith/rounding.h"

#include <limits.h>
#include <stdlib.h>

enum {
    /* How many times a negative weight may double before the grid must be fitted again. */
    HEADROOM_BITS = 8,
    /* A denominator this small is kept when no weight needs it, as the next one well may. */
    KEPT_DENOMINATOR = 1000000000
};

static uint64_t magnitude_of(int64_t value) {
    return value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
}

static uint64_t greatest_common_divisor(uint64_t a, uint64_t b) {
    while (b != 0) {
        const uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* False on overflow. `factor` is positive. */
static bool multiply(int64_t value, int64_t factor, int64_t *product) {
    if (factor > 1 && magnitude_of(value) > (uint64_t)(INT64_MAX / factor)) {
        return false;
    }
    *product = value * factor;
    return true;
}

static bool least_common_multiple(int64_t a, int64_t b, int64_t *multiple) {
    return multiply(a, b / (int64_t)greatest_common_divisor((uint64_t)a, (uint64_t)b), multiple);
}

pt_status pt_normalise_weight(pt_number *weight) {
    if (weight->denominator > 1) {
        const int64_t divisor = (int64_t)greatest_common_divisor(magnitude_of(weight->numerator),
                                                                 (uint64_t)weight->denominator);
        weight->numerator /= divisor;
        weight->denominator /= divisor;
    }
    const bool valid =
        weight->denominator == 0 ? weight->real >= -DBL_MAX : weight->denominator > 0;
    return valid ? PT_OK : PT_BAD_WEIGHT;
}

void pt_count_weight(pt_dynamic *d, pt_number weight, int change) {
    const uint32_t one = (uint32_t)change;
    d->num_edges += pt_is_removed(weight) ? 0 : one;
    if (pt_is_off(weight)) {
        return;
    }
    d->num_non_integers += weight.denominator != 1 ? one : 0;
    if (weight.denominator == 0) {
        d->num_floats += pt_is_whole(weight.real) ? 0 : one;
    } else if (weight.denominator > 1 || magnitude_of(weight.numerator) > (uint64_t)1 << 53) {
        d->num_beyond_floats += one;
    }
}

bool pt_scaled_weight(pt_number weight, int64_t denominator, int64_t *scaled) {
    if (weight.denominator == 0) {
        return multiply((int64_t)weight.real, denominator, scaled);
    }
    if (weight.denominator == denominator) {
        *scaled = weight.numerator;
        return true;
    }
    return denominator % weight.denominator == 0 &&
           multiply(weight.numerator, denominator / weight.denominator, scaled);
}

/* The exponent of the least power of two above a magnitude that is not zero. */
static int bits_of(pt_binary size) {
    return (int)pt_highest_bit(size.mantissa) + 1 + size.exponent;
}

/* Rounds down; false if the number is too far below zero. */
static bool put_on_grid(pt_binary size, bool negative, int shift, pt_int128 *cost) {
    if (size.mantissa == 0) {
        *cost = WIDE_ZERO;
    } else if (bits_of(size) + shift > (negative ? COST_BITS : CAP_BITS)) {
        *cost = wide_power(CAP_BITS);
        return !negative;
    } else if (negative && size.exponent + shift < 0) {
        const pt_int128 below = wide_scaled(size.mantissa - 1, size.exponent + shift);
        *cost = wide_subtract(wide_of(-1), below);
    } else {
        *cost = wide_scaled(size.mantissa, size.exponent + shift);
        *cost = negative ? wide_negated(*cost) : *cost;
    }
    return true;
}

/* False if the weight does not fit the grid. */
static bool cost_of(const pt_grid *grid, pt_number weight, pt_int128 *cost) {
    if (pt_is_off(weight)) {
        *cost = wide_power(OFF_BITS);
        return true;
    }
    if (grid->exact) {
        int64_t scaled;
        return pt_scaled_weight(weight, grid->denominator, &scaled) &&
               put_on_grid((pt_binary){magnitude_of(scaled), 0}, scaled < 0, grid->shift, cost);
    }
    const double real = pt_real_of(weight);
    const pt_binary size = pt_binary_of(real);
    if (!put_on_grid(size, real < 0, grid->shift, cost)) {
        return false;
    }
    if (grid->slack > 0 && !pt_is_whole(real) && wide_less(*cost, wide_power(FAR_BITS))) {
        /* The last factor undoes any rounding up in the products. */
        const double margin = ldexp(fabs(real), grid->shift) * grid->slack * (1 - PT_FEW_ROUNDINGS);
        const pt_binary parts = pt_binary_of(margin);
        *cost = wide_add(*cost, wide_scaled(parts.mantissa, parts.exponent));
    }
    return true;
}

static pt_int128 share_of_cost_sum(const pt_edge_record *edge) {
    return pt_has_no_cost(edge) ? WIDE_ZERO
                                : wide_min(wide_magnitude(edge->cost), wide_power(COST_BITS));
}

/* Floats come and go without a new fit, as long as all other weights cost the same either way. */
static void follow_kind_of_weights(pt_dynamic *d) {
    pt_grid *grid = &d->grid;
    if (grid->exact != (d->num_floats == 0)) {
        if (grid->fitted_to_floats && grid->shift >= 0 && d->num_beyond_floats == 0) {
            grid->exact = !grid->exact;
        } else {
            d->misfit = true;
        }
    }
}

static bool price(pt_dynamic *d, pt_slot slot) {
    pt_edge_record *edge = &d->edges.items[slot];
    pt_int128 cost;
    if (!cost_of(&d->grid, edge->weight, &cost)) {
        return false;
    }
    d->cost_sum = wide_subtract(d->cost_sum, share_of_cost_sum(edge));
    edge->cost = cost;
    d->cost_sum = wide_add(d->cost_sum, share_of_cost_sum(edge));
    if (!edge->pending && pt_is_violated(d, edge)) {
        edge->pending = true;
        d->pending.items[d->pending.count++] = slot;
    }
    return true;
}

void pt_price_edge(pt_dynamic *d, pt_slot slot) {
    follow_kind_of_weights(d);
    d->misfit = d->misfit || !price(d, slot);
}

/* Whether every weight is an int64_t over `denominator`. */
static pt_status fits_over(pt_dynamic *d, pt_watch *watch, int64_t denominator, bool *fits) {
    *fits = true;
    for (pt_slot slot = 0; slot < d->edges.count && *fits && denominator > 1; slot++) {
        PT_TRY(pt_spend(d, watch, 1));
        const pt_number weight = d->edges.items[slot].weight;
        int64_t scaled;
        *fits = pt_is_off(weight) || pt_scaled_weight(weight, denominator, &scaled);
    }
    return PT_OK;
}

/* Leaves `grid->exact` false if there is no common denominator. */
static pt_status fit_to_fractions(pt_dynamic *d, pt_watch *watch, pt_grid *grid) {
    int64_t least = 1, kept;
    for (pt_slot slot = 0; slot < d->edges.count && d->num_non_integers > 0; slot++) {
        PT_TRY(pt_spend(d, watch, 1));
        const int64_t denominator = d->edges.items[slot].weight.denominator;
        if (denominator > 1 && !least_common_multiple(least, denominator, &least)) {
            return PT_OK;
        }
    }
    if (least_common_multiple(least, d->grid.denominator, &kept) && kept != least &&
        kept <= KEPT_DENOMINATOR) {
        PT_TRY(fits_over(d, watch, kept, &grid->exact));
        least = grid->exact ? kept : least;
    }
    if (!grid->exact) {
        PT_TRY(fits_over(d, watch, least, &grid->exact));
    }
    grid->denominator = grid->exact ? least : 1;
    return PT_OK;
}

/* The step follows the largest negative weight, or if that is larger a typical weight. */
static pt_status fit_to_floats(pt_dynamic *d, pt_watch *watch, pt_grid *grid) {
    int largest = INT_MIN;
    int64_t sum = 0, count = 0;
    for (pt_slot slot = 0; slot < d->edges.count; slot++) {
        PT_TRY(pt_spend(d, watch, 1));
        const pt_number weight = d->edges.items[slot].weight;
        const double real = pt_is_off(weight) ? 0 : pt_real_of(weight);
        if (real != 0) {
            const int bits = bits_of(pt_binary_of(real));
            largest = real < 0 && bits > largest ? bits : largest;
            sum += bits;
            count++;
        }
    }
    const int typical = count > 0 ? (int)(sum / count) : 0;
    const int shift = COST_BITS - HEADROOM_BITS - (largest > typical ? largest : typical);
    const bool near = d->grid.fitted_to_floats && abs(shift - d->grid.shift) < HEADROOM_BITS;
    grid->shift = near ? d->grid.shift : shift;
    grid->fitted_to_floats = true;
    return PT_OK;
}

pt_status pt_fit_grid(pt_dynamic *d, pt_watch *watch) {
    pt_grid grid = {.denominator = 1, .slack = d->grid.slack};
    if (d->num_floats == 0) {
        PT_TRY(fit_to_fractions(d, watch, &grid));
    }
    if (!grid.exact) {
        PT_TRY(fit_to_floats(d, watch, &grid));
    }
    const bool same_step = grid.shift == d->grid.shift && grid.denominator == d->grid.denominator;
    if (same_step && grid.exact == d->grid.exact && !d->misfit) {
        return PT_OK;
    }
    /* An interruption from here on makes the next question start again. */
    d->misfit = true;
    d->checked = d->centred = false;
    if (!same_step) {
        for (pt_node node = 0; node < d->nodes.count; node++) {
            PT_TRY(pt_spend(d, watch, 1));
            d->nodes.items[node].potential = WIDE_ZERO;
        }
        d->extreme = WIDE_ZERO;
        d->cold = true;
    }
    d->grid = grid;
    for (pt_slot slot = 0; slot < d->edges.count; slot++) {
        PT_TRY(pt_spend(d, watch, 1));
        price(d, slot);
    }
    d->misfit = false;
    return PT_OK;
}

bool pt_may_fit_grid(pt_dynamic *d) {
    if (d->work < d->next_optional_fit) {
        return false;
    }
    d->next_optional_fit = d->work + 8 * pt_size_of(d);
    return true;
}
