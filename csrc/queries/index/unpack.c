/* Replaces shortcuts by their halves until only the graph's edges are left. */
#include "queries/index/index_search.h"

typedef struct unpacking {
    pt_index_search *search;
    pt_watch *watch;
    size_t height; /* of the stack, which has the next arc on top */
    uint32_t length;
    uint64_t edges_allowed;
} unpacking;

/* Coming back to a node closes a cycle of length zero, which is cut out. */
PT_INLINE void append(unpacking *u, pt_shortcut edge) {
    pt_index_search *search = u->search;
    const uint32_t position = search->position[edge.head];
    if (PT_UNLIKELY(position <= u->length && search->path_nodes[position] == (int32_t)edge.head)) {
        u->length = position;
        return;
    }
    search->path_arcs[u->length++] = edge.arc;
    search->path_nodes[u->length] = (int32_t)edge.head;
    search->position[edge.head] = u->length;
}

/* A shortcut passes a node below both its ends, so the stack grows by less than V. */
static pt_status unpack_stack(unpacking *u) {
    const pt_hierarchy h = *u->search->index->hierarchy;
    const uint32_t *via = u->search->index->via;
    pt_shortcut *stack = u->search->stack;
    while (u->height > 0) {
        pt_shortcut next = stack[--u->height];
        while (!(via[next.arc] & PT_ORIGINAL)) {
            const pt_node middle = via[next.arc];
            if (PT_UNLIKELY(middle >= next.tail || middle >= next.head)) {
                return PT_IN_DOUBT; /* borrowed lengths are not trusted */
            }
            uint32_t down = 0, up = 0;
            for (uint32_t p = h.first[middle]; p < h.first[middle + 1]; p++) {
                down = h.upper[p] == next.tail ? p : down;
                up = h.upper[p] == next.head ? p : up;
            }
            stack[u->height++] = (pt_shortcut){middle, next.head, 2 * up + PT_UP};
            next = (pt_shortcut){next.tail, middle, 2 * down + PT_DOWN};
        }
        if (u->edges_allowed-- == 0 || (via[next.arc] & ~PT_ORIGINAL) >= h.num_edges) {
            return PT_IN_DOUBT;
        }
        append(u, next);
        PT_TRY(pt_watch_step(u->watch, 8));
    }
    return PT_OK;
}

pt_status pt_unpack(pt_index_search *search, pt_node source, pt_watch *watch, uint32_t *length) {
    const uint32_t num_nodes = search->index->hierarchy->num_nodes;
    const pt_hop *up = search->sides[PT_UP].hop, *down = search->sides[PT_DOWN].hop;
    unpacking u = {search, watch, 0, 0, 4 * (uint64_t)num_nodes};
    search->path_nodes[0] = (int32_t)source;
    search->position[source] = 0;
    for (pt_node v = search->meeting; up[v].from != PT_NONE; v = up[v].from) {
        PT_TRY(u.height < num_nodes ? pt_watch_step(watch, 4) : PT_IN_DOUBT);
        search->stack[u.height++] = (pt_shortcut){up[v].from, v, up[v].arc};
    }
    PT_TRY(unpack_stack(&u));
    for (pt_node v = search->meeting; down[v].from != PT_NONE; v = down[v].from) {
        search->stack[u.height++] = (pt_shortcut){v, down[v].from, down[v].arc};
        PT_TRY(unpack_stack(&u));
    }
    *length = u.length;
    return PT_OK;
}
