/* A query to an index, or to the plain search where the index's answer is in doubt. */
#include "queries/index/index_search.h"

#include "base/allocate.h"

static pt_status allocate_side(const pt_index *index, pt_search_side *side, pt_watch *watch) {
    const size_t num_nodes = index->hierarchy->num_nodes;
    const uint32_t core_size = pt_core_size(index->hierarchy);
    PT_TRY(pt_queue_init(&side->queue, core_size));
    side->distance = pt_allocate(num_nodes, sizeof *side->distance);
    side->hop = pt_allocate(num_nodes + 1, sizeof *side->hop);
    side->reached = pt_allocate(num_nodes + 1, sizeof *side->reached);
    side->potential = pt_allocate(core_size, sizeof *side->potential + sizeof *side->queued);
    if (!side->distance || !side->hop || !side->reached || !side->potential) {
        return PT_NO_MEMORY;
    }
    side->queued = (uint8_t *)(side->potential + core_size);
    const pt_value no_path = index->finder->graph->exact ? (pt_value){.integer = PT_NO_PATH}
                                                         : (pt_value){.real = INFINITY};
    for (size_t v = 0; v < num_nodes; v++) {
        PT_TRY(pt_watch_at(watch, v));
        side->distance[v] = no_path;
    }
    return pt_watch_fill(watch, side->queued, 0, core_size);
}

static pt_status allocate_search(pt_index_search *search, bool only_climbs, pt_watch *watch) {
    const size_t num_nodes = search->index->hierarchy->num_nodes;
    PT_TRY(allocate_side(search->index, &search->sides[PT_UP], watch));
    if (only_climbs) {
        return PT_OK;
    }
    PT_TRY(allocate_side(search->index, &search->sides[PT_DOWN], watch));
    search->stack = pt_allocate(num_nodes + 1, 2 * sizeof *search->stack);
    search->position = pt_allocate(num_nodes, 4 * sizeof *search->position);
    if (search->stack == NULL || search->position == NULL) {
        return PT_NO_MEMORY;
    }
    search->path_arcs = search->position + num_nodes;
    search->path_nodes = (int32_t *)search->path_arcs + num_nodes;
    search->path_edges = search->path_nodes + num_nodes;
    return pt_watch_fill(watch, search->position, 0, num_nodes * sizeof *search->position);
}

pt_status pt_index_search_new_watched(const pt_index *index, bool only_climbs, pt_watch *watch,
                                      pt_index_search **created) {
    pt_index_search *search = *created = pt_allocate(1, sizeof *search);
    if (search == NULL) {
        return PT_NO_MEMORY;
    }
    *search = (pt_index_search){.index = index};
    const pt_status status = allocate_search(search, only_climbs, watch);
    if (status != PT_OK) {
        pt_index_search_free(search);
        *created = NULL;
    }
    return status;
}

pt_status pt_index_search_new(const pt_index *index, const pt_stop *stop,
                              pt_index_search **search) {
    pt_watch watch = pt_watch_start(stop);
    return pt_index_search_new_watched(index, false, &watch, search);
}

void pt_index_search_free(pt_index_search *search) {
    if (search == NULL) {
        return;
    }
    for (int side = PT_UP; side <= PT_DOWN; side++) {
        pt_queue_free(&search->sides[side].queue);
        pt_free(search->sides[side].distance);
        pt_free(search->sides[side].hop);
        pt_free(search->sides[side].reached);
        pt_free(search->sides[side].potential);
    }
    pt_free(search->flat.descents);
    pt_free(search->stack);
    pt_free(search->position);
    pt_search_free(search->plain);
    pt_free(search);
}

/* The weight of step `i`. An arc that is an edge has that as its length, unless it is inflated. */
static double weight_of_step(const pt_index_search *search, uint32_t i) {
    const pt_index *index = search->index;
    const double length = index->length[search->path_arcs[i]].real;
    const pt_topology *rows = index->finder->graph->topology;
    const pt_node tail = (pt_node)search->path_nodes[i];
    if (index->inflated && length < 0) {
        for (pt_arc a = rows->first[tail]; a < rows->first[tail + 1]; a++) {
            if (pt_edge_of(rows, a) == (uint32_t)search->path_edges[i]) {
                return index->finder->graph->weight[a].real;
            }
        }
    }
    return length;
}

static pt_status ask_index(pt_index_search *search, pt_node source, pt_node target, bool trace,
                           pt_watch *watch, pt_path *path) {
    const pt_index *index = search->index;
    const pt_hierarchy *h = index->hierarchy;
    const bool exact = index->finder->graph->exact;
    trace |= !exact; /* a float distance is its path's sum, from the source on */
    PT_TRY((exact ? pt_meet_int64 : pt_meet_float64)(search, h->rank[source], h->rank[target],
                                                     trace, watch));
    *path = (pt_path){INFINITY, exact ? PT_INT_UNREACHED : 0, -1, NULL, NULL};
    if (search->meeting == PT_NONE) {
        return PT_OK;
    }
    path->int_distance = exact ? search->best.integer : 0;
    path->distance = (double)path->int_distance;
    if (!trace) {
        return PT_OK;
    }
    uint32_t length;
    PT_TRY(pt_unpack(search, h->rank[source], watch, &length));
    search->path_nodes[0] = (int32_t)source;
    for (uint32_t i = 0; i < length; i++) {
        PT_TRY(pt_watch_at(watch, i));
        search->path_nodes[i + 1] = (int32_t)h->node_of[search->path_nodes[i + 1]];
        search->path_edges[i] = (int32_t)(index->via[search->path_arcs[i]] & ~PT_ORIGINAL);
        path->distance += exact ? 0 : weight_of_step(search, i);
    }
    path->length = (int32_t)length;
    path->nodes = search->path_nodes;
    path->edges = search->path_edges;
    return PT_OK;
}

static pt_status need_plain_search(pt_index_search *search, pt_watch *watch) {
    return search->plain != NULL
               ? PT_OK
               : pt_search_new_watched(search->index->finder, watch, &search->plain);
}

static pt_status find_path(pt_index_search *search, int32_t source, int32_t target, bool trace,
                           pt_watch *watch, pt_path *path) {
    const pt_index *index = search->index;
    const uint32_t num_nodes = index->hierarchy->num_nodes;
    if ((pt_node)source >= num_nodes || (pt_node)target >= num_nodes) {
        return PT_BAD_NODE;
    }
    const pt_status status =
        index->length == NULL || index->finder->has_scope
            ? PT_IN_DOUBT
            : ask_index(search, (pt_node)source, (pt_node)target, trace, watch, path);
    if (status != PT_IN_DOUBT) {
        return status;
    }
    PT_TRY(need_plain_search(search, watch));
    return pt_search_path_watched(search->plain, source, target, watch, path);
}

pt_status pt_index_search_path(pt_index_search *search, int32_t source, int32_t target, bool trace,
                               const pt_stop *stop, pt_path *path) {
    pt_watch watch = pt_watch_start(stop);
    return find_path(search, source, target, trace, &watch, path);
}

pt_status pt_index_search_distances(pt_index_search *search, pt_pairs *pairs, const pt_stop *stop) {
    pt_watch watch = pt_watch_start(stop);
    for (int64_t i = 0; i < pairs->count; i++) {
        pt_path path;
        PT_TRY(pt_watch_step(&watch, 1024));
        PT_TRY(find_path(search, pairs->sources[i], pairs->targets[i], false, &watch, &path));
        ((pt_value *)pairs->distances)[i] = pt_distance_of(search->index->finder, &path);
    }
    return PT_OK;
}

pt_status pt_index_tree(pt_index_search *search, pt_node source, pt_watch *watch,
                        pt_result **result) {
    const pt_index *index = search->index;
    const pt_graph *graph = index->finder->graph;
    pt_status status = PT_IN_DOUBT;
    *result = NULL;
    if (index->length != NULL && pt_finder_covers(index->finder, source)) {
        *result = pt_result_new(graph->topology, graph->exact);
        status = *result == NULL ? PT_NO_MEMORY
                                 : (graph->exact ? pt_sweep_tree_int64 : pt_sweep_tree_float64)(
                                       search, index->hierarchy->rank[source], watch, *result);
    }
    if (status == PT_OK) {
        return PT_OK;
    }
    pt_result_free(*result);
    *result = NULL;
    PT_TRY(status == PT_IN_DOUBT || status == PT_STALLED ? PT_OK : status);
    if (!index->finder->solves_rescan) {
        return pt_solve_from(index->finder, source, watch, result);
    }
    PT_TRY(need_plain_search(search, watch));
    return pt_search_tree_watched(search->plain, source, watch, result);
}

pt_status pt_index_search_tree(pt_index_search *search, int32_t source, const pt_stop *stop,
                               pt_result **result) {
    *result = NULL;
    pt_watch watch = pt_watch_start(stop);
    return (pt_node)source < search->index->hierarchy->num_nodes
               ? pt_index_tree(search, (pt_node)source, &watch, result)
               : PT_BAD_NODE;
}
