/* Turns a block of scenarios into a line of weights for each arc. */
#include "base/vector/lanes.h"
#include "queries/batch/batch.h"

#include <string.h>

#ifndef TILE
/* Edges, or columns, that are turned over at a time. */
#define TILE 64
#define ALL_LANES ((1u << PT_BATCH_LANES) - 1)
/* Whole numbers below this in magnitude add up exactly. */
#define EXACT 0x1p51
#endif

/* NaN for an integer that is too large. No alignment is assumed. */
TARGET PT_INLINE double PT_FORM(read_weight)(const char *from, pt_type type, bool is_single) {
    union {
        float single;
        int32_t narrow;
        pt_value wide;
    } item;
    memcpy(&item, from, is_single || type == PT_INT32 ? 4 : 8);
    if (type != PT_INT64) {
        return type == PT_INT32 ? item.narrow : is_single ? (double)item.single : item.wide.real;
    }
    /* A conversion that every instruction set has in vector form: by the bits of 1.5 * 2^52. */
    const uint64_t shifted = (uint64_t)item.wide.integer + ((uint64_t)1 << 51);
    const uint64_t bits = (shifted | 0x4330000000000000u) | (0 - (uint64_t)(shifted >> 52 != 0));
    double real;
    memcpy(&real, &bits, sizeof real);
    return real - 0x1.8p52;
}

TARGET PT_INLINE void PT_FORM(convert_as)(const char *from, int64_t stride, size_t count,
                                          pt_type type, bool is_single, double *to) {
    const int64_t size = is_single || type == PT_INT32 ? 4 : 8;
    for (size_t i = 0; stride == size && i < count; i++) {
        to[i] = PT_FORM(read_weight)(from + (int64_t)i * size, type, is_single);
    }
    for (size_t i = 0; stride != size && i < count; i++) {
        to[i] = PT_FORM(read_weight)(from + (int64_t)i * stride, type, is_single);
    }
}

TARGET PT_INLINE void PT_FORM(convert)(const pt_scenarios *s, const char *from, int64_t stride,
                                       size_t count, double *to) {
    if (s->weight_type == PT_INT64) {
        PT_FORM(convert_as)(from, stride, count, PT_INT64, false, to);
    } else if (s->weight_type == PT_INT32) {
        PT_FORM(convert_as)(from, stride, count, PT_INT32, false, to);
    } else if (s->is_float32) {
        PT_FORM(convert_as)(from, stride, count, PT_FLOAT64, true, to);
    } else {
        PT_FORM(convert_as)(from, stride, count, PT_FLOAT64, false, to);
    }
}

/* Lines for `size` edges. Lanes beyond `count` repeat the first. */
TARGET PT_INLINE void PT_FORM(read_tile)(const pt_scenarios *s, int64_t first, size_t count,
                                         size_t edge, size_t size, double *lines) {
    const char *corner = pt_weights_of(s, first) + (int64_t)edge * s->edge_stride;
    const bool is_double = s->weight_type == PT_FLOAT64 && !s->is_float32;
    if (count == LANES && s->scenario_stride == (is_double || s->weight_type == PT_INT64 ? 8 : 4)) {
        for (size_t i = 0; i < size; i++, corner += s->edge_stride) {
            PT_PREFETCH_AHEAD(corner, 16 * s->edge_stride);
            PT_FORM(convert)(s, corner, s->scenario_stride, LANES, lines + i * LANES);
        }
        return;
    }
    double converted[LANES][TILE];
    const double *rows[LANES];
    for (size_t lane = 0; lane < LANES; lane++) {
        const char *row = corner + (lane < count ? (int64_t)lane : 0) * s->scenario_stride;
        for (size_t ahead = 0; ahead < TILE * 8; ahead += PT_LINE_BYTES) {
            PT_PREFETCH_AHEAD(row, 2 * TILE * 8 + ahead);
        }
        if (is_double && s->edge_stride == 8 && size == TILE && (uintptr_t)row % 8 == 0) {
            rows[lane] = (const double *)(const void *)row;
        } else {
            PT_FORM(convert)(s, row, s->edge_stride, size, converted[lane]);
            memset(converted[lane] + size, 0, (TILE - size) * sizeof(double));
            rows[lane] = converted[lane];
        }
    }
    for (size_t at = 0; at < size; at += LANES) {
        lanes_transpose(rows, lines + at * LANES, LANES);
        UNROLLED for (size_t lane = 0; lane < LANES; lane++) {
            rows[lane] += LANES;
        }
    }
}

/* `*lowest` is each lane's least weight, or -inf if one is NaN. */
TARGET static pt_status PT_FORM(load_weights)(pt_batch_lanes *work, int64_t first, size_t count,
                                              double *lowest) {
    const pt_batch *batch = work->batch;
    const size_t num_edges = batch->graph->structure->num_edges;
    const uint32_t *arc_of = batch->plan.arc_of;
    const bool longest = batch->options.longest, undirected = batch->graph->structure->undirected;
    const lanes_t zero = lanes_splat(0), off = lanes_splat(INFINITY), bad = lanes_splat(-INFINITY);
    double *weight = work->weight;
    lanes_t least = zero;
    for (size_t edge = 0; edge < num_edges; edge += TILE) {
        const size_t size = num_edges - edge < TILE ? num_edges - edge : TILE;
        double lines[TILE * LANES];
        PT_FORM(read_tile)(work->scenarios, first, count, edge, size, lines);
        for (size_t i = 0; i < size; i++) {
            lanes_t line = lanes_max(lanes_load(lines + i * LANES), bad);
            if (longest) {
                /* Both infinities stay as they are. */
                const lanes_t negated = lanes_subtract(zero, line);
                line = lanes_if_less(lanes_max(line, negated), off, negated, line);
            }
            least = lanes_min(least, line);
            lanes_store(weight + (size_t)arc_of[edge + i] * LANES, line);
            if (undirected) {
                lanes_store(weight + (size_t)arc_of[num_edges + edge + i] * LANES, line);
            }
        }
        PT_TRY(pt_watch_step(work->watch, 4 * TILE));
    }
    lanes_store(lowest, least);
    return PT_OK;
}
