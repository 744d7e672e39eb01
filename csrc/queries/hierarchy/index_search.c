/* A query to an index: from reduced lengths back to true weights, or to the plain search. */
#include "queries/hierarchy/index_search.h"

#include "base/allocate.h"
#include "queries/solve/solve.h"

static pt_status allocate_search(pt_index_search *search, pt_watch *watch) {
    const size_t num_nodes = search->index->num_nodes;
    for (int side = PT_OUT; side <= PT_IN; side++) {
        pt_search_side *own = &search->sides[side];
        PT_TRY(pt_heap_init(&own->heap, PT_HEAP_DARY, (uint32_t)num_nodes));
        own->parent_arc = pt_allocate(num_nodes, sizeof *own->parent_arc);
        own->reached = pt_allocate(num_nodes + 1, 2 * sizeof *own->reached);
        if (own->parent_arc == NULL || own->reached == NULL) {
            return PT_NO_MEMORY;
        }
        own->entrances = own->reached + num_nodes + 1;
    }
    search->distance = pt_allocate(num_nodes, sizeof *search->distance);
    search->hops = pt_allocate(num_nodes, 2 * sizeof *search->hops);
    search->position = pt_allocate(num_nodes, 3 * sizeof *search->position);
    if (search->distance == NULL || search->hops == NULL || search->position == NULL) {
        return PT_NO_MEMORY;
    }
    search->path_nodes = (int32_t *)search->position + num_nodes;
    search->path_edges = search->path_nodes + num_nodes;
    for (size_t v = 0; v < num_nodes; v++) {
        PT_TRY(pt_watch_at(watch, v));
        search->distance[v][PT_OUT] = search->distance[v][PT_IN] = INFINITY;
        search->position[v] = 0;
    }
    return PT_OK;
}

pt_status pt_index_search_new(const pt_index *index, const pt_stop *stop,
                              pt_index_search **created) {
    pt_index_search *search = *created = pt_allocate(1, sizeof *search);
    if (search == NULL) {
        return PT_NO_MEMORY;
    }
    *search = (pt_index_search){.index = index};
    pt_watch watch = pt_watch_start(stop);
    const pt_status status = allocate_search(search, &watch);
    if (status != PT_OK) {
        pt_index_search_free(search);
        *created = NULL;
    }
    return status;
}

void pt_index_search_free(pt_index_search *search) {
    if (search == NULL) {
        return;
    }
    for (int side = PT_OUT; side <= PT_IN; side++) {
        pt_heap_free(&search->sides[side].heap);
        pt_free(search->sides[side].parent_arc);
        pt_free(search->sides[side].reached);
    }
    pt_free(search->distance);
    pt_free(search->hops);
    pt_free(search->position);
    pt_search_free(search->plain);
    pt_free(search);
}

static pt_status set_exact_distance(const pt_index_search *search, pt_node source, pt_node target,
                                    pt_path *path) {
    const pt_value *potential = search->index->finder->potentials->distance;
    const int64_t from = potential[source].integer, to = potential[target].integer;
    if (!(fabs((double)to - (double)from) < 0x1p62)) {
        return PT_IN_DOUBT;
    }
    path->int_distance = (int64_t)search->best + (to - from);
    path->distance = (double)path->int_distance;
    return PT_OK;
}

/* The path is shortest up to the round-off of reduced lengths, which beside large potentials can be
 * far more than that of its own weights. */
static pt_status set_float_distance(const pt_index_search *search, uint32_t length, pt_watch *watch,
                                    pt_path *path) {
    const pt_finder *finder = search->index->finder;
    double sum = 0, magnitude = 0;
    for (uint32_t i = 0; i < length; i++) {
        PT_TRY(pt_watch_at(watch, i));
        const double weight = finder->graph->weight[search->path_edges[i]].real;
        sum += weight;
        magnitude += fabs(weight);
    }
    path->distance = sum;
    const double doubt = search->index->clamped + 0x1p-51 * search->best;
    const bool is_sure = magnitude < INFINITY && doubt <= (finder->tolerance + 0x1p-48) * magnitude;
    return is_sure ? PT_OK : PT_IN_DOUBT;
}

static pt_status ask_index(pt_index_search *search, pt_node source, pt_node target, bool trace,
                           pt_watch *watch, pt_path *path) {
    const pt_index *index = search->index;
    const pt_graph *graph = index->finder->graph;
    PT_TRY(pt_index_meet(search, index->rank[source], index->rank[target], watch));
    *path = (pt_path){INFINITY, graph->exact ? PT_INT_UNREACHED : 0, -1, NULL, NULL};
    if (search->best >= index->ceiling) {
        return search->best == INFINITY ? PT_OK : PT_IN_DOUBT;
    }
    if (graph->exact) {
        PT_TRY(set_exact_distance(search, source, target, path));
        if (!trace) {
            return PT_OK;
        }
    }
    uint32_t length;
    PT_TRY(pt_index_unpack(search, source, watch, &length));
    if (!graph->exact) {
        PT_TRY(set_float_distance(search, length, watch, path));
    }
    for (uint32_t i = 0; trace && i < length; i++) {
        PT_TRY(pt_watch_at(watch, i));
        search->path_edges[i] = (int32_t)pt_edge_of(graph->topology, (pt_arc)search->path_edges[i]);
    }
    path->length = (int32_t)length;
    path->nodes = search->path_nodes;
    path->edges = search->path_edges;
    return PT_OK;
}

pt_status pt_index_search_path(pt_index_search *search, int32_t source, int32_t target, bool trace,
                               const pt_stop *stop, pt_path *path) {
    const pt_index *index = search->index;
    if ((pt_node)source >= index->num_nodes || (pt_node)target >= index->num_nodes) {
        return PT_BAD_NODE;
    }
    pt_watch watch = pt_watch_start(stop);
    pt_status status = ask_index(search, (pt_node)source, (pt_node)target, trace, &watch, path);
    if (status != PT_IN_DOUBT) {
        return status;
    }
    if (search->plain == NULL) {
        PT_TRY(pt_search_new_watched(index->finder, &watch, &search->plain));
    }
    return pt_search_path_watched(search->plain, source, target, &watch, path);
}
