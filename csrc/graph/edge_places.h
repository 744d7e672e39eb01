/* Where each edge lies in the rows, found once per topology. */
#ifndef PT_EDGE_PLACES_H
#define PT_EDGE_PLACES_H

#include "graph/graph.h"

typedef struct pt_edge_place {
    pt_arc arc;
    pt_node tail;
} pt_edge_place;

/* By edge id; O(V + E) the first time. `topology`, usually a structure, owns them. */
pt_status pt_edge_places_of(pt_topology *topology, pt_watch *watch, const pt_edge_place **places);

/* The arc out of `tail` whose entry in `edge` is this one, or PT_NONE. O(log degree). */
pt_arc pt_find_arc(const pt_topology *rows, pt_node tail, uint32_t edge);

#endif
