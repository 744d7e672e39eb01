/* Reduced weights, and the check that none is negative: one pass over the arcs does both. Integers
 * and floats differ in all but the loop, since one may wrap and the other rounds. */
#include "base/allocate.h"
#include "base/arith/rounding.h"
#include "queries/reduce/round_off.h"

typedef struct reduction {
    pt_graph graph;
    pt_potentials p;
    pt_type type;     /* of the reduced weights */
    pt_value *by_arc; /* NULL if they are only checked */
    bool needs_drift; /* an edge misses by more than its own round-off */
    bool may_hide_cycle;
} reduction;

PT_INLINE pt_status reduce_integer(reduction *r, pt_node u, pt_node v, pt_arc a) {
    const int64_t *potential = r->p.values;
    const int64_t tail = potential[u], head = potential[v], weight = r->graph.weight[a].integer;
    const int64_t sum = (int64_t)((uint64_t)tail + (uint64_t)weight);
    const int64_t reduced = (int64_t)((uint64_t)sum - (uint64_t)head);
    const int wraps = (sum < tail) - (weight < 0) + (head < 0) - (reduced > sum);
    if (PT_UNLIKELY(head == PT_INT_UNREACHED || wraps < 0 || (wraps == 0 && reduced < 0))) {
        return PT_NEGATIVE_EDGE;
    }
    if (r->by_arc == NULL) {
        return PT_OK;
    }
    if (r->type == PT_INT64) {
        r->by_arc[a].integer = reduced;
    } else {
        r->by_arc[a].real = (double)reduced;
    }
    const bool is_rounded = r->type != r->graph.weight_type && reduced > (int64_t)1 << 53;
    return wraps > 0 || is_rounded ? PT_OVERFLOW : PT_OK;
}

PT_INLINE pt_status reduce_float(reduction *r, pt_node u, pt_node v, pt_arc a) {
    const double tail = pt_real_potential(&r->p, u), head = pt_real_potential(&r->p, v);
    const double weight = pt_real_weight(&r->graph, a), reduced = tail + weight - head;
    if (PT_UNLIKELY(head == INFINITY)) {
        return PT_NEGATIVE_EDGE;
    }
    if (reduced <= 0) {
        /* A negative cycle has an edge whose exact reduced weight is below its own margin. */
        const double margin = pt_is_whole(weight) ? 0 : r->p.tolerance / 2 * fabs(weight);
        r->may_hide_cycle |= reduced + pt_rounding_error(tail, weight) < -margin;
        r->needs_drift |= reduced < 0 &&
                          -reduced > pt_share_of(r->p.tolerance + PT_ROUND_OFF, tail, weight, head);
    }
    if (r->by_arc == NULL) {
        return PT_OK;
    }
    r->by_arc[a].real = reduced > 0 ? reduced : 0;
    return reduced == INFINITY ? PT_OVERFLOW : PT_OK;
}

PT_INLINE pt_status reduce_arcs(reduction *shared, bool exact, pt_watch *watch, int64_t *bad_edge) {
    reduction r = *shared;
    const pt_topology rows = *r.graph.topology;
    for (pt_node u = 0; u < rows.num_nodes; u++) {
        PT_TRY(pt_watch_at(watch, u));
        const bool is_reached = pt_real_potential(&r.p, u) != INFINITY;
        for (pt_arc a = rows.first[u], end = rows.first[u + 1]; a < end; a++) {
            PT_TRY(pt_watch_at(watch, a));
            if (rows.num_arcs - a > 32) {
                PT_PREFETCH((const pt_value *)r.p.values + rows.head[a + 32]);
            }
            if (is_reached) {
                const pt_status status = exact ? reduce_integer(&r, u, rows.head[a], a)
                                               : reduce_float(&r, u, rows.head[a], a);
                if (PT_UNLIKELY(status != PT_OK)) {
                    *bad_edge = pt_edge_of(&rows, a);
                    return status;
                }
            } else if (r.by_arc != NULL) {
                r.by_arc[a].real = INFINITY;
            }
        }
    }
    *shared = r;
    return PT_OK;
}

/* Also chooses the type: only floats can switch an edge off. */
static pt_status check_values(reduction *r, pt_watch *watch) {
    const pt_topology *rows = r->graph.topology;
    if ((r->p.type != PT_INT64 && r->p.type != PT_FLOAT64) ||
        (rows->num_nodes > 0 && r->p.values == NULL) ||
        !(r->p.tolerance >= 0 && r->p.tolerance < 1)) {
        return PT_BAD_ARGUMENT;
    }
    r->type = r->p.type == PT_INT64 ? r->graph.weight_type : PT_FLOAT64;
    for (pt_node v = 0; v < rows->num_nodes; v++) {
        PT_TRY(pt_watch_at(watch, v));
        const double potential = pt_real_potential(&r->p, v);
        if (!(potential > -INFINITY)) {
            return PT_BAD_ARGUMENT;
        }
        if (potential == INFINITY && rows->first[v] < rows->first[v + 1]) {
            r->type = PT_FLOAT64;
        }
    }
    return PT_OK;
}

static pt_status reduce(const pt_graph *graph, reduction *r, pt_watch *watch, int64_t *bad_edge) {
    PT_TRY(check_values(r, watch));
    if (graph->exact && r->p.type == PT_INT64) {
        return reduce_arcs(r, true, watch, bad_edge);
    }
    /* As floats, large integers are not themselves. */
    r->may_hide_cycle = graph->exact && graph->summary.largest_magnitude >= 0x1p53;
    PT_TRY(reduce_arcs(r, false, watch, bad_edge));
    if (r->needs_drift) {
        PT_TRY(pt_check_drift(graph, &r->p, watch, bad_edge));
    }
    return r->may_hide_cycle ? pt_check_for_cycle(graph, &r->p, watch, bad_edge) : PT_OK;
}

pt_status pt_graph_check_potentials(const pt_graph *graph, const pt_potentials *potentials,
                                    const pt_stop *stop, int64_t *bad_edge) {
    int64_t ignored;
    bad_edge = bad_edge != NULL ? bad_edge : &ignored;
    *bad_edge = -1;
    pt_watch watch = pt_watch_start(stop);
    reduction r = {.graph = *graph, .p = *potentials};
    return reduce(graph, &r, &watch, bad_edge);
}

pt_status pt_graph_reduced(const pt_graph *base, const pt_potentials *potentials,
                           const pt_stop *stop, pt_graph **graph, int64_t *bad_edge) {
    *graph = NULL;
    int64_t ignored;
    bad_edge = bad_edge != NULL ? bad_edge : &ignored;
    *bad_edge = -1;
    if (base->topology->undirected) {
        return PT_BAD_ARGUMENT;
    }
    pt_watch watch = pt_watch_start(stop);
    reduction r = {.graph = *base, .p = *potentials};
    r.by_arc = pt_allocate(base->topology->num_arcs, sizeof *r.by_arc);
    const pt_status status = r.by_arc ? reduce(base, &r, &watch, bad_edge) : PT_NO_MEMORY;
    if (status != PT_OK) {
        pt_free(r.by_arc);
        return status;
    }
    return pt_graph_with_arc_weights(base, base->topology, r.type, r.by_arc, true, &watch, graph);
}
