/* The climb up the elimination tree, which meets each node after all that lead to it, and so needs
 * no queue. */
#ifndef PT_CLIMB_INC
#define PT_CLIMB_INC

#include "queries/index/index_search.h"
#include "queries/index/lengths.h"

PT_INLINE void climb(pt_index_search *search, int side, pt_node start, pt_node ceiling,
                     bool trace) {
    const pt_hierarchy h = *search->index->hierarchy;
    const weight_t *length = lengths_in(search->index->length) + side;
    pt_search_side *own = &search->sides[side];
    weight_t *distance = lengths_in(own->distance);
    pt_node *reached = own->reached;
    pt_hop *hop = own->hop;
    for (uint32_t i = 0, count = own->num_reached; i < count; i++) {
        distance[reached[i]] = NO_PATH;
    }
    distance[start] = 0;
    hop[start].from = PT_NONE;
    uint32_t count = 0;
    size_t begin = 0, end = 0;
    for (pt_node v = start; v < ceiling; v = begin < end ? h.upper[begin] : PT_NONE) {
        const weight_t from = distance[reached[count++] = v];
        begin = h.first[v];
        end = h.first[v + 1];
        for (size_t p = is_path(from) ? begin : end; p < end; p++) {
            const pt_node u = h.upper[p];
            const weight_t offer = add(from, length[2 * p]), old = distance[u];
            if (trace) {
                hop[offer < old ? u : h.num_nodes] =
                    (pt_hop){v, (uint32_t)(2 * p) + (uint32_t)side};
            }
            distance[u] = offer < old ? offer : old;
        }
    }
    own->num_climbed = count;
    if (count == 0) {
        reached[count++] = start;
    }
    /* The last node climbed has inherited every neighbour above the ceiling. */
    for (size_t p = begin; p < end; p++) {
        reached[count++] = h.upper[p];
    }
    own->num_reached = count;
}

void TYPED(pt_climb)(pt_index_search *search, int side, pt_node start) {
    climb(search, side, start, search->index->hierarchy->core_begin, false);
}

#endif
