/* Newton's method: test at the mean of the best cycle, and move on to any cycle that turns up. A
 * few steps are the rule. But a solve gives any negative cycle, not the lightest, so after those
 * every other test leaps ahead, by a stride that doubles when it finds a cycle and halves when it
 * does not. That bounds the tests by the logarithm of the range of means. */
#include "queries/means/newton.h"

#include "base/arith/exact_sum.h"

#include <float.h>

#define PLAIN_STEPS 6

/* More than the round-off of a mean and of an arc's cost together, so that a cycle which a rough
 * test finds has a lower mean even as computed, and the descent ends. */
#define LEAST_SLACK 0x1p-48

typedef struct descent {
    pt_parametric_test *test;
    pt_lap *best;
    double tolerance, slack;
    double margin; /* zero, unless underflow has made the slack vanish */
    double gain;   /* of the last step */
} descent;

static pt_status measure_exactly(const pt_mean_problem *p, pt_lap *lap) {
    pt_wide weight = pt_wide_of(0), time = weight;
    for (uint32_t i = 0; i < lap->length; i++) {
        PT_TRY(pt_watch_at(p->watch, i));
        weight = pt_wide_add(weight, pt_wide_of(p->graph->weight[lap->arcs[i]].integer));
        time = pt_wide_add(time, pt_wide_of(pt_integer_time(p, lap->arcs[i])));
    }
    lap->weight = p->sign < 0 ? pt_wide_negate(weight) : weight;
    lap->time = time;
    lap->mean = pt_wide_to_real(lap->weight) / pt_wide_to_real(time);
    return PT_OK;
}

/* An integer goes in as two doubles, since one might round it. */
static void add_weight(const pt_mean_problem *p, pt_arc arc, pt_exact_sum *sum) {
    const pt_value weight = p->graph->weight[arc];
    if (p->graph->exact) {
        const int64_t low = weight.integer % 4096;
        pt_exact_sum_add(sum, p->sign * (double)(weight.integer - low));
        pt_exact_sum_add(sum, p->sign * (double)low);
    } else {
        pt_exact_sum_add(sum, p->sign * weight.real);
    }
}

static pt_status measure_roughly(const pt_mean_problem *p, pt_lap *lap) {
    pt_exact_sum weight = {{0}}, time = {{0}};
    for (uint32_t i = 0; i < lap->length; i++) {
        PT_TRY(pt_watch_step(p->watch, 4));
        add_weight(p, lap->arcs[i], &weight);
        pt_exact_sum_add(&time, pt_real_time(p, lap->arcs[i]));
    }
    int above, below;
    const double ratio = pt_exact_sum_value(&weight, &above) / pt_exact_sum_value(&time, &below);
    lap->mean = ldexp(ratio, above - below);
    return PT_OK;
}

static pt_status measure(const pt_mean_problem *p, pt_lap *lap) {
    return p->exact ? measure_exactly(p, lap) : measure_roughly(p, lap);
}

static pt_status test_below(descent *d, double leap) {
    const pt_lap *best = d->best;
    if (!d->test->problem->exact) {
        return pt_test_roughly(d->test, best->mean - leap, d->slack, d->margin);
    }
    /* No more than a cycle can weigh, so that the costs fit. */
    const pt_wide less = pt_wide_of_real(fmin(leap * pt_wide_to_real(best->time), 0x1p94));
    return pt_test_exactly(d->test, best, less);
}

/* Moves on to the cycle that the test found. */
static pt_status step(descent *d) {
    const pt_mean_problem *p = d->test->problem;
    pt_lap *best = d->best, *found = d->test->lap;
    PT_TRY(measure(p, found));
    if (p->exact) {
        const pt_wide crossed = pt_wide_subtract(pt_wide_multiply(best->weight, found->time),
                                                 pt_wide_multiply(found->weight, best->time));
        d->gain =
            pt_wide_to_real(crossed) / pt_wide_to_real(best->time) / pt_wide_to_real(found->time);
    } else if (found->mean < best->mean) {
        d->gain = best->mean - found->mean;
        if (d->gain <= d->tolerance * fabs(best->mean)) {
            d->slack = fmax(d->slack, d->tolerance);
        }
    } else {
        d->margin = d->margin > 0 ? 4 * d->margin : DBL_MIN * DBL_EPSILON;
        return d->margin < DBL_MIN ? PT_OK : PT_OVERFLOW;
    }
    const pt_lap beaten = *best;
    *best = *found;
    *found = beaten;
    return PT_OK;
}

pt_status pt_descend(pt_parametric_test *test, pt_lap *best, double tolerance) {
    descent d = {test, best, tolerance, LEAST_SLACK, 0, 0};
    PT_TRY(measure(test->problem, best));
    double stride = 0;
    for (int64_t steps = 1;; steps++) {
        pt_status status = test_below(&d, 0);
        if (status != PT_NEGATIVE_CYCLE) {
            return status;
        }
        PT_TRY(step(&d));
        if (steps >= PLAIN_STEPS) {
            stride = fmin(fmax(stride, 4 * d.gain), DBL_MAX);
            status = test_below(&d, stride);
            if (status == PT_NEGATIVE_CYCLE) {
                PT_TRY(step(&d));
            } else if (status != PT_OK && status != PT_OVERFLOW) {
                return status;
            }
            stride *= status == PT_NEGATIVE_CYCLE ? 2 : 0.5;
        }
    }
}
