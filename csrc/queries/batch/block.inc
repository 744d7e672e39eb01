/* Shortest paths for one block of scenarios: one pass if the graph is acyclic, and otherwise
 * Bellman-Ford passes to and fro (Yen). Floats are added along each path, as a solve adds them. */
#include "queries/batch/load.inc"

/* Says whether any lane gained. */
TARGET PT_INLINE bool PT_FORM(relax)(const pt_batch_lanes *work, double *distance, lanes_t from,
                                     size_t arc, size_t v, bool traces) {
    const lanes_t offer = lanes_add(from, lanes_load(work->weight + arc * LANES));
    const lanes_t old = lanes_load(distance + v * LANES);
    if (traces) {
        double *parent = work->parent_arc + v * LANES;
        lanes_store(parent,
                    lanes_if_less(offer, old, lanes_splat((double)arc), lanes_load(parent)));
    }
    lanes_store(distance + v * LANES, lanes_min(offer, old));
    return lanes_any_less(offer, old);
}

/* Returns the work done. */
TARGET PT_INLINE int64_t PT_FORM(scan)(const pt_batch_plan *plan, const pt_batch_lanes *work,
                                       double *distance, size_t u, bool traces) {
    const lanes_t from = lanes_load(distance + u * LANES);
    const size_t begin = plan->first[u], end = plan->first[u + 1];
    for (size_t arc = begin; arc < end; arc++) {
        const size_t v = plan->head[arc];
        work->waiting[v] |= PT_FORM(relax)(work, distance, from, arc, v, traces);
    }
    return 4 + (int64_t)(end - begin);
}

/* A block has as many lines of weights as arcs, so the next one, which starts at `next` if the
 * scenarios are rows, is fetched meanwhile. */
TARGET PT_INLINE pt_status PT_FORM(pass_once)(const pt_batch_lanes *given, const char *next,
                                              bool traces) {
    const pt_batch_lanes work = *given;
    const pt_batch_plan plan = work.batch->plan;
    const size_t ahead = work.scenarios->edge_stride == 4   ? 32
                         : work.scenarios->edge_stride == 8 ? 64
                                                            : 0;
    for (size_t arc = 0; arc < plan.num_arcs;) {
        for (const size_t end = plan.num_arcs - arc > 4096 ? arc + 4096 : plan.num_arcs; arc < end;
             arc++) {
            PT_PREFETCH_AHEAD(next, ahead * arc);
            PT_FORM(relax)(&work, work.distance,
                           lanes_load(work.distance + (size_t)plan.tail[arc] * LANES), arc,
                           plan.head[arc], traces);
        }
        PT_TRY(pt_watch_step(work.watch, 4096));
    }
    return PT_OK;
}

TARGET PT_INLINE pt_status PT_FORM(pass)(pt_batch_lanes *given, double *distance, size_t count,
                                         bool forwards, bool traces, int64_t *done) {
    const pt_batch_lanes work = *given;
    const pt_batch_plan plan = work.batch->plan;
    const size_t num_runs = (count + PT_BATCH_RUN - 1) / PT_BATCH_RUN;
    int64_t total = 0;
    for (size_t run = 0; run < num_runs; run++) {
        const size_t begin = PT_BATCH_RUN * (forwards ? run : num_runs - 1 - run);
        uint64_t any;
        memcpy(&any, work.waiting + begin, sizeof any);
        if (any == 0) {
            continue;
        }
        int64_t steps = 0;
        for (size_t i = 0; i < PT_BATCH_RUN; i++) {
            const size_t u = begin + (forwards ? i : PT_BATCH_RUN - 1 - i);
            if (work.waiting[u]) {
                work.waiting[u] = 0;
                steps += PT_FORM(scan)(&plan, &work, distance, u, traces);
            }
        }
        total += steps;
        PT_TRY(pt_watch_step(work.watch, steps));
    }
    *done = total;
    return pt_watch_step(work.watch, (int64_t)num_runs);
}

/* The lanes in which an arc out of the first `count` nodes is still a shortcut. */
TARGET static uint32_t PT_FORM(unsettled)(const pt_batch_lanes *work, const double *distance,
                                          size_t count) {
    const pt_batch_plan *plan = &work->batch->plan;
    uint32_t lanes = 0;
    for (size_t arc = 0; arc < plan->first[count]; arc++) {
        const lanes_t offer = lanes_add(lanes_load(distance + (size_t)plan->tail[arc] * LANES),
                                        lanes_load(work->weight + arc * LANES));
        lanes |= lanes_less(offer, lanes_load(distance + (size_t)plan->head[arc] * LANES));
    }
    return lanes;
}

/* A few lanes that go on when the others have settled are likely to hold a negative cycle. They are
 * left to solves, and sunk to -inf, where nothing lowers them. */
TARGET static void PT_FORM(drop_stragglers)(const pt_batch_lanes *work, double *distance,
                                            size_t count, uint32_t *doubts) {
    const uint32_t stragglers = PT_FORM(unsettled)(work, distance, count);
    double ceiling[LANES];
    size_t num_stragglers = 0;
    for (size_t lane = 0; lane < LANES; lane++) {
        ceiling[lane] = stragglers >> lane & 1 ? -INFINITY : INFINITY;
        num_stragglers += stragglers >> lane & 1;
    }
    for (size_t v = 0; num_stragglers <= LANES / 2 && v < work->batch->plan.num_slots; v++) {
        lanes_store(distance + v * LANES,
                    lanes_min(lanes_load(distance + v * LANES), lanes_load(ceiling)));
    }
    *doubts |= num_stragglers <= LANES / 2 ? stragglers : 0;
}

/* What lies near the source is finished first, or each late gain there would have to be carried
 * through all the rest. Where gains come from far ahead that is wasted, and the steps lengthen. */
TARGET static pt_status PT_FORM(settle)(pt_batch_lanes *work, double *distance, bool traces,
                                        uint32_t *doubts) {
    const pt_batch_plan *plan = &work->batch->plan;
    int64_t budget = plan->budget;
    size_t step = PT_BATCH_RUN * (4 + (size_t)sqrt(plan->num_slots) / 2);
    for (size_t count = 0; count < plan->num_slots && budget >= 0;) {
        count = count + step < plan->num_slots ? count + step : plan->num_slots;
        int64_t done = 1, first = 0, all = 0, patience = plan->budget / 2;
        for (bool forwards = true; done > 0 && budget >= 0; forwards = !forwards) {
            PT_TRY(traces ? PT_FORM(pass)(work, distance, count, forwards, true, &done)
                          : PT_FORM(pass)(work, distance, count, forwards, false, &done));
            first = all == 0 ? done : first;
            all += done;
            budget -= done + (int64_t)count / 32;
            if (all > patience && done > 0) {
                PT_FORM(drop_stragglers)(work, distance, count, doubts);
                patience = all + plan->budget / 4;
            }
        }
        step *= all > 5 * first ? 4 : 1;
    }
    *doubts |= budget < 0 ? PT_FORM(unsettled)(work, distance, plan->num_slots) : 0;
    return PT_OK;
}

TARGET static pt_status PT_FORM(find_distances)(pt_batch_lanes *given, const char *next,
                                                uint32_t *doubts) {
    const pt_batch_lanes work = *given;
    const pt_batch_plan plan = work.batch->plan;
    for (size_t v = 0; v <= plan.num_slots; v++) {
        lanes_store(work.distance + v * LANES, lanes_splat(v == 0 ? 0 : INFINITY));
    }
    if (!plan.acyclic) {
        memset(work.waiting, 0, (size_t)plan.num_slots + PT_BATCH_RUN);
        work.waiting[0] = 1;
        return PT_FORM(settle)(given, work.distance, work.parent_arc != NULL, doubts);
    }
    return work.parent_arc != NULL ? PT_FORM(pass_once)(given, next, true)
                                   : PT_FORM(pass_once)(given, next, false);
}

/* Each lane's greatest finite distance in magnitude, and how many are finite. */
TARGET static void PT_FORM(measure)(const pt_batch_lanes *work, double *largest,
                                    double *num_reached) {
    const lanes_t zero = lanes_splat(0), one = lanes_splat(1), far = lanes_splat(INFINITY);
    lanes_t most = zero, count = zero;
    for (size_t v = 0, end = work->batch->plan.num_slots; v < end; v++) {
        const lanes_t distance = lanes_load(work->distance + v * LANES);
        const lanes_t finite = lanes_if_less(distance, far, distance, zero);
        most = lanes_max(most, lanes_max(finite, lanes_subtract(zero, finite)));
        count = lanes_add(count, lanes_if_less(distance, far, one, zero));
    }
    lanes_store(largest, most);
    lanes_store(num_reached, count);
}

/* Floats can settle although a cycle is negative, if its loss is rounded away. Such a cycle is
 * tight to within `margin`, so there is none if the tight arcs are no more than a tree. Nor is
 * there if the distances settle again with each negative arc lighter by that much. */
TARGET static pt_status PT_FORM(rule_out_cycles)(pt_batch_lanes *work, uint32_t suspects,
                                                 const double *largest, const double *num_reached,
                                                 uint32_t *doubts) {
    const pt_batch_plan plan = work->batch->plan;
    const lanes_t zero = lanes_splat(0), one = lanes_splat(1);
    const lanes_t margin =
        lanes_add(lanes_scale(lanes_load(largest), 0x1p-48 * (plan.num_slots + 1024.0)),
                  lanes_splat(0x1p-1000));
    lanes_t num_tight = one;
    for (size_t arc = 0; arc < plan.num_arcs; arc++) {
        const lanes_t offer = lanes_add(lanes_load(work->distance + (size_t)plan.tail[arc] * LANES),
                                        lanes_load(work->weight + arc * LANES));
        const lanes_t bound =
            lanes_add(lanes_load(work->distance + (size_t)plan.head[arc] * LANES), margin);
        num_tight = lanes_add(num_tight, lanes_if_less(offer, bound, one, zero));
        PT_TRY(pt_watch_at(work->watch, arc));
    }
    suspects &= lanes_less(lanes_load(num_reached), num_tight);
    if (suspects == 0) {
        return PT_OK;
    }
    double lighter[LANES];
    lanes_store(lighter, margin);
    for (size_t lane = 0; lane < LANES; lane++) {
        lighter[lane] = suspects >> lane & 1 ? lighter[lane] : 0;
    }
    for (size_t arc = 0; arc < plan.num_arcs; arc++) {
        const lanes_t weight = lanes_load(work->weight + arc * LANES);
        lanes_store(
            work->weight + arc * LANES,
            lanes_if_less(weight, zero, lanes_subtract(weight, lanes_load(lighter)), weight));
        PT_TRY(pt_watch_at(work->watch, arc));
    }
    PT_TRY(pt_watch_copy(work->watch, work->spare, work->distance,
                         (size_t)plan.num_slots * PT_LINE_BYTES));
    memset(work->waiting, 1, plan.num_slots);
    return PT_FORM(settle)(work, work->spare, false, doubts);
}

TARGET static pt_status PT_FORM(write_rows)(pt_batch_lanes *work, int64_t first, size_t count,
                                            uint32_t doubts) {
    const pt_batch *batch = work->batch;
    const uint32_t *slot_of = batch->plan.slot_of;
    const double sign = batch->options.longest ? -1 : 1;
    for (size_t column = 0; column < batch->num_columns; column += TILE) {
        const size_t size = batch->num_columns - column < TILE ? batch->num_columns - column : TILE;
        double tile[LANES * TILE];
        for (size_t at = 0; at < size; at += LANES) {
            const double *gathered[LANES];
            UNROLLED for (size_t i = 0; i < LANES; i++) {
                gathered[i] =
                    work->distance +
                    (size_t)slot_of[batch->targets[column + (at + i < size ? at + i : at)]] * LANES;
            }
            lanes_transpose(gathered, tile + at, TILE);
        }
        for (size_t lane = 0; lane < count; lane++) {
            const double *restrict found = tile + lane * TILE;
            pt_value *row = (pt_value *)work->scenarios->distances +
                            ((size_t)first + lane) * batch->num_columns + column;
            double *restrict reals = &row->real;
            for (size_t i = 0; !batch->options.as_integers && i < size; i++) {
                reals[i] = sign * found[i] + 0;
            }
            for (size_t i = 0; batch->options.as_integers && !(doubts >> lane & 1) && i < size;
                 i++) {
                row[i].integer = found[i] < INFINITY ? (int64_t)(sign * found[i])
                                 : sign > 0          ? PT_INT_UNREACHED
                                                     : PT_INT_MINUS_INFINITY;
            }
        }
        PT_TRY(pt_watch_step(work->watch, 4 * TILE));
    }
    return PT_OK;
}

TARGET static void PT_FORM(trace)(const pt_batch_lanes *work, int64_t scenario, size_t lane) {
    const pt_batch *batch = work->batch;
    bool *used =
        work->scenarios->edges_used + (size_t)scenario * batch->graph->structure->num_edges;
    size_t v = batch->plan.slot_of[batch->targets[0]];
    for (v = work->distance[v * LANES + lane] < INFINITY ? v : 0; v != 0;) {
        const size_t arc = (size_t)work->parent_arc[v * LANES + lane];
        PT_ASSERT(!used[batch->plan.edge[arc]]);
        used[batch->plan.edge[arc]] = true;
        v = batch->plan.tail[arc];
    }
}

TARGET static pt_status PT_FORM(block)(pt_batch_lanes *work, int64_t first, size_t count,
                                       uint32_t *doubts) {
    const pt_batch *batch = work->batch;
    double below[LANES], largest[LANES], num_reached[LANES];
    PT_TRY(PT_FORM(load_weights)(work, first, count, below));
    *doubts = ALL_LANES & ~lanes_less(lanes_splat(-INFINITY), lanes_load(below));
    PT_TRY(PT_FORM(find_distances)(
        work,
        pt_weights_of(work->scenarios, first + (first + LANES < work->scenarios->count) * LANES),
        doubts));
    PT_FORM(measure)(work, largest, num_reached);
    *doubts |= ALL_LANES & ~lanes_less(lanes_load(largest), lanes_splat(EXACT));
    const uint32_t suspects = lanes_less(lanes_load(below), lanes_splat(0)) & ~*doubts;
    if (suspects != 0 && !batch->plan.acyclic && work->scenarios->weight_type == PT_FLOAT64) {
        PT_TRY(PT_FORM(rule_out_cycles)(work, suspects, largest, num_reached, doubts));
    }
    for (size_t lane = 0; work->parent_arc != NULL && lane < count; lane++) {
        if (!(*doubts >> lane & 1)) {
            PT_FORM(trace)(work, first + (int64_t)lane, lane);
        }
    }
    return PT_FORM(write_rows)(work, first, count, *doubts);
}
