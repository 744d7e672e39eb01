/* Gives a hierarchy its lengths: all of them, or those that new weights outdate. */
#include "queries/index/index.h"

#include "base/allocate.h"

/* No simple path weighs more than this in magnitude. */
static double heaviest_path(const pt_graph *graph) {
    return fmin(graph->summary.magnitude_sum,
                graph->summary.largest_magnitude * graph->topology->num_nodes);
}

bool pt_lengths_fit(const pt_finder *finder) {
    const double most = finder->graph->exact ? 0.99 * (double)(PT_NO_PATH / 16) : 0x1p1000;
    return heaviest_path(finder->graph) < most && finder->largest_potential < most;
}

static size_t num_arcs(const pt_index *index) {
    return 2 * (size_t)index->hierarchy->num_pairs;
}

static pt_status allocate_lengths(pt_index *index) {
    index->length = index->owned = pt_allocate(num_arcs(index), PT_ARC_BYTES);
    if (index->owned == NULL) {
        return PT_NO_MEMORY;
    }
    index->via = (uint32_t *)(void *)(index->length + num_arcs(index));
    return PT_OK;
}

/* Whether the changes can have made a float cycle zero up to round-off. */
static bool may_close_zero_cycle(const pt_finder *finder, const pt_changes *changes) {
    return !finder->graph->exact && finder->graph->summary.num_negative > 0 &&
           !pt_changes_leave_slack(finder, changes, pt_zero_cycle_margin(finder));
}

static pt_status update(pt_index *index, const pt_index *earlier, const pt_changes *changes,
                        pt_watch *watch) {
    PT_TRY(pt_watch_copy(watch, index->length, earlier->length, num_arcs(index) * PT_ARC_BYTES));
    return (index->finder->graph->exact ? pt_update_int64 : pt_update_float64)(index, changes,
                                                                               watch);
}

/* `changes` is NULL unless `earlier` has lengths that only they outdate. */
static pt_status set_lengths(pt_index *index, const pt_index *earlier, const pt_changes *changes,
                             pt_watch *watch) {
    const pt_graph *graph = index->finder->graph;
    pt_value *inflated = NULL;
    pt_status status = PT_OK;
    if (!graph->exact && (changes == NULL || !earlier->is_free_of_zero_cycles ||
                          may_close_zero_cycle(index->finder, changes))) {
        status =
            pt_inflate_zero_cycles(index->finder, watch, &inflated, &index->is_free_of_zero_cycles);
    }
    index->inflated = inflated != NULL;
    status = status == PT_OK ? allocate_lengths(index) : status;
    if (status == PT_OK) {
        status = changes != NULL && !index->inflated ? update(index, earlier, changes, watch)
                                                     : PT_STALLED;
    }
    if (status == PT_STALLED) {
        status = (graph->exact ? pt_customize_int64 : pt_customize_float64)(
            index, inflated != NULL ? inflated : graph->weight, watch);
    }
    pt_free(inflated);
    return status == PT_IN_DOUBT ? PT_OK : status;
}

static pt_status customize(pt_index *index, const pt_index *earlier, pt_watch *watch) {
    const pt_graph *graph = index->finder->graph;
    if (!pt_lengths_fit(index->finder)) {
        return PT_OK;
    }
    pt_changes changes = {0};
    pt_status status = PT_STALLED;
    if (earlier != NULL && earlier->length != NULL && !earlier->inflated) {
        /* On roads, a change costs as much as starting afresh does for some 200 edges. */
        const uint32_t most = 16 + graph->topology->num_arcs / 400;
        status = pt_find_changes(earlier->finder->graph, graph, most, watch, &changes);
    }
    if (status == PT_OK || status == PT_STALLED) {
        status = set_lengths(index, earlier, status == PT_OK ? &changes : NULL, watch);
    }
    pt_free(changes.items);
    return status;
}

pt_status pt_index_customize(const pt_finder *finder, pt_hierarchy *hierarchy,
                             const pt_index *earlier, pt_watch *watch, pt_index **created) {
    pt_index *index = *created = pt_allocate(1, sizeof *index);
    if (index == NULL) {
        pt_hierarchy_release(hierarchy);
        return PT_NO_MEMORY;
    }
    *index = (pt_index){.finder = finder, .hierarchy = hierarchy, .is_free_of_zero_cycles = true};
    const pt_status status = customize(index, earlier, watch);
    if (status != PT_OK) {
        pt_index_free(index);
        *created = NULL;
    }
    return status;
}

pt_status pt_index_with_weights(const pt_index *base, const pt_finder *finder, const pt_stop *stop,
                                pt_index **index) {
    *index = NULL;
    if (finder->has_scope || base->finder->has_scope ||
        base->finder->graph->structure != finder->graph->structure) {
        return PT_BAD_ARGUMENT;
    }
    pt_watch watch = pt_watch_start(stop);
    pt_atomic_add(&base->hierarchy->references, 1);
    return pt_index_customize(finder, base->hierarchy, base, &watch, index);
}

void pt_index_free(pt_index *index) {
    if (index != NULL) {
        pt_hierarchy_release(index->hierarchy);
        pt_free(index->owned);
        pt_free(index->guide);
        pt_free(index);
    }
}

size_t pt_index_bytes(const pt_index *index) {
    return pt_guide_size(index->hierarchy) * sizeof(pt_value) + sizeof *index +
           sizeof *index->hierarchy + pt_hierarchy_size(index->hierarchy) * sizeof(uint32_t) +
           (index->length != NULL ? num_arcs(index) * PT_ARC_BYTES : 0);
}

const uint32_t *pt_index_words(const pt_index *index, size_t *num_words) {
    *num_words = PT_ORDER_HEADER + (size_t)index->hierarchy->num_nodes;
    return index->hierarchy->words;
}
