#include "dense/matrices.h"

#include "certificate.h"
#include "check.h"

#include <string.h>

static size_t cells_of(const problem *p) {
    return (size_t)p->num_nodes * (size_t)p->num_nodes;
}

pt_matrix matrix_new(const problem *p, bool traced) {
    return (pt_matrix){.distances = allocate(cells_of(p), sizeof(pt_value)),
                       .predecessors = traced ? allocate(cells_of(p), sizeof(int32_t)) : NULL};
}

void matrix_free(pt_matrix *matrix) {
    free(matrix->distances);
    free(matrix->predecessors);
}

bool matrices_are_equal(const problem *p, const pt_matrix *a, const pt_matrix *b) {
    if (!a->filled || !b->filled) {
        return a->filled == b->filled;
    }
    return memcmp(a->distances, b->distances, cells_of(p) * sizeof(pt_value)) == 0 &&
           (a->predecessors == NULL ||
            memcmp(a->predecessors, b->predecessors, cells_of(p) * sizeof(int32_t)) == 0);
}

static double lightest_edge(const pt_graph *graph, int32_t tail, int32_t head) {
    const pt_topology *rows = graph->topology;
    double lightest = INFINITY;
    for (pt_arc a = rows->first[tail]; a < rows->first[tail + 1]; a++) {
        const pt_value weight = graph->weight[a];
        if (rows->head[a] == (pt_node)head) {
            lightest = fmin(lightest, graph->exact ? (double)weight.integer : weight.real);
        }
    }
    return lightest;
}

static void check_row(const problem *p, const pt_graph *graph, const pt_matrix *matrix,
                      int32_t source) {
    pt_options options = pt_default_options();
    options.tolerance = p->options.tolerance;
    options.sources = &source;
    options.num_sources = 1;
    pt_result *tree;
    if (pt_solve(graph, &options, &tree) != PT_OK) {
        CHECK(may_overflow(p));
        pt_result_free(tree);
        return;
    }
    const size_t offset = (size_t)source * (size_t)p->num_nodes;
    const pt_value *row = (const pt_value *)matrix->distances + offset;
    const pt_value *expected = pt_result_distances(tree);
    const double leeway = 4e-12 * graph->summary.largest_magnitude * p->num_nodes + 1e-320;
    for (int32_t v = 0; v < p->num_nodes; v++) {
        CHECK(row[v].integer == expected[v].integer ||
              (!graph->exact && v != source && fabs(row[v].real - expected[v].real) <= leeway));
        if (matrix->predecessors == NULL) {
            continue;
        }
        const int32_t *parent = matrix->predecessors + offset;
        const double distance = pt_result_distance(tree, v);
        CHECK((parent[v] == -1) == (v == source || distance == INFINITY));
        double sum = 0;
        for (int32_t node = v, length = 0; parent[node] != -1; node = parent[node]) {
            CHECK(++length < p->num_nodes);
            sum += lightest_edge(graph, parent[node], node);
        }
        CHECK(distance == INFINITY || fabs(sum - distance) <= leeway);
    }
    pt_result_free(tree);
}

bool check_matrices(const problem *p, bool traced) {
    pt_graph *graph = problem_graph(p);
    pt_matrix portable = matrix_new(p, traced);
    pt_result *failure, *potentials;
    const pt_status status = pt_floyd_warshall_with(pt_tile_kernels_for(PT_PORTABLE), graph,
                                                    &p->options, &portable, &failure);
    pt_options from_everywhere = pt_default_options();
    from_everywhere.tolerance = p->options.tolerance;
    const bool has_cycle = pt_solve(graph, &from_everywhere, &potentials) == PT_NEGATIVE_CYCLE;
    CHECK(status == (has_cycle ? PT_NEGATIVE_CYCLE : PT_OK));
    CHECK(has_cycle ? pt_result_cycle(failure) != NULL && !portable.filled : failure == NULL);
    for (int32_t source = 0; portable.filled && source < p->num_nodes; source++) {
        check_row(p, graph, &portable, source);
    }
    for (int set = PT_PORTABLE + 1; set <= (int)pt_best_instruction_set(); set++) {
        const pt_tile_kernels kernels = pt_tile_kernels_for((pt_instruction_set)set);
        pt_matrix vectorised = matrix_new(p, traced);
        CHECK(pt_floyd_warshall_with(kernels, graph, &p->options, &vectorised, NULL) == status);
        CHECK(matrices_are_equal(p, &portable, &vectorised));
        matrix_free(&vectorised);
    }
    pt_result_free(failure);
    pt_result_free(potentials);
    matrix_free(&portable);
    pt_graph_free(graph);
    return portable.filled;
}
