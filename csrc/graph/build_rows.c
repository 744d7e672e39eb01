#include "graph/build_rows.h"

#include "base/allocate.h"

enum {
    LOOKAHEAD = 16,          /* edges ahead that the scattering loops prefetch */
    BUCKET_ARCS = 1 << 16,   /* sorted within the second-level cache */
    LEAST_BUCKETED = 1 << 20 /* below this, one step is as fast */
};

typedef struct {
    pt_value weight;
    pt_node head;
    uint32_t edge;
} moved_arc;

/* A negative node becomes a huge one, so that one comparison checks the range. */
PT_INLINE uint64_t node_at(const void *nodes, bool wide, uint32_t edge) {
    return (uint64_t)(wide ? ((const int64_t *)nodes)[edge] : ((const int32_t *)nodes)[edge]);
}

/* Leaves the start of node u's row in first[u + 1], which placing the arcs moves to its end. */
static pt_status count_arcs(const pt_edge_list *input, pt_topology *topology, pt_watch *watch,
                            int64_t *bad_edge) {
    const pt_edge_list edges = *input;
    const bool wide = edges.node_type == PT_INT64;
    const uint32_t num_nodes = topology->num_nodes, num_edges = topology->num_edges;
    bool ascends = !edges.undirected;
    pt_arc *cursor = topology->first + 1;
    PT_TRY(pt_watch_fill(watch, topology->first, 0, ((size_t)num_nodes + 1) * sizeof(pt_arc)));
    for (uint32_t e = 0; e < num_edges; e++) {
        PT_TRY(pt_watch_at(watch, e));
        uint64_t tail = node_at(edges.tails, wide, e), head = node_at(edges.heads, wide, e);
        if (e + 4 * LOOKAHEAD < num_edges) {
            uint64_t soon = node_at(edges.tails, wide, e + 4 * LOOKAHEAD);
            PT_PREFETCH(&cursor[soon < num_nodes ? soon : 0]);
        }
        if (PT_UNLIKELY(tail >= num_nodes || head >= num_nodes)) {
            *bad_edge = e;
            return PT_BAD_NODE;
        }
        cursor[tail]++;
        ascends &= head > tail;
        if (edges.undirected && head != tail) {
            cursor[head]++;
        }
    }
    pt_arc total = 0;
    for (pt_node u = 0; u < num_nodes; u++) {
        PT_TRY(pt_watch_at(watch, u));
        pt_arc degree = cursor[u];
        cursor[u] = total;
        total += degree;
    }
    topology->num_arcs = total;
    topology->ascends = ascends;
    return PT_OK;
}

/* Puts each arc at cursor[tail >> shift], which it advances. If `low` is given, it receives the
 * last 16 bits of each arc's tail. */
PT_INLINE pt_status scatter_arcs(const pt_edge_list *input, pt_graph *graph, pt_watch *watch,
                                 pt_arc *cursor, int shift, uint16_t *low) {
    const pt_edge_list edges = *input;
    const pt_topology rows = *graph->topology;
    const bool wide = edges.node_type == PT_INT64;
    const bool whole_floats = pt_has_whole_floats(graph);
    pt_value *weight = graph->weight;
    for (uint32_t e = 0; e < rows.num_edges; e++) {
        /* Each early step may fault in several huge pages, so this loop then polls more often. */
        PT_TRY(e < PT_POLL_STEPS && rows.num_arcs >= LEAST_BUCKETED ? pt_watch_poll(watch)
                                                                    : pt_watch_at(watch, e));
        if (e + 2 * LOOKAHEAD < rows.num_edges) {
            PT_PREFETCH(&cursor[node_at(edges.tails, wide, e + 2 * LOOKAHEAD) >> shift]);
            pt_arc soon = cursor[node_at(edges.tails, wide, e + LOOKAHEAD) >> shift];
            PT_PREFETCH(&rows.head[soon]);
            PT_PREFETCH(&rows.edge[soon]);
            PT_PREFETCH(&weight[soon]);
            if (low != NULL) {
                PT_PREFETCH(&low[soon]);
            }
        }
        pt_node tail = (pt_node)node_at(edges.tails, wide, e);
        pt_node head = (pt_node)node_at(edges.heads, wide, e);
        pt_value value = pt_stored_weight(edges.weights, e, whole_floats);
        pt_arc arc = cursor[tail >> shift]++;
        rows.head[arc] = head;
        rows.edge[arc] = e;
        weight[arc] = value;
        if (low != NULL) {
            low[arc] = (uint16_t)tail;
        }
        if (edges.undirected && head != tail) {
            arc = cursor[head >> shift]++;
            rows.head[arc] = tail;
            rows.edge[arc] = e | PT_REVERSED;
            weight[arc] = value;
            if (low != NULL) {
                low[arc] = (uint16_t)head;
            }
        }
    }
    return PT_OK;
}

/* Moves the arcs of each bucket into their rows, in order. `scratch` holds the largest bucket. */
static pt_status sort_buckets(pt_graph *graph, pt_watch *watch, const pt_arc *bucket_end, int shift,
                              const uint16_t *low, moved_arc *scratch) {
    const pt_topology rows = *graph->topology;
    pt_value *weight = graph->weight;
    pt_arc start = 0;
    for (pt_node bucket = 0; start < rows.num_arcs; start = bucket_end[bucket++]) {
        const pt_arc end = bucket_end[bucket];
        pt_arc *cursor = rows.first + 1 + ((bucket << shift) & ~(pt_node)UINT16_MAX);
        for (pt_arc a = start; a < end; a++) {
            PT_TRY(pt_watch_at(watch, a));
            scratch[cursor[low[a]]++ - start] = (moved_arc){weight[a], rows.head[a], rows.edge[a]};
        }
        for (pt_arc a = start; a < end; a++) {
            PT_TRY(pt_watch_at(watch, a));
            weight[a] = scratch[a - start].weight;
            rows.head[a] = scratch[a - start].head;
            rows.edge[a] = scratch[a - start].edge;
        }
    }
    return PT_OK;
}

/* Whether the tails of most sampled neighbours in the list lie in different buckets. */
static bool tails_jump(const pt_edge_list *edges, int shift) {
    const bool wide = edges->node_type == PT_INT64;
    const uint32_t samples = 251, stride = (uint32_t)edges->num_edges / samples;
    uint32_t jumps = 0;
    for (uint32_t e = 0; e < samples * stride; e += stride) {
        jumps +=
            (node_at(edges->tails, wide, e) ^ node_at(edges->tails, wide, e + 1)) >> shift != 0;
    }
    return 2 * jumps > samples;
}

/* In a large graph whose edges come in random order, every write would miss the TLB. Those go in
 * two steps, with the same result: to buckets of neighbouring rows, then within each bucket. */
static pt_status place_arcs(const pt_edge_list *edges, pt_graph *graph, pt_watch *watch) {
    const pt_topology rows = *graph->topology;
    pt_arc *cursor = rows.first + 1;
    int shift = 16;
    while (shift > 0 &&
           ((uint64_t)rows.num_arcs << shift) > (uint64_t)BUCKET_ARCS * rows.num_nodes) {
        shift--;
    }
    if (rows.num_edges < LEAST_BUCKETED || !tails_jump(edges, shift)) {
        return scatter_arcs(edges, graph, watch, cursor, 0, NULL);
    }
    const pt_node num_buckets = ((rows.num_nodes - 1) >> shift) + 1;
    pt_arc largest = 0;
    for (pt_node b = 0; b < num_buckets; b++) {
        pt_arc size =
            (b + 1 < num_buckets ? cursor[(b + 1) << shift] : rows.num_arcs) - cursor[b << shift];
        largest = size > largest ? size : largest;
    }
    if (largest > rows.num_arcs / 8) { /* a hub: the scratch space would be too large */
        return scatter_arcs(edges, graph, watch, cursor, 0, NULL);
    }
    pt_arc *bucket_cursor = pt_allocate(num_buckets, sizeof *bucket_cursor);
    uint16_t *low = pt_allocate(rows.num_arcs, sizeof *low);
    moved_arc *scratch = pt_allocate(largest, sizeof *scratch);
    pt_status status = PT_NO_MEMORY;
    if (bucket_cursor != NULL && low != NULL && scratch != NULL) {
        for (pt_node b = 0; b < num_buckets; b++) {
            bucket_cursor[b] = cursor[b << shift];
        }
        status = scatter_arcs(edges, graph, watch, bucket_cursor, shift, low);
    }
    if (status == PT_OK) {
        status = sort_buckets(graph, watch, bucket_cursor, shift, low, scratch);
    }
    pt_free(bucket_cursor);
    pt_free(low);
    pt_free(scratch);
    return status;
}

pt_status pt_build_rows(const pt_edge_list *edges, pt_graph *graph, pt_watch *watch,
                        int64_t *bad_edge) {
    const uint32_t num_edges = (uint32_t)edges->num_edges;
    pt_topology *rows = pt_new_rows((pt_topology){.num_nodes = (uint32_t)edges->num_nodes,
                                                  .num_edges = num_edges,
                                                  .num_arcs = num_edges << edges->undirected,
                                                  .undirected = edges->undirected});
    if (rows == NULL) {
        return PT_NO_MEMORY;
    }
    graph->structure = pt_share_rows(graph->topology = rows);
    PT_TRY(count_arcs(edges, rows, watch, bad_edge));
    memset(rows->head + rows->num_arcs, 0, PT_SPARE_HEADS * sizeof(pt_node));
    graph->weight = pt_allocate(rows->num_arcs, sizeof(pt_value));
    return graph->weight != NULL ? place_arcs(edges, graph, watch) : PT_NO_MEMORY;
}
