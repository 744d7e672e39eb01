#include "graph/subgraph.h"

#include "base/allocate.h"

#include <string.h>

enum {
    SORTED_ROW = 32 /* the longest reversed row that is put in the order of the edges' ids */
};

static pt_status filter(const pt_graph *graph, pt_arc_filter keep, const void *context,
                        pt_watch *watch, pt_graph *part) {
    const pt_topology from = *graph->topology, to = *part->topology;
    pt_arc count = to.first[0] = 0;
    for (pt_node u = 0; u < from.num_nodes; to.first[++u] = count) {
        PT_TRY(pt_watch_at(watch, u));
        for (pt_arc a = from.first[u], end = from.first[u + 1]; a < end; a++) {
            PT_TRY(pt_watch_at(watch, a));
            to.head[count] = from.head[a];
            to.edge[count] = from.edge[a];
            part->weight[count] = graph->weight[a];
            count += keep == NULL || keep(context, u, a);
        }
    }
    part->topology->num_arcs = count;
    return PT_OK;
}

/* A counting sort by head, in which first[v + 1] runs from the start of v's row to its end. Arcs
 * are inserted by id, so that ties fall as they do in a graph built from the reversed edges. */
static pt_status transpose(const pt_graph *graph, pt_watch *watch, pt_graph *part) {
    const pt_topology from = *graph->topology, to = *part->topology;
    pt_arc *cursor = to.first + 1;
    PT_TRY(pt_watch_fill(watch, to.first, 0, ((size_t)to.num_nodes + 1) * sizeof *cursor));
    for (pt_arc a = 0; a < from.num_arcs; a++) {
        PT_TRY(pt_watch_at(watch, a));
        cursor[from.head[a]]++;
    }
    for (pt_node v = 0, total = 0; v < to.num_nodes; v++) {
        PT_TRY(pt_watch_at(watch, v));
        total += cursor[v];
        cursor[v] = total - cursor[v];
    }
    for (pt_node u = 0; u < from.num_nodes; u++) {
        PT_TRY(pt_watch_at(watch, u));
        for (pt_arc a = from.first[u], end = from.first[u + 1]; a < end; a++) {
            /* Each early step may fault in huge pages. */
            PT_TRY(a < PT_POLL_STEPS && from.num_arcs > 1 << 20 ? pt_watch_poll(watch)
                                                                : pt_watch_at(watch, a));
            if (from.num_arcs - a > 32) {
                PT_PREFETCH(&cursor[from.head[a + 32]]);
                const pt_arc soon = cursor[from.head[a + 16]];
                PT_PREFETCH(&to.head[soon]);
                PT_PREFETCH(&to.edge[soon]);
                PT_PREFETCH(&part->weight[soon]);
            }
            const pt_arc at = cursor[from.head[a]]++;
            to.head[at] = u, to.edge[at] = from.edge[a], part->weight[at] = graph->weight[a];
        }
    }
    for (pt_node v = 0; v < to.num_nodes; v++) {
        const pt_arc begin = to.first[v], end = to.first[v + 1];
        PT_TRY(pt_watch_step(watch, SORTED_ROW));
        for (pt_arc a = begin + 1, at; end - begin <= SORTED_ROW && a < end; a++) {
            const uint32_t head = to.head[a], edge = to.edge[a];
            const pt_value weight = part->weight[a];
            for (at = a; at > begin && pt_edge_of(&to, at - 1) > (edge & ~PT_REVERSED); at--) {
                to.head[at] = to.head[at - 1], to.edge[at] = to.edge[at - 1];
                part->weight[at] = part->weight[at - 1];
            }
            to.head[at] = head, to.edge[at] = edge, part->weight[at] = weight;
        }
    }
    return PT_OK;
}

pt_status pt_subgraph(const pt_graph *graph, pt_arc_filter keep, const void *context, bool reversed,
                      pt_watch *watch, pt_graph **created) {
    *created = NULL;
    pt_graph *kept = NULL;
    if (reversed && keep != NULL) {
        PT_TRY(pt_subgraph(graph, keep, context, false, watch, &kept));
        graph = kept;
    }
    pt_graph *part = pt_allocate(1, sizeof *part);
    pt_status status = PT_NO_MEMORY;
    if (part != NULL) {
        *part = (pt_graph){.topology = pt_new_rows(*graph->topology),
                           .weight_type = graph->weight_type,
                           .exact = graph->exact,
                           .weight = pt_allocate(graph->topology->num_arcs, sizeof(pt_value)),
                           .summary = graph->summary};
    }
    if (part != NULL && part->topology != NULL && part->weight != NULL) {
        status =
            reversed ? transpose(graph, watch, part) : filter(graph, keep, context, watch, part);
    }
    pt_graph_free(kept);
    if (status != PT_OK) {
        pt_graph_free(part);
        return status;
    }
    memset(part->topology->head + part->topology->num_arcs, 0, PT_SPARE_HEADS * sizeof(pt_node));
    *created = part;
    return PT_OK;
}
