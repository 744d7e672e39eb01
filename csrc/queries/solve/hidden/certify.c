/* Looks for corrections to the labels, far below their last digits, under which no raised weight is
 * negative. A correction dies out at the first arc whose margin exceeds it, so few nodes need one.
 */
#include "queries/solve/hidden/hidden.h"

#include "base/allocate.h"
#include "base/status.h"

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

/* The magnitude from which a weight's margin outweighs the round-off of any label. */
static pt_status find_safe_weight(const pt_suspicion *in, double *safe) {
    const double spare = in->tolerance - in->slack - 0x1p-50;
    const pt_value *label = in->result->label;
    double largest = 0;
    for (pt_node v = 0, end = in->graph->topology->num_nodes; v < end; v++) {
        PT_TRY(pt_watch_at(in->watch, v));
        const double size = fabs(label[v].real);
        largest = size > largest && size < INFINITY ? size : largest;
    }
    const double round_off = largest * in->round_off + DBL_MIN;
    *safe = spare > 0x1p-50 ? round_off / spare : INFINITY;
    return PT_OK;
}

static pt_status mend_small_arcs(mender *m, double safe) {
    const pt_topology rows = *m->in->graph->topology;
    const pt_value *weight = m->in->graph->weight, *label = m->in->result->label;
    pt_node u = 0;
    const uint16_t *least_size = m->in->graph->least_size,
                   safe_size = pt_size_class((pt_value){.real = safe});
    for (size_t block = 0; block < rows.num_arcs; block += PT_SIZE_BLOCK) {
        if (least_size != NULL && least_size[block / PT_SIZE_BLOCK] > safe_size) {
            continue;
        }
        PT_TRY(pt_watch_step(m->in->watch, PT_SIZE_BLOCK));
        const size_t count =
            rows.num_arcs - block < PT_SIZE_BLOCK ? rows.num_arcs - block : PT_SIZE_BLOCK;
        uint64_t small = 0;
        for (size_t i = 0; i < count; i++) {
            small |= (uint64_t)(fabs(weight[block + i].real) < safe) << i;
        }
        for (; small != 0; small &= small - 1) {
            const pt_arc a = (pt_arc)block + pt_lowest_bit(small);
            while (rows.first[u + 1] <= a) {
                u++;
            }
            if (isfinite(label[u].real)) {
                PT_TRY(mend_arc(m, u, 0, a));
            }
        }
    }
    return PT_OK;
}

static pt_status spread_corrections(mender *m) {
    const pt_topology rows = *m->in->graph->topology;
    int64_t budget = 4096 + (int64_t)rows.num_arcs;
    for (size_t i = 0; i < m->num_lowered; i++) {
        const pt_node u = m->lowered[i];
        for (pt_arc a = rows.first[u]; a < rows.first[u + 1]; a++) {
            PT_TRY(budget-- > 0 ? pt_watch_step(m->in->watch, 2) : PT_IN_DOUBT);
            PT_TRY(mend_arc(m, u, m->correction[u], a));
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
