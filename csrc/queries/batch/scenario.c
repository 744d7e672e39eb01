/* One scenario as a graph of its own. */
#include "base/allocate.h"
#include "queries/batch/batch.h"

#include <string.h>

static pt_status read_weight(const pt_scenarios *s, const char *from, bool negate,
                             pt_value *weight) {
    float single;
    int32_t narrow;
    if (s->weight_type == PT_INT32) {
        memcpy(&narrow, from, sizeof narrow);
        weight->integer = narrow;
    } else if (s->is_float32) {
        memcpy(&single, from, sizeof single);
        weight->real = single;
    } else {
        memcpy(weight, from, sizeof *weight);
    }
    if (negate && s->weight_type == PT_FLOAT64) {
        weight->real = isfinite(weight->real) ? 0 - weight->real : weight->real;
    } else if (negate) {
        PT_TRY(weight->integer > INT64_MIN ? PT_OK : PT_OVERFLOW);
        weight->integer = -weight->integer;
    }
    return PT_OK;
}

pt_status pt_scenario_graph(const pt_batch *batch, const pt_scenarios *scenarios, int64_t scenario,
                            pt_watch *watch, pt_graph **graph, int64_t *bad_edge) {
    const uint32_t num_edges = batch->graph->structure->num_edges;
    const char *row = pt_weights_of(scenarios, scenario);
    const pt_type type = scenarios->weight_type == PT_FLOAT64 ? PT_FLOAT64 : PT_INT64;
    *graph = NULL;
    if (scenarios->edge_stride == 8 && (uintptr_t)row % 8 == 0 && !batch->options.longest &&
        type == scenarios->weight_type && !scenarios->is_float32) {
        return pt_graph_with_weights_watched(batch->graph, type, row, watch, graph, bad_edge);
    }
    pt_value *weights = pt_allocate(num_edges, sizeof *weights);
    pt_status status = weights != NULL ? PT_OK : PT_NO_MEMORY;
    for (uint32_t edge = 0; edge < num_edges && status == PT_OK; edge++) {
        status = read_weight(scenarios, row + edge * scenarios->edge_stride, batch->options.longest,
                             &weights[edge]);
        status = status == PT_OK ? pt_watch_at(watch, edge) : status;
    }
    if (status == PT_OK) {
        status = pt_graph_with_weights_watched(batch->graph, type, weights, watch, graph, bad_edge);
    }
    pt_free(weights);
    return status;
}
