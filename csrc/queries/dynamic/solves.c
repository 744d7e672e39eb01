/* Hands the graph as it stands, or a part of it, to pt_solve. */
#include "queries/dynamic/dynamic.h"

#include "base/allocate.h"
#include "queries/solve/solve.h"

/* Start from all zeros. */
typedef struct snapshot {
    PT_LIST(pt_slot) slots; /* by the edge ids of `graph` */
    bool partial;           /* then its nodes are the forward visits */
    pt_graph *graph;
    pt_result *result;
} snapshot;

static pt_status finish(snapshot *s, pt_status status) {
    pt_result_free(s->result);
    pt_graph_free(s->graph);
    pt_free(s->slots.items);
    return status;
}

static pt_status take_all_edges(pt_dynamic *d, pt_watch *watch, snapshot *s) {
    PT_TRY(PT_RESERVE(s->slots, d->num_edges));
    for (pt_slot slot = d->oldest; slot != PT_NONE; slot = d->edges.items[slot].newer) {
        PT_TRY(pt_spend(d, watch, 1));
        if (!pt_is_off(d->edges.items[slot].weight)) {
            s->slots.items[s->slots.count++] = slot;
        }
    }
    return PT_OK;
}

static pt_status build_from(pt_dynamic *d, pt_watch *watch, snapshot *s, int32_t *ends,
                            pt_value *weights) {
    const size_t count = s->slots.count;
    for (size_t i = 0; i < count; i++) {
        PT_TRY(pt_spend(d, watch, 1));
        const pt_edge_record *edge = &d->edges.items[s->slots.items[i]];
        for (size_t end = 0; end < 2; end++) {
            const pt_node node = edge->ends[end];
            ends[end * count + i] =
                (int32_t)(s->partial ? d->nodes.items[node].visits[FORWARD] : node);
        }
        if (d->grid.exact) {
            pt_scaled_weight(edge->weight, d->grid.denominator, &weights[i].integer);
        } else {
            weights[i].real = pt_real_of(edge->weight);
        }
    }
    const pt_edge_list edges = {s->partial ? d->fronts[FORWARD].visits.count : d->nodes.count,
                                (int64_t)count,
                                PT_INT32,
                                ends,
                                ends + count,
                                d->grid.exact ? PT_INT64 : PT_FLOAT64,
                                weights,
                                d->undirected};
    return pt_graph_new_watched(&edges, watch, &s->graph, NULL);
}

static pt_status keep_cycle(pt_dynamic *d, const snapshot *s) {
    const pt_cycle *cycle = pt_result_cycle(s->result);
    PT_TRY(PT_RESERVE(d->cycle, (size_t)cycle->length));
    d->cycle.count = (uint32_t)cycle->length;
    for (int32_t i = 0; i < cycle->length; i++) {
        const pt_node node = s->partial ? d->fronts[FORWARD].visits.items[cycle->nodes[i]].node
                                        : (pt_node)cycle->nodes[i];
        d->cycle.items[i] = pt_step_from(&d->edges.items[s->slots.items[cycle->edges[i]]], node);
    }
    return PT_NEGATIVE_CYCLE;
}

/* Without a source, every node is one. */
static pt_status solve(pt_dynamic *d, pt_watch *watch, snapshot *s, const int32_t *source) {
    if (!s->partial) {
        PT_TRY(take_all_edges(d, watch, s));
    }
    int32_t *ends = pt_allocate(s->slots.count, 2 * sizeof *ends);
    pt_value *weights = pt_allocate(s->slots.count, sizeof *weights);
    pt_status status =
        ends != NULL && weights != NULL ? build_from(d, watch, s, ends, weights) : PT_NO_MEMORY;
    pt_free(ends);
    pt_free(weights);
    PT_TRY(status);
    pt_options options = pt_default_options();
    options.tolerance = d->tolerance;
    options.sources = source;
    options.num_sources = source != NULL;
    status = pt_solve_watched(s->graph, options, watch, &s->result);
    return status == PT_NEGATIVE_CYCLE ? keep_cycle(d, s) : status;
}

static const pt_edge_record *edge_into(const pt_dynamic *d, const snapshot *s, pt_node node) {
    const int32_t edge = pt_result_predecessor_edge(s->result, (int32_t)node);
    return edge < 0 ? NULL : &d->edges.items[s->slots.items[edge]];
}

/* Adds the costs down the tree, as the solve's own float sums are too coarse. A visit marks a node
 * that has its potential, or is on the branch that is about to get them. */
static pt_status follow_tree(pt_dynamic *d, pt_watch *watch, const snapshot *s) {
    const pt_front *front = &d->fronts[FORWARD];
    pt_forget_visits(d);
    PT_TRY(PT_RESERVE(d->fronts[FORWARD].visits, d->nodes.count));
    d->misfit = true;
    for (pt_node start = 0; start < d->nodes.count; start++) {
        const uint32_t done = front->visits.count;
        for (pt_node node = start;
             node != PT_NONE && d->nodes.items[node].visits[FORWARD] == PT_NONE;
             node = (pt_node)pt_result_predecessor(s->result, (int32_t)node)) {
            PT_TRY(pt_spend(d, watch, 1));
            PT_TRY(pt_add_visit(d, FORWARD, (pt_visit){WIDE_ZERO, node, PT_NONE}));
        }
        for (uint32_t i = front->visits.count; i-- > done;) {
            PT_TRY(pt_watch_step(watch, 1));
            const pt_node node = front->visits.items[i].node;
            const pt_edge_record *edge = edge_into(d, s, node);
            const pt_int128 reached =
                edge == NULL ? WIDE_ZERO
                             : wide_add(d->nodes.items[edge->ends[0]].potential, edge->cost);
            pt_set_potential(d, node, wide_min(reached, WIDE_ZERO));
        }
    }
    return pt_fit_grid(d, watch);
}

pt_status pt_solve_afresh(pt_dynamic *d, pt_watch *watch) {
    snapshot s = {0};
    pt_status status = solve(d, watch, &s, NULL);
    if (status == PT_OK || status == PT_NEGATIVE_CYCLE || status == PT_OVERFLOW) {
        d->cold = false;
    }
    return finish(&s, status == PT_OK ? follow_tree(d, watch, &s) : status);
}

static pt_status take_node(pt_dynamic *d, pt_node node) {
    return d->nodes.items[node].visits[FORWARD] != PT_NONE
               ? PT_OK
               : pt_add_visit(d, FORWARD, (pt_visit){WIDE_ZERO, node, PT_NONE});
}

/* The reduced costs of a negative cycle sum to less than zero. So it holds a violated edge, and
 * none of its edges has a reduced cost as large as all violations together. */
static pt_status take_doubtful_edges(pt_dynamic *d, pt_watch *watch, snapshot *s) {
    pt_forget_visits(d);
    pt_int128 violations = WIDE_ZERO;
    for (uint32_t i = 0; i < d->pending.count; i++) {
        PT_TRY(pt_spend(d, watch, 1));
        const pt_edge_record *edge = &d->edges.items[d->pending.items[i]];
        if (pt_is_violated(d, edge)) {
            violations = wide_subtract(violations, pt_reduced_cost(d, edge));
            violations = wide_min(violations, wide_power(FAR_BITS));
            PT_TRY(take_node(d, edge->ends[1]));
        }
    }
    const pt_front *front = &d->fronts[FORWARD];
    for (uint32_t next = 0; next < front->visits.count; next++) {
        const pt_neighbours neighbours =
            d->nodes.items[front->visits.items[next].node].neighbours[FORWARD];
        for (uint32_t i = 0; i < neighbours.count; i++) {
            PT_TRY(pt_spend(d, watch, 1));
            const pt_neighbour neighbour = neighbours.items[i];
            if (wide_less(pt_reduced_cost(d, &d->edges.items[neighbour.slot]), violations)) {
                PT_TRY(take_node(d, neighbour.other));
                PT_TRY(PT_RESERVE_ONE_MORE(s->slots));
                s->slots.items[s->slots.count++] = neighbour.slot;
            }
        }
    }
    return PT_OK;
}

pt_status pt_solve_doubts(pt_dynamic *d, pt_watch *watch) {
    snapshot s = {.partial = true};
    const pt_status status = take_doubtful_edges(d, watch, &s);
    return finish(&s, status == PT_OK ? solve(d, watch, &s, NULL) : status);
}

static pt_status keep_potentials(pt_dynamic *d, const snapshot *s) {
    d->solved_potentials = pt_allocate(d->nodes.count, sizeof(double));
    if (d->solved_potentials == NULL) {
        return PT_NO_MEMORY;
    }
    for (pt_node node = 0; node < d->nodes.count; node++) {
        d->solved_potentials[node] = pt_result_distance(s->result, (int32_t)node);
    }
    return PT_OK;
}

pt_status pt_solve_potentials(pt_dynamic *d, pt_watch *watch) {
    snapshot s = {0};
    const pt_status status = solve(d, watch, &s, NULL);
    return finish(&s, status == PT_OK ? keep_potentials(d, &s) : status);
}

static pt_status keep_path(pt_dynamic *d, const snapshot *s, int32_t target, bool *found) {
    *found = pt_result_distance(s->result, target) <= DBL_MAX;
    uint32_t length = 0;
    for (int32_t node = target; (node = pt_result_predecessor(s->result, node)) >= 0;) {
        length++;
    }
    PT_TRY(PT_RESERVE(d->path, length));
    d->path.count = length;
    for (int32_t node = target; length-- > 0;) {
        const pt_edge_record *edge = edge_into(d, s, (pt_node)node);
        node = pt_result_predecessor(s->result, node);
        d->path.items[length] = pt_step_from(edge, (pt_node)node);
    }
    return PT_OK;
}

pt_status pt_solve_path(pt_dynamic *d, pt_watch *watch, pt_node source, pt_node target,
                        bool *found) {
    snapshot s = {0};
    const int32_t start = (int32_t)source;
    const pt_status status = solve(d, watch, &s, &start);
    return finish(&s, status == PT_OK ? keep_path(d, &s, (int32_t)target, found) : status);
}
