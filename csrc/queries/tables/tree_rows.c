/* A row of a table from a tree of shortest paths: its distances, parents, or sums along it. */
#include "base/allocate.h"
#include "queries/solve/solve.h"
#include "queries/tables/table.h"

static pt_node target_at(const pt_table *table, uint32_t column) {
    return table->targets != NULL ? (pt_node)table->targets[column] : column;
}

static pt_status write_distances(pt_sweeper *sweeper, const pt_result *tree, pt_value *row) {
    const pt_table *table = sweeper->table;
    const bool converts = tree->exact && table->options.as_doubles;
    const bool may_round = table->graph->summary.magnitude_sum >= 0x1p52 || tree->cycles != NULL;
    for (uint32_t begin = 0, size = table->num_columns; begin < size; begin += 1024) {
        const uint32_t end = size - begin > 1024 ? begin + 1024 : size;
        const pt_value *values = table->targets != NULL ? row : tree->distance;
        for (size_t column = begin; table->targets != NULL && column < end; column++) {
            row[column] = tree->distance[table->targets[column]];
        }
        for (size_t column = begin; (may_round || !converts) && column < end; column++) {
            row[column] =
                pt_integer_cell(values[column].integer, converts, &sweeper->rows->rounded);
        }
        /* Only PT_INT_UNREACHED is large enough to overflow here, and nothing is rounded. */
        for (size_t column = begin; !may_round && converts && column < end; column++) {
            row[column].real = (double)values[column].integer * 0x1p961 * 0x1p-961;
        }
        PT_TRY(pt_watch_step(sweeper->watch, end - begin));
    }
    return PT_OK;
}

static pt_status write_predecessors(pt_sweeper *sweeper, const pt_result *tree, int32_t *row) {
    for (uint32_t column = 0; column < sweeper->table->num_columns; column++) {
        PT_TRY(pt_watch_at(sweeper->watch, column));
        row[column] = pt_result_predecessor(tree, (int32_t)target_at(sweeper->table, column));
    }
    return PT_OK;
}

static pt_status add_value(const pt_table_options *options, uint32_t edge, pt_value *sum) {
    const pt_value value = ((const pt_value *)options->along)[edge];
    if (options->along_type == PT_FLOAT64) {
        sum->real += value.real;
        return PT_OK;
    }
    if (value.integer > 0 ? sum->integer >= INT64_MAX - value.integer
                          : sum->integer <= INT64_MIN - value.integer) {
        return PT_OVERFLOW;
    }
    sum->integer += value.integer;
    return PT_OK;
}

/* Each node that is summed becomes a root, with its sum as its distance, so none is summed twice.
 */
static pt_status sum_to(pt_sweeper *sweeper, pt_result *tree, pt_node target, uint8_t *is_summed) {
    /* The way up turns the parent arcs round, for the way back down. */
    pt_node below = PT_NONE, v = target;
    while (!is_summed[v] && tree->parent_arc[v].arc != PT_NONE) {
        PT_TRY(pt_watch_step(sweeper->watch, 2));
        const pt_node parent = tree->parent_arc[v].parent;
        tree->parent_arc[v].parent = below;
        below = v;
        v = parent;
    }
    pt_value sum = is_summed[v] ? tree->distance[v] : (pt_value){0};
    tree->distance[v] = sum;
    is_summed[v] = true;
    for (v = below; v != PT_NONE; v = tree->parent_arc[v].parent) {
        PT_TRY(add_value(&sweeper->table->options,
                         pt_edge_of(tree->topology, tree->parent_arc[v].arc), &sum));
        tree->distance[v] = sum;
        is_summed[v] = true;
    }
    return PT_OK;
}

static pt_status write_sums(pt_sweeper *sweeper, pt_result *tree, pt_value *row) {
    const pt_table *table = sweeper->table;
    const uint32_t num_nodes = tree->topology->num_nodes;
    const bool are_integers = table->options.along_type == PT_INT64;
    uint8_t *is_summed = pt_allocate(num_nodes, 1);
    pt_status status =
        is_summed ? pt_watch_fill(sweeper->watch, is_summed, 0, num_nodes) : PT_NO_MEMORY;
    for (uint32_t column = 0; column < table->num_columns && status == PT_OK; column++) {
        const pt_node v = target_at(table, column);
        const double distance = is_summed[v] ? 0 : pt_result_distance(tree, (int32_t)v);
        pt_value sum = {.real = distance};
        if (isfinite(distance)) {
            status = sum_to(sweeper, tree, v, is_summed);
            sum = tree->distance[v];
        } else if (are_integers) {
            sum.integer = distance > 0 ? PT_INT_UNREACHED : PT_INT_MINUS_INFINITY;
        }
        row[column] = pt_integer_cell(sum.integer, are_integers && table->options.as_doubles,
                                      &sweeper->rows->rounded);
        status = status == PT_OK ? pt_watch_at(sweeper->watch, column) : status;
    }
    pt_free(is_summed);
    return status;
}

static pt_status find_tree(pt_sweeper *sweeper, int32_t source, pt_result **tree) {
    const pt_table *table = sweeper->table;
    if (table->index != NULL && pt_finder_covers(table->index->finder, (pt_node)source)) {
        if (sweeper->search == NULL) {
            PT_TRY(
                pt_index_search_new_watched(table->index, false, sweeper->watch, &sweeper->search));
        }
        return pt_index_tree(sweeper->search, (pt_node)source, sweeper->watch, tree);
    }
    pt_options options = pt_default_options();
    options.sources = &source;
    options.num_sources = 1;
    options.tolerance = table->options.tolerance;
    options.mark_negative_cycles = table->options.mark_negative_cycles;
    return pt_solve_watched(table->graph, options, sweeper->watch, tree);
}

pt_status pt_write_tree_row(pt_sweeper *sweeper, int32_t number, pt_result **failure) {
    pt_table_rows *rows = sweeper->rows;
    const size_t offset = pt_row_offset(sweeper, number);
    pt_result *tree = NULL;
    pt_status status = find_tree(sweeper, rows->sources[number], &tree);
    if (status == PT_NEGATIVE_CYCLE && failure != NULL) {
        *failure = tree;
        return status;
    }
    if (status == PT_OK && rows->predecessors != NULL) {
        status = write_predecessors(sweeper, tree, rows->predecessors + offset);
    }
    if (status == PT_OK) {
        rows->work += pt_work_of(tree);
        pt_value *row = (pt_value *)rows->distances + offset;
        status = sweeper->table->options.along != NULL ? write_sums(sweeper, tree, row)
                                                       : write_distances(sweeper, tree, row);
    }
    pt_result_free(tree);
    return status;
}
