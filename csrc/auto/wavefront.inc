/* The stage for narrow frontiers, as on grids and roads: Pallottino's two queues, in batches.
 * Nodes lowered after their scan are still in the cache and are mended before the front moves on.
 * Pauses when the front is wide enough for sweeps and either grows exponentially or needs much
 * mending. Stalls when mending is nearly all it does.
 * SEEN: has been scanned. */
#ifndef PT_WAVEFRONT_INC
#define PT_WAVEFRONT_INC

#include "auto/batch.inc"
#include "auto/thresholds.inc"

/* Each queue is read from one list while the next fills, so little memory is touched. */
typedef struct wavefront {
    pt_node *fresh, *again;
    uint32_t num_fresh, num_again;
} wavefront;

static inline void join_wavefront(const view *g, void *stage, pt_node v) {
    wavefront *front = stage;
    const unsigned flags = g->flags[v], place = flags & (LABELLED | HELD | SEEN);
    g->flags[v] = (uint8_t)(flags | LABELLED);
    front->fresh[front->num_fresh] = front->again[front->num_again] = v;
    front->num_fresh += place == 0;
    front->num_again += place == SEEN;
}

static pt_status run_wavefront(solver *s) {
    const view g = s->view;
    wavefront next = {workspace_of(s, LIST_A), workspace_of(s, LIST_B), 0, 0};
    pt_node *fresh = s->pending, *again = workspace_of(s, LIST_C);
    if (next.fresh == NULL || next.again == NULL || again == NULL) {
        return PT_NO_MEMORY;
    }
    uint32_t num_fresh = s->num_pending, fresh_done = 0, num_again = 0, again_done = 0;
    int64_t first_scans = 0, rescans = 0;
    for (;;) {
        if (again_done == num_again) {
            pt_node *emptied = again;
            again = next.again, num_again = next.num_again, again_done = 0;
            next.again = emptied, next.num_again = 0;
        }
        if (num_again == 0 && fresh_done == num_fresh) {
            pt_node *emptied = fresh;
            fresh = next.fresh, num_fresh = next.num_fresh, fresh_done = 0;
            next.fresh = emptied, next.num_fresh = 0;
            s->passes++;
            if (num_fresh == 0) {
                return PT_OK;
            }
        }
        const int64_t frontier = (int64_t)num_fresh - fresh_done + next.num_fresh + num_again;
        const bool exploding = 2 * frontier > first_scans;
        if (is_wide(s, frontier) && (exploding || rescans > CHEAP_RESCANS * first_scans)) {
            return PT_PAUSED;
        }
        if (rescans > s->size + MOST_RESCANS * first_scans) {
            return PT_STALLED;
        }
        const bool mending = num_again > 0;
        const pt_node *nodes = mending ? again + again_done : fresh + fresh_done;
        uint32_t count = mending ? num_again - again_done : num_fresh - fresh_done;
        count = count < BATCH_NODES ? count : BATCH_NODES;
        *(mending ? &rescans : &first_scans) += count;
        again_done += mending ? count : 0;
        fresh_done += mending ? 0 : count;
        PT_TRY(scan_batch(&g, nodes, count, 0, SEEN, join_wavefront, &next));
    }
}

#endif
