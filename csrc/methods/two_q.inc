/* Pallottino's two queues: nodes scanned before go first, in FIFO order. Between two first scans
 * this is Bellman-Ford on the nodes seen so far: O(V^2 E). */
#ifndef PT_TWO_Q_INC
#define PT_TWO_Q_INC

#include "solver/two_queues.inc"

static pt_status run_two_q(solver *s) {
    two_queues queues;
    PT_TRY(prepare_two_queues(s, &queues));
    s->passes++;
    return scan_in_queues(s, &queues, INT64_MAX);
}

#endif
