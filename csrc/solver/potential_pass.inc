/* What pot and pot1 share: potentials, and passes that let each node in once.
 *
 * The old distance is stored, not the potential, whose float increments would drift.
 * QUEUED: is waiting for its scan. SEEN: has entered this pass. MARKED: has been scanned. */
#ifndef PT_POTENTIAL_PASS_INC
#define PT_POTENTIAL_PASS_INC

#include "solver/scan.inc"

typedef struct potential_pass {
    weight_t *scanned_at;
    pt_node *entered; /* in this pass */
    uint32_t num_entered;
} potential_pass;

static pt_status prepare_potentials(solver *s, potential_pass *pass) {
    *pass = (potential_pass){workspace_of(s, OLD_DISTANCES), workspace_of(s, LIST_A), 0};
    return pass->scanned_at && pass->entered ? PT_OK : PT_NO_MEMORY;
}

PT_INLINE int64_t potential_key(const view *g, const potential_pass *pass, pt_node v) {
    return g->flags[v] & MARKED ? key_of_difference(g->distance[v], pass->scanned_at[v])
                                : key_of(g->distance[v]);
}

PT_INLINE void enter_pass(const view *g, potential_pass *pass, pt_node v) {
    set_flags(g, v, QUEUED | SEEN);
    pass->entered[pass->num_entered++] = v;
}

PT_INLINE pt_status begin_potential_scan(const view *g, potential_pass *pass, pt_node u) {
    PT_TRY(begin_scan(g, u));
    g->flags[u] = (uint8_t)((g->flags[u] | MARKED) & ~QUEUED);
    pass->scanned_at[u] = g->distance[u];
    return PT_OK;
}

/* Flags a lowered node and says whether it may enter this pass. One that has had its turn becomes
 * pending for the next. */
PT_INLINE bool label_or_put_off(const view *g, pt_node v) {
    const unsigned flags = g->flags[v];
    set_flags(g, v, LABELLED);
    if ((flags & (SEEN | LABELLED)) == SEEN) {
        g->solver->pending[g->solver->num_pending++] = v;
    }
    return !(flags & (SEEN | OUT_OF_SCOPE));
}

/* In time linear in the pass, not in V. */
static pt_status end_potential_pass(solver *s, potential_pass *pass) {
    for (uint32_t i = 0; i < pass->num_entered; i++) {
        PT_TRY(pt_watch_at(s->watch, i));
        clear_flags(&s->view, pass->entered[i], SEEN);
    }
    pass->num_entered = 0;
    s->passes++;
    return PT_OK;
}

#endif
