/* Potentials for new weights, from those of the old. Heavier edges leave them as they are, a few
 * lighter ones are mended where they lie, and otherwise they are the start of a solve. */
#include "base/allocate.h"
#include "queries/finder/changes.h"

/* Bellman-Ford from the lowered arcs alone. PT_STALLED after about half a sweep's work, which a
 * negative cycle always takes. */
static pt_status mend(pt_finder *finder, const pt_changes *changes, pt_watch *watch, pt_node *queue,
                      uint32_t capacity) {
    const pt_topology rows = *finder->graph->topology;
    const pt_value *weight = finder->graph->weight;
    pt_value *potential = finder->potentials->distance;
    uint32_t size = 0;
    int64_t budget = capacity, lowest = 0;
    for (uint32_t i = 0; i < changes->count; i++) {
        const pt_change change = changes->items[i];
        if (change.lowered != PT_NONE &&
            potential[change.tail].integer + weight[change.lowered].integer <
                potential[rows.head[change.lowered]].integer) {
            PT_TRY(size < capacity ? pt_watch_at(watch, i) : PT_STALLED);
            queue[size++] = change.tail;
        }
    }
    for (uint32_t at = 0; at < size; at++) {
        const pt_node u = queue[at];
        const int64_t from = potential[u].integer,
                      work = 4 + (int64_t)(rows.first[u + 1] - rows.first[u]);
        PT_TRY((budget -= work) < 0 || size + work > capacity ? PT_STALLED
                                                              : pt_watch_step(watch, work));
        for (pt_arc a = rows.first[u]; a < rows.first[u + 1]; a++) {
            const int64_t offer = from + weight[a].integer;
            if (offer < potential[rows.head[a]].integer) {
                potential[queue[size++] = rows.head[a]].integer = offer;
                lowest = offer < lowest ? offer : lowest;
            }
        }
    }
    finder->largest_potential = fmax(finder->largest_potential, -(double)lowest);
    return PT_OK;
}

static pt_status mend_integers(pt_finder *finder, const pt_changes *changes, pt_watch *watch) {
    const pt_graph *graph = finder->graph;
    const uint32_t capacity = 256 + graph->topology->num_arcs / 2;
    if (finder->largest_potential + graph->summary.largest_magnitude * capacity > 0x1p62) {
        return PT_STALLED;
    }
    pt_node *queue = pt_allocate(capacity, sizeof *queue);
    const pt_status status =
        queue != NULL ? mend(finder, changes, watch, queue, capacity) : PT_NO_MEMORY;
    pt_free(queue);
    return status;
}

/* A cycle is less negative for a heavier edge, unless that makes all its weights whole, and them so
 * large that the tolerance had covered its loss. One through an edge with slack is positive. */
static bool floats_stay_feasible(const pt_finder *finder, const pt_changes *changes) {
    const pt_graph *graph = finder->graph;
    const double margin = finder->violation + 0x1p-50 * finder->largest_potential;
    return (finder->violation < 0.5 ||
            graph->summary.largest_whole * graph->topology->num_nodes * finder->tolerance < 0.5) &&
           pt_changes_leave_slack(finder, changes, margin);
}

static pt_status keep_potentials(pt_finder *finder, const pt_finder *base, pt_watch *watch) {
    const pt_graph *graph = finder->graph;
    pt_changes changes;
    pt_status status =
        pt_find_changes(base->graph, graph, 16 + graph->topology->num_arcs / 32, watch, &changes);
    if (status == PT_OK) {
        status = pt_set_potentials(finder, base->potentials->distance, watch);
    }
    if (status == PT_OK) {
        finder->largest_potential = base->largest_potential;
        finder->violation = base->violation;
        status = graph->exact                             ? mend_integers(finder, &changes, watch)
                 : floats_stay_feasible(finder, &changes) ? PT_OK
                                                          : PT_STALLED;
    }
    pt_free(changes.items);
    return status;
}

/* Potentials only ever sink. They are worth nothing once no path could weigh as much. */
static bool is_worth_keeping(const pt_finder *base, const pt_graph *graph) {
    const pt_weight_summary *summary = &graph->summary;
    return base->graph->summary.num_negative > 0 && summary->num_negative > 0 &&
           base->graph->exact == graph->exact && base->largest_potential < 0x1p1000 &&
           base->largest_potential <= 4 * summary->magnitude_sum;
}

pt_status pt_reweigh_potentials(pt_finder *finder, const pt_finder *base, pt_watch *watch) {
    pt_options options = pt_default_options();
    options.tolerance = finder->tolerance;
    if (!is_worth_keeping(base, finder->graph)) {
        return pt_find_potentials(finder, &options, watch);
    }
    finder->solves_rescan = base->solves_rescan;
    pt_status status =
        finder->tolerance >= base->tolerance ? keep_potentials(finder, base, watch) : PT_STALLED;
    if (status != PT_STALLED) {
        return status;
    }
    pt_result_free(finder->potentials);
    finder->potentials = NULL;
    options.starts = base->potentials->distance;
    options.start_type = finder->graph->exact ? PT_INT64 : PT_FLOAT64;
    status = pt_find_potentials(finder, &options, watch);
    options.starts = NULL;
    return status == PT_OVERFLOW ? pt_find_potentials(finder, &options, watch) : status;
}
