/* The state that all methods share, so that any one can take over from another.
 *
 * Invariants, between scans:
 *  - a finite distance is the weight of a walk from a source;
 *  - distance[v] >= distance[parent] + weight[arc] for v's parent arc, so a cycle of parent arcs is
 * negative;
 *  - an arc out of a node in scope can lower its head only if that node is LABELLED.
 *
 * A method is a function that starts from the `pending` nodes and scans until no node in scope is
 * LABELLED. It may return PT_PAUSED at any scan, leaving its own flags and lists as they are. */
#ifndef PT_STATE_INC
#define PT_STATE_INC

#include "base/allocate.h"
#include "graph/components.h"
#include "base/status.h"
#include "base/thread_pool.h"
#include "solver/preorder.h"
#include "solver/result.h"
#include "solver/tuning.h"
#include "solver/weights.h"

#define NO_BUDGET INT64_MAX

/* A node's flags. */
enum {
    LABELLED = 1,     /* lowered since its last scan */
    OUT_OF_SCOPE = 2, /* out of scope: may be lowered, but not scanned */
    SUSPECT = 4,      /* was lowered by no more than round-off */
    WALKED = 8,       /* belongs to the searches for cycles of parent arcs */
    /* The running method's own, clear when it starts: */
    QUEUED = 16,
    SEEN = 32,
    MARKED = 64
};

/* The arrays of a scan. Kernels copy this to a local, so that the pointers stay in registers. */
typedef struct view {
    const pt_arc *first;
    const pt_node *head;
    const weight_t *weight;
    weight_t *distance;
    pt_parent_arc *parent_arc;
    uint8_t *flags;
    /* Floats: an improvement up to this needs a second look. Integers: if positive, all do. */
    weight_t doubt;
    struct solver *solver;
} view;

/* Per-node arrays that are allocated on first use and then serve every method and component. */
typedef enum workspace {
    LIST_A,
    LIST_B,
    LIST_C,
    OLD_DISTANCES,
    GUIDE,
    THREAD,
    GAINS, /* not by node: rounds.inc allocates it */
    NUM_WORKSPACES
} workspace;

typedef struct solver {
    view view;
    const pt_graph *graph;
    const pt_options *options;
    const pt_tuning *tuning;
    pt_watch *watch;
    pt_result *result;

    /* The scope: one component, or the whole graph if `members` is NULL. */
    const pt_node *members;
    uint32_t size;
    pt_node *pending; /* the LABELLED nodes when a method starts; then the method's to use */
    uint32_t num_pending;

    int64_t scans, edges_scanned, passes;
    /* Work is scans, edges scanned and whatever else a method charges. Each of these is the amount
     * of work at which something is due; the checkpoint is the earliest. */
    int64_t work, checkpoint, budget_end, next_poll, next_cycle_check;
    int64_t scope_start;

    weight_t path_bound;     /* no simple path is lighter */
    weight_t distance_floor; /* a scan from below this needs a second look */
    bool may_overflow;

    /* Floats; see round_off.inc. */
    bool careful, any_suspect;
    bool may_hide_cycle; /* false once it is known that no negative arc lies on a cycle */
    double slack, tolerated_loss;

    int64_t lowering_trend; /* see scan_lone_node */

    /* auto's own: */
    unsigned stages_run; /* a bit for each */
    bool ranked;         /* whether that stage has had its turn in this scope */
    bool in_id_order;    /* the two-queue stage goes on however wide its front is */
    bool has_guide;      /* which serves a careful restart too */
    uint32_t workers;    /* until the pool is started, on first use */
    pt_thread_pool *pool;

    void *workspaces[NUM_WORKSPACES];
    pt_heap heap;
} solver;

typedef pt_status (*method_fn)(solver *s);

/* Uninitialised room for an item per node and a few spare; NULL if memory runs out. */
static void *workspace_of(solver *s, workspace which) {
    static const size_t item_size[NUM_WORKSPACES] = {
        [LIST_A] = sizeof(pt_node), [LIST_B] = sizeof(pt_node),
        [LIST_C] = sizeof(pt_node), [OLD_DISTANCES] = sizeof(weight_t),
        [GUIDE] = sizeof(weight_t), [THREAD] = sizeof(pt_preorder_item)};
    if (s->workspaces[which] == NULL) {
        s->workspaces[which] =
            pt_allocate((size_t)s->graph->topology->num_nodes + 1, item_size[which]);
    }
    return s->workspaces[which];
}

/* Tests shrink the thresholds, so that small graphs pass through every stage. */
PT_INLINE int64_t tunable(const solver *s, int64_t threshold) {
    return s->tuning->budget > 0 ? s->tuning->budget : threshold;
}

PT_INLINE void set_flags(const view *g, pt_node node, unsigned flags) {
    g->flags[node] = (uint8_t)(g->flags[node] | flags);
}

PT_INLINE void clear_flags(const view *g, pt_node node, unsigned flags) {
    g->flags[node] = (uint8_t)(g->flags[node] & ~flags);
}

/* For each loop over a row: a hub's may take seconds. */
PT_INLINE pt_status poll_in_row(const view *g, size_t arc) {
    return pt_watch_at(g->solver->watch, arc);
}

PT_INLINE pt_node member(const solver *s, uint32_t index) {
    return s->members != NULL ? s->members[index] & ~PT_CONTINUES : index;
}

PT_INLINE void prefetch_node(const view *g, pt_node v) {
    PT_PREFETCH(&g->distance[v]);
    PT_PREFETCH(&g->parent_arc[v]);
    PT_PREFETCH(&g->flags[v]);
}

/* Zeroes an array by node, in O(size). */
static pt_status clear_counters(solver *s, uint32_t *counters) {
    if (s->members == NULL) {
        return pt_watch_fill(s->watch, counters, 0, s->size * sizeof *counters);
    }
    for (uint32_t i = 0; i < s->size; i++) {
        PT_TRY(pt_watch_at(s->watch, i));
        counters[member(s, i)] = 0;
    }
    return PT_OK;
}

/* Readies the scope for the next method, in O(size). */
static pt_status collect_pending(solver *s) {
    const view g = s->view;
    uint32_t count = 0, i = 0;
    /* Eight flags at a time, of which most are usually not LABELLED. */
    const uint64_t each = 0x0101010101010101u;
    for (uint64_t eight; s->members == NULL && s->size - i >= 8; i += 8) {
        PT_TRY(pt_watch_at(s->watch, i + 7));
        memcpy(&eight, g.flags + i, sizeof eight);
        eight &= ~(each * (QUEUED | SEEN | MARKED));
        memcpy(g.flags + i, &eight, sizeof eight);
        for (pt_node v = i; eight & each * LABELLED && v < i + 8; v++) {
            s->pending[count] = v;
            count += g.flags[v] & LABELLED;
        }
    }
    for (; i < s->size; i++) {
        PT_TRY(pt_watch_at(s->watch, i));
        const pt_node v = member(s, i);
        clear_flags(&g, v, QUEUED | SEEN | MARKED);
        s->pending[count] = v;
        count += g.flags[v] & LABELLED;
    }
    s->num_pending = count;
    return PT_OK;
}

/* Sets `flags` on the pending nodes. */
static pt_status flag_pending(solver *s, unsigned flags) {
    for (uint32_t i = 0; i < s->num_pending; i++) {
        PT_TRY(pt_watch_at(s->watch, i));
        set_flags(&s->view, s->pending[i], flags);
    }
    return PT_OK;
}

#endif
