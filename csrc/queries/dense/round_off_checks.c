#include "queries/dense/round_off_checks.h"

#include "base/allocate.h"
#include "graph/graph.h"

#include <string.h>

/* Rows read together, so that their columns share cache lines. */
enum {
    ROWS = 8
};

/* PT_OK if all weights are multiples of a power of two so large that no sum is rounded. */
static pt_status check_sums_are_exact(const pt_graph *graph, pt_watch *watch) {
    const double longest = 2.0 * graph->topology->num_nodes * graph->summary.largest_magnitude;
    const double unit = fmax(ldexp(1, ilogb(longest) - 52), 0x1p-1074);
    for (pt_arc a = 0; a < graph->topology->num_arcs; a++) {
        PT_TRY(pt_watch_at(watch, a));
        const double weight = graph->weight[a].real;
        if ((double)(int64_t)(weight / unit) * unit != weight) {
            return PT_IN_DOUBT;
        }
    }
    return PT_OK;
}

pt_status pt_check_for_free_cycles(const pt_graph *graph, const pt_floyd_run *run) {
    const size_t n = run->num_nodes;
    const double *distance = run->matrix->distances;
    bool found = false;
    for (size_t top = 0; graph->summary.num_negative > 0 && top < n && !found; top += ROWS) {
        PT_TRY(pt_watch_step(run->watch, (int64_t)n));
        for (size_t v = top; v < n; v++) {
            for (size_t u = top; u < top + ROWS && u < n; u++) {
                const double there = distance[u * n + v], back = distance[v * n + u];
                found |= there + back < 0x1p-48 * fabs(there);
            }
        }
    }
    return found ? check_sums_are_exact(graph, run->watch) : PT_OK;
}

pt_status pt_check_for_loops(const pt_floyd_run *run) {
    const size_t n = run->num_nodes;
    size_t *seen_from = pt_allocate(n, sizeof *seen_from);
    pt_status status = seen_from != NULL ? PT_OK : PT_NO_MEMORY;
    for (size_t u = 0; u < n && status == PT_OK; u++) {
        const int32_t *parent = run->matrix->predecessors + u * n;
        status = pt_watch_step(run->watch, (int64_t)n);
        memset(seen_from, 0xff, n * sizeof *seen_from);
        for (size_t start = 0; start < n && status == PT_OK; start++) {
            int32_t v = (int32_t)start;
            for (; v >= 0 && seen_from[v] > start; v = parent[v]) {
                seen_from[v] = start;
            }
            status = v >= 0 && seen_from[v] == start ? PT_IN_DOUBT : PT_OK;
        }
    }
    pt_free(seen_from);
    return status;
}
