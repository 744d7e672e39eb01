/* Bellman-Ford backwards from the root, in strict rounds. A breadth-first search goes half as far
 * forwards, and the later rounds keep to what it reached, so that in a sparse graph a root costs
 * two small balls and not one of twice the radius. */
#include "queries/cycles/bounds.h"

#include "base/allocate.h"

/* Keeps the table O(V). Searches this deep only end on graphs where the bound hardly matters. */
#define MOST_COLUMNS 16

static const pt_reach UNTOUCHED = {PT_NONE, PT_NONE, PT_NONE, PT_NONE};

pt_status pt_bounds_init(pt_bounds *bounds, const pt_scaled_weights *scaled, pt_watch *watch) {
    const size_t num_nodes = scaled->graph->topology->num_nodes;
    const uint32_t rounds = scaled->max_edges > 1 ? scaled->max_edges - 1 : 1;
    const uint32_t columns = rounds < MOST_COLUMNS ? rounds : MOST_COLUMNS;
    *bounds = (pt_bounds){.scaled = scaled,
                          .watch = watch,
                          .blocked = pt_allocate(num_nodes, sizeof(bool)),
                          .reach = pt_allocate(num_nodes, sizeof(pt_reach)),
                          .columns = columns,
                          .table = pt_allocate(num_nodes, columns * sizeof(int64_t)),
                          .touched = pt_allocate(num_nodes, sizeof(pt_node)),
                          .front = pt_allocate(num_nodes, sizeof(pt_way_back)),
                          .next = pt_allocate(num_nodes, sizeof(pt_node))};
    if (!bounds->blocked || !bounds->reach || !bounds->table || !bounds->touched ||
        !bounds->front || !bounds->next) {
        return PT_NO_MEMORY;
    }
    PT_TRY(pt_watch_fill(watch, bounds->blocked, 0, num_nodes * sizeof(bool)));
    return pt_watch_fill(watch, bounds->reach, 0xff, num_nodes * sizeof(pt_reach));
}

void pt_bounds_free(pt_bounds *bounds) {
    pt_free(bounds->blocked);
    pt_free(bounds->reach);
    pt_free(bounds->table);
    pt_free(bounds->touched);
    pt_free(bounds->front);
    pt_free(bounds->next);
}

PT_INLINE pt_status charge(pt_bounds *b, uint32_t num_arcs) {
    b->work += 1 + (int64_t)num_arcs;
    return pt_watch_step(b->watch, 1 + (int64_t)num_arcs);
}

static pt_status search_forwards(pt_bounds *b, pt_node root, uint32_t radius) {
    const pt_topology *rows = b->scaled->graph->topology;
    b->touched[b->num_touched++] = root;
    b->reach[root].from_root = 0;
    for (uint32_t i = 0; i < b->num_touched && b->reach[b->touched[i]].from_root < radius; i++) {
        const pt_node u = b->touched[i];
        const pt_arc begin = rows->first[u], end = rows->first[u + 1];
        PT_TRY(charge(b, end - begin));
        for (pt_arc a = begin; a < end; a++) {
            PT_TRY(pt_watch_at(b->watch, a));
            const pt_node v = rows->head[a];
            if (!b->blocked[v] && b->reach[v].from_root == PT_NONE &&
                b->scaled->weight[a] != PT_USELESS) {
                b->reach[v].from_root = b->reach[u].from_root + 1;
                b->touched[b->num_touched++] = v;
            }
        }
    }
    return PT_OK;
}

typedef struct round_of_walks {
    uint32_t edges;    /* of the walks that it finds */
    uint32_t column;   /* where they go */
    uint32_t farthest; /* from_root of the nodes that they may start at */
    int64_t too_heavy; /* what the rest of a cycle could not make up for */
    uint32_t num_next;
} round_of_walks;

static pt_status extend_backwards(pt_bounds *b, round_of_walks *r, pt_way_back way) {
    const pt_in_arc *in = b->scaled->in;
    const pt_arc begin = b->scaled->first_in[way.node], end = b->scaled->first_in[way.node + 1];
    for (pt_arc i = begin; i < end; i++) {
        PT_TRY(pt_watch_at(b->watch, i));
        const pt_node u = in[i].tail;
        const int64_t weight = way.weight + in[i].weight;
        pt_reach *reach = &b->reach[u];
        if (b->blocked[u] || weight >= r->too_heavy || reach->from_root > r->farthest) {
            continue;
        }
        int64_t *row = b->table + (size_t)u * b->columns;
        if (reach->to_root == PT_NONE) {
            reach->to_root = r->edges;
            reach->closing = i;
            if (reach->from_root == PT_NONE) {
                b->touched[b->num_touched++] = u;
            }
        } else if (weight >= row[r->column]) {
            continue;
        }
        row[r->column] = weight;
        if (reach->lowered != r->edges) {
            reach->lowered = r->edges;
            b->next[r->num_next++] = u;
        }
    }
    return charge(b, end - begin);
}

/* Makes the lowered nodes the next front. Their bounds hold for longer walks until lowered anew. */
static pt_status end_round(pt_bounds *b, const round_of_walks *r) {
    for (uint32_t i = 0; i < r->num_next; i++) {
        PT_TRY(pt_watch_at(b->watch, i));
        int64_t *row = b->table + (size_t)b->next[i] * b->columns;
        for (uint32_t column = r->column + 1; column < b->columns; column++) {
            row[column] = row[r->column];
        }
        b->front[i] = (pt_way_back){row[r->column], b->next[i]};
    }
    return PT_OK;
}

pt_status pt_bounds_aim(pt_bounds *b, pt_node root, int64_t cutoff) {
    for (; b->num_touched > 0; b->num_touched--) {
        PT_TRY(pt_watch_at(b->watch, b->num_touched));
        b->reach[b->touched[b->num_touched - 1]] = UNTOUCHED;
    }
    b->blocked[root] = true;
    const uint32_t max_edges = b->scaled->max_edges, radius = max_edges / 2;
    PT_TRY(search_forwards(b, root, radius));
    b->front[0] = (pt_way_back){0, root};
    for (uint32_t edges = 1, size = 1; edges < max_edges && size > 0; edges++) {
        const uint32_t left = max_edges - edges;
        round_of_walks r = {.edges = edges,
                            .column = (edges < b->columns ? edges : b->columns) - 1,
                            .farthest = left <= radius ? left : PT_NONE,
                            .too_heavy = cutoff + left * b->scaled->steepest};
        for (uint32_t i = 0; i < size; i++) {
            PT_TRY(extend_backwards(b, &r, b->front[i]));
        }
        PT_TRY(end_round(b, &r));
        size = r.num_next;
    }
    return PT_OK;
}
