/* The stage `wavefront`, for narrow frontiers, as on grids and roads: two queues, so that nodes
 * lowered after their scan are mended while they are still in the cache. Pauses when the front is
 * wide enough for sweeps and either grows exponentially or needs much mending. Stalls when mending
 * is nearly all it does. */
#ifndef PT_TWO_QUEUE_INC
#define PT_TWO_QUEUE_INC

#include "auto/batch.inc"
#include "solver/two_queues.inc"

static pt_status scan_batch_from_queues(solver *s, two_queues *queues) {
    const view g = s->view;
    deque *queue = is_empty(&queues->again) ? &queues->fresh : &queues->again;
    const uint32_t listed =
        (queue->back < queue->front ? queue->capacity : queue->back) - queue->front;
    const uint32_t count = listed < BATCH_NODES ? listed : BATCH_NODES;
    pt_node nodes[BATCH_NODES];
    memcpy(nodes, queue->items + queue->front, count * sizeof *nodes);
    queue->front = queue->front + count == queue->capacity ? 0 : queue->front + count;
    two_queues local = *queues; /* which stays in registers */
    PT_TRY(scan_batch(&g, nodes, count, 0, SEEN, join_a_queue, &local));
    *queues = local;
    return PT_OK;
}

static pt_status run_two_queue_stage(solver *s) {
    two_queues queues;
    PT_TRY(prepare_two_queues(s, &queues));
    const bool batches = s->size <= tunable(s, CACHED_NODES);
    /* Where negative arcs set an order, ranked is a cheap way out. */
    const bool can_rank = is_mostly_negative(s) && !s->ranked;
    const int64_t most_rescans = can_rank ? 1 : MOST_RESCANS;
    const int64_t spare_rescans = can_rank ? RESCANS_BEFORE_RANKING + s->size / 64 : s->size;
    const int64_t scans_before = s->scans;
    s->passes++;
    for (int64_t first_scans = 0; !both_are_empty(&queues);) {
        const int64_t rescans = s->scans - scans_before - first_scans;
        const int64_t frontier = (int64_t)length_of(&queues.fresh) + length_of(&queues.again);
        const bool exploding = 2 * frontier > first_scans && !s->in_id_order;
        if (is_wide(s, frontier) && (exploding || rescans > CHEAP_RESCANS * first_scans)) {
            return PT_PAUSED;
        }
        if (rescans > spare_rescans + most_rescans * first_scans) {
            return PT_STALLED;
        }
        const uint32_t front = queues.fresh.front;
        PT_TRY(batches ? scan_batch_from_queues(s, &queues)
                       : scan_in_queues(s, &queues, BATCH_NODES));
        first_scans += queues.fresh.front - front;
    }
    return PT_OK;
}

#endif
