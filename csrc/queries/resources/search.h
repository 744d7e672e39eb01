/* The state of one search under resource limits, and its parts.
 *
 * A label is a walk from one end. Its row holds its cost, its value of each resource, and the set
 * of nodes that it remembers having visited. A cost is an integer weight, or an integer that sorts
 * as the float weight does, so that one code compares both exactly. Bounds are doubles. */
#ifndef PT_RESOURCE_SEARCH_H
#define PT_RESOURCE_SEARCH_H

#include "base/list.h"
#include "base/status.h"
#include "heaps/node_queue.h"
#include "queries/resources/network.h"

typedef struct pt_label {
    uint32_t parent; /* or PT_NONE */
    pt_arc arc;
    pt_node node; /* PT_NONE once it is dominated */
    uint32_t depth;
} pt_label;

/* A label, or a path, by some key. */
typedef struct pt_keyed {
    int64_t key;
    uint32_t index;
} pt_keyed;

#define PT_HEAP pt_keyed_heap
#define PT_HEAP_ITEM pt_keyed
#define PT_HEAP_BEFORE(a, b) ((a).key < (b).key || ((a).key == (b).key && (a).index < (b).index))
#include "heaps/binary_heap.h"

typedef PT_LIST(int64_t) pt_words;
typedef PT_LIST(uint32_t) pt_indices;

/* An arc as the inner loops read it. */
typedef struct pt_move {
    double weight;
    pt_node head;
    pt_arc arc;
} pt_move;

/* The lightest simple paths met so far. */
typedef struct pt_found {
    pt_keyed_heap worst_first; /* keyed by minus the cost; the index is into `arcs` */
    pt_indices arcs;           /* of each path: its length, then its arcs from the source on */
    pt_words hashes;           /* an open table of all that were ever kept; zero is free */
    uint32_t num_hashes;
    int64_t below, best; /* the caller's limit on costs, and the least of that and them */
} pt_found;

/* ng-routes (Baldacci, Mingozzi and Roberti): a label remembers a node for as long as each node
 * that it passes has that one in its neighbourhood. Only nodes that a walk has repeated get a bit.
 */
typedef struct pt_node_sets {
    uint32_t num_bits, num_words;
    uint32_t *bit;            /* by node, or PT_NONE; NULL until a set is needed */
    uint64_t *neighbourhoods; /* by node, then word */
} pt_node_sets;

#define PT_MOST_MULTIPLIERS 12

/* No path from a node costs less than its distance, less `multiplier` times what is left of a
 * resource. */
typedef struct pt_lagrangian {
    double *distance;
    double multiplier;
    uint32_t resource;
} pt_lagrangian;

typedef struct pt_resource_search {
    const pt_limits *limits;
    const pt_constrained_options *options;
    pt_constrained_paths *answer;
    pt_watch *watch;
    bool exact;       /* whether costs are integers */
    pt_value *weight; /* by arc */
    double *real;     /* the same, and infinity where no better path can go */
    bool has_closed_arcs;
    double round_off; /* of bounds on integers too large for doubles */
    double margin;    /* from a cost to the least bound that rules out a lower one */
    double cutoff;    /* a label whose bound reaches this leads to nothing that is wanted */
    bool wants_all;   /* whether the cutoff follows the last of the paths asked for, or the first */
    size_t bytes;     /* of what grows with the labels */
    int64_t num_labels;

    /* The present pass. */
    int direction;
    pt_arc *first;
    pt_move *moves;
    uint32_t row_size;
    PT_LIST(pt_label) labels;
    pt_words rows;
    pt_keyed_heap queue;
    pt_words *fronts; /* by node: the rows of its labels by cost, each followed by its index */
    bool *is_taken;   /* by arc: whether a label that might be wanted took it */
    pt_indices walk;  /* the arcs of one label */
    uint32_t *place;  /* by node: workspace, all PT_NONE between uses */

    /* Bounds on the rest of a path: by multipliers, or else by a table from the last pass. */
    pt_lagrangian lagrangians[PT_MOST_MULTIPLIERS + 1];
    uint32_t num_lagrangians;
    double *table;  /* by node, resource and bucket */
    uint8_t *shift; /* by node and resource, from a value above `low` to its bucket */
    uint32_t bucket_bits;

    pt_node_sets sets;
    pt_keyed_heap repeating; /* the lightest complete walks that are not simple, worst first */
    pt_found found;
} pt_resource_search;

/* Relaxed walks may be far heavier or lighter than any path, but need not be told apart there. */
#define PT_COST_RANGE (INT64_C(1) << 62)

PT_INLINE double pt_cost_as_real(const pt_resource_search *s, int64_t cost) {
    const pt_value bits = {.integer = cost < 0 ? INT64_MIN - cost : cost};
    return s->exact ? (double)cost : bits.real;
}

PT_INLINE int64_t pt_cost_after(const pt_resource_search *s, int64_t cost, pt_arc arc) {
    if (!s->exact) {
        return pt_heap_key_of_double(pt_cost_as_real(s, cost) + s->weight[arc].real);
    }
    cost += s->weight[arc].integer;
    return cost > PT_COST_RANGE ? PT_COST_RANGE : cost < -PT_COST_RANGE ? -PT_COST_RANGE : cost;
}

PT_INLINE int64_t *pt_row_of(const pt_resource_search *s, uint32_t label) {
    return s->rows.items + (size_t)label * s->row_size;
}

/* Writes the values after `move`; false if one is beyond its window. */
PT_INLINE bool pt_extend_values(const pt_resource_search *s, size_t count, const int64_t *before,
                                pt_move move, int64_t *after) {
    const pt_direction *d = &s->limits->directions[s->direction];
    const int64_t *use = s->limits->use + move.arc * count;
    const int64_t *low = d->low + move.head * count, *high = d->high + move.head * count;
    bool fits = true;
    for (size_t r = 0; r < count; r++) {
        const int64_t value = before[r] + use[r];
        after[r] = value > low[r] ? value : low[r];
        fits &= value <= high[r];
    }
    return fits;
}

/* No feasible way on from `v` with these values costs less. */
PT_INLINE double pt_bound_from(const pt_resource_search *s, size_t count, pt_node v,
                               const int64_t *values) {
    const pt_direction *d = &s->limits->directions[s->direction];
    double bound = -INFINITY;
    for (size_t r = 0, at = v * count; r < count && s->table != NULL; r++, at++) {
        const uint64_t bucket = (uint64_t)(values[r] - d->low[at]) >> s->shift[at];
        const double known = s->table[(at << s->bucket_bits) + bucket];
        bound = known > bound ? known : bound;
    }
    for (const pt_lagrangian *l = s->lagrangians; l < s->lagrangians + s->num_lagrangians; l++) {
        const int64_t left = d->high[d->end * count + l->resource] - values[l->resource];
        const double known = l->distance[v] - l->multiplier * (double)left;
        bound = known > bound ? known : bound;
    }
    return bound;
}

/* PT_RESERVE, within the caller's limit on memory. A list is held twice while it grows. */
#define PT_RESERVE_COUNTED(s, list, needed)                                                        \
    ((size_t)(needed) <= (list).capacity                                                           \
         ? PT_OK                                                                                   \
         : ((list).items = pt_grown_within((s), (list).items, (list).count, &(list).capacity,      \
                                           (needed), sizeof *(list).items),                        \
            (size_t)(needed) <= (list).capacity ? PT_OK : PT_NO_MEMORY))

/* ---- labels.c ---- */

void *pt_grown_within(pt_resource_search *s, void *items, uint32_t count, uint32_t *capacity,
                      size_t needed, size_t item_size);

/* Forgets the labels, lists the open arcs of a direction, and queues the label at its start. Of
 * each node's arcs it keeps the `width` lightest and those to the end, or with zero all. */
pt_status pt_begin_pass(pt_resource_search *s, int direction, uint32_t width, uint32_t num_words);

/* Queues a label whose row has been written after the last one's. */
pt_status pt_add_label(pt_resource_search *s, pt_label label, int64_t key);

/* Makes room for that row. */
PT_INLINE pt_status pt_reserve_row(pt_resource_search *s) {
    return PT_RESERVE_COUNTED(s, s->rows, (size_t)s->rows.count + s->row_size);
}

/* Lists a label's arcs in `walk`, from the source on, and says whether no node repeats. */
pt_status pt_trace_label(pt_resource_search *s, pt_label label, bool *is_simple);

/* ---- found.c ---- */

/* The cost below which another path is wanted. */
int64_t pt_wanted_below(const pt_resource_search *s);
void pt_set_cutoff(pt_resource_search *s);

/* Offers `walk`, which is a feasible simple path. */
pt_status pt_offer_path(pt_resource_search *s);

/* Needs no more memory than it asks for at once, and does not poll, so it can follow a timeout. */
pt_status pt_report_paths(pt_resource_search *s);

/* ---- beam.c ---- */

/* Looks for simple paths, keeping one label in each of 2^bits buckets of the tightest resource. */
pt_status pt_beam_search(pt_resource_search *s, int direction, uint32_t bits, uint32_t width);

/* ---- labelling.c ---- */

/* Finds the lightest walk that the node sets allow, and offers the simple paths that it meets.
 * `repeating` gets lighter walks that are not simple. PT_PAUSED after `budget` labels. PT_STALLED
 * if a walk went round in circles; the node sets have then grown. */
pt_status pt_label_all(pt_resource_search *s, int direction, int64_t budget);

/* ---- node_sets.c ---- */

/* Makes each cycle of `walk` impossible: along its own nodes, or `everywhere`. */
pt_status pt_forbid_cycles(pt_resource_search *s, bool everywhere);

/* After a whole pass, forbids the cycles of the walks that are lighter than any path found, and
 * raises the answer's bound. If there are none, the best path `is_proved`. */
pt_status pt_learn_from_walks(pt_resource_search *s, bool *is_proved);

/* ---- bounds.c ---- */

/* Distances to the target, or PT_NEGATIVE_CYCLE. */
pt_status pt_bound_by_distances(pt_resource_search *s);

/* Adds bounds by Lagrangian relaxation of each resource. */
pt_status pt_bound_by_multipliers(pt_resource_search *s);

/* After a whole pass, turns its labels into bounds for the other direction. */
pt_status pt_bound_by_labels(pt_resource_search *s);

/* At most `bits`, and fewer on a large graph, so that a bucket for each takes some megabytes. */
PT_INLINE uint32_t pt_affordable_bits(const pt_resource_search *s, uint32_t bits) {
    const uint64_t windows = (uint64_t)s->limits->num_nodes * s->limits->num_resources;
    while (bits > 0 && windows << bits > 1 << 20) {
        bits--;
    }
    return bits;
}

/* The shift that takes a window's values to fewer than 2^bits buckets. */
PT_INLINE uint8_t pt_shift_for(int64_t low, int64_t high, uint32_t bits) {
    const uint32_t width = low < high ? pt_highest_bit((uint64_t)high - (uint64_t)low) + 1 : 0;
    return (uint8_t)(width > bits ? width - bits : 0);
}

#endif
