#include "base/verdict.h"

#include "base/exact_sum.h"

bool pt_cycle_is_negative(const double *weights, size_t length, double tolerance) {
    bool whole = true;
    for (size_t i = 0; i < length && whole; i++) {
        whole = pt_is_whole(weights[i]);
    }
    pt_exact_sum sum = {{0}};
    for (size_t i = 0; i < length; i++) {
        pt_exact_sum_add(&sum, weights[i]);
        if (!whole) {
            pt_exact_sum_add_product(&sum, tolerance, fabs(weights[i]));
        }
    }
    int exponent;
    return pt_exact_sum_value(&sum, &exponent) < 0;
}
