/* Dijkstra's algorithm: scan the labelled node of lowest distance. With no negative arc in scope
 * each node is scanned once: O(E + V log V) with the Fibonacci heap. */
#ifndef PT_DIJKSTRA_INC
#define PT_DIJKSTRA_INC

#include "solver/heap_steps.inc"
#include "solver/preconditions.inc"

static pt_status run_dijkstra(solver *s) {
    PT_TRY(require_non_negative(s));
    return scan_by_distance(s);
}

#endif
