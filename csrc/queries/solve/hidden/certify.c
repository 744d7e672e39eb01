/* Looks for corrections to the distances, far below their last digits, under which no raised weight
 * is negative. A correction dies out at the first arc whose margin exceeds it, so few nodes need
 * one.
 */
#include "queries/solve/hidden/hidden.h"

#include "base/allocate.h"
#include "base/status.h"

enum {
    LISTED_ARCS = 128
};

typedef struct mender {
    const pt_suspicion *in;
    double *correction; /* by node; allocated when the first is needed */
    pt_node *lowered;
    size_t num_lowered, capacity; /* running out of room is how it gives up */
} mender;

static pt_status correct(mender *m, pt_node v, double offer) {
    if (m->correction == NULL) {
        const size_t num_nodes = m->in->graph->topology->num_nodes;
        m->capacity = 64 + num_nodes / 2;
        m->correction = pt_allocate(num_nodes, sizeof *m->correction);
        m->lowered = pt_allocate(m->capacity, sizeof *m->lowered);
        if (m->correction == NULL || m->lowered == NULL) {
            return PT_NO_MEMORY;
        }
        PT_TRY(pt_watch_fill(m->in->watch, m->correction, 0, num_nodes * sizeof *m->correction));
    }
    if (offer < m->correction[v]) {
        if (m->num_lowered == m->capacity || offer < -DBL_MAX / 2) {
            return PT_IN_DOUBT;
        }
        m->correction[v] = offer;
        m->lowered[m->num_lowered++] = v;
    }
    return PT_OK;
}

PT_INLINE pt_status mend_arc(mender *m, pt_node u, double correction, pt_arc arc) {
    if (!pt_takes_part(m->in, arc)) {
        return PT_OK;
    }
    const double reduced = pt_least_reduced(m->in, u, arc);
    if (reduced >= -correction) {
        return PT_OK;
    }
    return correct(m, m->in->graph->topology->head[arc], pt_add_rounding_down(reduced, correction));
}

/* The magnitude from which a weight's margin outweighs the round-off of any distance. */
static pt_status find_safe_weight(const pt_suspicion *in, double *safe) {
    const double spare = in->tolerance - in->slack - PT_ROUND_OFF;
    const pt_value *distance = in->result->distance;
    /* Magnitudes are ordered as their bits are, and integers compare sooner. */
    const pt_value infinite = {.real = INFINITY};
    pt_value largest = {0};
    for (size_t v = 0, num_nodes = in->graph->topology->num_nodes; v < num_nodes;) {
        const size_t end = num_nodes - v < PT_POLL_STEPS ? num_nodes : v + PT_POLL_STEPS;
        PT_TRY(pt_watch_step(in->watch, (int64_t)(end - v)));
        for (; v < end; v++) {
            int64_t size = distance[v].integer & INT64_MAX;
            size = size < infinite.integer ? size : 0;
            largest.integer = size > largest.integer ? size : largest.integer;
        }
    }
    const double round_off = largest.real * in->round_off + DBL_MIN;
    *safe = spare > PT_ROUND_OFF ? round_off / spare : INFINITY;
    return PT_OK;
}

/* `*tail` is no greater than the first arc's. Each step has a loop of its own, so that the misses
 * on the heads' distances overlap. */
static pt_status mend_listed_arcs(mender *m, pt_arc *arcs, size_t count, pt_node *tail) {
    const pt_topology rows = *m->in->graph->topology;
    const pt_value *distance = m->in->result->distance;
    for (size_t i = 0; i < count; i++) {
        PT_PREFETCH(&distance[rows.head[arcs[i]]]);
    }
    pt_node tails[LISTED_ARCS], u = *tail;
    size_t num_tight = 0;
    for (size_t i = 0; i < count; i++) {
        const pt_arc a = arcs[i];
        while (rows.first[u + 1] <= a) {
            u++;
        }
        tails[num_tight] = u;
        arcs[num_tight] = a;
        num_tight += !pt_clearly_exceeds(m->in, u, a, 0);
    }
    *tail = u;
    for (size_t i = 0; i < num_tight; i++) {
        if (isfinite(distance[tails[i]].real)) {
            PT_TRY(mend_arc(m, tails[i], 0, arcs[i]));
        }
    }
    return PT_OK;
}

static pt_status mend_small_arcs(mender *m, double safe) {
    const size_t num_arcs = m->in->graph->topology->num_arcs;
    const pt_value *weight = m->in->graph->weight;
    const uint16_t *least_size = m->in->graph->least_size,
                   safe_size = pt_size_class((pt_value){.real = safe});
    pt_arc small[LISTED_ARCS];
    size_t count = 0;
    pt_node tail = 0;
    for (size_t block = 0; block < num_arcs; block += PT_SIZE_BLOCK) {
        if (least_size != NULL && least_size[block / PT_SIZE_BLOCK] > safe_size) {
            continue;
        }
        PT_TRY(pt_watch_step(m->in->watch, PT_SIZE_BLOCK));
        const size_t end = num_arcs - block < PT_SIZE_BLOCK ? num_arcs : block + PT_SIZE_BLOCK;
        for (size_t a = block; a < end; a++) {
            small[count] = (pt_arc)a;
            count += fabs(weight[a].real) < safe;
        }
        if (count > LISTED_ARCS - PT_SIZE_BLOCK) {
            PT_TRY(mend_listed_arcs(m, small, count, &tail));
            count = 0;
        }
    }
    return mend_listed_arcs(m, small, count, &tail);
}

static pt_status spread_corrections(mender *m) {
    const pt_topology rows = *m->in->graph->topology;
    int64_t budget = 4096 + (int64_t)rows.num_arcs;
    for (size_t i = 0; i < m->num_lowered; i++) {
        const pt_node u = m->lowered[i];
        for (pt_arc a = rows.first[u]; a < rows.first[u + 1]; a++) {
            PT_TRY(budget-- > 0 ? pt_watch_step(m->in->watch, 2) : PT_IN_DOUBT);
            if (!pt_clearly_exceeds(m->in, u, a, -m->correction[u])) {
                PT_TRY(mend_arc(m, u, m->correction[u], a));
            }
        }
    }
    return PT_OK;
}

pt_status pt_certify_no_cycle(const pt_suspicion *in) {
    double safe;
    PT_TRY(find_safe_weight(in, &safe));
    mender m = {.in = in};
    pt_status status = mend_small_arcs(&m, safe);
    if (status == PT_OK) {
        status = spread_corrections(&m);
    }
    pt_free(m.correction);
    pt_free(m.lowered);
    return status;
}
