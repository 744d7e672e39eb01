#include "tables/table_checks.h"

#include "check.h"
#include "queries/tables/table.h"

#include <string.h>

typedef struct expected {
    const pt_graph *graph;
    int32_t num_sources, num_targets, *sources, *targets;
    pt_value *cells;
    bool overflows;
} expected;

static int32_t *any_nodes(route_case *c, int32_t count) {
    int32_t *nodes = allocate((size_t)count, sizeof *nodes);
    for (int32_t i = 0; i < count; i++) {
        nodes[i] = (int32_t)random_below(&c->random, (uint32_t)c->p->num_nodes);
    }
    return nodes;
}

static expected solve_each(route_case *c, const pt_graph *graph, int32_t num_sources) {
    expected e = {.graph = graph, .num_sources = num_sources, .sources = any_nodes(c, num_sources)};
    e.num_targets = (int32_t)random_below(&c->random, 2 * (uint32_t)c->p->num_nodes + 1);
    e.targets = any_nodes(c, e.num_targets);
    e.cells = allocate((size_t)num_sources * (size_t)e.num_targets, sizeof *e.cells);
    for (int32_t i = 0; i < num_sources; i++) {
        pt_options options = pt_default_options();
        options.sources = &e.sources[i];
        options.num_sources = 1;
        options.tolerance = c->p->options.tolerance;
        options.mark_negative_cycles = true;
        pt_result *tree;
        pt_status status;
        REPEATED(c, status, pt_solve(graph, &options, &tree));
        e.overflows |= status != PT_OK;
        for (int32_t j = 0; status == PT_OK && j < e.num_targets; j++) {
            e.cells[i * e.num_targets + j] = tree->distance[e.targets[j]];
        }
        pt_result_free(tree);
    }
    return e;
}

static bool agrees(const expected *e, pt_value found, pt_value wanted) {
    if (e->graph->exact || isinf(wanted.real)) {
        return found.integer == wanted.integer;
    }
    return fabs(found.real - wanted.real) <= 4e-12 * e->graph->summary.magnitude_sum + 0x1p-1060;
}

static bool is_less(const expected *e, pt_value a, pt_value b) {
    return e->graph->exact ? a.integer < b.integer : a.real < b.real;
}

static void check_nearest(route_case *c, const expected *e, const pt_table *table,
                          const pt_value *cells) {
    enum {
        K = 3
    };
    const pt_value none =
        e->graph->exact ? (pt_value){PT_INT_UNREACHED} : (pt_value){.real = INFINITY};
    pt_value *least = allocate((size_t)e->num_sources * K, sizeof *least);
    int64_t *columns = allocate((size_t)e->num_sources * K, sizeof *columns);
    pt_table_rows rows = {.sources = e->sources, .num_sources = e->num_sources, .distances = least};
    pt_status status;
    REPEATED(c, status, pt_table_nearest(table, &rows, K, columns, &c->stop, NULL));
    CHECK(status == PT_OK);
    for (int32_t at = 0; at < e->num_sources * K; at++) {
        const pt_value *row = cells + at / K * e->num_targets;
        int32_t num_ahead = 0;
        for (int32_t j = 0; j < e->num_targets; j++) {
            const pt_value own = columns[at] < 0 ? none : row[columns[at]];
            num_ahead += is_less(e, row[j], own) || (j < columns[at] && !is_less(e, own, row[j]));
        }
        CHECK(columns[at] < 0 ? num_ahead <= at % K : num_ahead == at % K || !e->graph->exact);
        CHECK(agrees(e, least[at], columns[at] < 0 ? none : row[columns[at]]));
    }
    free(least);
    free(columns);
}

static void check_rows(route_case *c, const expected *e, const pt_index *index) {
    const size_t size = (size_t)e->num_sources * (size_t)e->num_targets;
    const pt_table_options options = {.targets = e->targets,
                                      .num_targets = e->num_targets,
                                      .mark_negative_cycles = true,
                                      .tolerance = c->p->options.tolerance,
                                      .stop = c->stop};
    pt_value *portable = allocate(size, sizeof *portable), *cells = allocate(size, sizeof *cells);
    pt_table *table;
    pt_status status;
    REPEATED(c, status, pt_table_new(e->graph, index, &options, &table));
    CHECK(status == PT_OK);
    for (int set = PT_PORTABLE; set <= (index != NULL ? (int)pt_best_instruction_set() : 0);
         set++) {
        table->instructions = (pt_instruction_set)set;
        pt_table_rows rows = {.sources = e->sources,
                              .num_sources = e->num_sources,
                              .distances = set == PT_PORTABLE ? portable : cells};
        REPEATED(c, status, pt_table_fill(table, &rows, &c->stop, NULL));
        CHECK(status == PT_OK &&
              (set == PT_PORTABLE || memcmp(cells, portable, size * sizeof *cells) == 0));
    }
    for (size_t i = 0; i < size; i++) {
        CHECK(agrees(e, portable[i], e->cells[i]));
    }
    check_nearest(c, e, table, portable);
    pt_table_free(table);
    free(portable);
    free(cells);
}

/* Each distance is its parent's plus the weight of a real arc, and the parents lead to the source.
 */
static void check_tree(const pt_graph *graph, const pt_result *tree, int32_t source) {
    const pt_topology *rows = graph->topology;
    for (int32_t v = 0; v < (int32_t)rows->num_nodes; v++) {
        if (pt_result_distance(tree, v) == INFINITY || v == source) {
            CHECK(pt_result_predecessor(tree, v) == -1);
            continue;
        }
        const pt_parent_arc in = tree->parent_arc[v];
        CHECK(in.arc >= rows->first[in.parent] && in.arc < rows->first[in.parent + 1] &&
              rows->head[in.arc] == (pt_node)v);
        const pt_value from = tree->distance[in.parent], weight = graph->weight[in.arc];
        CHECK(graph->exact ? from.integer + weight.integer == tree->distance[v].integer
                           : from.real + weight.real == tree->distance[v].real);
        uint32_t steps = 0;
        for (int32_t u = v; u != source; u = pt_result_predecessor(tree, u)) {
            CHECK(u >= 0 && steps++ < rows->num_nodes);
        }
    }
}

static void check_queries(route_case *c, const expected *e, const pt_index *index) {
    pt_index_search *search;
    pt_status status;
    REPEATED(c, status, pt_index_search_new(index, &c->stop, &search));
    int32_t *sources = allocate((size_t)e->num_targets, sizeof *sources);
    pt_value *found = allocate((size_t)e->num_targets, sizeof *found);
    for (int32_t i = 0; i < e->num_sources && i < 3; i++) {
        pt_result *tree;
        REPEATED(c, status, pt_index_search_tree(search, e->sources[i], &c->stop, &tree));
        CHECK(status == PT_OK);
        check_tree(e->graph, tree, e->sources[i]);
        pt_pairs pairs = {sources, e->targets, e->num_targets < 40 ? e->num_targets : 40, found, 0};
        for (int32_t j = 0; j < e->num_targets; j++) {
            sources[j] = e->sources[i];
        }
        REPEATED(c, status, pt_index_search_distances(search, &pairs, &c->stop));
        for (int32_t j = 0; j < e->num_targets; j++) {
            const pt_value wanted = e->cells[i * e->num_targets + j];
            CHECK(agrees(e, tree->distance[e->targets[j]], wanted));
            CHECK(status == PT_OK && (j >= pairs.count || agrees(e, found[j], wanted)));
        }
        pt_result_free(tree);
    }
    pt_index_search_free(search);
    free(sources);
    free(found);
}

void check_table(route_case *c, const pt_graph *graph, const pt_index *index, int32_t num_sources) {
    expected e = solve_each(c, graph, num_sources);
    if (!e.overflows) {
        check_rows(c, &e, index);
        if (index != NULL && !index->finder->has_scope) {
            check_queries(c, &e, index);
        }
    }
    free(e.sources);
    free(e.targets);
    free(e.cells);
}

/* A damaged image is refused, or else at least safe to ask. */
static void check_image(route_case *c, const pt_index *index, bool is_damaged) {
    pt_index_image image = pt_index_export(index);
    uint32_t *words = memcpy(allocate(image.num_words, 4), image.words, 4 * image.num_words);
    uint8_t *lengths = allocate(image.num_bytes, 1);
    if (image.num_bytes > 0) {
        memcpy(lengths, image.lengths, image.num_bytes);
    }
    if (is_damaged && image.num_bytes > 0 && random_below(&c->random, 2)) {
        lengths[random_below(&c->random, (uint32_t)image.num_bytes)] ^=
            (uint8_t)(1 << random_below(&c->random, 8));
    } else if (is_damaged) {
        words[random_below(&c->random, (uint32_t)image.num_words)] ^=
            1u << random_below(&c->random, 5);
    }
    image.words = words;
    image.lengths = lengths;
    pt_index *borrowed;
    pt_status status;
    REPEATED(c, status, pt_index_borrow(index->finder, &image, &c->stop, &borrowed));
    CHECK(status == PT_OK || (is_damaged && status == PT_BAD_ARGUMENT && borrowed == NULL));
    if (!is_damaged) {
        check_table(c, c->graph, borrowed, 2);
    } else if (status == PT_OK) {
        pt_index_search *search;
        pt_table *table;
        pt_path path;
        pt_result *tree;
        int32_t *nodes = any_nodes(c, 2);
        pt_table_rows rows = {nodes, 2,     NULL, allocate(2 * (size_t)c->p->num_nodes, 8),
                              NULL,  false, 0};
        REPEATED(c, status, pt_index_search_new(borrowed, &c->stop, &search));
        REPEATED(c, status,
                 pt_index_search_path(search, nodes[0], nodes[1], true, &c->stop, &path));
        REPEATED(c, status, pt_index_search_tree(search, nodes[0], &c->stop, &tree));
        REPEATED(c, status, pt_table_new(c->graph, borrowed, &(pt_table_options){0}, &table));
        if (status == PT_OK) {
            REPEATED(c, status, pt_table_fill(table, &rows, &c->stop, NULL));
        }
        pt_table_free(table);
        pt_result_free(tree);
        pt_index_search_free(search);
        free(rows.distances);
        free(nodes);
    }
    pt_index_free(borrowed);
    free(words);
    free(lengths);
}

/* Some edges get heavier, lighter, or are switched off. */
static pt_graph *changed_graph(route_case *c, const pt_graph *graph) {
    const problem *p = c->p;
    const int64_t count =
        1 + random_below(&c->random, random_below(&c->random, 4) ? 4 : (uint32_t)p->num_edges);
    int64_t *ids = allocate((size_t)count, sizeof *ids);
    pt_value *weights = allocate((size_t)count, sizeof *weights);
    for (int64_t i = 0; i < count; i++) {
        weights[i] = p->weights[ids[i] = random_below(&c->random, (uint32_t)p->num_edges)];
        const int32_t change = (int32_t)random_below(&c->random, 24) - 4;
        if (p->edges.weight_type == PT_FLOAT64) {
            weights[i].real = change == 19 ? INFINITY : weights[i].real + change;
        } else if (p->kind != HUGE_INTEGERS) {
            weights[i].integer += change;
        }
    }
    pt_graph *changed;
    pt_status status;
    REPEATED(c, status,
             pt_graph_with_some_weights(graph, ids, count, p->edges.weight_type, weights, &c->stop,
                                        &changed, NULL));
    CHECK(status == PT_OK);
    free(ids);
    free(weights);
    return changed;
}

static void check_new_weights(route_case *c, const pt_index *base, const pt_options *options,
                              int depth) {
    pt_graph *graph = changed_graph(c, base->finder->graph);
    pt_finder *finder, *fresh;
    pt_index *index = NULL, *afresh = NULL;
    pt_status status, verdict;
    REPEATED(c, status, pt_finder_with_weights(base->finder, graph, options, &finder, NULL));
    REPEATED(c, verdict, pt_finder_new(graph, options, &fresh, NULL));
    CHECK(status == verdict || status == PT_OVERFLOW || verdict == PT_OVERFLOW);
    if (status == PT_OK) {
        const pt_potentials potentials = {graph->exact ? PT_INT64 : PT_FLOAT64,
                                          finder->potentials->distance, options->tolerance};
        REPEATED(c, status, pt_graph_check_potentials(graph, &potentials, &c->stop, NULL));
        CHECK(status == PT_OK || !graph->exact);
        REPEATED(c, status, pt_index_with_weights(base, finder, &c->stop, &index));
        REPEATED(c, status,
                 pt_index_load(finder, base->hierarchy->words,
                               PT_ORDER_HEADER + (size_t)c->p->num_nodes, &c->stop, &afresh));
        const pt_index_image updated = pt_index_export(index), whole = pt_index_export(afresh);
        CHECK(updated.num_bytes == 0 || updated.flags != whole.flags ||
              (updated.num_bytes == whole.num_bytes &&
               memcmp(updated.lengths, whole.lengths, whole.num_bytes) == 0));
        check_table(c, graph, index, 3);
        if (depth > 0) {
            check_new_weights(c, index, options, depth - 1);
        }
    }
    pt_index_free(afresh);
    pt_index_free(index);
    pt_finder_free(fresh);
    pt_finder_free(finder);
    pt_graph_free(graph);
}

void check_tables(route_case *c, int num_sources) {
    pt_options options = pt_default_options();
    options.tolerance = c->p->options.tolerance;
    options.stop = c->stop;
    check_table(c, c->graph, NULL, 2);
    for (int has_scope = 0; has_scope < 2; has_scope++) {
        const int32_t source = 0;
        options.sources = has_scope ? &source : NULL;
        options.num_sources = has_scope;
        pt_finder *finder;
        pt_index *index;
        pt_status status;
        REPEATED(c, status, pt_finder_new(c->graph, &options, &finder, NULL));
        if (status != PT_OK) {
            continue;
        }
        /* Few rows get little effort, which leaves even a small graph a core. */
        const bool is_whole = !has_scope && random_below(&c->random, 2);
        REPEATED(c, status,
                 is_whole ? pt_index_new(finder, &c->stop, NULL, &index)
                          : pt_index_for_rows(finder, 0, &c->stop, &index));
        CHECK(status == PT_OK);
        check_table(c, c->graph, index, num_sources);
        if (!has_scope) {
            check_image(c, index, false);
            check_image(c, index, true);
        }
        if (!has_scope && c->p->num_edges > 0) {
            check_new_weights(c, index, &options, 1);
        }
        pt_index_free(index);
        pt_finder_free(finder);
    }
}
