/* An arc's scaled weight is its weight times a power of two, rounded down to an integer. Sums of
 * scaled weights are exact, cannot overflow and never exceed the true sums, so one search serves
 * both weight types, and what it prunes needs no argument about round-off. Small integers are their
 * own scaled weights. */
#ifndef PT_SCALED_WEIGHTS_H
#define PT_SCALED_WEIGHTS_H

#include "graph/graph.h"

/* The scaled weight of an arc that no negative cycle of the allowed length can take. All of that
 * many negative scaled weights together do not outweigh it. */
#define PT_USELESS ((int64_t)1 << 60)

typedef struct pt_in_arc {
    int64_t weight;
    pt_node tail;
    pt_arc arc;
} pt_in_arc;

typedef struct pt_scaled_weights {
    const pt_graph *graph;
    uint32_t max_edges;
    int shift;        /* the power of two */
    int64_t steepest; /* no scaled weight is below its negative; zero if there can be no negative
                         cycle */
    int64_t *weight;  /* by arc */
    /* The useful arcs into v are in[first_in[v]] .. in[first_in[v + 1] - 1], in order of tail. */
    pt_arc *first_in;
    pt_in_arc *in;
} pt_scaled_weights;

/* With `sift`, arcs on no cycle are useless, so that a huge one does not coarsen the others. With a
 * tolerance, floats are raised by nearly that share, so that cycles which do not count have no
 * negative sum of scaled weights. O(V + E). Call pt_guides_free whatever the outcome. */
pt_status pt_scaled_init(pt_scaled_weights *scaled, const pt_graph *graph, uint32_t max_edges,
                         bool sift, double tolerance, pt_watch *watch);
void pt_scaled_free(pt_scaled_weights *scaled);

/* A cycle's scaled weights sum to less than this if it weighs less than high * 2^32 + low, which is
 * the weight of another. */
int64_t pt_scaled_below_integer(const pt_scaled_weights *scaled, int64_t high, uint32_t low);

/* The same for a cycle whose weight rounds to less than `weight`. */
int64_t pt_scaled_below_real(const pt_scaled_weights *scaled, double weight);

#endif
