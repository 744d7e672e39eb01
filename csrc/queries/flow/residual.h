/* The residual graph of a flow: each edge as two arcs, in rows by tail. */
#ifndef PT_RESIDUAL_H
#define PT_RESIDUAL_H

#include "queries/flow/network.h"

/* Set in `twin` while that arc has room, which saves backward searches a cache miss. */
#define PT_TWIN_OPEN 0x80000000u

typedef struct pt_residual_arc {
    pt_node head;
    pt_arc twin;
    int64_t room, cost;
} pt_residual_arc;

typedef struct pt_residual {
    pt_arc *first;
    pt_residual_arc *arcs;
    pt_arc *place; /* of each edge's forward arc, or PT_NONE if it is left out */
} pt_residual;

/* Free it whatever the outcome. */
pt_status pt_residual_init(pt_residual *residual, const pt_network *net);
void pt_residual_free(pt_residual *residual);

/* Costs are multiplied by `scale`. An edge is left out if its reduced cost is beyond `reach` and
 * holds it at the bound where it is; INT64_MAX keeps all, whatever the potentials. */
pt_status pt_residual_build(pt_residual *residual, const pt_network *net, int64_t scale,
                            int64_t reach);

/* Writes the flow back. */
pt_status pt_residual_store(const pt_residual *residual, pt_network *net);

PT_INLINE pt_residual_arc *pt_twin(pt_residual_arc *arcs, const pt_residual_arc *arc) {
    return &arcs[arc->twin & ~PT_TWIN_OPEN];
}

/* `amount` is positive. */
PT_INLINE void pt_push(pt_residual_arc *arcs, pt_residual_arc *arc, int64_t amount) {
    pt_residual_arc *twin = pt_twin(arcs, arc);
    arc->room -= amount;
    arc->twin |= PT_TWIN_OPEN;
    twin->room += amount;
    twin->twin &= arc->room > 0 ? UINT32_MAX : ~PT_TWIN_OPEN;
}

/* A first-in, first-out queue that holds each node at most once. */
typedef struct pt_ring {
    pt_node *nodes;
    uint32_t size, front, count;
} pt_ring;

PT_INLINE void pt_ring_push(pt_ring *ring, pt_node v) {
    const uint32_t at = ring->front + ring->count++;
    ring->nodes[at < ring->size ? at : at - ring->size] = v;
}

PT_INLINE pt_node pt_ring_pop(pt_ring *ring) {
    const pt_node v = ring->nodes[ring->front];
    ring->front = ring->front + 1 < ring->size ? ring->front + 1 : 0;
    ring->count--;
    return v;
}

#endif
