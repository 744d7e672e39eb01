/* One block of rows, with a source in each lane.
 *
 * An integer distance is a reduced distance, and FAR stands for none. While every length and every
 * other distance stays below half of FAR, no sum overflows or is mistaken for FAR. That is checked
 * on the way, and is the proof that the lanes were wide enough. */
#include "base/vector/lanes.h"
#include "queries/tables/table.h"

#include <string.h>

#undef FAR
#undef LENGTH
#if LANE_IS_FLOAT
#define FAR ((double)INFINITY)
#define LENGTH(value) ((value).real)
#else
#define FAR ((lane_t)(((lane_t)1 << (LANE_BITS - 2)) - 1))
#define LENGTH(value) ((lane_t)(value).integer)
#endif

#ifndef TILE
/* Columns that are turned into rows at a time. */
#define TILE 128
#endif

/* Gives lane `lane` the distances of its source's climb. */
TARGET static pt_status PT_FORM(seed)(pt_sweeper *sweeper, size_t lane, pt_node source) {
    const pt_plan *plan = &sweeper->table->plan;
    const pt_index *index = sweeper->table->index;
    const pt_search_side *up = &sweeper->climber->sides[PT_UP];
    lane_t *lines = sweeper->lines;
    const pt_value start = index->finder->potentials->distance[source];
    (LANE_IS_FLOAT ? pt_climb_float64 : pt_climb_int64)(sweeper->climber, PT_UP,
                                                        index->hierarchy->rank[source]);
    for (uint32_t i = 0; i < up->num_reached; i++) {
        const uint32_t slot = plan->slot_of[up->reached[i]];
        const pt_value distance = up->distance[up->reached[i]];
#if LANE_IS_FLOAT
        if (slot == PT_NONE || distance.real == FAR) {
            continue;
        }
        const lane_t value = distance.real;
        const int64_t key =
            pt_heap_key_of_double(fmax(value + start.real - plan->potential[slot].real, 0));
#else
        if (slot == PT_NONE || distance.integer >= PT_NO_PATH / 2) {
            continue;
        }
        const int64_t key = distance.integer + start.integer - plan->potential[slot].integer;
        if (key < 0 || key >= FAR / 2) {
            return PT_OVERFLOW;
        }
        const lane_t value = (lane_t)key;
#endif
        if (slot >= plan->core_size && !sweeper->is_seeded[slot]) {
            sweeper->is_seeded[slot] = true;
            lanes_store(lines + (size_t)slot * LANES, lanes_splat(FAR));
        }
        lines[(size_t)slot * LANES + lane] = value;
        if (slot < plan->core_size && key < sweeper->key[slot]) {
            sweeper->key[slot] = key;
        }
    }
    return pt_watch_step(sweeper->watch, 16 * (int64_t)up->num_reached);
}

/* Relaxes a node's arcs in every lane, and returns how many it has. */
TARGET PT_INLINE uint32_t PT_FORM(scan)(const pt_plan *plan, lane_t *lines, const uint32_t *place,
                                        uint8_t *waiting, double doubt, uint32_t u) {
    const lanes_t from = lanes_load(lines + (size_t)u * LANES);
#if LANE_IS_FLOAT
    /* A gain that may be round-off is not passed on, or it could go round a cycle for ever. */
    const lanes_t wary = lanes_max(lanes_scale(from, 1 + doubt), lanes_scale(from, 1 - doubt));
#else
    (void)doubt;
#endif
    const uint32_t begin = plan->first[u], end = plan->first[u + 1];
    for (size_t arc = begin; arc < end; arc++) {
        const size_t v = plan->other[arc];
        const lanes_t length = lanes_splat(LENGTH(plan->length[arc]));
        const lanes_t old = lanes_load(lines + v * LANES), offer = lanes_add(from, length);
#if LANE_IS_FLOAT
        waiting[place[v]] |= lanes_any_less(lanes_add(wary, length), old);
#else
        waiting[place[v]] |= lanes_any_less(offer, old);
#endif
        lanes_store(lines + v * LANES, lanes_min(offer, old));
    }
    return end - begin;
}

/* Scans the waiting nodes among the first `count`, and sets `*work`, which is zero if none was. */
TARGET static pt_status PT_FORM(pass)(pt_sweeper *sweeper, uint32_t count, bool forwards,
                                      int64_t *work) {
    const pt_plan plan = sweeper->table->plan;
    const uint32_t *order = sweeper->order, *place = sweeper->place;
    const double doubt = sweeper->table->index->is_free_of_zero_cycles ? 0 : 0x1p-48;
    uint8_t *waiting = sweeper->waiting;
    lane_t *lines = sweeper->lines;
    *work = 0;
    const size_t num_runs = (count + PT_RUN - 1) / PT_RUN;
    for (size_t run = 0; run < num_runs; run++) {
        const size_t begin = PT_RUN * (forwards ? run : num_runs - 1 - run);
        uint64_t words[PT_RUN / 8], any = 0;
        memcpy(words, waiting + begin, PT_RUN);
        for (size_t i = 0; i < PT_RUN / 8; i++) {
            any |= words[i];
        }
        if (any == 0) {
            continue;
        }
        int64_t done = 0;
        for (size_t i = 0; i < PT_RUN; i++) {
            const size_t at = begin + (forwards ? i : PT_RUN - 1 - i);
            if (waiting[at]) {
                waiting[at] = 0;
                done += 4 + PT_FORM(scan)(&plan, lines, place, waiting, doubt, order[at]);
            }
        }
        *work += done;
        PT_TRY(pt_watch_step(sweeper->watch, done));
    }
    return pt_watch_step(sweeper->watch, (int64_t)num_runs);
}

/* Bellman-Ford passes to and fro (Yen). What lies near the sources is finished first, or each late
 * gain there would have to be carried through all the rest. Where gains come from far ahead, as on
 * an expander, that is wasted, and the steps lengthen. */
TARGET static pt_status PT_FORM(cross_core)(pt_sweeper *sweeper) {
    uint32_t count;
    PT_TRY(pt_order_core(sweeper, &count));
    memset(sweeper->waiting, 1, count);
    memset(sweeper->waiting + count, 0, PT_RUN);
    int64_t budget = pt_core_budget(sweeper->table);
    uint64_t step = PT_RUN * (1 + (uint64_t)count / 16 / PT_RUN);
    for (uint64_t done = 0; done < count;) {
        done = done + step < count ? done + step : count;
        int64_t first, work, again = 0;
        PT_TRY(PT_FORM(pass)(sweeper, (uint32_t)done, true, &first));
        budget -= work = first;
        for (bool forwards = false; work > 0; forwards = !forwards) {
            PT_TRY(budget < 0 ? PT_STALLED
                              : PT_FORM(pass)(sweeper, (uint32_t)done, forwards, &work));
            again += work;
            budget -= work;
        }
        step *= again > 3 * first ? 8 : 1;
    }
    return PT_OK;
}

TARGET static pt_status PT_FORM(sweep_down)(pt_sweeper *sweeper) {
    const pt_plan plan = sweeper->table->plan;
    lane_t *lines = sweeper->lines;
    const lanes_t far = lanes_splat(FAR), zero = lanes_splat(0);
    const uint8_t *is_seeded = sweeper->is_seeded;
    lanes_t highest = zero;
    for (size_t v = 0, arc = plan.first[plan.core_size]; v < plan.num_slots;) {
        for (size_t last = plan.num_slots - v > 4096 ? v + 4096 : plan.num_slots; v < last; v++) {
            lanes_t best = far;
            if (PT_UNLIKELY(v < plan.core_size || is_seeded[v])) {
                best = lanes_load(lines + v * LANES);
            }
            for (const size_t end = plan.first[v + 1]; arc < end; arc++) {
                const lanes_t from = lanes_load(lines + (size_t)plan.other[arc] * LANES);
                best = lanes_min(lanes_add(from, lanes_splat(LENGTH(plan.length[arc]))), best);
            }
            lanes_store(lines + v * LANES, best);
            if (!LANE_IS_FLOAT) {
                highest = lanes_max(highest, lanes_if_less(best, far, best, zero));
            }
        }
        PT_TRY(pt_watch_step(sweeper->watch, 4096));
    }
    return !LANE_IS_FLOAT && lanes_any_less(lanes_splat(FAR / 2), highest) ? PT_OVERFLOW : PT_OK;
}

TARGET PT_INLINE void PT_FORM(write_cells)(pt_sweeper *sweeper, const lane_t *restrict reduced,
                                           pt_value start, size_t column, size_t count,
                                           pt_value *restrict out) {
#if LANE_IS_FLOAT
    (void)sweeper, (void)start, (void)column;
    memcpy(out, reduced, count * sizeof *out);
#else
    const pt_table *table = sweeper->table;
    const pt_value *restrict potential = table->plan.column_potential + column;
    const bool is_real = pt_writes_doubles_directly(table);
    if (is_real && LANE_BITS == 32) {
        const double from = (double)start.integer;
        double *restrict cells = &out->real;
        for (size_t i = 0; i < count; i++) {
            const double beyond = reduced[i] < FAR ? 0 : INFINITY;
            cells[i] = (double)reduced[i] + ((&potential->real)[i] - from) + beyond;
        }
        return;
    }
    for (size_t i = 0; i < count; i++) {
        const int64_t to = is_real ? (int64_t)potential[i].real : potential[i].integer;
        const int64_t distance =
            reduced[i] < FAR ? reduced[i] + to - start.integer : PT_INT_UNREACHED;
        out[i] = pt_integer_cell(distance, table->options.as_doubles, &sweeper->rows->rounded);
    }
#endif
}

TARGET static pt_status PT_FORM(write_rows)(pt_sweeper *sweeper, const int32_t *numbers,
                                            uint32_t count) {
    const pt_table *table = sweeper->table;
    const uint32_t *column_slot = table->plan.column_slot;
    const lane_t *lines = sweeper->lines;
    lane_t tile[LANES * (TILE + LANES)];
    for (size_t column = 0; column < table->num_columns; column += TILE) {
        const size_t size = table->num_columns - column < TILE ? table->num_columns - column : TILE;
        for (size_t at = 0; at < size; at += LANES) {
            const lane_t *gathered[LANES];
            UNROLLED for (size_t i = 0; i < LANES; i++) {
                gathered[i] =
                    lines + (size_t)column_slot[column + (at + i < size ? at + i : at)] * LANES;
            }
            lanes_transpose(gathered, tile + at, TILE + LANES);
        }
        for (size_t lane = 0; lane < count; lane++) {
            const int32_t source = sweeper->rows->sources[numbers[lane]];
            pt_value *row =
                (pt_value *)sweeper->rows->distances + pt_row_offset(sweeper, numbers[lane]);
            /* Sixteen streams at once are more than the processor fetches ahead by itself. */
            for (size_t ahead = 0; ahead < TILE * sizeof *row; ahead += PT_LINE_BYTES) {
                PT_PREFETCH_AHEAD(row + column, TILE * sizeof *row + ahead);
            }
            PT_FORM(write_cells)(sweeper, tile + lane * (TILE + LANES),
                                 table->index->finder->potentials->distance[source], column, size,
                                 row + column);
        }
        PT_TRY(pt_watch_step(sweeper->watch, 4 * TILE));
    }
    return PT_OK;
}

TARGET static pt_status PT_FORM(sweep)(pt_sweeper *sweeper, const int32_t *numbers,
                                       uint32_t count) {
    const pt_plan *plan = &sweeper->table->plan;
    if (!LANE_IS_FLOAT && plan->longest >= (int64_t)1 << (LANE_BITS - 3)) {
        return PT_OVERFLOW;
    }
    lane_t *lines = sweeper->lines;
    for (size_t v = 0, end = plan->core_size; v < end; v++) {
        lanes_store(lines + v * LANES, lanes_splat(FAR));
        sweeper->key[v] = INT64_MAX;
        PT_TRY(pt_watch_at(sweeper->watch, v));
    }
    memset(sweeper->is_seeded, false, plan->num_slots);
    for (size_t lane = 0; lane < count; lane++) {
        PT_TRY(PT_FORM(seed)(sweeper, lane, (pt_node)sweeper->rows->sources[numbers[lane]]));
    }
    PT_TRY(PT_FORM(cross_core)(sweeper));
    PT_TRY(PT_FORM(sweep_down)(sweeper));
    return PT_FORM(write_rows)(sweeper, numbers, count);
}
