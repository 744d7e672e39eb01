/* Takes paths from the lightest branches, and gives them out in order. A step that fails leaves
 * the queues as it found them. */
#include "base/allocate.h"
#include "queries/simple_paths/search_branch.inc"

enum {
    /* Arcs scanned when a branch is made, while its path is loaded: enough to rule out most dead
     * ends, each of which would cost a whole load later. */
    FIRST_EFFORT = 16,
    /* Float paths that may wait for lighter ones, beyond as many as were given out. Without a
     * limit, the first of exponentially many ties would never come. */
    LOOK_AHEAD = 128,
    /* Each costs a branch for each of its arcs, so fewer wait if they are very long. */
    LOOK_AHEAD_ARCS = 1 << 19,
    LEAST_LOOK_AHEAD = 8
};

/* Floats are summed with their rounding errors, so that the order is that of the true weights. */
static pt_status weigh(pt_simple_paths *paths, pt_found_path *path, pt_watch *watch) {
    weight_t sum = 0, error = 0;
    double magnitude = 0;
    for (uint32_t i = 0; i < path->length; i++) {
        PT_TRY(pt_watch_step(watch, 1));
        const weight_t weight = weight_of(paths->graph->weight[path->arcs[i]]);
        const weight_t next = add_saturating(sum, weight);
        if (!is_finite_distance(next)) {
            return PT_OVERFLOW;
        }
#if PT_FLOAT
        error += pt_rounding_error(sum, weight);
        magnitude += fabs(weight);
#endif
        sum = next;
    }
    *as_weight(&path->weight) = sum + error;
    paths->largest_magnitude = fmax(paths->largest_magnitude, magnitude);
    return is_finite_distance(sum + error) ? PT_OK : PT_OVERFLOW;
}

/* Puts in `trail` the arcs from `start` along the parent arcs to `junction`, and on to the target.
 */
static pt_status trace(pt_simple_paths *paths, pt_node start, pt_node junction, pt_watch *watch,
                       uint32_t *length) {
    const pt_path_node *nodes = paths->nodes;
    uint32_t count = 0;
    for (pt_node v = junction; v != start; v = nodes[v].parent_arc.parent) {
        PT_TRY(pt_watch_at(watch, count++));
    }
    *length = count;
    for (pt_node v = junction; v != start; v = nodes[v].parent_arc.parent) {
        paths->trail[--count] = nodes[v].parent_arc.arc;
        PT_TRY(pt_watch_at(watch, count));
    }
    for (pt_node v = junction; v != paths->target;
         v = paths->graph->topology->head[nodes[v].onward]) {
        PT_TRY(pt_watch_at(watch, *length));
        paths->trail[(*length)++] = nodes[v].onward;
    }
    return PT_OK;
}

static pt_status add_path(pt_simple_paths *paths, const pt_found_path *parent, uint32_t spur,
                          pt_node junction, pt_watch *watch) {
    const pt_node start = parent != NULL ? (pt_node)paths->path_nodes[spur] : paths->source;
    uint32_t num_new;
    PT_TRY(trace(paths, start, junction, watch, &num_new));
    PT_TRY(PT_RESERVE_ONE_MORE(paths->waiting));
    pt_found_path *path =
        pt_allocate(sizeof *path / sizeof(pt_arc) + (size_t)spur + num_new, sizeof(pt_arc));
    if (path == NULL) {
        return PT_NO_MEMORY;
    }
    path->older = paths->newest;
    path->parent = parent;
    path->spur = spur;
    path->length = spur + num_new;
    if (parent != NULL) {
        memcpy(path->arcs, parent->arcs, spur * sizeof(pt_arc));
    }
    memcpy(path->arcs + spur, paths->trail, num_new * sizeof(pt_arc));
    const pt_status status = weigh(paths, path, watch);
    if (status != PT_OK) {
        pt_free(path);
        return status;
    }
    pt_branch_queue_push(&paths->waiting, (pt_branch){key_of(weight_of(path->weight)), path, 0, 0});
    paths->newest = path;
    paths->next_spur = spur;
    return PT_OK;
}

static pt_status queue_new_branches(pt_simple_paths *paths, pt_watch *watch) {
    for (; paths->newest != NULL && paths->next_spur < paths->newest->length; paths->next_spur++) {
        pt_branch branch = {0, paths->newest, paths->next_spur, FIRST_EFFORT};
        finding found;
        PT_TRY(PT_RESERVE_ONE_MORE(paths->branches));
        PT_TRY(search_branch(paths, &branch, INT64_MIN, watch, &found));
        if (found.outcome != EMPTY) {
            pt_branch_queue_push(&paths->branches, branch);
        }
    }
    return PT_OK;
}

/* The key of a weight that is heavier by no more than round-off. Branches that tie up to that must
 * not give way to each other, or each would be searched before any gave a path. */
static int64_t with_round_off(const pt_simple_paths *paths, int64_t key) {
    if (!PT_FLOAT || !paths->shortcuts || key == INT64_MAX) {
        return key;
    }
    const pt_value weight = {.integer = key < 0 ? INT64_MIN - key : key};
    return key_of(weight_of(weight) + (weight_t)(PT_ROUND_OFF * paths->largest_magnitude));
}

/* A path that is not yet the lightest is dropped and found again: keeping them all could take far
 * more memory than the paths given out. */
static pt_status try_lightest_branch(pt_simple_paths *paths, pt_watch *watch) {
    pt_branch_queue *queue = &paths->branches;
    pt_branch branch = queue->items[0];
    int64_t rival = INT64_MAX;
    for (size_t child = 1; child <= 2 && child < queue->count; child++) {
        rival = queue->items[child].key < rival ? queue->items[child].key : rival;
    }
    rival = with_round_off(paths, rival);
    finding found;
    PT_TRY(search_branch(paths, &branch, rival, watch, &found));
    const bool must_wait = found.outcome != EMPTY && branch.key > rival;
    if (!must_wait && found.outcome == OUT_OF_RANGE) {
        return PT_OVERFLOW;
    }
    if (!must_wait && found.outcome == FOUND) {
        PT_TRY(add_path(paths, branch.path, branch.spur, found.junction, watch));
    }
    pt_branch_queue_pop(queue);
    if (must_wait) {
        pt_branch_queue_push(queue, branch);
    }
    return PT_OK;
}

/* Whether no branch can beat the lightest waiting path, whatever round-off did to the keys. */
static bool is_unbeatable(const pt_simple_paths *paths) {
    const double margin = (2 * paths->tolerance + 0x1p-40) * paths->largest_magnitude;
    const weight_t weight = weight_of(paths->waiting.items[0].path->weight);
    return key_of(weight + (weight_t)margin) < paths->branches.items[0].key;
}

static int64_t look_ahead(const pt_simple_paths *paths) {
    const int64_t fitting =
        LOOK_AHEAD_ARCS / (paths->newest != NULL ? paths->newest->length + 1 : 1);
    return fitting > LOOK_AHEAD || !paths->shortcuts ? LOOK_AHEAD
           : fitting < LEAST_LOOK_AHEAD              ? LEAST_LOOK_AHEAD
                                                     : fitting;
}

static pt_status find_enough(pt_simple_paths *paths, pt_watch *watch) {
    if (paths->has_first) {
        PT_TRY(add_path(paths, NULL, 0, paths->has_tree ? paths->source : paths->target, watch));
        paths->has_first = false;
    }
    while (paths->waiting.count <= (PT_FLOAT ? look_ahead(paths) + (int64_t)paths->num_given : 0)) {
        if (!paths->has_tree && paths->newest != NULL) {
            PT_TRY(pt_find_tree_to_target(paths, watch, NULL));
        }
        PT_TRY(queue_new_branches(paths, watch));
        if (paths->branches.count == 0 || (paths->waiting.count > 0 && is_unbeatable(paths))) {
            break;
        }
        PT_TRY(try_lightest_branch(paths, watch));
    }
    return PT_OK;
}

pt_status PT_NEXT_PATH(pt_simple_paths *paths, pt_watch *watch, pt_route *route) {
    const pt_status status = find_enough(paths, watch);
    if (paths->waiting.count == 0 || (status != PT_OK && status != PT_OVERFLOW)) {
        return status;
    }
    const pt_found_path *path = paths->waiting.items[0].path;
    PT_TRY(load(paths, path, watch));
    for (uint32_t i = 0; i < path->length; i++) {
        PT_TRY(pt_watch_at(watch, i));
        paths->path_edges[i] = (int32_t)pt_edge_of(paths->graph->topology, path->arcs[i]);
        paths->path_weights[i] = paths->graph->weight[path->arcs[i]];
    }
    pt_branch_queue_pop(&paths->waiting);
    paths->num_given++;
    *route = (pt_route){(int32_t)path->length, paths->path_nodes, paths->path_edges, !PT_FLOAT,
                        paths->path_weights};
    return PT_OK;
}
