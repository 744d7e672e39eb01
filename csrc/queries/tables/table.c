/* Groups a table's rows into blocks, and gives each the narrowest lanes that hold it. */
#include "queries/tables/table.h"

#include "base/allocate.h"

#include <stdlib.h>

static pt_status copy_targets(pt_table *table, pt_watch *watch) {
    const uint32_t num_nodes = table->graph->topology->num_nodes;
    const int32_t *targets = table->options.targets;
    table->num_columns = targets != NULL ? (uint32_t)table->options.num_targets : num_nodes;
    if (targets == NULL) {
        return PT_OK;
    }
    table->targets = pt_allocate(table->num_columns, sizeof *table->targets);
    PT_TRY(table->targets != NULL ? PT_OK : PT_NO_MEMORY);
    for (uint32_t i = 0; i < table->num_columns; i++) {
        table->targets[i] = targets[i];
        PT_TRY((uint32_t)targets[i] < num_nodes ? pt_watch_at(watch, i) : PT_BAD_NODE);
    }
    return PT_OK;
}

static bool are_valid(const pt_graph *graph, const pt_index *index,
                      const pt_table_options *options) {
    return options->num_targets >= 0 && options->tolerance >= 0 && options->tolerance < 1 &&
           options->stop.timeout >= 0 && (index == NULL || index->finder->graph == graph) &&
           (options->along == NULL || options->along_type == PT_INT64 ||
            options->along_type == PT_FLOAT64);
}

/* For a few rows, trees take less than planning the sweeps and crossing the core once. */
static bool sweeping_pays(const pt_table *table) {
    const pt_hierarchy *h = table->index->hierarchy;
    const double below = h->first[h->core_begin], core = h->num_pairs - below;
    const double planned = fmin(below + 4.0 * h->core_begin, 256.0 * table->num_columns);
    const double solve = table->graph->topology->num_arcs + 4.0 * h->num_nodes;
    const double num_rows =
        table->options.num_rows > 0 ? (double)table->options.num_rows : INFINITY;
    return table->options.along == NULL && num_rows * solve >= 2 * planned + 24 * core;
}

pt_status pt_table_new(const pt_graph *graph, const pt_index *index,
                       const pt_table_options *options, pt_table **created) {
    *created = NULL;
    PT_TRY(are_valid(graph, index, options) ? PT_OK : PT_BAD_ARGUMENT);
    pt_table *table = pt_allocate(1, sizeof *table);
    PT_TRY(table != NULL ? PT_OK : PT_NO_MEMORY);
    *table = (pt_table){.graph = graph,
                        .index = index != NULL && index->length != NULL ? index : NULL,
                        .options = *options,
                        .instructions = pt_best_instruction_set()};
    pt_watch watch = pt_watch_start(&options->stop);
    pt_status status = copy_targets(table, &watch);
    if (status == PT_OK && table->index != NULL && sweeping_pays(table)) {
        status = pt_plan_sweeps(table, &watch);
    }
    if (status == PT_OK) {
        *created = table;
    } else {
        pt_table_free(table);
    }
    return status;
}

void pt_table_free(pt_table *table) {
    if (table != NULL) {
        pt_plan_free(&table->plan);
        pt_free(table->targets);
        pt_free(table);
    }
}

/* Alike for sources that lie close together: where they enter the core, if there is one. Sources
 * out of the finder's scope come last. */
static uint64_t locality_of(const pt_table *table, pt_node source) {
    const pt_hierarchy *h = table->index->hierarchy;
    const pt_node rank = h->rank[source];
    if (!pt_finder_covers(table->index->finder, source)) {
        return UINT32_MAX;
    }
    pt_node v = rank;
    while (v < h->core_begin && pt_tree_parent(h, v) != PT_NONE && pt_core_size(h) > 0) {
        v = pt_tree_parent(h, v);
    }
    return v;
}

static int compare_keys(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) -
           (*(const uint64_t *)a < *(const uint64_t *)b);
}

static pt_status order_rows(const pt_table *table, const int32_t *sources, int32_t count,
                            pt_watch *watch, int32_t *numbers) {
    const bool sorts = table->plan.slot_of != NULL && count > PT_BLOCK_SIZE / 2;
    uint64_t *keys = sorts ? pt_allocate((size_t)count, sizeof *keys) : NULL;
    pt_status status = sorts && keys == NULL ? PT_NO_MEMORY : PT_OK;
    for (int32_t i = 0; i < count && status == PT_OK; i++) {
        const bool is_node = (uint32_t)sources[i] < table->graph->topology->num_nodes;
        status = is_node ? pt_watch_step(watch, 16) : PT_BAD_NODE;
        numbers[i] = i;
        if (sorts && is_node) {
            keys[i] = locality_of(table, (pt_node)sources[i]) << 32 | (uint32_t)i;
        }
    }
    if (sorts && status == PT_OK) {
        qsort(keys, (size_t)count, sizeof *keys, compare_keys);
        for (int32_t i = 0; i < count; i++) {
            numbers[i] = (int32_t)(uint32_t)keys[i];
        }
    }
    pt_free(keys);
    return status;
}

pt_status pt_table_order(const pt_table *table, const int32_t *sources, int32_t num_sources,
                         const pt_stop *stop, int32_t *order) {
    pt_watch watch = pt_watch_start(stop);
    return num_sources < 0 ? PT_BAD_ARGUMENT
                           : order_rows(table, sources, num_sources, &watch, order);
}

static pt_status allocate_lines(pt_sweeper *sweeper) {
    const pt_plan *plan = &sweeper->table->plan;
    const size_t core_size = plan->core_size;
    PT_TRY(pt_index_search_new_watched(sweeper->table->index, true, sweeper->watch,
                                       &sweeper->climber));
    PT_TRY(pt_queue_init(&sweeper->queue, plan->core_size));
    sweeper->memory = pt_allocate((size_t)plan->num_slots + 1, PT_LINE_BYTES + 1);
    sweeper->key = pt_allocate(core_size + PT_RUN, sizeof(int64_t) + 2 * sizeof(uint32_t) + 1);
    PT_TRY(sweeper->memory != NULL && sweeper->key != NULL ? PT_OK : PT_NO_MEMORY);
    sweeper->lines = pt_align_to_line(sweeper->memory);
    sweeper->is_seeded = (uint8_t *)sweeper->lines + (size_t)plan->num_slots * PT_LINE_BYTES;
    sweeper->order = (uint32_t *)(void *)(sweeper->key + core_size);
    sweeper->place = sweeper->order + core_size;
    sweeper->waiting = (uint8_t *)(sweeper->place + core_size);
    return PT_OK;
}

/* `*lane_type` stays wide once it had to be, since the next block is likely to need that too. */
static pt_status sweep_block(pt_sweeper *sweeper, const int32_t *numbers, uint32_t count,
                             pt_type *lane_type) {
    const pt_instruction_set set = sweeper->table->instructions;
    if (*lane_type == PT_INT32) {
        const pt_status status = pt_sweep_for(set, PT_INT32)(sweeper, numbers, count);
        if (status != PT_OVERFLOW) {
            return status;
        }
        *lane_type = PT_INT64;
    }
    for (uint32_t done = 0, lanes = PT_BLOCK_SIZE / 2; done < count; done += lanes) {
        const uint32_t size = count - done < lanes ? count - done : lanes;
        PT_TRY(pt_sweep_for(set, *lane_type)(sweeper, numbers + done, size));
    }
    return PT_OK;
}

static pt_status fill_rows(pt_sweeper *sweeper, int32_t *numbers, pt_result **failure) {
    const pt_table *table = sweeper->table;
    const pt_table_rows *rows = sweeper->rows;
    const bool sweeps = table->plan.slot_of != NULL && rows->predecessors == NULL;
    PT_TRY(order_rows(table, rows->sources, rows->num_sources, sweeper->watch, numbers));
    PT_TRY(sweeps ? allocate_lines(sweeper) : PT_OK);
    pt_type lane_type = table->graph->exact ? PT_INT32 : PT_FLOAT64;
    for (uint32_t left = (uint32_t)rows->num_sources, count; left > 0;
         left -= count, numbers += count) {
        count = 0;
        while (sweeps && count < PT_BLOCK_SIZE && count < left &&
               pt_finder_covers(table->index->finder, (pt_node)rows->sources[numbers[count]])) {
            count++;
        }
        const pt_status status =
            count > 0 ? sweep_block(sweeper, numbers, count, &lane_type) : PT_STALLED;
        if (status != PT_STALLED && status != PT_OVERFLOW) {
            PT_TRY(status);
            continue;
        }
        count += count == 0;
        for (uint32_t i = 0; i < count; i++) {
            PT_TRY(pt_write_tree_row(sweeper, numbers[i], failure));
        }
    }
    return PT_OK;
}

pt_status pt_fill_table(const pt_table *table, pt_table_rows *rows, pt_watch *watch,
                        pt_result **failure) {
    if (failure != NULL) {
        *failure = NULL;
    }
    PT_TRY(rows->num_sources >= 0 ? PT_OK : PT_BAD_ARGUMENT);
    pt_sweeper sweeper = {.table = table, .rows = rows, .watch = watch};
    int32_t *numbers = pt_allocate((size_t)rows->num_sources, sizeof *numbers);
    const pt_status status = numbers != NULL ? fill_rows(&sweeper, numbers, failure) : PT_NO_MEMORY;
    pt_free(numbers);
    pt_index_search_free(sweeper.climber);
    pt_index_search_free(sweeper.search);
    pt_queue_free(&sweeper.queue);
    pt_free(sweeper.memory);
    pt_free(sweeper.key);
    return status;
}

pt_status pt_table_fill(const pt_table *table, pt_table_rows *rows, const pt_stop *stop,
                        pt_result **failure) {
    pt_watch watch = pt_watch_start(stop);
    return pt_fill_table(table, rows, &watch, failure);
}
