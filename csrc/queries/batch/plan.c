/* The order of a pass: components in topological order, and within one the depth of each node in a
 * sample's tree of shortest paths. Most paths of a like scenario then run forwards. */
#include "base/allocate.h"
#include "graph/components.h"
#include "queries/batch/batch.h"
#include "queries/solve/solve.h"

/* Passes are given up at this multiple of the sample's work, which takes about half as long as
 * solving each scenario of a block. */
static const int64_t MOST_WORK = 16;

typedef struct planning {
    pt_batch_plan *plan;
    const pt_topology *rows;
    pt_watch *watch;
    pt_node *queue;
} planning;

/* Breadth first from the nodes in the queue, along the tree's arcs or, without one, along all. */
static pt_status extend(planning *p, const pt_result *tree) {
    uint32_t *slot_of = p->plan->slot_of;
    for (uint32_t at = 0; at < p->plan->num_slots; at++) {
        const pt_node u = p->queue[at];
        for (pt_arc a = p->rows->first[u]; a < p->rows->first[u + 1]; a++) {
            PT_TRY(pt_watch_step(p->watch, 2));
            const pt_node v = p->rows->head[a];
            if (slot_of[v] == PT_NONE &&
                (tree == NULL || pt_result_predecessor(tree, (int32_t)v) == (int32_t)u)) {
                p->queue[slot_of[v] = p->plan->num_slots++] = v;
            }
        }
    }
    return PT_OK;
}

static pt_status follow_sample(planning *p, const pt_batch *batch, const pt_scenarios *sample) {
    pt_graph *graph = NULL;
    pt_result *tree = NULL;
    pt_options options = pt_default_options();
    options.sources = &batch->options.source;
    options.num_sources = 1;
    options.tolerance = batch->options.tolerance;
    options.mark_negative_cycles = true;
    int64_t bad_edge;
    pt_status status = pt_scenario_graph(batch, sample, 0, p->watch, &graph, &bad_edge);
    status = status == PT_OK ? pt_solve_watched(graph, options, p->watch, &tree) : status;
    if (status == PT_OK) {
        p->plan->budget = MOST_WORK * pt_work_of(tree);
        status = extend(p, tree);
    }
    pt_result_free(tree);
    pt_graph_free(graph);
    /* What is wrong with the sample is told when its row is asked for. */
    return status == PT_BAD_WEIGHT || status == PT_OVERFLOW ? PT_OK : status;
}

/* A stable counting sort of the queue. `next` and `component` are scratch, by node. */
static pt_status sort_by_component(planning *p, const pt_components *components, uint32_t *next,
                                   uint32_t *component, pt_node *node_of) {
    uint32_t *slot_of = p->plan->slot_of;
    for (uint32_t i = 0, number = 0, count = 0; i < p->rows->num_nodes; i++) {
        PT_TRY(pt_watch_at(p->watch, i));
        const pt_node v = components->order[i] & ~PT_CONTINUES;
        if (i == 0 || !(components->order[i - 1] & PT_CONTINUES)) {
            next[number++] = count;
        }
        component[v] = number - 1;
        count += slot_of[v] != PT_NONE;
        slot_of[v] = p->plan->num_slots;
    }
    for (uint32_t i = 0; i < p->plan->num_slots; i++) {
        PT_TRY(pt_watch_at(p->watch, i));
        const pt_node v = p->queue[i];
        node_of[slot_of[v] = next[component[v]]++] = v;
    }
    return PT_OK;
}

static pt_status copy_rows(planning *p, const pt_node *node_of) {
    pt_batch_plan *plan = p->plan;
    const pt_topology *rows = p->rows;
    for (uint32_t slot = 0; slot < plan->num_slots; slot++) {
        PT_TRY(pt_watch_at(p->watch, slot));
        plan->first[slot] = plan->num_arcs;
        plan->num_arcs += rows->first[node_of[slot] + 1] - rows->first[node_of[slot]];
    }
    plan->first[plan->num_slots] = plan->num_arcs;
    for (size_t i = 0; i < (size_t)rows->num_edges * (1u + rows->undirected); i++) {
        PT_TRY(pt_watch_at(p->watch, i));
        plan->arc_of[i] = plan->num_arcs;
    }
    for (uint32_t slot = 0, arc = 0; slot < plan->num_slots; slot++) {
        for (pt_arc a = rows->first[node_of[slot]]; arc < plan->first[slot + 1]; a++, arc++) {
            PT_TRY(pt_watch_at(p->watch, arc));
            plan->tail[arc] = slot;
            plan->head[arc] = plan->slot_of[rows->head[a]];
            plan->edge[arc] = pt_edge_of(rows, a);
            plan->arc_of[(size_t)plan->edge[arc] +
                         (rows->edge[a] & PT_REVERSED ? rows->num_edges : 0)] = arc;
        }
    }
    return PT_OK;
}

static pt_status make_plan(planning *p, const pt_batch *batch, const pt_scenarios *sample) {
    const size_t num_nodes = p->rows->num_nodes;
    pt_batch_plan *plan = p->plan;
    const pt_components *components;
    PT_TRY(pt_components_of(batch->graph->structure, p->watch, &components));
    PT_TRY(pt_watch_fill(p->watch, plan->slot_of, 0xff, num_nodes * sizeof *plan->slot_of));
    plan->acyclic = components->acyclic;
    p->queue[plan->slot_of[batch->options.source] = plan->num_slots++] =
        (pt_node)batch->options.source;
    PT_TRY(plan->acyclic ? PT_OK : follow_sample(p, batch, sample));
    PT_TRY(extend(p, NULL));
    pt_node *node_of = p->queue + num_nodes;
    PT_TRY(sort_by_component(p, components, node_of + num_nodes, node_of + 2 * num_nodes, node_of));
    PT_TRY(copy_rows(p, node_of));
    const int64_t least = MOST_WORK * (plan->num_arcs + 4 * (int64_t)plan->num_slots);
    plan->budget = plan->budget > least ? plan->budget : least;
    return PT_OK;
}

pt_status pt_plan_batch(pt_batch *batch, const pt_scenarios *sample, pt_watch *watch) {
    const pt_topology *rows = batch->graph->structure;
    const size_t num_nodes = rows->num_nodes, num_arcs = rows->num_arcs;
    pt_batch_plan *plan = &batch->plan;
    planning p = {plan, rows, watch, pt_allocate(num_nodes, 4 * sizeof *p.queue)};
    plan->slot_of = pt_allocate(2 * num_nodes + 1 + 3 * num_arcs +
                                    (size_t)rows->num_edges * (1u + rows->undirected),
                                sizeof(uint32_t));
    pt_status status = PT_NO_MEMORY;
    if (p.queue != NULL && plan->slot_of != NULL) {
        plan->first = plan->slot_of + num_nodes;
        plan->head = plan->first + num_nodes + 1;
        plan->tail = plan->head + num_arcs;
        plan->edge = plan->tail + num_arcs;
        plan->arc_of = plan->edge + num_arcs;
        status = make_plan(&p, batch, sample);
    }
    pt_free(p.queue);
    return status;
}
