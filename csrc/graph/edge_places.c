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
    for (uint32_t i = 0; i < rows->num_off_edges; i++) {
        PT_TRY(pt_watch_at(watch, i));
        places[rows->off_edges[i].id] = (pt_edge_place){i, PT_NONE};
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

pt_status pt_graph_edges_at(const pt_graph *graph, const int64_t *ids, int64_t count,
                            const pt_stop *stop, int32_t *tails, int32_t *heads, void *weights) {
    const pt_topology *rows = graph->topology;
    pt_watch watch = pt_watch_start(stop);
    const pt_edge_place *places;
    PT_TRY(pt_edge_places_of(graph->topology, &watch, &places));
    for (int64_t i = 0; i < count; i++) {
        PT_TRY(pt_watch_at(&watch, (size_t)i));
        if ((uint64_t)ids[i] >= rows->num_edges) {
            return PT_BAD_ARGUMENT;
        }
        const pt_edge_place place = places[ids[i]];
        const bool is_off = place.tail == PT_NONE;
        tails[i] = (int32_t)(is_off ? rows->off_edges[place.arc].tail : place.tail);
        heads[i] = (int32_t)(is_off ? rows->off_edges[place.arc].head : rows->head[place.arc]);
        if (graph->weight_type == PT_INT64) {
            ((int64_t *)weights)[i] = graph->weight[place.arc].integer;
        } else {
            ((double *)weights)[i] = is_off ? INFINITY : pt_real_weight(graph, place.arc);
        }
    }
    return PT_OK;
}
