#include "graph/edge_places.h"

#include "base/allocate.h"
#include "potentia.h"

static pt_status find_places(const pt_topology *rows, pt_watch *watch, pt_edge_place *places) {
    /* In order first, since the scattered writes would fault in too many pages between polls. */
    PT_TRY(pt_watch_fill(watch, places, 0, rows->num_edges * sizeof *places));
    for (pt_node u = 0; u < rows->num_nodes; u++) {
        PT_TRY(pt_watch_at(watch, u));
        for (pt_arc a = rows->first[u]; a < rows->first[u + 1]; a++) {
            PT_TRY(pt_watch_at(watch, a));
            if (!(rows->edge[a] & PT_REVERSED)) {
                places[rows->edge[a]] = (pt_edge_place){a, u};
            }
        }
    }
    return PT_OK;
}

pt_status pt_edge_places_of(pt_topology *topology, pt_watch *watch, const pt_edge_place **places) {
    if (pt_atomic_load(&topology->edge_places) == NULL) {
        pt_edge_place *found = pt_allocate(topology->num_edges, sizeof *found);
        const pt_status status = found ? find_places(topology, watch, found) : PT_NO_MEMORY;
        if (status != PT_OK || !pt_atomic_publish(&topology->edge_places, found)) {
            pt_free(found);
        }
        PT_TRY(status);
    }
    *places = pt_atomic_load(&topology->edge_places);
    return PT_OK;
}

pt_arc pt_find_arc(const pt_topology *rows, pt_node tail, uint32_t edge) {
    pt_arc low = rows->first[tail];
    for (pt_arc high = rows->first[tail + 1]; low < high;) {
        const pt_arc middle = low + (high - low) / 2;
        if (pt_edge_of(rows, middle) < (edge & ~PT_REVERSED)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < rows->first[tail + 1] && rows->edge[low] == edge ? low : PT_NONE;
}

pt_status pt_graph_edges_at(const pt_graph *graph, const int64_t *ids, int64_t count,
                            const pt_stop *stop, int32_t *tails, int32_t *heads, void *weights) {
    const pt_topology *rows = graph->structure;
    pt_watch watch = pt_watch_start(stop);
    const pt_edge_place *places;
    PT_TRY(pt_edge_places_of(graph->structure, &watch, &places));
    for (int64_t i = 0; i < count; i++) {
        PT_TRY(pt_watch_at(&watch, (size_t)i));
        if ((uint64_t)ids[i] >= rows->num_edges) {
            return PT_BAD_ARGUMENT;
        }
        const pt_edge_place place = places[ids[i]];
        const pt_arc arc = graph->topology == rows
                               ? place.arc
                               : pt_find_arc(graph->topology, place.tail, (uint32_t)ids[i]);
        tails[i] = (int32_t)place.tail;
        heads[i] = (int32_t)rows->head[place.arc];
        if (graph->weight_type == PT_INT64) {
            ((int64_t *)weights)[i] = graph->weight[arc].integer;
        } else {
            ((double *)weights)[i] = arc == PT_NONE ? INFINITY : pt_real_weight(graph, arc);
        }
    }
    return PT_OK;
}
