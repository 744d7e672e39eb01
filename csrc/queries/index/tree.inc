/* All shortest paths from one source: a climb, the core, and one sweep down the ranks (PHAST, by
 * Delling, Goldberg, Nowatzyk and Werneck).
 *
 * Each node then takes a tight arc as its parent. Such arcs close a cycle only if all are level,
 * with a reduced weight of zero, so level ones are taken only from nodes that have a parent
 * already. Floats are added again down the finished tree, and checked. */
#include "base/allocate.h"
#include "queries/index/core_search.inc"

/* A sweep costs about a tenth of what a solve spends on an arc, and a search of the core more. */
static bool sweeping_pays(const pt_index_search *search) {
    const pt_hierarchy *h = search->index->hierarchy;
    const double core_pairs = h->num_pairs - h->first[h->core_begin];
    const double work = h->num_pairs + 8 * core_pairs + 64.0 * pt_core_size(h);
    return work <= 4.0 * search->index->finder->graph->topology->num_arcs;
}

/* A solve touches only what the source reaches. Ranks are in postorder, so a subtree spans those
 * from its first leaf to its root. */
static bool reaches_far(const pt_index_search *search) {
    const pt_hierarchy *h = search->index->hierarchy;
    const pt_search_side *up = &search->sides[PT_UP];
    uint32_t top = up->num_reached - 1;
    while (top > 0 && !is_path(weight_of(up->distance[up->reached[top]]))) {
        top--;
    }
    pt_node lowest = up->reached[top];
    if (lowest >= h->core_begin || lowest >= h->top_begin) {
        return true;
    }
    while (h->first_lower[lowest] < h->first_lower[lowest + 1]) {
        lowest = h->lower[h->first_lower[lowest]].node;
    }
    return up->reached[top] - lowest >= h->num_nodes / 4;
}

/* Sets owner[i] to the row that item i lies in. */
static pt_status flatten(const uint32_t *first, uint32_t num_rows, pt_watch *watch,
                         pt_node *owner) {
    const uint32_t count = first[num_rows];
    PT_TRY(pt_watch_fill(watch, owner, 0, count * sizeof *owner));
    for (pt_node v = 0; v < num_rows && first[v] < count; v++) {
        PT_TRY(pt_watch_at(watch, v));
        owner[first[v]] = v;
    }
    for (uint32_t i = 0, row = 0; i < count; i++) {
        PT_TRY(pt_watch_at(watch, i));
        owner[i] = row = owner[i] > row ? owner[i] : row;
    }
    return PT_OK;
}

static pt_status find_level_arcs(const pt_finder *finder, pt_watch *watch, pt_flat_rows *flat) {
    const pt_topology rows = *finder->graph->topology;
    const weight_t *weight = lengths_in(finder->graph->weight);
    const weight_t *potential = lengths_in(finder->potentials->distance);
    const weight_t margin = PT_FLOAT ? (weight_t)pt_zero_cycle_margin(finder) : 0;
    uint32_t count = 0;
    for (pt_arc a = 0; a < rows.num_arcs; a++) {
        PT_TRY(pt_watch_at(watch, a));
        const weight_t rise = add(potential[rows.head[a]], -potential[flat->tail[a]]);
        const bool is_level = weight[a] - margin <= rise;
        flat->tail[a] |= is_level ? PT_LEVEL : 0;
        flat->level_arcs[count] = a;
        count += is_level;
    }
    flat->num_level_arcs = count;
    return PT_OK;
}

static pt_status list_descents(const pt_index *index, pt_watch *watch, pt_flat_rows *flat) {
    const pt_hierarchy h = *index->hierarchy;
    uint32_t count = 0;
    for (pt_node v = h.core_begin; v-- > 0;) {
        PT_TRY(pt_watch_step(watch, 1 + (int64_t)(h.first[v + 1] - h.first[v])));
        for (size_t p = h.first[v]; p < h.first[v + 1]; p++) {
            flat->descents[count] = (pt_descent){h.upper[p], v, index->length[2 * p + PT_DOWN]};
            count += is_path(weight_of(index->length[2 * p + PT_DOWN]));
        }
    }
    flat->num_descents = count;
    return PT_OK;
}

static pt_status need_flat_rows(pt_index_search *search, pt_watch *watch) {
    const pt_hierarchy *h = search->index->hierarchy;
    const pt_topology *rows = search->index->finder->graph->topology;
    if (search->flat.descents != NULL) {
        return PT_OK;
    }
    const size_t most = h->first[h->core_begin];
    pt_flat_rows flat = {.descents = pt_allocate(2 * most + rows->num_arcs, sizeof(pt_value))};
    PT_TRY(flat.descents != NULL ? PT_OK : PT_NO_MEMORY);
    flat.tail = (pt_node *)(void *)(flat.descents + most);
    flat.level_arcs = flat.tail + rows->num_arcs;
    pt_status status = list_descents(search->index, watch, &flat);
    status = status == PT_OK ? flatten(rows->first, rows->num_nodes, watch, flat.tail) : status;
    status = status == PT_OK ? find_level_arcs(search->index->finder, watch, &flat) : status;
    if (status == PT_OK) {
        search->flat = flat;
    } else {
        pt_free(flat.descents);
    }
    return status;
}

PT_INLINE size_t chunk_end(size_t begin, size_t count) {
    return count - begin > PT_POLL_STEPS ? begin + PT_POLL_STEPS : count;
}

/* Gives the tree its distances, and leaves the search's own clean whatever the outcome. */
static pt_status sweep_down(pt_index_search *search, pt_watch *watch, pt_result *tree,
                            double *largest) {
    const pt_hierarchy h = *search->index->hierarchy;
    const pt_descent *descents = search->flat.descents;
    weight_t *by_rank = lengths_in(search->sides[PT_UP].distance),
             *by_node = lengths_in(tree->distance);
    pt_status status = PT_OK;
    for (size_t begin = 0, end; begin < search->flat.num_descents && status == PT_OK; begin = end) {
        end = chunk_end(begin, search->flat.num_descents);
        for (const pt_descent *arc = descents + begin; arc < descents + end; arc++) {
            const weight_t offer = add(by_rank[arc->upper], weight_of(arc->length));
            const weight_t old = by_rank[arc->lower];
            by_rank[arc->lower] = offer < old ? offer : old;
        }
        status = pt_watch_step(watch, (int64_t)(end - begin));
    }
    double most = 0;
    for (size_t begin = 0, end; begin < h.num_nodes && status == PT_OK; begin = end) {
        end = chunk_end(begin, h.num_nodes);
        for (size_t v = begin; v < end; v++) {
            const weight_t value = by_rank[h.rank[v]];
            by_node[v] = is_path(value) ? value : UNREACHED;
            tree->parent_arc[v] = (pt_parent_arc){PT_NONE, PT_NONE};
            const double size = PT_FLOAT && is_path(value) ? fabs((double)value) : 0;
            most = size > most ? size : most;
        }
        status = pt_watch_step(watch, (int64_t)(end - begin));
    }
    for (size_t v = 0; v < h.num_nodes; v++) {
        by_rank[v] = NO_PATH;
    }
    *largest = most;
    return status;
}

/* Between two nodes that were not reached, floats are not and integers may be. */
PT_INLINE bool is_tight(weight_t from, weight_t weight, weight_t to, weight_t margin) {
    return PT_FLOAT ? from + weight - to <= margin : add(from, weight) == to;
}

static pt_status choose_rising_arcs(const pt_index_search *search, weight_t margin, pt_watch *watch,
                                    pt_result *tree) {
    const pt_topology rows = *tree->topology;
    const weight_t *weight = lengths_in(search->index->finder->graph->weight);
    const weight_t *distance = lengths_in(tree->distance);
    const pt_node *tail = search->flat.tail;
    pt_parent_arc *parent_arc = tree->parent_arc;
    for (size_t begin = 0; begin < rows.num_arcs; begin += 64) {
        /* Bits, since a list's stores would make each load wait for the one before. */
        uint64_t tight = 0;
        for (size_t a = rows.num_arcs - begin > 64 ? begin + 64 : rows.num_arcs; a-- > begin;) {
            tight = 2 * tight + (is_tight(distance[tail[a] & ~PT_LEVEL], weight[a],
                                          distance[rows.head[a]], margin) &
                                 (tail[a] < PT_LEVEL));
        }
        for (; tight != 0; tight &= tight - 1) {
            const size_t a = begin + pt_lowest_bit(tight);
            parent_arc[rows.head[a]] = (pt_parent_arc){tail[a], (pt_arc)a};
        }
        PT_TRY(pt_watch_step(watch, 64));
    }
    return PT_OK;
}

static pt_status choose_level_arcs(const pt_index_search *search, pt_node source, weight_t margin,
                                   pt_watch *watch, pt_result *tree) {
    const pt_topology rows = *tree->topology;
    const weight_t *weight = lengths_in(search->index->finder->graph->weight);
    const weight_t *distance = lengths_in(tree->distance);
    pt_parent_arc *parent_arc = tree->parent_arc;
    pt_node *stack = (pt_node *)search->path_nodes;
    parent_arc[source] = (pt_parent_arc){source, 0};
    for (uint32_t i = 0; i < search->flat.num_level_arcs; i++) {
        const pt_arc level = search->flat.level_arcs[i];
        stack[0] = search->flat.tail[level] & ~PT_LEVEL;
        bool is_start = true;
        for (size_t height = (parent_arc[stack[0]].arc != PT_NONE) &
                             (parent_arc[rows.head[level]].arc == PT_NONE);
             height > 0; is_start = false) {
            const pt_node u = stack[--height];
            const pt_arc end = is_start ? level + 1 : rows.first[u + 1];
            for (pt_arc a = is_start ? level : rows.first[u]; a < end; a++) {
                const pt_node v = rows.head[a];
                if (parent_arc[v].arc == PT_NONE &&
                    is_tight(distance[u], weight[a], distance[v], margin)) {
                    parent_arc[stack[height++] = v] = (pt_parent_arc){u, a};
                }
            }
            PT_TRY(pt_watch_step(watch, 8));
        }
        PT_TRY(pt_watch_at(watch, i));
    }
    parent_arc[source] = (pt_parent_arc){PT_NONE, PT_NONE};
    return PT_OK;
}

/* Breadth first, by each node's first child and next sibling, which needs no branch. */
static pt_status add_down_tree(const pt_index_search *search, pt_node source, pt_watch *watch,
                               pt_result *tree) {
    const uint32_t num_nodes = tree->topology->num_nodes;
    const weight_t *weight = lengths_in(search->index->finder->graph->weight);
    const pt_parent_arc *parent_arc = tree->parent_arc;
    weight_t *distance = lengths_in(tree->distance);
    pt_node *child = (pt_node *)search->stack, *sibling = child + num_nodes + 1,
            *queue = sibling + num_nodes;
    uint32_t size = 0, expected = 0;
    PT_TRY(pt_watch_fill(watch, child, 0xff, num_nodes * sizeof *child));
    for (pt_node v = 0; v < num_nodes; v++) {
        PT_TRY(pt_watch_at(watch, v));
        const pt_node parent = parent_arc[v].parent < num_nodes ? parent_arc[v].parent : num_nodes;
        sibling[v] = child[parent];
        child[parent] = v;
        expected += distance[v] != UNREACHED;
    }
    distance[source] = 0;
    size += (queue[0] = child[source]) != PT_NONE;
    for (uint32_t at = 0; at < size; at++) {
        PT_TRY(pt_watch_at(watch, at));
        const pt_node v = queue[at];
        distance[v] = add(distance[parent_arc[v].parent], weight[parent_arc[v].arc]);
        queue[size] = sibling[v];
        size += sibling[v] != PT_NONE;
        queue[size] = child[v];
        size += child[v] != PT_NONE;
    }
    return size + 1 == expected ? PT_OK : PT_IN_DOUBT;
}

static pt_status check_no_shortcut(const pt_index_search *search, pt_watch *watch,
                                   const pt_result *tree) {
    const pt_finder *finder = search->index->finder;
    const pt_topology rows = *tree->topology;
    for (size_t a = 0; a < rows.num_arcs; a++) {
        PT_TRY(pt_watch_at(watch, a));
        const double from = tree->distance[search->flat.tail[a] & ~PT_LEVEL].real;
        const double weight = finder->graph->weight[a].real, to = tree->distance[rows.head[a]].real;
        if (PT_UNLIKELY(from + weight < to) && !pt_is_round_off(finder, from, weight, to)) {
            return PT_IN_DOUBT;
        }
    }
    return PT_OK;
}

static pt_status grow_tree(pt_index_search *search, pt_node source, pt_watch *watch,
                           pt_result *tree) {
    double largest;
    PT_TRY(sweep_down(search, watch, tree, &largest));
    const weight_t margin = (weight_t)((search->index->inflated ? 0x1p-37 : 0x1p-48) * largest);
    PT_TRY(choose_rising_arcs(search, margin, watch, tree));
    PT_TRY(choose_level_arcs(search, source, margin, watch, tree));
    tree->stats = (pt_stats){"index", tree->topology->num_nodes, tree->topology->num_arcs, 1};
    PT_TRY(PT_FLOAT ? add_down_tree(search, source, watch, tree) : PT_OK);
    return PT_FLOAT ? check_no_shortcut(search, watch, tree) : PT_OK;
}

pt_status TYPED(pt_sweep_tree)(pt_index_search *search, pt_node source, pt_watch *watch,
                               pt_result *tree) {
    const pt_hierarchy *h = search->index->hierarchy;
    if (!sweeping_pays(search)) {
        return PT_STALLED;
    }
    TYPED(pt_climb)(search, PT_UP, source);
    if (!reaches_far(search)) {
        return PT_STALLED;
    }
    PT_TRY(need_flat_rows(search, watch));
    PT_TRY(settle_core(search, PT_UP, watch));
    return grow_tree(search, h->node_of[source], watch, tree);
}
