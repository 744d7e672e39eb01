/* An arc's guide is its weight times a power of two, rounded down to an integer. Sums of guides are
 * exact, cannot overflow and never exceed the true sums, so one search serves both weight types,
 * and what it prunes needs no argument about round-off. Small integers are their own guides. */
#ifndef PT_GUIDES_H
#define PT_GUIDES_H

#include "graph/graph.h"

/* The guide of an arc that no negative cycle of the allowed length can take. All of that many
 * negative guides together do not outweigh it. */
#define PT_USELESS ((int64_t)1 << 60)

typedef struct pt_in_arc {
    int64_t guide;
    pt_node tail;
    pt_arc arc;
} pt_in_arc;

typedef struct pt_guides {
    const pt_graph *graph;
    uint32_t max_edges;
    int shift;        /* the power of two */
    int64_t steepest; /* no guide is below its negative; zero if there can be no negative cycle */
    int64_t *guide;   /* by arc */
    /* The useful arcs into v are in[first_in[v]] .. in[first_in[v + 1] - 1], in order of tail. */
    pt_arc *first_in;
    pt_in_arc *in;
} pt_guides;

/* With `sift`, arcs on no cycle are useless, so that a huge one does not coarsen the others. With a
 * tolerance, floats are raised by nearly that share, so that cycles which do not count have no
 * negative sum of guides. O(V + E). Call pt_guides_free whatever the outcome. */
pt_status pt_guides_init(pt_guides *guides, const pt_graph *graph, uint32_t max_edges, bool sift,
                         double tolerance, pt_watch *watch);
void pt_guides_free(pt_guides *guides);

/* A cycle's guides sum to less than this if it weighs less than high * 2^32 + low, which is the
 * weight of another. */
int64_t pt_guides_below_integer(const pt_guides *guides, int64_t high, uint32_t low);

/* The same for a cycle whose weight rounds to less than `weight`. */
int64_t pt_guides_below_real(const pt_guides *guides, double weight);

#endif
