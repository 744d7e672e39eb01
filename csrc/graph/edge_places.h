/* Where each edge lies in the rows, found once per topology. */
#ifndef PT_EDGE_PLACES_H
#define PT_EDGE_PLACES_H

#include "graph/graph.h"

/* For a switched-off edge `tail` is PT_NONE, and `arc` is its place in off_edges. */
typedef struct pt_edge_place {
    pt_arc arc;
    pt_node tail;
} pt_edge_place;

PT_INLINE double pt_real_weight(const pt_graph *graph, pt_arc arc) {
    return graph->exact ? (double)graph->weight[arc].integer : graph->weight[arc].real;
}

/* By edge id; O(V + E) the first time. The topology owns them. */
pt_status pt_edge_places_of(pt_topology *topology, pt_watch *watch, const pt_edge_place **places);

#endif
