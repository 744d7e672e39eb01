/* The order of a block's passes over the core: that in which Dijkstra's algorithm settles it from
 * the block's sources. They lie close together, so most paths of each lane run forwards in it. */
#include "queries/tables/table.h"

#include <string.h>

/* Only an order depends on it, so round-off does no harm. */
PT_INLINE int64_t key_beyond(const pt_plan *plan, bool exact, int64_t key, uint32_t tail,
                             size_t arc) {
    if (exact) {
        const int64_t sum = key + plan->length[arc].integer;
        return sum < PT_NO_PATH ? sum : PT_NO_PATH;
    }
    double from;
    memcpy(&from, &key, sizeof from);
    const double reduced = plan->potential[tail].real - plan->potential[plan->other[arc]].real +
                           plan->length[arc].real;
    return pt_heap_key_of_double(from + (reduced > 0 ? reduced : 0));
}

PT_INLINE pt_status settle_all(pt_sweeper *sweeper, bool exact, uint32_t *count) {
    const pt_plan plan = sweeper->table->plan;
    pt_node_queue queue = sweeper->queue;
    int64_t *key = sweeper->key;
    for (uint32_t v = 0; v < plan.core_size; v++) {
        if (key[v] != INT64_MAX) {
            pt_queue_offer(&queue, v, key[v], true);
        }
    }
    for (*count = 0; queue.size > 0; ++*count) {
        const uint32_t u = pt_queue_pop(&queue);
        const int64_t from = key[u];
        sweeper->order[sweeper->place[u] = *count] = u;
        key[u] = INT64_MIN;
        for (size_t begin = plan.first[u], end = plan.first[u + 1]; begin < end; begin += 64) {
            uint64_t gains = 0;
            for (size_t arc = end - begin > 64 ? begin + 64 : end; arc-- > begin;) {
                gains = 2 * gains + (key_beyond(&plan, exact, from, u, arc) < key[plan.other[arc]]);
            }
            for (; gains != 0; gains &= gains - 1) {
                const size_t arc = begin + pt_lowest_bit(gains);
                const uint32_t v = plan.other[arc];
                const int64_t offer = key_beyond(&plan, exact, from, u, arc);
                if (offer < key[v]) {
                    pt_queue_offer(&queue, v, offer, key[v] == INT64_MAX);
                    key[v] = offer;
                }
            }
        }
        PT_TRY(pt_watch_step(sweeper->watch, 8 + (int64_t)(plan.first[u + 1] - plan.first[u])));
    }
    return PT_OK;
}

pt_status pt_order_core(pt_sweeper *sweeper, uint32_t *count) {
    return sweeper->table->graph->exact ? settle_all(sweeper, true, count)
                                        : settle_all(sweeper, false, count);
}
