/* Replaces shortcuts by their halves until only the graph's arcs are left. */
#include "queries/hierarchy/index_search.h"

typedef struct unpacking {
    pt_index_search *search;
    pt_watch *watch;
    size_t num_hops; /* on the stack, the next on top */
    uint32_t length;
    uint64_t arcs_allowed;
} unpacking;

/* Coming back to a node closes a cycle of length zero, which is cut out. */
PT_INLINE void append(unpacking *u, pt_arc arc) {
    pt_index_search *search = u->search;
    const pt_node v = search->index->finder->graph->topology->head[arc];
    const uint32_t position = search->position[v];
    if (PT_UNLIKELY(position <= u->length && search->path_nodes[position] == (int32_t)v)) {
        u->length = position;
        return;
    }
    search->path_edges[u->length++] = (int32_t)arc;
    search->path_nodes[u->length] = (int32_t)v;
    search->position[v] = u->length;
}

/* A shortcut passes a node below both its ends, so the stack grows by less than V. */
static pt_status spell_out(unpacking *u) {
    const pt_index *index = u->search->index;
    pt_hop *hops = u->search->hops;
    while (u->num_hops > 0) {
        pt_hop hop = hops[--u->num_hops];
        while (!(hop.via & PT_ORIGINAL)) {
            const pt_node middle = hop.via;
            const uint32_t down = pt_index_find(index, middle, PT_IN, hop.tail);
            const uint32_t up = pt_index_find(index, middle, PT_OUT, hop.head);
            hops[u->num_hops++] = (pt_hop){middle, hop.head, index->via[up]};
            hop = (pt_hop){hop.tail, middle, index->via[down]};
        }
        if (u->arcs_allowed-- == 0) {
            return PT_IN_DOUBT;
        }
        append(u, hop.via & ~PT_ORIGINAL);
        PT_TRY(pt_watch_step(u->watch, 8));
    }
    return PT_OK;
}

static pt_status push(unpacking *u, pt_node tail, pt_node head, uint32_t arc) {
    u->search->hops[u->num_hops++] = (pt_hop){tail, head, u->search->index->via[arc]};
    return pt_watch_step(u->watch, 4);
}

pt_status pt_index_unpack(pt_index_search *search, pt_node source, pt_watch *watch,
                          uint32_t *length) {
    const pt_index *index = search->index;
    const pt_parent_arc *up = search->sides[PT_OUT].parent_arc,
                        *down = search->sides[PT_IN].parent_arc;
    const pt_node entrance = search->ends[PT_OUT], way_out = search->ends[PT_IN];
    unpacking u = {search, watch, 0, 0, 4 * (uint64_t)index->num_nodes};
    search->path_nodes[0] = (int32_t)source;
    search->position[source] = 0;
    for (pt_node v = entrance; up[v].parent != PT_NONE; v = up[v].parent) {
        PT_TRY(push(&u, up[v].parent, v, up[v].arc));
    }
    PT_TRY(spell_out(&u));
    for (pt_node v = way_out; v != entrance;) {
        const size_t row = (size_t)(entrance - index->core_begin) * index->core_size;
        const pt_node before = index->core_begin + index->before[row + (v - index->core_begin)];
        PT_TRY(push(&u, before, v, pt_index_find(index, before, PT_OUT, v)));
        v = before;
    }
    PT_TRY(spell_out(&u));
    for (pt_node v = way_out; down[v].parent != PT_NONE; v = down[v].parent) {
        PT_TRY(push(&u, v, down[v].parent, down[v].arc));
        PT_TRY(spell_out(&u));
    }
    *length = u.length;
    return PT_OK;
}
