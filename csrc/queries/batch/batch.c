/* Gives blocks of scenarios to the lanes, and a solve to each that they leave in doubt. */
#include "queries/batch/batch.h"

#include "base/allocate.h"
#include "queries/solve/solve.h"

/* Fewer scenarios do not repay a plan. */
enum {
    LEAST_PLANNED = 16
};

static bool are_valid(const pt_scenarios *s, bool as_integers) {
    const bool are_floats = s->weight_type == PT_FLOAT64;
    return s->count >= 0 && (are_floats ? !as_integers
                                        : !s->is_float32 && (s->weight_type == PT_INT32 ||
                                                             s->weight_type == PT_INT64));
}

static pt_status prepare(pt_batch *batch, const pt_scenarios *sample) {
    const pt_batch_options *options = &batch->options;
    const uint32_t num_nodes = batch->graph->structure->num_nodes;
    PT_TRY(options->num_targets >= 0 && options->tolerance >= 0 && options->tolerance < 1 &&
                   options->stop.timeout >= 0 && are_valid(sample, options->as_integers)
               ? PT_OK
               : PT_BAD_ARGUMENT);
    PT_TRY((uint32_t)options->source < num_nodes ? PT_OK : PT_BAD_NODE);
    pt_watch watch = pt_watch_start(&options->stop);
    batch->num_columns = options->targets != NULL ? (uint32_t)options->num_targets : num_nodes;
    batch->targets = pt_allocate(batch->num_columns, sizeof *batch->targets);
    PT_TRY(batch->targets != NULL ? PT_OK : PT_NO_MEMORY);
    for (uint32_t i = 0; i < batch->num_columns; i++) {
        batch->targets[i] = options->targets != NULL ? (pt_node)options->targets[i] : i;
        PT_TRY(batch->targets[i] < num_nodes ? pt_watch_at(&watch, i) : PT_BAD_NODE);
    }
    return sample->count >= LEAST_PLANNED ? pt_plan_batch(batch, sample, &watch) : PT_OK;
}

pt_status pt_batch_new(const pt_graph *graph, const pt_batch_options *options,
                       const pt_scenarios *sample, pt_batch **created) {
    pt_batch *batch = *created = pt_allocate(1, sizeof *batch);
    PT_TRY(batch != NULL ? PT_OK : PT_NO_MEMORY);
    *batch =
        (pt_batch){.graph = graph, .options = *options, .instructions = pt_best_instruction_set()};
    const pt_status status = prepare(batch, sample);
    if (status != PT_OK) {
        pt_batch_free(batch);
        *created = NULL;
    }
    return status;
}

void pt_batch_free(pt_batch *batch) {
    if (batch != NULL) {
        pt_free(batch->plan.slot_of);
        pt_free(batch->targets);
        pt_free(batch);
    }
}

static pt_value cell_of(pt_batch_lanes *work, const pt_result *tree, pt_node v) {
    const pt_batch_options *options = &work->batch->options;
    pt_value cell = tree->distance[v];
    if (tree->exact && options->longest) {
        const bool is_finite =
            cell.integer != PT_INT_UNREACHED && cell.integer != PT_INT_MINUS_INFINITY;
        cell.integer = is_finite ? -cell.integer : ~cell.integer;
    } else if (options->longest) {
        cell.real = 0 - cell.real;
    }
    return pt_integer_cell(cell.integer, tree->exact && !options->as_integers,
                           &work->scenarios->rounded);
}

static pt_status write_solved(pt_batch_lanes *work, int64_t scenario, const pt_result *tree) {
    const pt_batch *batch = work->batch;
    pt_value *row = (pt_value *)work->scenarios->distances + (size_t)scenario * batch->num_columns;
    for (uint32_t i = 0; i < batch->num_columns; i++) {
        /* It has no negative that is not the mark of infinity. */
        const bool is_lowest =
            tree->exact && tree->distance[batch->targets[i]].integer == -INT64_MAX;
        PT_TRY(is_lowest && batch->options.longest ? PT_OVERFLOW : pt_watch_at(work->watch, i));
        row[i] = cell_of(work, tree, batch->targets[i]);
    }
    bool *used = work->scenarios->edges_used;
    for (int32_t v = used != NULL ? (int32_t)batch->targets[0] : -1;
         v >= 0 && pt_result_predecessor(tree, v) >= 0; v = pt_result_predecessor(tree, v)) {
        used[(size_t)scenario * tree->topology->num_edges +
             (size_t)pt_result_predecessor_edge(tree, v)] = true;
        PT_TRY(pt_watch_step(work->watch, 4));
    }
    return PT_OK;
}

static pt_status solve_one(pt_batch_lanes *work, int64_t scenario) {
    const pt_batch *batch = work->batch;
    pt_options options = pt_default_options();
    options.sources = &batch->options.source;
    options.num_sources = 1;
    options.tolerance = batch->options.tolerance;
    options.mark_negative_cycles = batch->options.mark_cycles;
    pt_graph *graph;
    pt_result *tree = NULL;
    pt_status status = pt_scenario_graph(batch, work->scenarios, scenario, work->watch, &graph,
                                         &work->scenarios->bad_edge);
    status = status == PT_OK ? pt_solve_watched(graph, options, work->watch, &tree) : status;
    status = status == PT_OK ? write_solved(work, scenario, tree) : status;
    pt_result_free(tree);
    pt_graph_free(graph);
    work->scenarios->num_solved++;
    work->scenarios->bad_scenario = status == PT_OK ? -1 : scenario;
    return status;
}

/* Where the lanes fail most of a block, they sit out ever more blocks before they are tried again.
 */
static pt_status solve_blocks(pt_batch_lanes *work) {
    const int64_t total = work->scenarios->count;
    pt_block_fn *const block = pt_block_for(work->batch->instructions);
    int64_t rest = work->weight != NULL ? 0 : INT64_MAX, next_rest = 1;
    for (int64_t first = 0; first < total; first += (int64_t)PT_BATCH_LANES) {
        const size_t count =
            total - first < (int64_t)PT_BATCH_LANES ? (size_t)(total - first) : PT_BATCH_LANES;
        uint32_t doubts = UINT32_MAX, num_doubts = 0;
        const bool is_tried = rest-- <= 0;
        PT_TRY(is_tried ? block(work, first, count, &doubts) : PT_OK);
        for (size_t lane = 0; lane < count; lane++) {
            num_doubts += doubts >> lane & 1;
            PT_TRY(doubts >> lane & 1 ? solve_one(work, first + (int64_t)lane) : PT_OK);
        }
        if (is_tried) {
            next_rest = 2 * num_doubts > count ? 4 * next_rest : 1;
            rest = next_rest - 1;
        }
        PT_TRY(pt_watch_step(
            work->watch,
            64 * (1 + (int64_t)num_doubts * work->batch->graph->structure->num_edges / 16)));
    }
    return PT_OK;
}

pt_status pt_batch_solve(const pt_batch *batch, pt_scenarios *scenarios, const pt_stop *stop) {
    const bool traces = scenarios->edges_used != NULL;
    scenarios->bad_scenario = scenarios->bad_edge = -1;
    PT_TRY(are_valid(scenarios, batch->options.as_integers) && (!traces || batch->num_columns > 0)
               ? PT_OK
               : PT_BAD_ARGUMENT);
    pt_watch watch = pt_watch_start(stop);
    pt_batch_lanes work = {.batch = batch, .scenarios = scenarios, .watch = &watch};
    const size_t num_arcs = (size_t)batch->plan.num_arcs + 1,
                 num_slots = (size_t)batch->plan.num_slots + 1;
    void *memory = NULL;
    if (batch->plan.slot_of != NULL) {
        memory =
            pt_allocate(2 + num_arcs + (2u + traces) * num_slots + num_slots / PT_LINE_BYTES + 1,
                        PT_LINE_BYTES);
        PT_TRY(memory != NULL ? PT_OK : PT_NO_MEMORY);
        work.weight = pt_align_to_line(memory);
        work.distance = work.weight + num_arcs * PT_BATCH_LANES;
        work.spare = work.distance + num_slots * PT_BATCH_LANES;
        work.parent_arc = traces ? work.spare + num_slots * PT_BATCH_LANES : NULL;
        work.waiting = (uint8_t *)(work.spare + (1u + traces) * num_slots * PT_BATCH_LANES);
    }
    const size_t num_flags =
        traces ? (size_t)scenarios->count * batch->graph->structure->num_edges : 0;
    pt_status status =
        traces ? pt_watch_fill(&watch, scenarios->edges_used, false, num_flags) : PT_OK;
    status = status == PT_OK ? solve_blocks(&work) : status;
    pt_free(memory);
    return status;
}
