/* Turns a block of scenarios into a line of weights for each arc. */
#include "base/vector/lanes.h"
#include "queries/batch/batch.h"

#include <string.h>

#ifndef TILE
/* Edges, or columns, that are turned over at a time. */
#define TILE 128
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

/* Stores an edge's line for each of its arcs, and returns its part below zero, or any NaN. */
TARGET PT_INLINE lanes_t PT_FORM(place)(const pt_batch *batch, double *weight,
                                        const uint32_t *arc_of, size_t edge, lanes_t line,
                                        bool is_plain) {
    const lanes_t zero = lanes_splat(0);
    if (!is_plain && batch->options.longest) {
        /* Both infinities stay as they are. */
        const lanes_t negated = lanes_subtract(zero, line);
        line = lanes_if_less(lanes_max(line, negated), lanes_splat(INFINITY), negated, line);
    }
    lanes_store(weight + (size_t)arc_of[edge] * LANES, line);
    if (!is_plain && batch->graph->structure->undirected) {
        lanes_store(weight + (size_t)arc_of[batch->graph->structure->num_edges + edge] * LANES,
                    line);
    }
    return lanes_min(zero, line);
}

/* Each scenario's weights lie in a row. Lanes beyond `count` repeat the first. */
TARGET PT_INLINE lanes_t PT_FORM(load_rows)(const pt_batch_lanes *work, const char *corner,
                                            size_t count, size_t edge, size_t size, bool is_plain) {
    const pt_scenarios *s = work->scenarios;
    const pt_batch batch = *work->batch;
    const bool is_double = s->weight_type == PT_FLOAT64 && !s->is_float32;
    double converted[LANES][TILE + LANES], *weight = work->weight;
    const double *rows[LANES];
    for (size_t lane = 0; lane < LANES; lane++) {
        const char *row = corner + (lane < count ? (int64_t)lane : 0) * s->scenario_stride;
        for (size_t ahead = 0; !batch.plan.acyclic && ahead < TILE * 8; ahead += PT_LINE_BYTES) {
            PT_PREFETCH_AHEAD(row, TILE * 8 + ahead);
        }
        if (is_double && s->edge_stride == 8 && size % 2 == 0 && (uintptr_t)row % 8 == 0) {
            rows[lane] = (const double *)(const void *)row;
        } else {
            PT_FORM(convert)(s, row, s->edge_stride, size, converted[lane]);
            converted[lane][size] = 0;
            rows[lane] = converted[lane];
        }
    }
    lanes_t below = lanes_splat(0), first, second;
    for (size_t at = 0; at + 1 < size; at += 2) {
        lanes_columns(rows, at, &first, &second);
        first = PT_FORM(place)(&batch, weight, batch.plan.arc_of, edge + at, first, is_plain);
        second = PT_FORM(place)(&batch, weight, batch.plan.arc_of, edge + at + 1, second, is_plain);
        below = lanes_add(below, lanes_add(first, second));
    }
    if (size % 2 == 1) {
        lanes_columns(rows, size - 1, &first, &second);
        below = lanes_add(below, PT_FORM(place)(&batch, weight, batch.plan.arc_of, edge + size - 1,
                                                first, is_plain));
    }
    return below;
}

/* Each edge's weights lie side by side already. */
TARGET PT_INLINE lanes_t PT_FORM(load_columns)(const pt_batch_lanes *work, const char *corner,
                                               size_t edge, size_t size) {
    const pt_scenarios s = *work->scenarios;
    const pt_batch batch = *work->batch;
    const bool is_double = s.weight_type == PT_FLOAT64 && !s.is_float32;
    const bool is_aligned = (uintptr_t)corner % 8 == 0 && s.edge_stride % 8 == 0;
    lanes_t below = lanes_splat(0);
    for (size_t i = 0; i < size; i++, corner += s.edge_stride) {
        double converted[LANES];
        PT_PREFETCH_AHEAD(corner, 16 * s.edge_stride + PT_LINE_BYTES - 1);
        if (!(is_double && is_aligned)) {
            PT_FORM(convert)(&s, corner, s.scenario_stride, LANES, converted);
        }
        const lanes_t line =
            lanes_load(is_double && is_aligned ? (const double *)(const void *)corner : converted);
        below = lanes_add(
            below, PT_FORM(place)(&batch, work->weight, batch.plan.arc_of, edge + i, line, false));
    }
    return below;
}

/* `below` gets the sum of each lane's negative weights: -inf or NaN if a weight is. */
TARGET static pt_status PT_FORM(load_weights)(pt_batch_lanes *work, int64_t first, size_t count,
                                              double *below) {
    const pt_scenarios *s = work->scenarios;
    const pt_topology *structure = work->batch->graph->structure;
    const int64_t item_size = s->is_float32 || s->weight_type == PT_INT32 ? 4 : 8;
    const bool is_plain = !work->batch->options.longest && !structure->undirected;
    lanes_t sum = lanes_splat(0);
    for (size_t edge = 0; edge < structure->num_edges; edge += TILE) {
        const size_t size = structure->num_edges - edge < TILE ? structure->num_edges - edge : TILE;
        const char *corner = pt_weights_of(s, first) + (int64_t)edge * s->edge_stride;
        if (count == LANES && s->scenario_stride == item_size) {
            sum = lanes_add(sum, PT_FORM(load_columns)(work, corner, edge, size));
        } else if (is_plain) {
            sum = lanes_add(sum, PT_FORM(load_rows)(work, corner, count, edge, size, true));
        } else {
            sum = lanes_add(sum, PT_FORM(load_rows)(work, corner, count, edge, size, false));
        }
        PT_TRY(pt_watch_step(work->watch, 4 * TILE));
    }
    lanes_store(below, sum);
    return PT_OK;
}
