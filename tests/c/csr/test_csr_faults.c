/* The search on borrowed rows: its answer, damaged rows, failed allocations and interruptions. */
#include "faults.h"
#include "queries/csr/csr.h"

#include <math.h>

enum {
    N = 50000
};

static int32_t first[N + 1], head[N], parent[N], origin[N];
static double weight[N], distance[N];
static const int32_t sources[] = {0, 10};

static pt_status search(double limit, bool *finished) {
    pt_csr_search request = {.num_nodes = N,
                             .parts = {{first, head, weight, N}},
                             .num_parts = 1,
                             .sources = sources,
                             .num_rows = 1,
                             .sources_per_row = 2,
                             .limit = limit,
                             .distances = distance,
                             .predecessors = parent,
                             .origins = origin,
                             .none = -7};
    const pt_status status = pt_search_csr(&request, &STOP);
    *finished = request.finished;
    CHECK(live_blocks == 0);
    return status;
}

int main(void) {
    for (int32_t v = 0; v < N; v++) { /* a ring */
        first[v + 1] = v + 1;
        head[v] = (v + 1) % N;
        weight[v] = 0.5;
    }
    bool finished;
    CHECK(search(6, &finished) == PT_OK && finished);
    CHECK(distance[9] == 4.5 && origin[9] == 0 && distance[10] == 0 && parent[10] == -7);
    CHECK(distance[22] == 6 && parent[22] == 21 && origin[22] == 10);
    CHECK(distance[23] == INFINITY && parent[23] == -7 && origin[23] == -7);

    fault = PT_NO_MEMORY;
    countdown = ++num_strikes;
    CHECK(search(INFINITY, &finished) == PT_NO_MEMORY && !finished);
#if defined(WRAPS_CLOCK)
    fault = PT_INTERRUPTED;
    while (num_strikes < 8) {
        countdown = ++num_strikes;
        CHECK(search(INFINITY, &finished) == PT_INTERRUPTED && !finished);
    }
#endif

    weight[40] = 1e308;
    CHECK(search(INFINITY, &finished) == PT_OK && !finished);
    head[30] = N;
    CHECK(search(INFINITY, &finished) == PT_BAD_NODE);
    first[21] = N + 1;
    CHECK(search(INFINITY, &finished) == PT_BAD_NODE);
    return 0;
}
