/* A graph that changes, with potentials that are repaired where a change violates them.
 *
 * Each weight has a cost: a 128-bit integer on a grid that all edges share, so one kernel serves
 * integers, fractions and floats, and sums have no round-off. Around any cycle that is negative by
 * the rule of base/arith/verdict.h, the costs sum to less than zero; see costs.c.
 *
 * The invariant: every edge whose reduced cost is negative is in the pending list. An empty list
 * therefore proves that there is no negative cycle. */
#ifndef PT_DYNAMIC_H
#define PT_DYNAMIC_H

#include "graph/graph.h"
#include "potentia.h"
#include "base/arith/int128.h"
#include "base/list.h"

#include <float.h>

/* Powers of two that keep every sum within 128 bits. */
enum {
    COST_BITS = 88,   /* bounds a negative cost, so no path costs less than -2^119 */
    DRIFT_BITS = 120, /* bounds the potentials before a repair, which adds at most a path's cost */
    FAR_BITS = 123,   /* beyond any violation, and short of any capped edge's reduced cost */
    CAP_BITS = 124,   /* caps costs and distances */
    OFF_BITS = 125    /* the cost of an edge that is switched off or removed */
};

/* A direction of search, which also indexes an edge's ends and a node's lists. */
typedef enum pt_side {
    FORWARD,
    BACKWARD
} pt_side;

/* An edge's place in the array of edges; unlike its id, it is reused. */
typedef uint32_t pt_slot;

#define REMOVED ((pt_number){.numerator = 0, .denominator = -1})

typedef struct pt_edge_record {
    pt_int128 cost;
    pt_node ends[2];  /* tail and head */
    pt_number weight; /* REMOVED in a free slot, and in an edge that waits for a pop */
    int64_t id;
    pt_slot same_hash;    /* the next in its bucket, or the next free slot */
    uint32_t saved_depth; /* of the latest push for which its weight is saved */
    uint32_t places[2];   /* in the lists of its ends */
    pt_slot older, newer;
    bool pending; /* belongs to the slot, and outlasts the edge */
    bool marked;  /* only while edges are being gathered */
} pt_edge_record;

typedef struct pt_neighbour {
    pt_node other;
    pt_slot slot;
} pt_neighbour;

typedef PT_LIST(pt_neighbour) pt_neighbours;
typedef PT_LIST(pt_dynamic_edge) pt_steps;

typedef struct pt_node_record {
    pt_int128 potential;
    uint32_t visits[2];          /* its place in each side's visits, or PT_NONE */
    pt_neighbours neighbours[2]; /* out and in */
} pt_node_record;

typedef struct pt_visit {
    pt_int128 distance;
    pt_node node;
    pt_slot via;
} pt_visit;

#define PT_HEAP pt_visit_heap
#define PT_HEAP_ITEM pt_visit
#define PT_HEAP_BEFORE(a, b) wide_less((a).distance, (b).distance)
#include "heaps/binary_heap.h"

/* One side of a search. The heap holds copies of visits, and outdated ones are skipped. */
typedef struct pt_front {
    PT_LIST(pt_visit) visits;
    pt_visit_heap heap;
} pt_front;

typedef struct pt_saved_weight {
    pt_number weight;
    pt_slot slot;
    uint32_t saved_depth;
} pt_saved_weight;

typedef struct pt_push {
    int64_t next_id;
    uint32_t num_nodes, num_saved;
} pt_push;

/* A cost is weight * denominator * 2^shift. */
typedef struct pt_grid {
    bool exact; /* else weights count as floats, and the denominator is 1 */
    int64_t denominator;
    int shift;
    bool fitted_to_floats;
    double slack; /* the share of the tolerance that costs include */
} pt_grid;

enum {
    NUM_RECENT = 256, /* changes that are remembered for the standing queries */
    NUM_STANDING = 8,
    NUM_CURSORS = 61,
    HUB_DEGREE = 64 /* scanning fewer arcs is cheap beside the call from Python */
};

typedef PT_LIST(pt_slot) pt_slots;

/* A question for the lightest cycles that was asked before; see lightest.c. */
typedef struct pt_standing_query {
    int64_t max_edges, count; /* zero edges for none */
    int32_t through;
    bool exact;          /* as the grid then was */
    int64_t num_changes; /* when it was last answered */
    double threshold;    /* every cycle that then weighed less lay on `edges` */
    pt_slots edges;
} pt_standing_query;

/* A pass over the pending edges that leaves out the repairs that would scan a hub; see check.c. */
typedef struct pt_triage {
    uint32_t num_left; /* the first of the pending edges */
    int64_t dear_work; /* of probing hubs since the last pass */
    pt_slot worst;     /* of those left out, the one with the widest gap */
    pt_int128 gap;
} pt_triage;

/* What a search does before a hub. */
typedef enum pt_haste {
    SCAN_HUBS,
    PROBE_HUBS, /* it ends with any path that is lighter than the bound, if it can find one */
    SHUN_HUBS   /* it ends */
} pt_haste;

struct pt_dynamic {
    bool undirected;
    bool is_thorough; /* a cycle is the lightest through the edge that closed it */
    double tolerance;

    PT_LIST(pt_node_record) nodes;
    PT_LIST(pt_edge_record) edges;
    PT_LIST(pt_slot) buckets, pending; /* each has room for every slot */
    pt_slot oldest, newest, free_slot;
    int64_t next_id;
    uint32_t num_edges, num_records;
    uint32_t num_floats, num_non_integers, num_beyond_floats; /* see pt_count_weight */

    PT_LIST(pt_saved_weight) saved;
    PT_LIST(pt_push) pushes;

    pt_grid grid;
    bool misfit;        /* costs and the pending list mean nothing until the grid is fitted again */
    bool cold;          /* the potentials were reset, so a solve beats repairs */
    bool checked;       /* nothing changed since the last verdict */
    bool centred;       /* nor since the potentials were last brought back */
    pt_int128 extreme;  /* no potential is larger in magnitude */
    pt_int128 cost_sum; /* of magnitudes, each capped at 2^COST_BITS */
    int64_t work, work_when_centred, next_optional_fit;

    pt_front fronts[2];
    pt_steps cycle, path;
    PT_LIST(double) reals;
    double *solved_potentials; /* while edges stay pending without a negative cycle */

    pt_triage triage;
    uint32_t cursors[2][NUM_CURSORS]; /* by side, and a hub's remainder: where to probe it next */

    int64_t num_changes;
    pt_slot recent[NUM_RECENT]; /* a ring of the edges that changed last */
    pt_standing_query standing[NUM_STANDING];
    uint32_t next_standing;
    pt_steps listed; /* the edges of the cycles that were listed last */
    PT_LIST(pt_dynamic_walk) cycles;
};

/* ---- edges.c ---- */

/* PT_NONE unless the graph has that edge now. */
pt_slot pt_slot_of(const pt_dynamic *d, int64_t id);

/* Gives an edge a weight, or REMOVED. */
void pt_place_weight(pt_dynamic *d, pt_slot slot, pt_number weight);

void pt_release_edge(pt_dynamic *d, pt_slot slot);
void pt_drop_nodes(pt_dynamic *d, uint32_t num_kept);

/* ---- costs.c ---- */

/* A float weight, or a fraction in lowest terms; PT_BAD_WEIGHT for anything else. */
pt_status pt_normalise_weight(pt_number *weight);

/* Adds `change`, 1 or -1, to the counts of its kind. */
void pt_count_weight(pt_dynamic *d, pt_number weight, int change);

/* Sets an edge's cost from its weight, and makes it pending if it is violated. */
void pt_price_edge(pt_dynamic *d, pt_slot slot);

/* Chooses the grid for the present weights, and prices every edge if need be. O(V + E). */
pt_status pt_fit_grid(pt_dynamic *d, pt_watch *watch);

/* Whether the work done since the last such call pays for a fit that might not help. */
bool pt_may_fit_grid(pt_dynamic *d);

/* weight * denominator; false if that is no int64_t. The weight is finite, and whole if a float. */
bool pt_scaled_weight(pt_number weight, int64_t denominator, int64_t *scaled);

/* ---- search.c ---- */

typedef struct pt_meeting {
    pt_node node;     /* on a lightest path, or PT_NONE if none is lighter than the bound */
    pt_int128 length; /* that path's reduced cost, or else the bound */
    pt_int128 gap;    /* if it was hasty: what the radii lack */
    bool was_hasty;   /* so there may be a lighter path */
} pt_meeting;

/* Searches from both ends, along edges that are not violated. */
pt_status pt_meet(pt_dynamic *d, pt_watch *watch, pt_node source, pt_node target, pt_int128 bound,
                  pt_haste haste, pt_meeting *meeting);

/* Writes the path that pt_meet found, leaving room for one more step. */
pt_status pt_trace(pt_dynamic *d, pt_node meeting, pt_steps *steps);

/* Moves the source of pt_meet down and its target up, by the meeting's length together. */
void pt_move_apart(pt_dynamic *d, pt_int128 length);

/* Makes the potentials the greatest that are nowhere positive, but for violated edges. */
pt_status pt_centre(pt_dynamic *d, pt_watch *watch);

/* For other searches: the forward visits are emptied, and then added to. */
void pt_forget_visits(pt_dynamic *d);
pt_status pt_add_visit(pt_dynamic *d, pt_side side, pt_visit visit);

/* ---- solves.c: questions that are handed to pt_solve ---- */

/* Some edges as a graph. Start from all zeros. */
typedef struct pt_snapshot {
    pt_slots slots; /* by the edge ids of `graph` */
    bool partial;   /* then its nodes are the forward visits; else it has all that are not off */
    pt_graph *graph;
    pt_result *result;
} pt_snapshot;

pt_status pt_snapshot_build(pt_dynamic *d, pt_watch *watch, pt_snapshot *s);

/* Frees what it holds, and hands `status` on. */
pt_status pt_snapshot_finish(pt_snapshot *s, pt_status status);

/* Makes a node one of the forward visits, unless it is. */
pt_status pt_take_node(pt_dynamic *d, pt_node node);

/* The graph's node for one of the snapshot's. */
pt_node pt_snapshot_node(const pt_dynamic *d, const pt_snapshot *s, int32_t node);

/* Repairs all violations at once, where they are small. PT_NEGATIVE_CYCLE puts in hand a cycle of
 * negative cost, which may be a tolerated one. */
pt_status pt_solve_violations(pt_dynamic *d, pt_watch *watch);

/* Gives its verdict, and without a cycle starts the potentials afresh from its tree. */
pt_status pt_solve_afresh(pt_dynamic *d, pt_watch *watch);

/* Gives its verdict on the edges that could lie on a negative cycle with the pending ones. */
pt_status pt_solve_doubts(pt_dynamic *d, pt_watch *watch);

pt_status pt_solve_potentials(pt_dynamic *d, pt_watch *watch);

/* Writes the path; `*found` is false if there is none. */
pt_status pt_solve_path(pt_dynamic *d, pt_watch *watch, pt_node source, pt_node target,
                        bool *found);

/* ---- check.c ---- */

/* PT_OK, or PT_NEGATIVE_CYCLE and the cycle. */
pt_status pt_check(pt_dynamic *d, pt_watch *watch);

/* ---- Small things that all share ---- */

PT_INLINE bool pt_is_removed(pt_number weight) {
    return weight.denominator < 0;
}

/* Switched off, or removed. */
PT_INLINE bool pt_is_off(pt_number weight) {
    return pt_is_removed(weight) || (weight.denominator == 0 && weight.real > DBL_MAX);
}

PT_INLINE double pt_real_of(pt_number weight) {
    return weight.denominator == 0 ? weight.real
                                   : (double)weight.numerator / (double)weight.denominator;
}

PT_INLINE pt_int128 pt_reduced_cost(const pt_dynamic *d, const pt_edge_record *edge) {
    const pt_node_record *nodes = d->nodes.items;
    return wide_add(edge->cost,
                    wide_subtract(nodes[edge->ends[0]].potential, nodes[edge->ends[1]].potential));
}

PT_INLINE bool pt_has_no_cost(const pt_edge_record *edge) {
    return edge->cost.high == wide_power(OFF_BITS).high;
}

PT_INLINE bool pt_is_violated(const pt_dynamic *d, const pt_edge_record *edge) {
    return !pt_has_no_cost(edge) && wide_is_negative(pt_reduced_cost(d, edge));
}

/* The edge, turned so that it leaves `from`. */
PT_INLINE pt_dynamic_edge pt_step_from(const pt_edge_record *edge, pt_node from) {
    const pt_node to = edge->ends[edge->ends[0] == from];
    return (pt_dynamic_edge){edge->id, (int32_t)from, (int32_t)to, edge->weight};
}

PT_INLINE int64_t pt_size_of(const pt_dynamic *d) {
    return (int64_t)d->nodes.count + d->num_records;
}

PT_INLINE pt_status pt_spend(pt_dynamic *d, pt_watch *watch, int64_t steps) {
    d->work += steps;
    return pt_watch_step(watch, steps);
}

PT_INLINE void pt_set_potential(pt_dynamic *d, pt_node node, pt_int128 potential) {
    d->nodes.items[node].potential = potential;
    if (wide_less(d->extreme, wide_magnitude(potential))) {
        d->extreme = wide_magnitude(potential);
    }
}

#endif
