/* Puts a graph into a matrix of lanes, and reads the distances back. pt_solve has the verdict.
 *
 * Integers go in as reduced weights. None is negative, so a distance that fits a lane is exact
 * whatever happens to longer paths: narrow lanes are tried first, then doubles.
 *
 * Floats go in as they are, since potentials would bring their own round-off to every distance.
 * A cycle may then come out negative, or free to go round. As in a solve, the work restarts with
 * each weight raised by a small share of its size. */
#include "queries/dense/dense.h"

#include "queries/dense/round_off_checks.h"
#include "queries/solve/solve.h"
#include "solver/result.h"

#include <float.h>
#include <string.h>

/* Shares of a float weight: what outweighs the round-off of sums, and the most that is added on
 * top of that. Unlike a solve, the matrix has no tree by which to take a share out again. */
static const double LEAST_SLACK = 0x1p-48, MOST_LOSS = 1e-12;

/* Two threads gain nothing on fewer nodes than twice this. */
enum {
    NODES_PER_WORKER = 128
};

typedef struct attempt {
    pt_floyd_run run;
    const pt_graph *graph;
    const pt_value *potential; /* NULL for zeros */
    bool narrow;
    double slack;
    uint64_t heaviest; /* reduced weight */
} attempt;

PT_INLINE int64_t potential_of(const attempt *a, size_t node) {
    return a->potential != NULL ? a->potential[node].integer : 0;
}

/* Stores `value` in an array that has held lanes of another type. */
#define PUT(row, index, value) memcpy((row) + (index) * sizeof(value), &(value), sizeof(value))
#define GET(row, index, value) memcpy(&(value), (row) + (index) * sizeof(value), sizeof(value))

PT_INLINE void put_lane(char *row, size_t v, bool narrow, double value) {
    if (narrow) {
        const int32_t lane = value < PT_NARROW_NONE ? (int32_t)value : PT_NARROW_NONE;
        PUT(row, v, lane);
    } else {
        PUT(row, v, value);
    }
}

PT_INLINE double get_lane(const char *row, size_t v, bool narrow) {
    if (narrow) {
        int32_t lane;
        GET(row, v, lane);
        return lane < PT_NARROW_NONE ? (double)lane : INFINITY;
    }
    double value;
    GET(row, v, value);
    return value;
}

static char *row_of(const attempt *a, size_t u) {
    return (char *)a->run.matrix->distances + u * a->run.num_nodes * sizeof(double);
}

PT_INLINE pt_status load_row(attempt *a, pt_node u, bool exact, bool narrow) {
    const attempt given = *a; /* which the stores below cannot change */
    const pt_topology rows = *given.graph->topology;
    const pt_value *weight = given.graph->weight;
    char *row = row_of(a, u);
    for (size_t v = 0; v < rows.num_nodes; v++) {
        put_lane(row, v, narrow, INFINITY);
    }
    put_lane(row, u, narrow, 0);
    const uint64_t height = exact ? (uint64_t)potential_of(&given, u) : 0;
    uint64_t heaviest = given.heaviest;
    for (pt_arc arc = rows.first[u], end = rows.first[u + 1]; arc < end; arc++) {
        PT_TRY(pt_watch_at(given.run.watch, arc));
        const pt_node v = rows.head[arc];
        double value;
        if (exact) {
            /* Below 2^64, since no potential is positive, so wrapping on the way does no harm. */
            const uint64_t reduced =
                (uint64_t)weight[arc].integer + height - (uint64_t)potential_of(&given, v);
            heaviest = reduced > heaviest ? reduced : heaviest;
            value = (double)(int64_t)(reduced < INT64_MAX ? reduced : INT64_MAX);
        } else {
            value = weight[arc].real + given.slack * fabs(weight[arc].real);
        }
        const double old = get_lane(row, v, narrow);
        put_lane(row, v, narrow, value < old ? value : old);
    }
    a->heaviest = heaviest;
    return narrow && heaviest > PT_NARROW_NONE / 2 ? PT_IN_DOUBT : PT_OK;
}

static pt_status load(attempt *a) {
    const size_t n = a->run.num_nodes;
    int32_t *predecessors = a->run.matrix->predecessors;
    for (pt_node u = 0; u < n; u++) {
        PT_TRY(pt_watch_step(a->run.watch, (int64_t)n));
        PT_TRY(a->narrow         ? load_row(a, u, true, true)
               : a->graph->exact ? load_row(a, u, true, false)
                                 : load_row(a, u, false, false));
        for (size_t v = 0; predecessors != NULL && v < n; v++) {
            const bool is_edge = v != u && get_lane(row_of(a, u), v, a->narrow) < INFINITY;
            predecessors[u * n + v] = is_edge ? (int32_t)u : -1;
        }
    }
    return PT_OK;
}

/* Undoes the reduction. It goes backwards, since a distance is wider than a narrow lane. */
static pt_status restore_integers(const attempt *a) {
    const attempt given = *a;
    pt_matrix *matrix = given.run.matrix;
    const bool as_doubles = matrix->as_doubles;
    /* No narrow lane is full unless one of a nearer node is within an edge of it. */
    const double too_far = given.narrow ? (double)(PT_NARROW_NONE - given.heaviest) : 0x1p53;
    bool rounded = false;
    for (size_t u = 0; u < given.run.num_nodes; u++) {
        PT_TRY(pt_watch_step(given.run.watch, (int64_t)given.run.num_nodes));
        char *row = row_of(a, u);
        const int64_t height = potential_of(&given, u);
        for (size_t v = given.run.num_nodes; v-- > 0;) {
            const double reduced = get_lane(row, v, given.narrow);
            pt_value distance = {.integer = PT_INT_UNREACHED};
            if (reduced < too_far) {
                distance.integer = (int64_t)reduced - height + potential_of(&given, v);
            } else if (reduced < INFINITY) {
                return PT_IN_DOUBT;
            }
            if (as_doubles) {
                const double real = reduced < too_far ? (double)distance.integer : INFINITY;
                rounded |= reduced < too_far && (int64_t)real != distance.integer;
                distance.real = real;
            }
            PUT(row, v, distance);
        }
    }
    matrix->rounded = rounded;
    return PT_OK;
}

static pt_status close_integers(attempt *a) {
    for (size_t v = 0; v < a->run.num_nodes; v++) {
        if (potential_of(a, v) < INT64_MIN / 2) {
            return PT_IN_DOUBT;
        }
    }
    pt_status status = PT_IN_DOUBT;
    for (int wide = 0; wide <= 1 && status == PT_IN_DOUBT; wide++) {
        a->narrow = !wide;
        status = load(a);
        if (status == PT_OK) {
            status = (a->narrow ? pt_floyd_warshall_int32 : pt_floyd_warshall_float64)(&a->run);
        }
        if (status == PT_OK) {
            status = restore_integers(a);
        }
    }
    return status;
}

static pt_status close_floats(attempt *a, double tolerance) {
    if (!(a->graph->summary.largest_magnitude < DBL_MAX / 4 / (double)a->run.num_nodes)) {
        return PT_IN_DOUBT;
    }
    const double slacks[] = {0, LEAST_SLACK, LEAST_SLACK + fmin(tolerance, MOST_LOSS)};
    pt_status status = PT_IN_DOUBT;
    for (size_t i = 0; i < sizeof slacks / sizeof *slacks && status == PT_IN_DOUBT; i++) {
        a->slack = slacks[i];
        PT_TRY(load(a));
        status = pt_floyd_warshall_float64(&a->run);
        if (status == PT_OK && a->slack == 0) {
            status = pt_check_for_free_cycles(a->graph, &a->run);
        }
    }
    const bool traces = status == PT_OK && a->run.matrix->predecessors != NULL;
    return traces ? pt_check_for_loops(&a->run) : status;
}

static pt_status fill(attempt *a, double tolerance) {
    pt_floyd_run *run = &a->run;
    const size_t wanted = (size_t)run->matrix->workers;
    const size_t useful = run->num_nodes / NODES_PER_WORKER;
    run->pool = pt_thread_pool_new((uint32_t)(wanted < useful ? wanted : useful));
    run->workers = run->pool == NULL ? 1 : wanted < useful ? wanted : useful;
    const pt_status status = a->graph->exact ? close_integers(a) : close_floats(a, tolerance);
    pt_thread_pool_free(run->pool);
    return status;
}

pt_status pt_floyd_warshall_with(pt_tile_kernels kernels, const pt_graph *graph,
                                 const pt_options *options, pt_matrix *matrix,
                                 pt_result **failure) {
    matrix->progress = 0;
    matrix->filled = matrix->rounded = false;
    if (failure != NULL) {
        *failure = NULL;
    }
    if (!(options->stop.timeout >= 0 && options->tolerance >= 0 && options->tolerance < 1) ||
        matrix->workers < 0) {
        return PT_BAD_ARGUMENT;
    }
    pt_watch watch = pt_watch_start(&options->stop);
    pt_result *potentials = NULL;
    pt_status status = PT_OK;
    if (graph->summary.num_negative > 0) {
        pt_options from_everywhere = pt_default_options();
        from_everywhere.tolerance = options->tolerance;
        status = pt_solve_watched(graph, from_everywhere, &watch, &potentials);
    }
    if (status == PT_NEGATIVE_CYCLE && failure != NULL) {
        *failure = potentials;
        return status;
    }
    if (status == PT_OK && graph->topology->num_nodes > 0) {
        attempt a = {.run = {.matrix = matrix,
                             .num_nodes = graph->topology->num_nodes,
                             .kernels = kernels,
                             .watch = &watch},
                     .graph = graph,
                     .potential = potentials != NULL ? potentials->distance : NULL};
        status = fill(&a, options->tolerance);
    }
    pt_result_free(potentials);
    matrix->filled = status == PT_OK;
    return status == PT_IN_DOUBT || status == PT_OVERFLOW ? PT_OK : status;
}

pt_status pt_floyd_warshall(const pt_graph *graph, const pt_options *options, pt_matrix *matrix,
                            pt_result **failure) {
    const pt_tile_kernels kernels = pt_tile_kernels_for(pt_best_instruction_set());
    return pt_floyd_warshall_with(kernels, graph, options, matrix, failure);
}
