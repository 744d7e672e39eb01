/* One thread's queries to a finder: a path, a tree, or rows of the distance matrix. */
#include "base/allocate.h"
#include "queries/finder/finder.h"
#include "queries/solve/solve.h"

static pt_value unreached(bool exact) {
    return exact ? (pt_value){.integer = PT_INT_UNREACHED} : (pt_value){.real = INFINITY};
}

static pt_status unreach_all(pt_result *tree, pt_watch *watch) {
    const pt_value none = unreached(tree->exact);
    pt_value *distance = tree->distance;
    for (uint32_t left = tree->topology->num_nodes; left > 0;) {
        const uint32_t count = left < PT_POLL_STEPS ? left : PT_POLL_STEPS;
        for (uint32_t i = 0; i < count; i++) {
            distance[i] = none;
        }
        distance += count;
        left -= count;
        PT_TRY(pt_watch_step(watch, count));
    }
    return PT_OK;
}

/* Undoes the last query, at the cost of what it explored. If stopped, it can go on later. */
static pt_status tidy(pt_search *search, pt_watch *watch) {
    const pt_value none = unreached(search->tree->exact);
    while (search->num_dirty > 0) {
        search->tree->distance[search->reached[--search->num_dirty]] = none;
        PT_TRY(pt_watch_at(watch, search->num_dirty));
    }
    return PT_OK;
}

static pt_status allocate_search(pt_search *search, pt_watch *watch) {
    const pt_graph *graph = search->finder->graph;
    const size_t num_nodes = graph->topology->num_nodes;
    PT_TRY(pt_queue_init(&search->queue, (uint32_t)num_nodes));
    search->tree = pt_result_new(graph->topology, graph->exact);
    search->reached = pt_allocate(num_nodes + 1, 3 * sizeof(pt_node));
    if (search->tree == NULL || search->reached == NULL) {
        return PT_NO_MEMORY;
    }
    search->path_nodes = (int32_t *)search->reached + num_nodes + 1;
    search->path_edges = search->path_nodes + num_nodes + 1;
    /* A page fault costs more than a short query, so take them all now. */
    PT_TRY(pt_watch_fill(watch, search->tree->parent_arc, 0, num_nodes * sizeof(pt_parent_arc)));
    PT_TRY(pt_watch_fill(watch, search->queue.heap.place, 0, num_nodes * sizeof(uint32_t)));
    return unreach_all(search->tree, watch);
}

pt_status pt_search_new_watched(const pt_finder *finder, pt_watch *watch, pt_search **created) {
    pt_search *search = *created = pt_allocate(1, sizeof *search);
    if (search == NULL) {
        return PT_NO_MEMORY;
    }
    *search = (pt_search){.finder = finder};
    const pt_status status = allocate_search(search, watch);
    if (status != PT_OK) {
        pt_search_free(search);
        *created = NULL;
    }
    return status;
}

pt_status pt_search_new(const pt_finder *finder, const pt_stop *stop, pt_search **created) {
    pt_watch watch = pt_watch_start(stop);
    return pt_search_new_watched(finder, &watch, created);
}

void pt_search_free(pt_search *search) {
    if (search != NULL) {
        pt_queue_free(&search->queue);
        pt_result_free(search->tree);
        pt_free(search->reached);
        pt_free(search);
    }
}

static bool has_node(const pt_search *search, int32_t node) {
    return (uint32_t)node < search->tree->topology->num_nodes;
}

/* The answer is in `tree`, unless pt_solve is safer or faster: then it is in `*solved`, which the
 * caller frees in every case. */
static pt_status search_or_solve(pt_search *search, pt_goal goal, pt_watch *watch, pt_result *tree,
                                 pt_result **solved) {
    const bool wants_all = goal.target == PT_NONE && goal.limit == INFINITY;
    if (!wants_all || search->finder->solves_rescan) {
        const pt_status status =
            (tree->exact ? pt_dijkstra_int64 : pt_dijkstra_float64)(search, goal, watch, tree);
        search->num_dirty = tree == search->tree ? search->num_reached : 0;
        search->work += pt_work_of(tree);
        if (status != PT_IN_DOUBT) {
            return status;
        }
    }
    return pt_solve_from(search->finder, goal.source, watch, solved);
}

static pt_status trace(pt_search *search, const pt_result *tree, int32_t target, pt_watch *watch,
                       pt_path *path) {
    *path = (pt_path){.distance = pt_result_distance(tree, target), .length = -1};
    path->int_distance = tree->exact ? tree->distance[target].integer : 0;
    if (path->distance == INFINITY) {
        return PT_OK;
    }
    const size_t end = tree->topology->num_nodes;
    int32_t *nodes = search->path_nodes + end, *edges = search->path_edges + end;
    *nodes = target;
    path->length = 0;
    for (pt_parent_arc parent_arc = tree->parent_arc[target]; parent_arc.arc != PT_NONE;
         parent_arc = tree->parent_arc[parent_arc.parent]) {
        PT_TRY(pt_watch_at(watch, (size_t)path->length++));
        *--nodes = (int32_t)parent_arc.parent;
        *--edges = (int32_t)pt_edge_of(tree->topology, parent_arc.arc);
    }
    path->nodes = nodes;
    path->edges = edges;
    return PT_OK;
}

pt_status pt_search_path_watched(pt_search *search, int32_t source, int32_t target, pt_watch *watch,
                                 pt_path *path) {
    if (!has_node(search, source) || !has_node(search, target)) {
        return PT_BAD_NODE;
    }
    PT_TRY(tidy(search, watch));
    pt_result *solved = NULL;
    const pt_goal goal = {(pt_node)source, (pt_node)target, INFINITY};
    pt_status status = search_or_solve(search, goal, watch, search->tree, &solved);
    if (status == PT_OK) {
        status = trace(search, solved != NULL ? solved : search->tree, target, watch, path);
    }
    pt_result_free(solved);
    return status == PT_OK ? tidy(search, watch) : status;
}

pt_status pt_search_path(pt_search *search, int32_t source, int32_t target, const pt_stop *stop,
                         pt_path *path) {
    pt_watch watch = pt_watch_start(stop);
    return pt_search_path_watched(search, source, target, &watch, path);
}

pt_status pt_search_distances(pt_search *search, pt_pairs *pairs, const pt_stop *stop) {
    pt_watch watch = pt_watch_start(stop);
    const int64_t before = search->work;
    for (int64_t i = 0; i < pairs->count; i++) {
        pt_path path;
        PT_TRY(pt_watch_step(&watch, 64));
        PT_TRY(pt_search_path_watched(search, pairs->sources[i], pairs->targets[i], &watch, &path));
        ((pt_value *)pairs->distances)[i] = pt_distance_of(search->finder, &path);
    }
    pairs->work += search->work - before;
    return PT_OK;
}

pt_status pt_search_tree_watched(pt_search *search, pt_node source, pt_watch *watch,
                                 pt_result **result) {
    if (!search->finder->solves_rescan) {
        return pt_solve_from(search->finder, source, watch, result);
    }
    *result = NULL;
    PT_TRY(tidy(search, watch));
    pt_result *tree = pt_result_new(search->tree->topology, search->tree->exact), *solved = NULL;
    pt_status status = tree != NULL ? unreach_all(tree, watch) : PT_NO_MEMORY;
    if (status == PT_OK) {
        status =
            search_or_solve(search, (pt_goal){source, PT_NONE, INFINITY}, watch, tree, &solved);
    }
    if (solved != NULL) {
        pt_result_free(tree);
        tree = solved;
    }
    if (status == PT_OK || status == PT_NEGATIVE_CYCLE) {
        *result = tree;
    } else {
        pt_result_free(tree);
    }
    return status;
}

pt_status pt_search_tree(pt_search *search, int32_t source, const pt_stop *stop,
                         pt_result **result) {
    *result = NULL;
    pt_watch watch = pt_watch_start(stop);
    return has_node(search, source)
               ? pt_search_tree_watched(search, (pt_node)source, &watch, result)
               : PT_BAD_NODE;
}

/* Writes the row that starts at item `offset`, from first to last. */
static pt_status write_row(const pt_result *tree, const pt_rows *rows, size_t offset, double limit,
                           pt_watch *watch) {
    const uint32_t num_nodes = tree->topology->num_nodes;
    const bool exact = tree->exact, converts = exact && rows->as_doubles;
    const pt_value none = unreached(exact && !converts), *distance = tree->distance;
    pt_value *distances = (pt_value *)rows->distances + offset;
    int32_t *predecessors = rows->predecessors != NULL ? rows->predecessors + offset : NULL;
    PT_TRY(pt_watch_step(watch, num_nodes));
    for (pt_node v = 0; v < num_nodes; v++) {
        PT_TRY(pt_watch_at(watch, v));
        const pt_value value = distance[v];
        const double real = exact ? (double)value.integer : value.real;
        const bool reached = exact ? value.integer != PT_INT_UNREACHED : real < INFINITY;
        const bool wanted = reached && real <= limit;
        if (predecessors != NULL) {
            predecessors[v] = wanted ? (int32_t)tree->parent_arc[v].parent : -1;
        }
        if (PT_UNLIKELY(wanted && fabs(real) >= 0x1p53) && converts && rows->rounded != NULL) {
            *rows->rounded = *rows->rounded || real >= 0x1p63 || (int64_t)real != value.integer;
        }
        distances[v] = !wanted ? none : converts ? (pt_value){.real = real} : value;
    }
    return PT_OK;
}

pt_status pt_search_rows(pt_search *search, const pt_rows *rows, const pt_stop *stop) {
    if (rows->num_sources < 0 || (rows->has_limit && isnan(rows->limit))) {
        return PT_BAD_ARGUMENT;
    }
    pt_watch watch = pt_watch_start(stop);
    const double limit = rows->has_limit ? rows->limit : INFINITY;
    for (int32_t i = 0; i < rows->num_sources; i++) {
        if (!has_node(search, rows->sources[i])) {
            return PT_BAD_NODE;
        }
        PT_TRY(tidy(search, &watch));
        pt_result *solved = NULL;
        const pt_goal goal = {(pt_node)rows->sources[i], PT_NONE, limit};
        pt_status status = search_or_solve(search, goal, &watch, search->tree, &solved);
        if (status == PT_OK) {
            const size_t offset = (size_t)i * search->tree->topology->num_nodes;
            status = write_row(solved != NULL ? solved : search->tree, rows, offset, limit, &watch);
        }
        pt_result_free(solved);
        PT_TRY(status);
    }
    return tidy(search, &watch);
}
