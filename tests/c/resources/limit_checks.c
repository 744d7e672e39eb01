#include "resources/limit_checks.h"

#include "check.h"

#include <float.h>

#define MOST_RESOURCES 3

typedef struct instance {
    const problem *p;
    bool exact;
    int32_t target, num_resources;
    pt_resource resources[MOST_RESOURCES];
    bool *visited;
} instance;

/* The state after some edges from node 0. */
typedef struct walk {
    int32_t node;
    int64_t values[MOST_RESOURCES];
    uint64_t whole;
    double real, size;
} walk;

static bool is_in_time(const instance *in, const walk *w) {
    bool fits = true;
    for (int32_t r = 0; r < in->num_resources; r++) {
        const pt_resource *resource = &in->resources[r];
        fits &= w->values[r] <= resource->limit &&
                (!resource->latest || w->values[r] <= resource->latest[w->node]);
    }
    return fits;
}

static walk start(const instance *in) {
    walk w = {0};
    for (int32_t r = 0; r < in->num_resources; r++) {
        w.values[r] = in->resources[r].earliest ? in->resources[r].earliest[0] : 0;
    }
    return w;
}

/* False if the edge cannot be taken. */
static bool take(const instance *in, walk *w, int32_t e) {
    const problem *p = in->p;
    const bool forward = p->tails[e] == w->node, is_integer = p->edges.weight_type == PT_INT64;
    const double weight = is_integer ? (double)p->weights[e].integer : p->weights[e].real;
    if (!(forward || (p->edges.undirected && p->heads[e] == w->node)) || weight > DBL_MAX) {
        return false;
    }
    w->node = forward ? p->heads[e] : p->tails[e];
    w->real += weight;
    w->size += fabs(weight);
    w->whole += (uint64_t)(is_integer ? p->weights[e].integer : in->exact ? (int64_t)weight : 0);
    for (int32_t r = 0; r < in->num_resources; r++) {
        const pt_resource *resource = &in->resources[r];
        w->values[r] += resource->use[e];
        if (resource->earliest && w->values[r] < resource->earliest[w->node]) {
            w->values[r] = resource->earliest[w->node];
        }
    }
    return is_in_time(in, w) && !in->visited[w->node] && (w->node != 0 || in->target == 0);
}

static void check_none_lighter(const instance *in, walk w, const walk *best, double bound) {
    for (int32_t e = 0; e < in->p->num_edges; e++) {
        walk next = w;
        if (!take(in, &next, e)) {
            continue;
        }
        if (next.node == in->target) {
            CHECK(best != NULL);
            const double slack = 1e-11 * (next.size + best->size) + 1e-320;
            CHECK(in->exact ? (int64_t)next.whole >= (int64_t)best->whole
                            : next.real >= best->real - slack);
            CHECK(next.real >= bound - slack);
        } else {
            in->visited[next.node] = true;
            check_none_lighter(in, next, best, bound);
            in->visited[next.node] = false;
        }
    }
}

static walk check_route(const instance *in, const pt_route *route) {
    walk w = start(in);
    CHECK(is_in_time(in, &w) && route->length > 0 && route->nodes[0] == 0);
    for (int32_t i = 0; i < route->length; i++) {
        CHECK(take(in, &w, route->edges[i]) && w.node == route->nodes[i + 1]);
        CHECK((w.node == in->target) == (i + 1 == route->length));
        in->visited[w.node] = true;
    }
    for (int32_t i = 0; i <= route->length; i++) {
        in->visited[route->nodes[i]] = false;
    }
    return w;
}

pt_status check_constrained(const problem *p, const pt_graph *graph, uint64_t seed, bool enumerate,
                            pt_stop stop, int64_t *count) {
    const size_t n = (size_t)p->num_nodes, m = (size_t)p->num_edges;
    instance in = {p, graph->exact, 0, 0, {{0}}, allocate(n, sizeof(bool))};
    in.target = (int32_t)random_below(&seed, 2) % p->num_nodes;
    in.num_resources = (int32_t)(random_below(&seed, MOST_RESOURCES) + (!enumerate || seed >> 63));
    int64_t *numbers = allocate(MOST_RESOURCES * (m + 2 * n), sizeof(int64_t));
    for (int32_t r = 0; r < in.num_resources; r++) {
        int64_t *use = numbers + (size_t)r * (m + 2 * n), *earliest = use + m,
                *latest = use + m + n;
        const int64_t unit = random_below(&seed, 4) ? 1 : (INT64_C(1) << 54) + 1;
        for (size_t e = 0; e < m; e++) {
            use[e] = unit * (random_below(&seed, 5) + !enumerate);
        }
        for (size_t v = 0; v < n; v++) {
            earliest[v] = unit * ((int64_t)random_below(&seed, 9) - 5);
            latest[v] =
                random_below(&seed, 5) ? earliest[v] + unit * random_below(&seed, 30) : INT64_MAX;
        }
        const bool has_windows = random_below(&seed, 2);
        const int64_t limit = unit * (random_below(&seed, 12) + 8u * !enumerate);
        in.resources[r] =
            (pt_resource){use, has_windows ? earliest : NULL, has_windows ? latest : NULL,
                          has_windows && enumerate ? INT64_MAX : limit};
    }
    const pt_constrained_options options = {.count = 1 + 5 * random_below(&seed, 2),
                                            .below = INFINITY,
                                            .heuristic = random_below(&seed, 8) == 0,
                                            .tolerance = 1e-12,
                                            .stop = stop};
    pt_limits *limits;
    pt_constrained_paths answer = {0};
    pt_status status =
        pt_limits_new(graph, 0, in.target, in.resources, in.num_resources, &stop, &limits);
    if (status == PT_OK) {
        status = pt_find_constrained_paths(limits, graph, &options, &answer);
    }
    walk best = start(&in);
    for (int64_t i = answer.count; i-- > 0;) {
        const walk later = best;
        best = check_route(&in, &answer.paths[i]);
        CHECK(i + 1 == answer.count ||
              (in.exact ? (int64_t)best.whole <= (int64_t)later.whole : best.real <= later.real));
    }
    const walk first = start(&in);
    if (status == PT_OK && !options.heuristic && enumerate && is_in_time(&in, &first)) {
        CHECK(answer.proved);
        check_none_lighter(&in, first, answer.count > 0 ? &best : NULL, answer.bound);
    }
    CHECK(answer.count <= options.count);
    CHECK(status == PT_OK || status == PT_NO_MEMORY || status == PT_INTERRUPTED ||
          (status == PT_OVERFLOW && (p->kind == HUGE_INTEGERS || p->kind == WIDE_FLOATS)));
    *count = answer.count;
    pt_constrained_paths_free(&answer);
    pt_limits_free(limits);
    free(numbers);
    free(in.visited);
    return status;
}
