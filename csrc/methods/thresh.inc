/* Glover, Glover and Klingman's threshold method. Lowered nodes wait in NEXT; a pass moves those
 * at or under the threshold to NOW and scans them. O(VE) with non-negative weights; no polynomial
 * bound is claimed otherwise. */
#ifndef PT_THRESH_INC
#define PT_THRESH_INC

#include "solver/scan.inc"

/* SPLIB's choice: 0.45 of the least waiting distance and 0.55 of the mean. */
static pt_status new_threshold(solver *s, const pt_node *next, uint32_t count, double *threshold) {
    double least = INFINITY, mean = 0;
    const double share = 1.0 / count;
    for (uint32_t i = 0; i < count; i++) {
        PT_TRY(pt_watch_step(s->watch, 1));
        const double distance = (double)s->view.distance[next[i]];
        least = distance < least ? distance : least;
        mean += distance * share;
    }
    const double blend = 0.45 * least + 0.55 * mean;
    *threshold = blend > least ? blend : least;
    return PT_OK;
}

static pt_status run_thresh(solver *s) {
    const view g = s->view;
    pt_node *next = s->pending, *now = workspace_of(s, LIST_A);
    if (now == NULL) {
        return PT_NO_MEMORY;
    }
    PT_TRY(flag_pending(s, QUEUED));
    double threshold = -INFINITY;
    for (uint32_t num_next = s->num_pending; num_next > 0;) {
        uint32_t num_now = 0, num_kept = 0;
        for (uint32_t i = 0; i < num_next; i++) {
            PT_TRY(pt_watch_step(s->watch, 1));
            const pt_node v = next[i];
            const bool under = (double)g.distance[v] <= threshold;
            now[num_now] = next[num_kept] = v;
            num_now += under;
            num_kept += !under;
        }
        num_next = num_kept;
        if (num_now == 0) {
            PT_TRY(new_threshold(s, next, num_next, &threshold));
            continue;
        }
        s->passes++;
        for (uint32_t i = 0; i < num_now; i++) {
            const pt_node u = now[i];
            PT_TRY(begin_scan(&g, u));
            clear_flags(&g, u, QUEUED);
            const weight_t from = g.distance[u];
            for (pt_arc a = g.first[u], end = g.first[u + 1]; a < end; a++) {
                PT_TRY(poll_in_row(&g, a));
                const pt_node v = g.head[a];
                if (relax(&g, u, from, a, v) && label_and_claim(&g, v)) {
                    next[num_next++] = v;
                }
            }
        }
    }
    return PT_OK;
}

#endif
