#include "base/arith/verdict.h"

#include "base/arith/exact_sum.h"

bool pt_cycle_is_negative(const double *weights, size_t length, double tolerance) {
    bool whole = true;
    for (size_t i = 0; i < length && whole; i++) {
        whole = pt_is_whole(weights[i]);
    }
    pt_exact_sum sum = {{0}};
    for (size_t i = 0; i < length; i++) {
        pt_fixed_add(PT_WIDEST_FORMAT, sum.words, weights[i], whole ? 0 : tolerance);
    }
    return pt_fixed_is_negative(PT_WIDEST_FORMAT, sum.words);
}
