/* The lightest path of one branch: Dijkstra's algorithm from the spur, in O(E log V).
 *
 * Distances are sums of the true weights from the source, and a key is a distance plus the distance
 * to the target. No arc lowers a key, so the lowest in the heap bounds the whole branch. */
#ifndef PT_SEARCH_BRANCH_INC
#define PT_SEARCH_BRANCH_INC

#include "queries/saturating.h"
#include "queries/simple_paths/simple_paths.h"

/* A node's place in the heap once it has left it. */
#define SETTLED PT_NONE

typedef enum outcome {
    EMPTY,       /* the branch has no path */
    GAVE_WAY,    /* another branch may be lighter */
    FOUND,       /* the parent arcs lead to `junction`, and the tree from there */
    OUT_OF_RANGE /* a sum overflowed on what may be the lightest path */
} outcome;

typedef struct finding {
    outcome outcome;
    pt_node junction;
} finding;

PT_INLINE weight_t *as_weight(pt_value *value) {
    return (weight_t *)(void *)value;
}

static pt_status load(pt_simple_paths *paths, const pt_found_path *path, pt_watch *watch) {
    if (paths->loaded == path) {
        return PT_OK;
    }
    const pt_graph *graph = paths->graph;
    paths->loaded = NULL;
    paths->num_loads++;
    pt_node v = paths->source;
    weight_t distance = 0;
    for (uint32_t i = 0;; i++) {
        PT_TRY(pt_watch_step(watch, 1));
        paths->nodes[v].position = i;
        paths->path_nodes[i] = (int32_t)v;
        *as_weight(&paths->path_distances[i]) = distance;
        if (i == path->length) {
            break;
        }
        distance += weight_of(graph->weight[path->arcs[i]]);
        v = graph->topology->head[path->arcs[i]];
    }
    paths->loaded = path;
    return PT_OK;
}

/* PT_NONE, which is above every position, for a node off the loaded path. */
PT_INLINE uint32_t position_of(const pt_simple_paths *paths, pt_node v) {
    const uint32_t position = paths->nodes[v].position;
    const bool is_on =
        position <= paths->loaded->length && paths->path_nodes[position] == (int32_t)v;
    return is_on ? position : PT_NONE;
}

/* Sets `rejoins` along the tree path from `v`, as far as it is not known. */
static pt_status find_rejoining(pt_simple_paths *paths, pt_node v, pt_watch *watch) {
    pt_path_node *nodes = paths->nodes;
    uint32_t depth = 0;
    while (v != paths->target && nodes[v].load != paths->num_loads) {
        PT_TRY(pt_watch_step(watch, 2));
        paths->trail[depth++] = v;
        v = paths->graph->topology->head[nodes[v].onward];
    }
    uint32_t lowest = v == paths->target ? paths->loaded->length : nodes[v].rejoins;
    nodes[v].rejoins = lowest;
    while (depth > 0) {
        v = paths->trail[--depth];
        PT_TRY(pt_watch_at(watch, depth));
        const uint32_t position = position_of(paths, v);
        lowest = position < lowest ? position : lowest;
        nodes[v].rejoins = lowest;
        nodes[v].load = paths->num_loads;
    }
    return PT_OK;
}

/* The paths that share the branch's beginning are its own and those that it branched from there. */
static void mark_taken(pt_simple_paths *paths, const pt_branch *branch, bool taken) {
    for (const pt_found_path *path = branch->path; path != NULL; path = path->parent) {
        paths->taken[path->arcs[branch->spur]] = taken;
        if (path->spur != branch->spur) {
            break;
        }
    }
}

/* A distance that overflowed is at least the greatest finite one. */
PT_INLINE int64_t key_through(weight_t distance, weight_t to_target) {
    return key_of(add_saturating(distance == UNREACHED ? -LOWEST_DISTANCE : distance, to_target));
}

static pt_status scan(pt_simple_paths *paths, pt_node u, uint32_t spur, pt_watch *watch) {
    const pt_topology *rows = paths->graph->topology;
    const weight_t from = weight_of(paths->nodes[u].distance);
    for (pt_arc a = rows->first[u]; a < rows->first[u + 1]; a++) {
        PT_TRY(pt_watch_step(watch, 2));
        const pt_node v = rows->head[a];
        pt_path_node *node = &paths->nodes[v];
        const weight_t to_target = weight_of(node->to_target);
        if (to_target == UNREACHED || paths->taken[a] || position_of(paths, v) <= spur) {
            continue;
        }
        const weight_t offer = add_saturating(from, weight_of(paths->graph->weight[a]));
        const bool is_new = node->search != paths->num_searches;
        if (!is_new &&
            (offer >= weight_of(node->distance) || paths->queue.heap.place[v] == SETTLED)) {
            continue;
        }
        node->search = paths->num_searches;
        node->parent_arc = (pt_parent_arc){u, a};
        *as_weight(&node->distance) = offer;
        pt_queue_offer(&paths->queue, v, key_through(offer, to_target), is_new);
    }
    return PT_OK;
}

static pt_status settle_nodes(pt_simple_paths *paths, pt_branch *branch, int64_t rival,
                              pt_watch *watch, finding *found) {
    const pt_arc *first = paths->graph->topology->first;
    pt_node u = (pt_node)paths->path_nodes[branch->spur];
    paths->nodes[u].distance = paths->path_distances[branch->spur];
    for (uint64_t effort = 0;;) {
        PT_TRY(scan(paths, u, branch->spur, watch));
        effort += 1 + (uint64_t)(first[u + 1] - first[u]);
        if (paths->queue.size == 0) {
            found->outcome = EMPTY;
            return PT_OK;
        }
        u = pt_queue_top(&paths->queue);
        branch->key = pt_queue_top_key(&paths->queue);
        PT_TRY(find_rejoining(paths, u, watch));
        if (!is_finite_distance(weight_of(paths->nodes[u].distance))) {
            found->outcome = OUT_OF_RANGE;
            return PT_OK;
        }
        if (paths->nodes[u].rejoins > branch->spur) {
            *found = (finding){FOUND, u};
            return PT_OK;
        }
        /* The next scan counts already, as it may be a hub's. */
        const uint64_t planned = effort + (paths->shortcuts ? first[u + 1] - first[u] : 0);
        if (planned >= branch->effort && branch->key > rival) {
            branch->effort = planned < UINT32_MAX / 4 ? 4 * (uint32_t)planned : UINT32_MAX;
            found->outcome = GAVE_WAY;
            return PT_OK;
        }
        paths->queue.heap.place[pt_queue_pop(&paths->queue)] = SETTLED;
    }
}

/* Updates the branch's key. Once its effort is spent, it gives way to a lower `rival` key. */
static pt_status search_branch(pt_simple_paths *paths, pt_branch *branch, int64_t rival,
                               pt_watch *watch, finding *found) {
    PT_TRY(load(paths, branch->path, watch));
    paths->num_searches++;
    pt_queue_clear(&paths->queue);
    mark_taken(paths, branch, true);
    const pt_status status = settle_nodes(paths, branch, rival, watch, found);
    mark_taken(paths, branch, false);
    return status;
}

#endif
