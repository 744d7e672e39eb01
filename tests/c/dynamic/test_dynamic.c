/* Graphs that change: random histories, what a change costs, and bad arguments. */
#include "check.h"
#include "dynamic/history.h"

#include <math.h>

static pt_dynamic *empty_graph(void) {
    pt_dynamic *d;
    CHECK(pt_dynamic_new(false, 1e-12, &d) == PT_OK);
    return d;
}

static int64_t add(pt_dynamic *d, int32_t tail, int32_t head, pt_number weight) {
    int64_t id;
    CHECK(pt_dynamic_add_edge(d, tail, head, weight, &id) == PT_OK);
    return id;
}

static pt_status verdict(pt_dynamic *d) {
    pt_dynamic_walk cycle;
    return pt_dynamic_check(d, NULL, &cycle);
}

static void test_random_histories(void) {
    uint64_t state = 1;
    uint8_t bytes[2 + 4 * 300];
    for (int round = 0; round < 1000; round++) {
        for (size_t i = 0; i < sizeof bytes; i++) {
            bytes[i] = (uint8_t)random_below(&state, 256);
        }
        CHECK(play_history(bytes, sizeof bytes, NULL, NULL) == 0);
    }
}

/* Each turn would lower both potentials by 2^61, if nothing raised them. */
static void test_ten_million_changes_leave_potentials_small(void) {
    pt_dynamic *d = empty_graph();
    const int64_t large = (int64_t)1 << 61;
    const int64_t ids[] = {add(d, 0, 1, integer(0)), add(d, 1, 0, integer(0))};
    for (int turn = 0; turn < 5000000; turn++) {
        CHECK(pt_dynamic_set_weight(d, ids[turn % 2], integer(large)) == PT_OK);
        CHECK(pt_dynamic_set_weight(d, ids[1 - turn % 2], integer(-large)) == PT_OK);
        CHECK(verdict(d) == PT_OK);
    }
    pt_number first, second;
    CHECK(pt_dynamic_potential(d, 0, NULL, &first) == PT_OK);
    CHECK(pt_dynamic_potential(d, 1, NULL, &second) == PT_OK);
    CHECK(first.numerator == 0 && second.numerator == -large);
    pt_dynamic_free(d);
}

/* Beside a long chain stands a triangle that is zero up to round-off, by each way of forgiving. */
static void test_a_tolerated_cycle_costs_no_pass_over_the_graph(void) {
    static const double TRIANGLES[][3] = {{0.1, 0.7, -0.8}, {1e9, -1e9, -1e-5}};
    enum {
        LENGTH = 20000,
        NUM_CHANGES = 1000
    };
    for (size_t t = 0; t < COUNT(TRIANGLES); t++) {
        pt_dynamic *d = empty_graph();
        for (int32_t v = 0; v < 3 + LENGTH; v++) {
            add(d, v, v == 2 ? 0 : v + 1, real(v < 3 ? TRIANGLES[t][v] : 1.5));
        }
        CHECK(verdict(d) == PT_OK);
        const int64_t before = pt_dynamic_describe(d).work;
        for (int i = 0; i < NUM_CHANGES; i++) {
            CHECK(pt_dynamic_set_weight(d, 3 + 10 * i, real(-0.25)) == PT_OK);
            CHECK(verdict(d) == PT_OK);
        }
        CHECK(pt_dynamic_describe(d).work - before < 10 * LENGTH + 50 * NUM_CHANGES);
        CHECK(pt_dynamic_set_weight(d, 2, real(TRIANGLES[t][2] - 0.01)) == PT_OK);
        CHECK(verdict(d) == PT_NEGATIVE_CYCLE);
        pt_dynamic_free(d);
    }
}

static void test_bad_arguments(void) {
    pt_dynamic *d = empty_graph(), *other;
    int64_t id;
    pt_number potential;
    pt_dynamic_walk path;
    CHECK(pt_dynamic_new(false, 1, &other) == PT_BAD_ARGUMENT && other == NULL);
    CHECK(pt_dynamic_remove_edge(d, 0) == PT_BAD_ARGUMENT);
    CHECK(pt_dynamic_add_edge(d, -1, 0, integer(1), &id) == PT_BAD_NODE);
    CHECK(pt_dynamic_add_edge(d, 0, 1, real(NAN), &id) == PT_BAD_WEIGHT);
    CHECK(pt_dynamic_add_edge(d, 0, 1, (pt_number){.denominator = -1}, &id) == PT_BAD_WEIGHT);
    CHECK(pt_dynamic_describe(d).num_nodes == 0);
    id = add(d, 0, 1, integer(INT64_MIN));
    CHECK(pt_dynamic_set_weight(d, id, real(-INFINITY)) == PT_BAD_WEIGHT);
    CHECK(pt_dynamic_set_weight(d, -1, integer(1)) == PT_BAD_ARGUMENT);
    CHECK(pt_dynamic_potential(d, 2, NULL, &potential) == PT_BAD_NODE);
    CHECK(pt_dynamic_path(d, 0, -1, NULL, &path) == PT_BAD_NODE);
    add(d, 1, 2, integer(INT64_MIN));
    CHECK(verdict(d) == PT_OK && pt_dynamic_potential(d, 2, NULL, &potential) == PT_OVERFLOW);
    pt_dynamic_free(d);
}

static void test_damaged_integers_load_whole_or_not_at_all(void) {
    pt_dynamic *d = empty_graph(), *copy;
    add(d, 0, 1, integer(-1));
    CHECK(pt_dynamic_push(d) == PT_OK && pt_dynamic_remove_edge(d, 0) == PT_OK);
    add(d, 2, 1, real(0.5));
    const size_t size = pt_dynamic_saved_size(d);
    int64_t *saved = allocate(size, sizeof *saved);
    int num_refused = 0;
    for (size_t at = 0; at < size; at++) {
        for (int64_t damage = -2; damage < 7; damage++) {
            CHECK(pt_dynamic_save(d, NULL, saved) == PT_OK);
            saved[at] = damage;
            const pt_status status = pt_dynamic_load(saved, size, false, 0, NULL, &copy);
            CHECK(status == (copy == NULL ? PT_BAD_ARGUMENT : PT_OK));
            num_refused += copy == NULL;
            while (copy != NULL && verdict(copy) <= PT_NEGATIVE_CYCLE &&
                   pt_dynamic_pop(copy) == PT_OK) {
            }
            pt_dynamic_free(copy);
        }
    }
    CHECK(num_refused > 0);
    free(saved);
    pt_dynamic_free(d);
}

int main(void) {
    test_random_histories();
    test_ten_million_changes_leave_potentials_small();
    test_a_tolerated_cycle_costs_no_pass_over_the_graph();
    test_bad_arguments();
    test_damaged_integers_load_whole_or_not_at_all();
    return 0;
}
