/* Eight threads start together on a new graph, so they race to build what it finds on first use. */
#include "certificate.h"
#include "check.h"
#include "queries.h"

#include <pthread.h>
#include <sched.h>

#define NUM_THREADS 8

typedef struct {
    const problem *problem;
    const pt_graph *graph;
    pt_finder *finder; /* or NULL */
    long started;
    int round;
} shared_work;

static void *work(void *argument) {
    shared_work *shared = argument;
    const long index = pt_atomic_add(&shared->started, 1);
    while (pt_atomic_add(&shared->started, 0) < NUM_THREADS) {
        sched_yield();
    }
    problem p = *shared->problem;
    pt_graph *twin;
    CHECK(pt_graph_with_weights(shared->graph, p.edges.weight_type, p.weights, NULL, &twin, NULL) ==
          PT_OK);
    for (long turn = 0; turn < 2; turn++) {
        const long named = (index + shared->round) % PT_NUM_METHODS;
        p.options.method = (index + turn) % 2 ? PT_AUTO : (pt_method)named;
        solve_and_certify(&p, index % 4 < 2 ? shared->graph : twin);
    }
    CHECK(shared->finder == NULL || check_finder(&p, shared->finder, (int32_t)index) == PT_OK);
    CHECK(check_walks(&p, shared->graph, 3) == PT_OK);
    pt_graph_free(twin);
    return NULL;
}

/* A small budget makes these graphs count as large, so that sweeps and tree updates use the pool.
 */
static void test_one_solve_on_several_threads(void) {
    const unsigned flags[] = {0, FROM_EVERY_NODE, MARK_CYCLES | THREE_SOURCES};
    uint64_t random = 1;
    for (uint32_t turn = 0; turn < 6 * NUM_WEIGHT_KINDS; turn++) {
        problem p = problem_random(&random, 3000, 12000, turn % NUM_WEIGHT_KINDS, flags[turn % 3],
                                   turn % 5 / 4 * 20);
        p.tuning.budget = 2000;
        pt_graph *graph = problem_graph(&p);
        check_workers(&p, graph);
        pt_graph_free(graph);
        problem_free(&p);
    }
}

int main(void) {
    test_one_solve_on_several_threads();
    const weight_kind kinds[] = {SHIFTED_INTEGERS, TENTHS, PLAIN_INTEGERS};
    const unsigned flags[] = {0, ACYCLIC, MARK_CYCLES, FROM_EVERY_NODE};
    uint64_t random = 0;
    for (int round = 0; round < 24; round++) {
        problem p = problem_random(&random, 1000, 4000, kinds[round % 3], flags[round % 4],
                                   flags[round % 4] & MARK_CYCLES ? 40 : 0);
        p.tuning.budget = round / 12;
        pt_graph *graph = problem_graph(&p);
        shared_work shared = {.problem = &p, .graph = graph, .round = round};
        /* In half the rounds the graph stays new, and has no finder. */
        const pt_options options = pt_default_options();
        if (round / 4 % 2 == 1) {
            CHECK(pt_finder_new(graph, &options, &shared.finder, NULL) <= PT_NEGATIVE_CYCLE);
        }
        pthread_t threads[NUM_THREADS];
        for (int i = 0; i < NUM_THREADS; i++) {
            CHECK(pthread_create(&threads[i], NULL, work, &shared) == 0);
        }
        for (int i = 0; i < NUM_THREADS; i++) {
            CHECK(pthread_join(threads[i], NULL) == 0);
        }
        pt_finder_free(shared.finder);
        pt_graph_free(graph);
        problem_free(&p);
    }
    return 0;
}
