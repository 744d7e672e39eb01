/* When `auto` changes stage, and the sizes within its stages. A "share" of N is one part in N. None
 * of these affects an answer. A unit is the work of scanning every node in scope once. */
#ifndef PT_THRESHOLDS_INC
#define PT_THRESHOLDS_INC

#include "solver/state.inc"

enum {
    /* The opening ends tiny graphs and small reaches, for little beside a search for components. */
    OPENING_WORK = 512,
    OPENING_SHARE = 8,
    /* A pass over all nodes' flags is cheap beside scanning this share of them, and a few more. */
    WIDE_SHARE = 32,
    /* Only many sources or a hub label this share of the nodes in the opening. */
    GUIDED_SHARE = 8,
    /* With a degree beyond this share of the nodes and this many more, any front is wide. */
    DENSE_SHARE = 256,
    DENSE_DEGREE = 4,
    /* A guide leaves out nodes with this share of the arcs; the sample meets each four times. */
    HUB_SHARE = 128,
    HUB_SAMPLES = 512,
    /* Each root that reaches too little costs O(V). */
    ROOTS_TRIED = 4,
    /* Up to this many nodes branches cost most, and batches win. Beyond it misses do. */
    CACHED_NODES = 1 << 17,
    /* Up to this many nodes a component stays in the cache, and pot's few scans count most. */
    SMALL_COMPONENT = 2048,
    SMALL_COMPONENT_UNITS = 24,
    /* Where buckets or ranks need more, sweeps are faster. */
    SPECIALIST_UNITS = 10,
    /* Where gor suits chains of negative arcs, or two queues the ids, they take about 3. */
    TRIAL_UNITS = 5,
    /* A residual network takes about 6. */
    GUIDED_UNITS = 16,
    /* Rand-P takes about 20; graphs that sweeps do not suit stall long before this. */
    BATCHED_UNITS = 64,
    /* gor1 finishes each adversarial family within its first turn. */
    ROTATION_UNITS = 12,
    /* Grids and roads rescan a node 0.3 to 3 times. */
    CHEAP_RESCANS = 4,
    MOST_RESCANS = 16,
    /* Small schedules end in the two-queue stage, before ranking their nodes would pay. */
    RESCANS_BEFORE_RANKING = 256,
    /* Between wavefront and sweeps, once that many units are spent. Rand-P changes twice. */
    MOST_CHANGES = 5,
    /* Work per node before the first tree update, which easy graphs then never pay for, and
     * between later ones, where it is about twice an update's cost. */
    FIRST_UPDATE_AFTER = 20,
    UPDATE_EVERY = 5,
    /* Samples that cost a small part of one pass. An arc this near stays within a cache line. */
    SAMPLED_NODES = 64,
    SAMPLED_ARCS = 8,
    SAMPLED_DISTANCES = 4096,
    NEARBY_IDS = 4,
    /* Of shuffled ids, hardly any lie within this share of each other. */
    BAND_SHARE = 128,
    /* Shifting weights by random potentials makes chains of negative arcs shorter than SLOPE_CHAIN,
     * and hills seldom make a LONG_CHAIN. */
    SAMPLED_CHAINS = 16,
    SLOPE_CHAIN = 12,
    LONG_CHAIN = 256,
    /* A batch has enough misses to overlap and fits the first cache. Longer rows have their own. */
    BATCH_NODES = 64,
    LONG_ROW = 24,
    /* A chunk of the radix heap is four cache lines. A bucket of more nodes than SPLIT_ABOVE would
     * cost more in rescans than its split does, and so would a node of more arcs than HUB_DEGREE.
     * Both decide ties, and pickled iterators of paths resume by count. */
    CHUNK_NODES = 62,
    SPLIT_ABOVE = 1024,
    HUB_DEGREE = 256,
    /* A round's gains stay in the cache, yet outweigh waking the threads. A task reads TASK_ARCS at
     * most, and half of that on average. */
    ROUND_TASKS = 32,
    TASK_ARCS = 4096
};

/* Passes that suit a graph shrink the distances' fall to less than this between tree updates. */
#define SLOW_FALL 0.9

/* The negative weights' share of all magnitudes below which distance order is still a good guide:
 * Rand-P takes 1.3 scans per node at 1% and 5.6 at 15%, in half the time of sweeps. */
#define SLIGHTLY_NEGATIVE 0.2

/* The share of negative arcs above which they must lie in long chains. Shifting by potentials
 * makes at most half negative. */
#define MOSTLY_NEGATIVE 0.55

PT_INLINE bool is_mostly_negative(const solver *s) {
    return s->graph->summary.num_negative > MOSTLY_NEGATIVE * s->graph->topology->num_arcs;
}

PT_INLINE bool is_wide(const solver *s, int64_t frontier) {
    return frontier > s->graph->topology->num_nodes / WIDE_SHARE + tunable(s, WIDE_SHARE);
}

#endif
