/* Graphs that change, under failed allocations and interruptions. */
#include "dynamic/history.h"
#include "faults.h"
#include "queries/dynamic/dynamic.h"

#include <math.h>

static void pause_faults(bool paused) {
    fault = paused ? PT_OK : PT_NO_MEMORY;
}

static void test_every_allocation_of_a_history_may_fail(void) {
    uint64_t state = 2;
    uint8_t bytes[2 + 4 * 70];
    for (uint8_t kind = 0; kind < 10; kind++) {
        for (size_t i = 0; i < sizeof bytes; i++) {
            bytes[i] = (uint8_t)random_below(&state, 256);
        }
        bytes[0] = kind;
        bytes[1] = 12;
        struck = true;
        for (long nth = 1; struck; nth++) {
            fault = PT_NO_MEMORY;
            struck = false;
            countdown = nth;
            num_strikes += play_history(bytes, sizeof bytes, NULL, pause_faults);
            CHECK(live_blocks == 0);
        }
    }
    CHECK(num_strikes > 100);
}

static pt_number weight_of(bool floats, int64_t value) {
    return floats ? real(0.1 * (double)value) : integer(value);
}

/* The fault strikes later and later, until the call gets through. */
#define UNTIL_ANSWERED(status, call)                                                               \
    for (long nth = 1; countdown = nth, (status = (call)) == fault; nth += 1 + nth / 2) {          \
        num_strikes++;                                                                             \
    }

static void test_a_long_ring_survives(pt_status kind, bool floats) {
    enum {
        LENGTH = 70000
    };
    static int32_t ends[LENGTH + 1];
    static int64_t weights[LENGTH];
    for (int32_t v = 0; v < LENGTH; v++) {
        ends[v] = v;
        weights[v] = v < LENGTH - 1 ? -1 : LENGTH;
    }
    const pt_edge_list ring = {LENGTH, LENGTH, PT_INT32, ends, ends + 1, PT_INT64, weights, false};
    pt_graph *graph;
    pt_dynamic *d;
    pt_status status;
    pt_dynamic_walk walk;
    pt_number first, last;
    fault = PT_OK;
    CHECK(pt_graph_new(&ring, NULL, &graph, NULL) == PT_OK);
    fault = kind;
    UNTIL_ANSWERED(status, pt_dynamic_from_graph(graph, floats ? 10 : 1, 1e-12, &STOP, &d));
    CHECK(status == PT_OK);
    num_strikes = 0;
    for (int64_t excess = 1; excess >= -1; excess--) {
        CHECK(pt_dynamic_set_weight(d, LENGTH - 1, weight_of(floats, LENGTH - 1 + excess)) ==
              PT_OK);
        UNTIL_ANSWERED(status, pt_dynamic_check(d, &STOP, &walk));
        CHECK(excess < 0 ? status == PT_NEGATIVE_CYCLE && walk.length == LENGTH : status == PT_OK);
        if (excess >= 0) {
            UNTIL_ANSWERED(status, pt_dynamic_path(d, 0, LENGTH - 1, &STOP, &walk));
            CHECK(status == PT_OK && walk.length == LENGTH - 1);
            UNTIL_ANSWERED(status, pt_dynamic_potential(d, 0, &STOP, &first));
            CHECK(status == PT_OK && pt_dynamic_potential(d, LENGTH - 1, NULL, &last) == PT_OK);
            CHECK((real_of(first) - real_of(last)) * (floats ? 10 : 1) > LENGTH - 1.001);
        }
    }
    CHECK(num_strikes > 0);
    pt_dynamic_free(d);
    pt_graph_free(graph);
    CHECK(live_blocks == 0);
}

/* Edges come and go around a hub that moves, with a push open or without. */
static void test_memory_stays_flat(bool pushed) {
    pt_dynamic *d;
    int64_t ids[100];
    fault = PT_OK;
    CHECK(pt_dynamic_new(false, 0, &d) == PT_OK && (!pushed || pt_dynamic_push(d) == PT_OK));
    for (int32_t round = 0; round < 1000; round++) {
        for (int32_t i = 0; i < 100; i++) {
            CHECK(pt_dynamic_add_edge(d, round % 50, i % 50, weight_of(false, 1), &ids[i]) ==
                  PT_OK);
        }
        size_t room = d->edges.capacity + d->buckets.capacity + d->saved.capacity;
        for (uint32_t v = 0; v < d->nodes.count; v++) {
            room += d->nodes.items[v].neighbours[FORWARD].capacity;
        }
        CHECK(room < 1000);
        for (int32_t i = 0; i < 100; i++) {
            CHECK(pt_dynamic_remove_edge(d, ids[i]) == PT_OK);
        }
    }
    pt_dynamic_free(d);
}

int main(void) {
    test_every_allocation_of_a_history_may_fail();
    for (int variant = 0; variant < 2; variant++) {
        test_a_long_ring_survives(PT_NO_MEMORY, variant);
#if defined(WRAPS_CLOCK)
        test_a_long_ring_survives(PT_INTERRUPTED, variant);
#endif
        test_memory_stays_flat(variant);
    }
    return 0;
}
