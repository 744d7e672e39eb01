/* When `auto` changes stage. None of these affects an answer. A unit is the work of scanning every
 * node in scope once. */
#ifndef PT_THRESHOLDS_INC
#define PT_THRESHOLDS_INC

#include "solver/state.inc"

enum {
    OPENING_WORK = 512,
    /* Up to this many nodes branches cost most, and batches win. Beyond it misses do. */
    CACHED_NODES = 1 << 17,
    /* Up to this many nodes a component stays in the cache, and pot's few scans count most. */
    SMALL_COMPONENT = 2048,
    SMALL_COMPONENT_UNITS = 24,
    /* Where buckets or ranks need more, sweeps are faster. */
    SPECIALIST_UNITS = 10,
    /* A residual network takes about 6. */
    GUIDED_UNITS = 16,
    /* Rand-P takes about 20; graphs that sweeps do not suit stall long before this. */
    BATCHED_UNITS = 64,
    /* gor1 finishes each adversarial family within its first turn. */
    ROTATION_UNITS = 12,
    /* Grids and roads rescan a node 0.3 to 3 times. */
    CHEAP_RESCANS = 4,
    MOST_RESCANS = 16,
    /* Between wavefront and sweeps, once that many units are spent. Rand-P changes twice. */
    MOST_CHANGES = 5,
    /* Work per node before the first tree update, which easy graphs then never pay for, and
     * between later ones, where it is about twice an update's cost. */
    FIRST_UPDATE_AFTER = 12,
    UPDATE_EVERY = 5
};

/* The negative weights' share of all magnitudes below which distance order is still a good guide:
 * Rand-P takes 1.3 scans per node at 1% and 5.6 at 15%, in half the time of sweeps. */
#define SLIGHTLY_NEGATIVE 0.2

/* The share of negative arcs above which they must lie in long chains. Shifting by potentials
 * makes at most half negative. */
#define MOSTLY_NEGATIVE 0.55

PT_INLINE bool is_mostly_negative(const solver *s) {
    return s->graph->summary.num_negative > MOSTLY_NEGATIVE * s->graph->topology->num_arcs;
}

/* Whether a pass over all nodes' flags is cheap beside scanning this many. */
PT_INLINE bool is_wide(const solver *s, int64_t frontier) {
    return frontier > s->graph->topology->num_nodes / 32 + tunable(s, 32);
}

#endif
