/* Threads share a graph, a finder and an index, each with workspaces of its own. */
#include "check.h"
#include "tables/table_checks.h"

#include <pthread.h>

#define NUM_THREADS 4

typedef struct {
    route_case c;
    const pt_finder *finder;
    const pt_index *index;
} thread_work;

static void *work(void *argument) {
    thread_work *own = argument;
    check_index(&own->c, own->finder, own->index, 50);
    check_table(&own->c, own->c.graph, own->index, 20);
    check_ranges(&own->c, own->finder);
    check_simple_paths(&own->c, 10);
    return NULL;
}

int main(void) {
    const weight_kind kinds[] = {SHIFTED_INTEGERS, EIGHTHS};
    const pt_options options = pt_default_options();
    uint64_t random = 0;
    for (size_t round = 0; round < COUNT(kinds); round++) {
        problem p = problem_grid(&random, 20, kinds[round]);
        pt_graph *graph = problem_graph(&p);
        pt_finder *finder;
        pt_index *first, *index;
        CHECK(pt_finder_new(graph, &options, &finder, NULL) == PT_OK);
        CHECK(pt_index_new(finder, NULL, NULL, &first) == PT_OK);
        /* Which leaves its guide for the threads to race for. */
        CHECK(pt_index_with_weights(first, finder, NULL, &index) == PT_OK);
        pt_index_free(first);
        pthread_t threads[NUM_THREADS];
        thread_work works[NUM_THREADS];
        for (unsigned i = 0; i < NUM_THREADS; i++) {
            works[i] = (thread_work){{.p = &p, .graph = graph, .random = i}, finder, index};
            CHECK(pthread_create(&threads[i], NULL, work, &works[i]) == 0);
        }
        for (unsigned i = 0; i < NUM_THREADS; i++) {
            CHECK(pthread_join(threads[i], NULL) == 0);
        }
        pt_index_free(index);
        pt_finder_free(finder);
        pt_graph_free(graph);
        problem_free(&p);
    }
    return 0;
}
