#include "dynamic/history.h"

#include "base/arith/verdict.h"
#include "check.h"

#include <float.h>
#include <string.h>

enum {
    MOST_EDGES = 96,
    MOST_NODES = 24,
    MOST_PUSHES = 5,
    LARGEST_SMALL_DENOMINATOR = 6
};

typedef struct model {
    int32_t num_nodes, num_edges;
    pt_dynamic_edge edges[MOST_EDGES];
} model;

typedef struct player {
    pt_dynamic *dynamic;
    model models[MOST_PUSHES + 1], *now;
    int64_t next_id;
    bool undirected;
    double tolerance;
    int kind, node_limit;
    const pt_stop *stop;
    void (*pause_faults)(bool paused);
    long num_failures;
} player;

/* Most kinds are differences of heights plus a little, so that cycles lie near zero. */
static pt_number weight_of(int kind, int32_t tail, int32_t head, uint8_t byte) {
    static const double PRICES[] = {1, 1.00001, 1.00006, 1.24, 1.98, 1e-7, 153.2, 0.99999};
    static const double ODD[] = {-1e300, 1e300, -1e18, 1e18, 5e-324, -5e-324, 1e-30, INFINITY};
    const int64_t drop = (tail * 7 % 11) - (head * 7 % 11), extra = byte % 8 - (byte % 32 == 0);
    switch (kind == 9 ? byte % 9 : kind) {
    case 0:
        return integer(byte % 32 - 6);
    case 1:
        return integer(drop + extra);
    case 2:
        return integer(drop * (INT64_MAX / 16) + extra);
    case 3:
        return (pt_number){.numerator = drop * (1 + byte / 32 % 6) + extra,
                           .denominator = 1 + byte / 32 % 6};
    case 4:
        return real(0.1 * (double)(drop + extra / 4 - (extra < 0)));
    case 5:
        return real(-log(PRICES[tail % 8] / PRICES[head % 8]) + (byte < 192 ? 0 : 1e-9));
    case 6:
        return real(byte < 32 ? ODD[byte % 8] : 0.1 * (double)drop);
    case 7:
        return real(1e12 * (double)drop + (byte & 64 ? 0.25 : 1) * (double)extra);
    default:
        return byte < 64 ? (pt_number){.numerator = 1, .denominator = ((int64_t)1 << 40) + byte}
                         : integer(drop + extra);
    }
}

static bool failed_by_fault(player *p, pt_status status) {
    const bool failed = status == PT_NO_MEMORY || status == PT_INTERRUPTED;
    p->num_failures += failed;
    return failed;
}

static void check_edges(const player *p) {
    pt_dynamic_edge edges[MOST_EDGES];
    const pt_dynamic_info info = pt_dynamic_describe(p->dynamic);
    CHECK(info.num_nodes == p->now->num_nodes && info.num_edges == p->now->num_edges);
    CHECK(info.depth == p->now - p->models);
    CHECK(pt_dynamic_edges(p->dynamic, NULL, edges) == PT_OK);
    for (int32_t e = 0; e < info.num_edges; e++) {
        const pt_dynamic_edge *own = &p->now->edges[e];
        CHECK(edges[e].id == own->id && edges[e].tail == own->tail && edges[e].head == own->head);
        CHECK(real_of(edges[e].weight) == real_of(own->weight));
    }
}

/* Makes the call until no fault strikes. */
#define RETRIED(p, status, call)                                                                   \
    while (failed_by_fault(p, status = (call))) {                                                  \
        check_edges(p);                                                                            \
    }

static int64_t scaled(pt_number n, int64_t denominator) {
    for (int64_t factor = LARGEST_SMALL_DENOMINATOR; factor > 1 && n.denominator > 0; factor--) {
        if (n.numerator % factor == 0 && n.denominator % factor == 0) {
            n = (pt_number){.numerator = n.numerator / factor,
                            .denominator = n.denominator / factor};
        }
    }
    return n.denominator == 0 ? (int64_t)n.real * denominator
                              : n.numerator * (denominator / n.denominator);
}

/* The model's graph, solved from `source` or from everywhere, with its distances as doubles. */
static pt_status solve_model(const player *p, const int32_t *source, double *distances) {
    const int64_t denominator = pt_dynamic_describe(p->dynamic).denominator;
    int32_t tails[MOST_EDGES], heads[MOST_EDGES], count = 0;
    int64_t integers[MOST_EDGES];
    double reals[MOST_EDGES];
    for (const pt_dynamic_edge *e = p->now->edges; e < p->now->edges + p->now->num_edges; e++) {
        if (real_of(e->weight) <= DBL_MAX) {
            tails[count] = e->tail;
            heads[count] = e->head;
            reals[count] = real_of(e->weight);
            integers[count++] = denominator > 0 ? scaled(e->weight, denominator) : 0;
        }
    }
    const pt_edge_list list = {p->now->num_nodes,
                               count,
                               PT_INT32,
                               tails,
                               heads,
                               denominator > 0 ? PT_INT64 : PT_FLOAT64,
                               denominator > 0 ? (void *)integers : (void *)reals,
                               p->undirected};
    pt_options options = pt_default_options();
    options.tolerance = p->tolerance;
    options.sources = source;
    options.num_sources = source != NULL;
    pt_graph *graph;
    pt_result *result;
    if (p->pause_faults != NULL) {
        p->pause_faults(true);
    }
    CHECK(pt_graph_new(&list, NULL, &graph, NULL) == PT_OK);
    const pt_status status = pt_solve(graph, &options, &result);
    for (int32_t v = 0; v < p->now->num_nodes && status == PT_OK; v++) {
        distances[v] = pt_result_distance(result, v) / (double)(denominator > 0 ? denominator : 1);
    }
    pt_result_free(result);
    pt_graph_free(graph);
    if (p->pause_faults != NULL) {
        p->pause_faults(false);
    }
    return status;
}

/* That the walk is simple, joins up, and holds the model's edges; writes their weights. */
static void check_walk(const player *p, pt_dynamic_walk walk, int32_t from, int32_t to,
                       double *weights) {
    bool left[MOST_NODES] = {false};
    for (int32_t i = 0; i < walk.length; i++) {
        const pt_dynamic_edge step = walk.edges[i], *own = p->now->edges;
        for (; own->id != step.id; own++) {
            CHECK(own < p->now->edges + p->now->num_edges - 1);
        }
        CHECK(step.tail == from && !left[from]);
        CHECK((own->tail == from && own->head == step.head) ||
              (p->undirected && own->head == from && own->tail == step.head));
        weights[i] = real_of(step.weight);
        CHECK(weights[i] == real_of(own->weight) && weights[i] <= DBL_MAX);
        left[from] = true;
        from = step.head;
    }
    CHECK(from == to);
}

static bool has_exact_weights(const player *p) {
    for (const pt_dynamic_edge *e = p->now->edges; e < p->now->edges + p->now->num_edges; e++) {
        const double size = fabs(real_of(e->weight));
        if (e->weight.denominator == 0 ? size <= DBL_MAX && !pt_is_whole(size)
                                       : e->weight.denominator > LARGEST_SMALL_DENOMINATOR) {
            return false;
        }
    }
    return true;
}

static pt_status check_verdict(player *p) {
    pt_status status;
    pt_dynamic_walk cycle;
    double values[MOST_NODES];
    RETRIED(p, status, pt_dynamic_check(p->dynamic, p->stop, &cycle));
    const int64_t denominator = pt_dynamic_describe(p->dynamic).denominator;
    CHECK(denominator > 0 || !has_exact_weights(p) || p->kind == 9);
    const pt_status expected = solve_model(p, NULL, values);
    CHECK(status == expected || expected == PT_OVERFLOW);
    if (status == PT_NEGATIVE_CYCLE) {
        check_walk(p, cycle, cycle.edges[0].tail, cycle.edges[0].tail, values);
        /* The sum wraps only if it is so large that the floats show its sign. */
        uint64_t sum = 0;
        double rough = 0;
        for (int32_t i = 0; i < cycle.length && denominator > 0; i++) {
            sum += (uint64_t)scaled(cycle.edges[i].weight, denominator);
            rough += values[i] * (double)denominator;
        }
        CHECK(denominator == 0 ? pt_cycle_is_negative(values, (size_t)cycle.length, p->tolerance)
              : fabs(rough) > 1e18 ? rough < 0
                                   : (int64_t)sum < 0);
    }
    return status;
}

static double magnitude_sum(const player *p) {
    double sum = 0;
    for (int32_t e = 0; e < p->now->num_edges; e++) {
        const double size = fabs(real_of(p->now->edges[e].weight));
        sum += size <= DBL_MAX ? size : 0;
    }
    return sum;
}

static void check_potentials(player *p) {
    const pt_status verdict = check_verdict(p);
    pt_number at[MOST_NODES];
    double from_scratch[MOST_NODES];
    for (int32_t v = 0; v < p->now->num_nodes; v++) {
        pt_status status;
        RETRIED(p, status, pt_dynamic_potential(p->dynamic, v, p->stop, &at[v]));
        if (status != PT_OK) {
            CHECK(status == (status == PT_OVERFLOW ? solve_model(p, NULL, from_scratch) : verdict));
            return;
        }
        CHECK(fabs(real_of(at[v])) <= magnitude_sum(p) * (1 + 1e-9 + p->tolerance));
    }
    for (const pt_dynamic_edge *e = p->now->edges; e < p->now->edges + p->now->num_edges; e++) {
        const pt_number tail = at[e->tail], head = at[e->head];
        const double weight = real_of(e->weight), reduced = weight + real_of(tail) - real_of(head);
        const double size = fabs(weight) + fabs(real_of(tail)) + fabs(real_of(head));
        /* A cycle forgiven for its large whole weights may leave its loss on any of its edges. */
        const double loss = p->kind == 7 || p->kind == 9 ? p->tolerance * magnitude_sum(p) : 0;
        CHECK(reduced >= -(p->tolerance * 2 + 1e-14) * size - loss - 1e-320);
        if (tail.denominator > 0 && reduced * (double)tail.denominator < 1e18) {
            const uint64_t sum = (uint64_t)scaled(e->weight, tail.denominator) +
                                 (uint64_t)tail.numerator - (uint64_t)head.numerator;
            CHECK((int64_t)sum >= 0);
        }
    }
}

static void check_path(player *p, int32_t source, int32_t target) {
    pt_status status;
    pt_dynamic_walk path;
    double distances[MOST_NODES], weights[MOST_NODES], sum = 0;
    const pt_status verdict = check_verdict(p);
    RETRIED(p, status, pt_dynamic_path(p->dynamic, source, target, p->stop, &path));
    if (solve_model(p, &source, distances) == PT_OVERFLOW) {
        return;
    }
    CHECK(status == verdict);
    if (status == PT_OK && path.length < 0) {
        CHECK(distances[target] > DBL_MAX);
    } else if (status == PT_OK) {
        check_walk(p, path, source, target, weights);
        for (int32_t i = 0; i < path.length; i++) {
            sum += weights[i];
        }
        const double error = p->kind <= 1 ? 0 : (2 * p->tolerance + 1e-14) * magnitude_sum(p);
        CHECK(fabs(sum - distances[target]) <= error);
    }
}

static void add_edge(player *p, int32_t tail, int32_t head, uint8_t byte) {
    pt_status status;
    pt_dynamic_edge edge = {-1, tail, head, weight_of(p->kind, tail, head, byte)};
    RETRIED(p, status, pt_dynamic_add_edge(p->dynamic, tail, head, edge.weight, &edge.id));
    CHECK(status == PT_OK && edge.id == p->next_id++);
    p->now->edges[p->now->num_edges++] = edge;
    const int32_t highest = tail > head ? tail : head;
    p->now->num_nodes = highest < p->now->num_nodes ? p->now->num_nodes : highest + 1;
}

static void remove_edge(player *p, pt_dynamic_edge *edge) {
    pt_status status;
    RETRIED(p, status, pt_dynamic_remove_edge(p->dynamic, edge->id));
    CHECK(status == PT_OK && pt_dynamic_remove_edge(p->dynamic, edge->id) == PT_BAD_ARGUMENT);
    memmove(edge, edge + 1, (size_t)(p->now->edges + --p->now->num_edges - edge) * sizeof *edge);
}

static void save_and_load(player *p) {
    pt_status status;
    pt_dynamic *copy;
    const size_t size = pt_dynamic_saved_size(p->dynamic);
    int64_t *saved = allocate(size, sizeof *saved);
    RETRIED(p, status, pt_dynamic_save(p->dynamic, p->stop, saved));
    CHECK(status == PT_OK);
    RETRIED(p, status, pt_dynamic_load(saved, size, p->undirected, p->tolerance, p->stop, &copy));
    CHECK(status == PT_OK);
    free(saved);
    pt_dynamic_free(p->dynamic);
    p->dynamic = copy;
}

/* Removes an edge of the cycle, so that a history does not spend all its time with one. */
static void break_cycle(player *p, uint8_t choice) {
    pt_dynamic_walk cycle;
    if (check_verdict(p) == PT_NEGATIVE_CYCLE) {
        CHECK(pt_dynamic_check(p->dynamic, NULL, &cycle) == PT_NEGATIVE_CYCLE);
        pt_dynamic_edge *edge = p->now->edges;
        while (edge->id != cycle.edges[choice % cycle.length].id) {
            edge++;
        }
        remove_edge(p, edge);
    }
}

static void set_two_weights(player *p, pt_dynamic_edge *edge, const uint8_t *step) {
    pt_status status;
    pt_dynamic_edge *other = &p->now->edges[step[2] % p->now->num_edges];
    int64_t bad = -1, ids[] = {edge->id, other->id, p->next_id};
    const pt_number weights[] = {weight_of(p->kind, edge->tail, edge->head, step[3]),
                                 weight_of(p->kind, other->tail, other->head, step[1]), integer(0)};
    CHECK(pt_dynamic_set_weights(p->dynamic, ids, weights, 3, NULL, &bad) == PT_BAD_ARGUMENT &&
          bad == 2);
    check_edges(p);
    RETRIED(p, status, pt_dynamic_set_weights(p->dynamic, ids, weights, 2, p->stop, NULL));
    CHECK(status == PT_OK);
    edge->weight = weights[0];
    other->weight = weights[1];
}

static void add_two_edges(player *p, int32_t a, int32_t b, uint8_t byte) {
    pt_status status;
    pt_dynamic_edge edges[] = {{-1, a, b, weight_of(p->kind, a, b, byte)},
                               {-1, b, a, weight_of(p->kind, b, a, byte)}};
    RETRIED(p, status, pt_dynamic_add_edges(p->dynamic, edges, 2));
    for (int i = 0; i < 2; i++) {
        CHECK(status == PT_OK && edges[i].id == p->next_id++);
        p->now->edges[p->now->num_edges++] = edges[i];
        p->now->num_nodes =
            edges[i].tail < p->now->num_nodes ? p->now->num_nodes : edges[i].tail + 1;
    }
}

static void remove_node(player *p, int32_t node) {
    pt_status status;
    model *m = p->now;
    RETRIED(p, status, pt_dynamic_isolate_node(p->dynamic, node));
    const bool may_go = m == p->models || node >= m[-1].num_nodes;
    CHECK(status == PT_OK && (pt_dynamic_drop_nodes(p->dynamic, &node, 1) == PT_OK) == may_go);
    int32_t num_kept = 0;
    for (int32_t e = 0; e < m->num_edges; e++) {
        pt_dynamic_edge edge = m->edges[e];
        if (edge.tail != node && edge.head != node) {
            edge.tail -= may_go && edge.tail > node;
            edge.head -= may_go && edge.head > node;
            m->edges[num_kept++] = edge;
        }
    }
    m->num_edges = num_kept;
    m->num_nodes -= may_go;
}

/* The first few, which an earlier answer helps to find, must be the first of all. */
static void check_lightest_cycles(player *p, uint8_t choice) {
    enum {
        NUM_FIRST = 2,
        LENGTH = 3
    };
    pt_status status;
    const pt_dynamic_walk *cycles;
    int64_t counts[2];
    double sums[2][NUM_FIRST] = {{0}}, weights[LENGTH];
    for (int all = 0; all < 2; all++) {
        const pt_cycle_options options = {.max_edges = LENGTH,
                                          .count = all ? -1 : NUM_FIRST,
                                          .through = choice % 2 - 1,
                                          .stop = p->stop != NULL ? *p->stop : (pt_stop){0}};
        RETRIED(p, status, pt_dynamic_negative_cycles(p->dynamic, &options, &cycles, &counts[all]));
        if (status == PT_OVERFLOW) {
            return;
        }
        CHECK(status == PT_OK);
        for (int64_t i = 0; i < counts[all] && i < NUM_FIRST; i++) {
            check_walk(p, cycles[i], cycles[i].edges[0].tail, cycles[i].edges[0].tail, weights);
            for (int32_t e = 0; e < cycles[i].length; e++) {
                sums[all][i] += weights[e];
            }
        }
    }
    CHECK(counts[0] == (counts[1] < NUM_FIRST ? counts[1] : NUM_FIRST));
    for (int i = 0; i < NUM_FIRST; i++) {
        CHECK(fabs(sums[0][i] - sums[1][i]) <= 1e-15 * magnitude_sum(p));
    }
}

static void play_step(player *p, const uint8_t *step) {
    model *m = p->now;
    pt_dynamic_edge *edge = m->num_edges > 0 ? &m->edges[step[1] % m->num_edges] : NULL;
    pt_status status;
    const int action = step[0] % 32;
    if (action == 0 && m->num_edges + 1 < MOST_EDGES) {
        add_two_edges(p, step[1] % p->node_limit, step[2] % p->node_limit, step[3]);
    } else if (action == 9 && edge != NULL) {
        set_two_weights(p, edge, step);
    } else if (action == 20 && step[1] >= 192 && m->num_nodes > 0) {
        remove_node(p, step[2] % m->num_nodes);
    } else if ((action == 23 || action == 31) && m->num_nodes > 0) {
        check_lightest_cycles(p, step[1]);
    } else if (action < 9 && m->num_edges < MOST_EDGES) {
        add_edge(p, step[1] % p->node_limit, step[2] % p->node_limit, step[3]);
    } else if (action < 16 && edge != NULL) {
        const pt_number weight = weight_of(p->kind, edge->tail, edge->head, step[3]);
        RETRIED(p, status, pt_dynamic_set_weight(p->dynamic, edge->id, weight));
        CHECK(status == PT_OK);
        edge->weight = weight;
    } else if (action < 18 && edge != NULL) {
        remove_edge(p, edge);
    } else if (action == 18 && m < p->models + MOST_PUSHES) {
        RETRIED(p, status, pt_dynamic_push(p->dynamic));
        CHECK(status == PT_OK);
        *++p->now = *m;
    } else if (action == 19) {
        CHECK(pt_dynamic_pop(p->dynamic) == (m > p->models ? PT_OK : PT_BAD_ARGUMENT));
        p->now -= m > p->models;
    } else if (action == 20 && step[1] < 64) {
        save_and_load(p);
    } else if (action < 24) {
        check_potentials(p);
    } else if (action < 27 && m->num_nodes > 0) {
        check_path(p, step[1] % m->num_nodes, step[2] % m->num_nodes);
    } else {
        break_cycle(p, step[1]);
    }
    check_edges(p);
}

long play_history(const uint8_t *bytes, size_t size, const pt_stop *stop,
                  void (*pause_faults)(bool paused)) {
    static const double TOLERANCES[] = {1e-12, 1e-12, 0, 1e-3};
    if (size < 2) {
        return 0;
    }
    player *p = allocate(1, sizeof *p);
    *p = (player){.now = p->models,
                  .undirected = bytes[0] >= 240,
                  .tolerance = TOLERANCES[bytes[1] % 4],
                  .kind = bytes[0] % 10,
                  .node_limit = 2 + bytes[1] / 4 % (MOST_NODES - 1),
                  .stop = stop,
                  .pause_faults = pause_faults};
    while (failed_by_fault(p, pt_dynamic_new(p->undirected, p->tolerance, &p->dynamic))) {
        CHECK(p->dynamic == NULL);
    }
    for (size_t at = 2; at + 4 <= size; at += 4) {
        play_step(p, bytes + at);
    }
    check_potentials(p);
    const long num_failures = p->num_failures;
    pt_dynamic_free(p->dynamic);
    free(p);
    return num_failures;
}
