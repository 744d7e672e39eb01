#include "routes/route_checks.h"

#include "check.h"

#include <string.h>

/* Steps after which counting paths one by one is given up. */
enum {
    MAX_COUNTING_STEPS = 20000,
    MAX_COUNTED_NODES = 100
};

static int32_t any_node(route_case *c) {
    return (int32_t)random_below(&c->random, (uint32_t)c->p->num_nodes);
}

static bool may_overflow(const problem *p) {
    return p->kind == HUGE_INTEGERS || p->kind == WIDE_FLOATS;
}

/* Whether sums in doubles are exact. */
static bool sums_exactly(const problem *p) {
    return !may_overflow(p) && p->kind != TENTHS;
}

static bool agree(const problem *p, double a, double b) {
    return a == b || may_overflow(p) || (!sums_exactly(p) && fabs(a - b) < 1e-7);
}

static double number_at(const void *values, int32_t i, bool exact) {
    return exact ? (double)((const int64_t *)values)[i] : ((const double *)values)[i];
}

static double weight_at(const problem *p, int32_t edge) {
    return number_at(p->weights, edge, p->edges.weight_type == PT_INT64);
}

/* The far end of `edge` from `node`, or -1. */
static int32_t across(const problem *p, int32_t edge, int32_t node) {
    if (weight_at(p, edge) == INFINITY) {
        return -1;
    }
    return p->tails[edge] == node                          ? p->heads[edge]
           : p->edges.undirected && p->heads[edge] == node ? p->tails[edge]
                                                           : -1;
}

/* Returns the weight of what must be a simple path from `source` to `target`. */
static double check_path(const problem *p, int32_t source, int32_t target, int32_t length,
                         const int32_t *nodes, const int32_t *edges) {
    bool *seen = allocate((size_t)p->num_nodes, sizeof *seen);
    double weight = 0;
    CHECK(nodes[0] == source && nodes[length] == target);
    seen[source] = true;
    for (int32_t i = 0; i < length; i++) {
        CHECK(across(p, edges[i], nodes[i]) == nodes[i + 1] && !seen[nodes[i + 1]]);
        seen[nodes[i + 1]] = true;
        weight += weight_at(p, edges[i]);
    }
    free(seen);
    return weight;
}

static double check_route(const problem *p, int32_t source, int32_t target, const pt_route *route) {
    for (int32_t i = 0; i < route->length; i++) {
        CHECK(number_at(route->weights, i, route->exact) == weight_at(p, route->edges[i]));
    }
    return check_path(p, source, target, route->length, route->nodes, route->edges);
}

/* The simple paths that weigh less than `below`. */
static long count_paths(const problem *p, int32_t node, int32_t target, double below, bool *on_path,
                        long *steps) {
    if (node == target) {
        return below > 0;
    }
    long count = 0;
    on_path[node] = true;
    for (int32_t e = 0; e < p->num_edges && ++*steps < MAX_COUNTING_STEPS; e++) {
        const int32_t next = across(p, e, node);
        if (next >= 0 && !on_path[next]) {
            count += count_paths(p, next, target, below - weight_at(p, e), on_path, steps);
        }
    }
    on_path[node] = false;
    return count;
}

static void check_failure(const problem *p, const pt_result *failure) {
    const pt_cycle *cycle = pt_result_cycle(failure);
    for (int32_t i = 0; i < cycle->length; i++) {
        CHECK(across(p, cycle->edges[i], cycle->nodes[i]) == cycle->nodes[(i + 1) % cycle->length]);
        CHECK(number_at(cycle->weights, i, pt_result_is_exact(failure)) ==
              weight_at(p, cycle->edges[i]));
    }
}

void check_simple_paths(route_case *c, int most) {
    const problem *p = c->p;
    const int32_t source = any_node(c), target = any_node(c);
    pt_options options = p->options;
    options.stop = c->stop;
    pt_simple_paths *paths;
    pt_result *failure;
    pt_status status;
    REPEATED(c, status, pt_simple_paths_new(c->graph, source, target, &options, &paths, &failure));
    CHECK((paths != NULL) == (status == PT_OK) &&
          (failure != NULL) == (status == PT_NEGATIVE_CYCLE));
    if (failure != NULL) {
        check_failure(p, failure);
        pt_result_free(failure);
        return;
    }
    uint64_t *hashes = allocate((size_t)most, sizeof *hashes);
    double last = -INFINITY;
    long num_lighter = 0;
    for (int count = 0; status == PT_OK && count < most && last < INFINITY; count++) {
        pt_route route;
        REPEATED(c, status, pt_simple_paths_next(paths, &c->stop, &route));
        const double weight = route.length < 0 ? INFINITY : check_route(p, source, target, &route);
        CHECK(weight >= last || agree(p, weight, last));
        num_lighter = weight > last ? count : num_lighter;
        last = weight;
        for (int32_t i = 0; i < route.length; i++) {
            hashes[count] = (hashes[count] + (uint64_t)route.edges[i] + 1) * 0x9e3779b97f4a7c15u;
            hashes[count] ^= hashes[count] >> 29;
        }
        for (int earlier = 0; route.length >= 0 && earlier < count; earlier++) {
            CHECK(hashes[earlier] != hashes[count]);
        }
    }
    CHECK(status == PT_OK || (status == PT_OVERFLOW && may_overflow(p)));
    if (sums_exactly(p) && p->num_nodes <= MAX_COUNTED_NODES) {
        bool on_path[MAX_COUNTED_NODES] = {false};
        long steps = 0;
        const long counted = count_paths(p, source, target, last, on_path, &steps);
        CHECK(counted == num_lighter || (steps >= MAX_COUNTING_STEPS && counted < num_lighter));
    }
    free(hashes);
    pt_simple_paths_free(paths);
}

/* Bellman-Ford for the most charge, which is minus the distance if the battery has no bounds. */
static double *most_charges(const problem *p, int32_t source, double charge, double least,
                            double capacity) {
    double *most = allocate((size_t)p->num_nodes, sizeof *most);
    for (int32_t v = 0; v < p->num_nodes; v++) {
        most[v] = v == source ? charge : -INFINITY;
    }
    for (bool changed = sums_exactly(p); changed;) {
        changed = false;
        for (int32_t turn = 0; turn < 2 * p->num_edges; turn++) {
            const int32_t e = turn / 2, u = (turn % 2 ? p->heads : p->tails)[e],
                          v = across(p, e, u);
            const double left = fmin(capacity, most[u] - weight_at(p, e));
            if (v >= 0 && left >= least && left > most[v]) {
                most[v] = left;
                changed = true;
            }
        }
    }
    return most;
}

/* `reached` must hold just the nodes with at least `least`, at `sign` times that. */
static void check_reached(const problem *p, pt_status status, const pt_reached *reached,
                          const double *most, double least, double sign) {
    CHECK(status == PT_OK || (status == PT_OVERFLOW && may_overflow(p)));
    int32_t count = 0;
    for (int32_t v = 0; sums_exactly(p) && v < p->num_nodes; v++) {
        if (most[v] >= least) {
            CHECK(count < reached->count && reached->nodes[count] == v);
            CHECK(number_at(reached->values, count++, reached->exact) == sign * most[v]);
        }
    }
    CHECK(!sums_exactly(p) || count == reached->count);
}

static pt_value value_of(pt_type type, double number) {
    return type == PT_INT64 ? (pt_value){.integer = (int64_t)number} : (pt_value){.real = number};
}

static void check_battery(route_case *c, pt_range *range, pt_type type) {
    const problem *p = c->p;
    const int32_t source = any_node(c), target = any_node(c);
    const double charge = random_below(&c->random, 1200) + (type == PT_INT64 ? 0 : 0.25);
    const double capacity = charge + random_below(&c->random, 3) * 100;
    const bool is_limited = random_below(&c->random, 4) > 0;
    const pt_value now = value_of(type, charge), full = value_of(type, capacity);
    const pt_battery battery = {type, is_limited ? &full : NULL, &now};
    double *most = most_charges(p, source, charge, 0, is_limited ? capacity : INFINITY);
    pt_reached charges;
    pt_route route;
    pt_status status;
    REPEATED(c, status, pt_range_charges(range, source, &battery, &c->stop, &charges));
    check_reached(p, status, &charges, most, 0, 1);
    REPEATED(c, status,
             pt_range_route(range, source, target, &battery, &c->stop, &route, &charges));
    CHECK(status == PT_OK || (status == PT_OVERFLOW && may_overflow(p)));
    double left = -INFINITY;
    if (status == PT_OK && route.length >= 0) {
        check_route(p, source, target, &route);
        left = charge;
        for (int32_t i = 0; i < route.length; i++) {
            left = fmin(is_limited ? capacity : INFINITY, left - weight_at(p, route.edges[i]));
            const double claimed = number_at(charges.values, i + 1, charges.exact);
            CHECK(claimed >= 0 && agree(p, claimed, left));
        }
    }
    CHECK(!sums_exactly(p) || left == most[target]);
    free(most);
}

void check_ranges(route_case *c, const pt_finder *finder) {
    pt_range *range;
    pt_status status;
    REPEATED(c, status, pt_range_new(finder, &c->stop, &range));
    CHECK(status == PT_OK);
    for (pt_type type = PT_INT64; type <= PT_FLOAT64; type++) {
        check_battery(c, range, type);
        const int32_t source = any_node(c);
        const double limit = (double)random_below(&c->random, 2000) - 500;
        const pt_value value = value_of(type, limit);
        double *most = most_charges(c->p, source, 0, -INFINITY, INFINITY);
        pt_reached within;
        REPEATED(c, status, pt_range_within(range, source, type, &value, &c->stop, &within));
        check_reached(c->p, status, &within, most, -limit, -1);
        free(most);
    }
    pt_range_free(range);
}

/* Without a `finder` to compare with, any real path will do. */
void check_index(route_case *c, const pt_finder *finder, const pt_index *index, int num_queries) {
    const problem *p = c->p;
    pt_index_search *search;
    pt_search *plain = NULL;
    pt_status status;
    REPEATED(c, status, pt_index_search_new(index, &c->stop, &search));
    CHECK(status == PT_OK);
    REPEATED(c, status, finder != NULL ? pt_search_new(finder, &c->stop, &plain) : PT_OK);
    for (int turn = 0; turn < num_queries; turn++) {
        const int32_t source = any_node(c), target = any_node(c);
        pt_path path, quick, expected;
        REPEATED(c, status, pt_index_search_path(search, source, target, true, &c->stop, &path));
        if (status != PT_OK) {
            CHECK(status == PT_OVERFLOW && may_overflow(p));
            continue;
        }
        const double weight =
            path.length < 0 ? INFINITY
                            : check_path(p, source, target, path.length, path.nodes, path.edges);
        CHECK(weight == path.distance || p->kind == HUGE_INTEGERS || finder == NULL);
        REPEATED(c, status, pt_index_search_path(search, source, target, false, &c->stop, &quick));
        CHECK(status == PT_OK && quick.distance == path.distance);
        if (finder != NULL) {
            REPEATED(c, status, pt_search_path(plain, source, target, &c->stop, &expected));
            CHECK(status != PT_OK || (path.int_distance == expected.int_distance &&
                                      (path.length < 0) == (expected.length < 0) &&
                                      agree(p, path.distance, expected.distance)));
        }
    }
    pt_search_free(plain);
    pt_index_search_free(search);
}

static void check_stored(route_case *c, const pt_finder *finder, const pt_index *index) {
    size_t num_words;
    const uint32_t *words = pt_index_words(index, &num_words);
    for (int damage = 0; damage < 4; damage++) {
        const size_t size = damage < 3 ? num_words : random_below(&c->random, (uint32_t)num_words);
        uint32_t *copy = memcpy(allocate(size, sizeof *copy), words, size * sizeof *copy);
        const uint32_t at = random_below(&c->random, (uint32_t)num_words);
        if (damage == 1) {
            copy[at] ^= 1u << random_below(&c->random, 32);
        } else if (damage == 2) {
            copy[at] = (uint32_t)any_node(c);
        }
        pt_index *loaded;
        pt_status status;
        REPEATED(c, status, pt_index_load(finder, copy, size, &c->stop, &loaded));
        free(copy);
        CHECK(status == PT_OK ? damage < 3 : status == PT_BAD_ARGUMENT && damage > 0 && !loaded);
        if (status == PT_OK) {
            check_index(c, finder, loaded, 4);
        }
        pt_index_free(loaded);
    }
}

void check_routes(route_case *c, int num_queries) {
    check_simple_paths(c, num_queries);
    pt_options options = pt_default_options();
    options.tolerance = c->p->options.tolerance;
    pt_finder *finder;
    pt_status status;
    REPEATED(c, status, pt_finder_new(c->graph, &options, &finder, NULL));
    if (status != PT_OK) {
        return;
    }
    check_ranges(c, finder);
    pt_index *index;
    int32_t num_done;
    REPEATED(c, status, pt_index_new(finder, &c->stop, &num_done, &index));
    CHECK(status == PT_OK && num_done == c->p->num_nodes);
    CHECK(pt_index_bytes(index) <=
          256 + 172 * (size_t)num_done + 112 * (size_t)c->graph->structure->num_arcs);
    check_index(c, finder, index, num_queries);
    check_stored(c, finder, index);
    pt_index_free(index);
    pt_finder_free(finder);
}

problem problem_grid(uint64_t *random, uint32_t side, weight_kind kind) {
    problem p = problem_new((int32_t)(side * side), (int32_t)(4 * side * side), kind, 0);
    for (uint32_t e = 0; e < 4 * side * side; e++) {
        const uint32_t v = e / 4, next = v + (e % 4 < 2 ? 1 : side);
        const uint8_t byte = (uint8_t)(1 + random_below(random, 255));
        problem_set_edge(&p, (int32_t)e, e % 2 ? v : next, e % 2 ? next : v, byte);
    }
    return p;
}
