/* The graph while its nodes are taken out. All its rows share one block, whose size is the budget
 * of memory: a row that outgrows its place moves to the end, and the gaps are closed when the block
 * is full. */
#ifndef PT_REMAINING_H
#define PT_REMAINING_H

#include "queries/hierarchy/hierarchy.h"

typedef struct pt_row_arc {
    pt_node other;
    uint32_t via;
    double length;
} pt_row_arc;

typedef struct pt_row {
    uint32_t begin, size, capacity;
} pt_row;

typedef struct pt_shortcut {
    pt_node tail, head;
    double length;
} pt_shortcut;

typedef struct pt_remaining {
    uint32_t num_nodes;
    pt_row *rows; /* as in the index, but by the graph's own nodes */
    pt_row_arc *arcs;
    size_t used, capacity;       /* of `arcs` */
    size_t num_live, num_frozen; /* arcs in the rows of nodes still in, and of those taken out */
    pt_watch *watch;
    int64_t work;
} pt_remaining;

PT_INLINE pt_row *pt_row_of(const pt_remaining *graph, pt_node v, int side) {
    return &graph->rows[2 * (size_t)v + (size_t)side];
}

PT_INLINE pt_status pt_remaining_work(pt_remaining *graph, size_t steps) {
    graph->work += (int64_t)steps;
    return pt_watch_step(graph->watch, (int64_t)steps);
}

/* Without loops, and with the lightest of parallel arcs. Free it whatever the outcome. */
pt_status pt_remaining_init(pt_remaining *graph, const pt_finder *finder, pt_watch *watch);
void pt_remaining_free(pt_remaining *graph);

/* Puts the shortcuts in the place of `v`, whose rows stay as they are from then on. PT_PAUSED, and
 * no change, if there is no room. */
pt_status pt_remaining_take_out(pt_remaining *graph, pt_node v, const pt_shortcut *shortcuts,
                                uint32_t num_shortcuts);

#endif
