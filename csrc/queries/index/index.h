/* An index: a hierarchy, and the lengths that one set of weights gives its arcs.
 *
 * An arc's length is that of the lightest path between its ends through lower, eliminated nodes.
 * Lengths are sums of the true weights, negative or not, so a changed weight changes only the arcs
 * above it. Potentials serve only to order searches of the core. */
#ifndef PT_INDEX_H
#define PT_INDEX_H

#include "queries/finder/changes.h"
#include "queries/index/hierarchy.h"

/* Set in `via` beside the id of an edge. Otherwise `via` is the node that a shortcut passes. */
#define PT_ORIGINAL 0x80000000u

/* The integer length of an arc that is no path. Real paths stay below a sixteenth of it, so sums
 * need no check: whatever exceeds half of it is no path either. */
#define PT_NO_PATH ((int64_t)1 << 61)

struct pt_index {
    const pt_finder *finder;
    pt_hierarchy *hierarchy;
    /* By arc. NULL if overflow or round-off would put them in doubt: solves then answer. */
    pt_value *length;
    uint32_t *via;
    void *owned; /* the block of those two, unless it is borrowed */
    /* What speeds up point queries: the table of the top, or landmarks for a core. It is made on
     * first use and published atomically. */
    void *guide;
    /* Floats: see zero_cycles.c. */
    bool is_free_of_zero_cycles, inflated;
};

/* Potentials for each node of the core. */
#define PT_LANDMARKS 16

PT_INLINE size_t pt_guide_size(const pt_hierarchy *h) {
    const size_t top_size = h->num_nodes - h->top_begin;
    return top_size * top_size + (size_t)pt_core_size(h) * PT_LANDMARKS + 1;
}

#define PT_ARC_BYTES (sizeof(pt_value) + sizeof(uint32_t))

/* An index on `hierarchy`, whose reference it takes over whatever the outcome. If `earlier` is one
 * on the same hierarchy, only what the changed weights disturb is worked out again. */
pt_status pt_index_customize(const pt_finder *finder, pt_hierarchy *hierarchy,
                             const pt_index *earlier, pt_watch *watch, pt_index **index);

/* Whether no sum of lengths and potentials can overflow. */
bool pt_lengths_fit(const pt_finder *finder);

/* Sets every length from `weight`, by arc of the graph, in the time of the triangles. */
pt_status pt_customize_int64(pt_index *index, const pt_value *weight, pt_watch *watch);
pt_status pt_customize_float64(pt_index *index, const pt_value *weight, pt_watch *watch);

/* Brings lengths that were right before the changes up to date, with the very same outcome.
 * PT_STALLED if that would take longer. */
pt_status pt_update_int64(pt_index *index, const pt_changes *changes, pt_watch *watch);
pt_status pt_update_float64(pt_index *index, const pt_changes *changes, pt_watch *watch);

/* Float weights with which sums in any order are safe. `*inflated`, which the caller frees, is NULL
 * if the graph's own are. PT_IN_DOUBT if there are none. */
pt_status pt_inflate_zero_cycles(const pt_finder *finder, pt_watch *watch, pt_value **inflated,
                                 bool *has_none);

/* No edge of a cycle that is zero up to round-off has a greater reduced weight. */
double pt_zero_cycle_margin(const pt_finder *finder);

#endif
