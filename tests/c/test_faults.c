/* Makes every allocation fail in turn, and interrupts every call at one poll after another. Each
 * time the call must say so, leak nothing and leave the graph usable. */
#include "certificate.h"
#include "faults.h"
#include "queries.h"

#include <string.h>

static void build(const problem *p, const pt_graph *base) {
    pt_graph *graphs[2];
    pt_status status = pt_graph_new(&p->edges, &STOP, &graphs[0], NULL);
    if (failed(status, graphs[0])) {
        return;
    }
    status = pt_graph_with_weights(base, p->edges.weight_type, p->weights, &STOP, &graphs[1], NULL);
    if (!failed(status, graphs[1])) {
        problem copy = problem_new(p->num_nodes, p->num_edges, p->kind, 0);
        status = pt_graph_edges(graphs[1], &STOP, copy.tails, copy.heads, copy.weights);
        CHECK(failed(status, NULL) ||
              memcmp(copy.heads, p->heads, (size_t)p->num_edges * sizeof(int32_t)) == 0);
        problem_free(&copy);
    }
    pt_graph_free(graphs[0]);
    pt_graph_free(graphs[1]);
}

static void solve(const problem *p, const pt_graph *graph) {
    pt_options options = p->options;
    options.stop = STOP;
    pt_result *result;
    const pt_status status = pt_solve_tuned(graph, &options, &p->tuning, &result);
    if (!failed(status, result)) {
        certify(p, status, result);
    }
    pt_result_free(result);
}

static void find_any_cycle(const problem *p, const pt_graph *graph) {
    problem stoppable = *p;
    stoppable.options.stop = STOP;
    const pt_status status = check_any_cycle(&stoppable, graph);
    CHECK(failed(status, NULL) || status == PT_OK);
}

static void query(const problem *p, const pt_graph *graph) {
    problem stoppable = *p;
    stoppable.options.stop = STOP;
    if (!failed(check_new_finder(&stoppable, graph), NULL)) {
        failed(check_walks(&stoppable, graph, 5), NULL);
    }
}

typedef void job_fn(const problem *p, const pt_graph *graph);

/* Runs the job with the fault due at that turn, and says whether the job came so far. */
static bool strike(job_fn *job, const problem *p, const pt_graph *graph, long turn) {
    countdown = turn;
    job(p, graph);
    const bool reached = struck;
    num_strikes += struck;
    countdown = 0;
    struck = false;
    return reached;
}

/* A graph keeps the structure that it finds on first use, so each turn takes a new one. */
static void fail_each_allocation(job_fn *job, const problem *p) {
    bool reached = true;
    for (long turn = 1; reached; turn++) {
        pt_graph *graph = problem_graph(p);
        reached = strike(job, p, graph, turn);
        job(p, graph);
        pt_graph_free(graph);
    }
}

/* Polls are many and repeat themselves, so the later ones are sampled. */
static void stop_at_polls(job_fn *job, const problem *p) {
    pt_graph *graph = problem_graph(p);
    for (long turn = 1; strike(job, p, graph, turn);) {
        turn += 1 + turn / 4;
    }
    pt_graph_free(graph);
}

static void strike_everywhere(const problem *p, job_fn *job) {
    (fault == PT_NO_MEMORY ? fail_each_allocation : stop_at_polls)(job, p);
    CHECK(live_blocks == 0);
}

static void strike_every_job(problem p) {
    strike_everywhere(&p, build);
    strike_everywhere(&p, query);
    strike_everywhere(&p, find_any_cycle);
    for (int method = 0; method < PT_NUM_METHODS; method++) {
        p.options.method = (pt_method)method;
        strike_everywhere(&p, solve);
    }
    problem_free(&p);
}

/* A million edges in random order are built another way, with more to allocate. */
static void strike_a_large_build(uint64_t *random) {
    problem p = problem_random(random, 1 << 17, 1 << 20, PLAIN_INTEGERS, 0, 0);
    pt_graph *graph = problem_graph(&p);
    for (long turn = 1; strike(build, &p, graph, turn);) {
        turn += fault == PT_NO_MEMORY ? 1 : 1 + turn;
    }
    pt_graph_free(graph);
    problem_free(&p);
    CHECK(live_blocks == 0);
}

static void test_allocation_failures(void) {
    const unsigned flags[] = {
        0, ACYCLIC, UNDIRECTED, FROM_EVERY_NODE, FLOAT_STARTS, MARK_CYCLES | THREE_SOURCES};
    uint64_t random = 0;
    fault = PT_NO_MEMORY;
    for (unsigned turn = 0; turn < 3 * COUNT(flags) * NUM_WEIGHT_KINDS; turn++) {
        const unsigned round = turn / NUM_WEIGHT_KINDS / COUNT(flags);
        problem p = problem_random(&random, 60, 200, turn % NUM_WEIGHT_KINDS,
                                   flags[turn / NUM_WEIGHT_KINDS % COUNT(flags)], 4 * (round / 2));
        p.options.heap = (pt_heap_kind)round;
        p.tuning.budget = round;
        p.tuning.workers = turn % 7 == 0 ? 2 : 1;
        strike_every_job(p);
    }
    /* Large enough for the component search to try peeling, and to meet a giant. */
    strike_every_job(problem_random(&random, 700, 2800, SHIFTED_INTEGERS, ACYCLIC, 0));
    strike_every_job(problem_random(&random, 700, 2800, SHIFTED_INTEGERS, 0, 0));
    /* Large enough for the guide, and for a cycle search from one root. */
    strike_every_job(problem_random(&random, 4200, 8000, TENTHS, FROM_EVERY_NODE, 0));
    strike_a_large_build(&random);
    printf("%ld allocations failed\n", num_strikes);
    CHECK(num_strikes > 1000);
}

#if defined(WRAPS_CLOCK)
static void test_interruptions(void) {
    uint64_t random = 0;
    fault = PT_INTERRUPTED;
    num_strikes = 0;
    strike_every_job(problem_random(&random, 3000, 16000, TENTHS, 0, 0));
    strike_every_job(problem_random(&random, 40000, 60000, SHIFTED_INTEGERS, MARK_CYCLES, 9));
    strike_every_job(problem_random(&random, 20000, 70000, PLAIN_INTEGERS, ACYCLIC, 0));
    strike_a_large_build(&random);
    printf("%ld calls interrupted\n", num_strikes);
    CHECK(num_strikes > 50);
}
#endif

int main(void) {
    test_allocation_failures();
#if defined(WRAPS_CLOCK)
    test_interruptions();
#endif
    return 0;
}
