/* The arithmetic of an index's lengths, for the weight type that PT_FLOAT chooses. */
#ifndef PT_LENGTHS_H
#define PT_LENGTHS_H

#include "queries/index/index.h"
#include "solver/weights.h"

#if PT_FLOAT
#define NO_PATH UNREACHED
#define TYPED(stem) stem##_float64
#else
#define NO_PATH PT_NO_PATH
#define TYPED(stem) stem##_int64
#endif

PT_INLINE bool is_path(weight_t length) {
    return length < NO_PATH / 2;
}

PT_INLINE weight_t *lengths_in(pt_value *values) {
    return (weight_t *)(void *)values;
}

#endif
