/* Takes nodes out, the cheapest first, until the core fits a table or a budget is spent. */
#include "base/allocate.h"
#include "queries/hierarchy/witness.h"

enum {
    /* Arcs that a witness search scans to estimate a node's cost, and to take it out. */
    ESTIMATE_EFFORT = 40,
    FULL_EFFORT = 500,
    /* A neighbour with more ways through it is judged again only when its turn comes. On grids,
     * judging them all took most of the budget. */
    FEW_WAYS = 4,
    /* Steps of work for each node and arc: at the start, and earned as nodes are taken out. A solve
     * on a grid takes about as long as one step for each. */
    FIRST_BUDGET = 100,
    EARNED_BUDGET = 150,
    /* A node's cost: for each level below it, and for each arc added per arc removed. Levels count
     * for little, as the table spares queries the upper ones. */
    LEVEL_COST = 64,
    GROWTH_COST = 1024,
    /* A node whose cost has risen no more than this above the next one's keeps its turn. */
    COST_SLACK = 192
};

typedef struct contraction {
    const pt_graph *source;
    pt_remaining graph;
    pt_witness_search witness;
    pt_heap queue;   /* the nodes still in, by what they cost when last judged */
    uint16_t *level; /* the longest chain of nodes taken out below each; keeps searches shallow */
    uint32_t *rank;
    uint32_t num_out;
} contraction;

static uint64_t ways_through(const contraction *c, pt_node v) {
    return (uint64_t)pt_row_of(&c->graph, v, PT_IN)->size * pt_row_of(&c->graph, v, PT_OUT)->size;
}

/* Leaves the node's shortcuts in the witness search, unless the cost is INT64_MAX. */
static pt_status judge(contraction *c, pt_node v, uint32_t effort, int64_t *cost) {
    *cost = INT64_MAX;
    if (ways_through(c, v) <= PT_MAX_WAYS) {
        PT_TRY(pt_find_shortcuts(&c->witness, &c->graph, v, effort));
        const int64_t removed =
            (int64_t)pt_row_of(&c->graph, v, PT_IN)->size + pt_row_of(&c->graph, v, PT_OUT)->size;
        *cost = LEVEL_COST * c->level[v] +
                GROWTH_COST * (int64_t)c->witness.num_shortcuts / (removed > 0 ? removed : 1);
    }
    return PT_OK;
}

static pt_status revisit_neighbours(contraction *c, pt_node v) {
    const pt_dary_heap *queue = &c->queue.dary;
    for (int side = PT_OUT; side <= PT_IN; side++) {
        const pt_row row = *pt_row_of(&c->graph, v, side);
        for (uint32_t a = row.begin; a < row.begin + row.size; a++) {
            const pt_node u = c->graph.arcs[a].other;
            if (c->level[u] <= c->level[v] && c->level[v] < UINT16_MAX) {
                c->level[u] = (uint16_t)(c->level[v] + 1);
            }
            int64_t cost = queue->keys[queue->place[u]];
            if (cost == INT64_MAX || ways_through(c, u) <= FEW_WAYS) {
                PT_TRY(judge(c, u, ESTIMATE_EFFORT, &cost));
            }
            if (cost < queue->keys[queue->place[u]]) {
                pt_dary_sift_up(queue, queue->place[u], u, cost);
            }
        }
    }
    return PT_OK;
}

/* A graph that gives up few nodes for the work has no hierarchy, and is soon left as it is. */
static bool is_worth_going_on(const contraction *c) {
    const pt_remaining *graph = &c->graph;
    const double size = (double)graph->num_nodes + c->source->topology->num_arcs;
    const double done = (double)c->num_out / graph->num_nodes;
    return (double)graph->work <= size * (FIRST_BUDGET + EARNED_BUDGET * done) &&
           !pt_core_table_fits(c->source, graph->num_nodes - c->num_out,
                               graph->num_live + graph->num_frozen, graph->num_live);
}

static pt_status take_nodes_out(contraction *c, int32_t *num_done) {
    const pt_dary_heap *queue = &c->queue.dary;
    uint32_t size = 0;
    int64_t cost;
    for (; size < c->graph.num_nodes && is_worth_going_on(c); size++) {
        PT_TRY(judge(c, size, ESTIMATE_EFFORT, &cost));
        pt_dary_sift_up(queue, size, size, cost);
    }
    while (size > 0 && queue->keys[0] < INT64_MAX && is_worth_going_on(c)) {
        const pt_node v = queue->nodes[0];
        pt_dary_pop(queue, --size);
        PT_TRY(judge(c, v, FULL_EFFORT, &cost));
        if (cost == INT64_MAX || (size > 0 && cost - COST_SLACK > queue->keys[0])) {
            pt_dary_sift_up(queue, size++, v, cost);
            continue;
        }
        const pt_status status =
            pt_remaining_take_out(&c->graph, v, c->witness.shortcuts, c->witness.num_shortcuts);
        if (status != PT_OK) {
            return status == PT_PAUSED ? PT_OK : status;
        }
        c->rank[v] = c->num_out++;
        *num_done = (int32_t)c->num_out;
        PT_TRY(revisit_neighbours(c, v));
    }
    return PT_OK;
}

static pt_status prepare(contraction *c, const pt_finder *finder, pt_watch *watch) {
    const uint32_t num_nodes = c->source->topology->num_nodes;
    PT_TRY(pt_remaining_init(&c->graph, finder, watch));
    PT_TRY(pt_witness_search_init(&c->witness, num_nodes, watch));
    PT_TRY(pt_heap_init(&c->queue, PT_HEAP_DARY, num_nodes));
    c->level = pt_allocate(num_nodes, sizeof *c->level);
    c->rank = pt_allocate(num_nodes, sizeof *c->rank);
    if (c->level == NULL || c->rank == NULL) {
        return PT_NO_MEMORY;
    }
    PT_TRY(pt_watch_fill(watch, c->level, 0, num_nodes * sizeof *c->level));
    return pt_watch_fill(watch, c->rank, 0xff, num_nodes * sizeof *c->rank);
}

static pt_status write_words(const contraction *c, uint32_t *words) {
    const pt_remaining *graph = &c->graph;
    const size_t num_nodes = graph->num_nodes;
    uint32_t *rank = words + 1, *first = rank + num_nodes, *other = first + 2 * num_nodes + 1;
    uint32_t *via = other + graph->num_live + graph->num_frozen, next_rank = c->num_out;
    words[0] = graph->num_nodes - c->num_out;
    for (pt_node v = 0; v < num_nodes; v++) {
        PT_TRY(pt_watch_at(graph->watch, v));
        rank[v] = c->rank[v] != PT_NONE ? c->rank[v] : next_rank++;
        first[2 * (size_t)rank[v] + 1 + PT_OUT] = pt_row_of(graph, v, PT_OUT)->size;
        first[2 * (size_t)rank[v] + 1 + PT_IN] = pt_row_of(graph, v, PT_IN)->size;
    }
    first[0] = 0;
    for (size_t r = 0; r < 2 * num_nodes; r++) {
        PT_TRY(pt_watch_at(graph->watch, r));
        first[r + 1] += first[r];
    }
    for (size_t r = 0; r < 2 * num_nodes; r++) {
        PT_TRY(pt_watch_at(graph->watch, r));
        const uint32_t begin = first[2 * (size_t)rank[r / 2] + r % 2];
        for (uint32_t i = 0; i < graph->rows[r].size; i++) {
            PT_TRY(pt_watch_step(graph->watch, 4));
            const pt_row_arc arc = graph->arcs[graph->rows[r].begin + i];
            other[begin + i] = rank[arc.other];
            via[begin + i] = arc.via & PT_ORIGINAL ? arc.via : rank[arc.via];
        }
    }
    return PT_OK;
}

pt_status pt_contract(const pt_finder *finder, pt_watch *watch, int32_t *num_done, uint32_t **words,
                      size_t *num_words) {
    contraction c = {.source = finder->graph};
    pt_status status = prepare(&c, finder, watch);
    if (status == PT_OK) {
        status = take_nodes_out(&c, num_done);
    }
    pt_witness_search_free(&c.witness);
    pt_heap_free(&c.queue);
    pt_free(c.level);
    if (status == PT_OK) {
        *num_words = pt_index_num_words(c.graph.num_nodes, c.graph.num_live + c.graph.num_frozen);
        *words = pt_allocate(*num_words, sizeof **words);
        status = *words != NULL ? write_words(&c, *words) : PT_NO_MEMORY;
    }
    pt_remaining_free(&c.graph);
    pt_free(c.rank);
    return status;
}
