/* An index as two flat blocks, which may be written to a file and borrowed from its mapping.
 * Borrowing checks all that memory safety rests on, in one pass. It does not work the lengths out
 * again, so against damage to those it takes a checksum. */
#include "base/allocate.h"
#include "queries/index/index.h"

enum {
    FREE_OF_ZERO_CYCLES = 1,
    INFLATED = 2
};

pt_index_image pt_index_export(const pt_index *index) {
    const size_t num_arcs = index->length != NULL ? 2 * (size_t)index->hierarchy->num_pairs : 0;
    return (pt_index_image){index->hierarchy->words, pt_hierarchy_size(index->hierarchy),
                            index->length, num_arcs * PT_ARC_BYTES,
                            (index->is_free_of_zero_cycles ? FREE_OF_ZERO_CYCLES : 0u) |
                                (index->inflated ? INFLATED : 0u)};
}

static pt_status check_lists(const pt_hierarchy *h, pt_watch *watch) {
    bool is_sound =
        h->first[0] == 0 && h->first_lower[0] == 0 && h->first_lower[h->num_nodes] == h->num_pairs;
    for (pt_node v = 0; v < h->num_nodes && is_sound; v++) {
        PT_TRY(pt_watch_at(watch, v));
        is_sound = h->first[v] <= h->first[v + 1] && h->first_lower[v] <= h->first_lower[v + 1] &&
                   h->node_of[v] < h->num_nodes && h->rank[h->node_of[v]] == v;
    }
    for (uint32_t edge = 0; edge < h->num_edges; edge++) {
        PT_TRY(pt_watch_at(watch, edge));
        is_sound &= h->arc_of[edge] / 2 < h->num_pairs || h->arc_of[edge] == PT_NONE;
    }
    return is_sound ? PT_OK : PT_BAD_ARGUMENT;
}

/* Whether the parent has all of an eliminated node's other neighbours. */
static bool is_inherited(const pt_hierarchy *h, pt_node v) {
    const pt_node parent = pt_tree_parent(h, v);
    if (parent >= h->core_begin) {
        return true;
    }
    uint32_t own = h->first[v] + 1;
    for (uint32_t p = h->first[parent]; p < h->first[parent + 1] && own < h->first[v + 1]; p++) {
        own += h->upper[p] == h->upper[own];
    }
    return own == h->first[v + 1];
}

static pt_status check_pairs(const pt_hierarchy *h, pt_watch *watch) {
    for (pt_node v = 0; v < h->num_nodes; v++) {
        const uint32_t begin = h->first[v], end = h->first[v + 1];
        bool is_sound = begin == end || (h->upper[begin] > v && h->upper[end - 1] < h->num_nodes);
        for (uint32_t p = begin + 1; p < end; p++) {
            is_sound &= h->upper[p - 1] < h->upper[p];
        }
        for (uint32_t i = h->first_lower[v]; i < h->first_lower[v + 1]; i++) {
            is_sound &= (h->lower[i].node < v) & (h->lower[i].pair < h->num_pairs);
        }
        if (!is_sound ||
            (v < h->core_begin && (end - begin > PT_MOST_NEIGHBOURS || !is_inherited(h, v)))) {
            return PT_BAD_ARGUMENT;
        }
        PT_TRY(pt_watch_step(watch, 4 + 2 * (int64_t)(end - begin)));
    }
    return PT_OK;
}

/* Integers must respect the potentials, which keeps every sum in range. */
static pt_status check_lengths(const pt_index *index, pt_watch *watch) {
    const pt_hierarchy *h = index->hierarchy;
    const pt_value *potential = index->finder->potentials->distance;
    const bool exact = index->finder->graph->exact;
    const bool has_potentials = index->finder->graph->summary.num_negative > 0;
    for (pt_node v = 0; v < h->num_nodes; v++) {
        bool is_sound = true;
        for (size_t p = h->first[v]; p < h->first[v + 1]; p++) {
            const pt_value up = index->length[2 * p + PT_UP], down = index->length[2 * p + PT_DOWN];
            if (!exact) {
                is_sound &= (up.real > -0x1p1000) & (down.real > -0x1p1000);
                continue;
            }
            const int64_t rise = has_potentials ? potential[h->node_of[h->upper[p]]].integer -
                                                      potential[h->node_of[v]].integer
                                                : 0;
            is_sound &= (up.integer >= rise) & (up.integer <= PT_NO_PATH) &
                        (down.integer >= -rise) & (down.integer <= PT_NO_PATH);
        }
        PT_TRY(is_sound ? pt_watch_step(watch, 1 + (int64_t)(h->first[v + 1] - h->first[v]))
                        : PT_BAD_ARGUMENT);
    }
    return PT_OK;
}

static pt_status adopt(pt_index *index, const pt_index_image *image, pt_watch *watch) {
    pt_hierarchy *h = index->hierarchy;
    const pt_topology *rows = index->finder->graph->topology;
    *h =
        (pt_hierarchy){.references = 1, .num_nodes = rows->num_nodes, .num_edges = rows->num_edges};
    if (index->finder->has_scope || image->num_words < pt_hierarchy_size(h) ||
        image->words[0] != PT_ORDER_MARK || image->words[1] > h->num_nodes ||
        image->flags > (FREE_OF_ZERO_CYCLES | INFLATED)) {
        return PT_BAD_ARGUMENT;
    }
    h->core_begin = image->words[1];
    h->num_pairs = image->words[PT_ORDER_HEADER + 3 * (size_t)h->num_nodes];
    const size_t num_arcs = 2 * (size_t)h->num_pairs;
    if (h->num_pairs > PT_MAX_SIZE || image->num_words != pt_hierarchy_size(h)) {
        return PT_BAD_ARGUMENT;
    }
    pt_hierarchy_lay_out(h, image->words);
    PT_TRY(check_lists(h, watch));
    PT_TRY(check_pairs(h, watch));
    if (image->num_bytes == 0) {
        return PT_OK;
    }
    if (image->num_bytes != num_arcs * PT_ARC_BYTES || !pt_lengths_fit(index->finder)) {
        return PT_BAD_ARGUMENT;
    }
    index->length = (pt_value *)image->lengths;
    index->via = (uint32_t *)(void *)(index->length + num_arcs);
    return check_lengths(index, watch);
}

pt_status pt_index_borrow(const pt_finder *finder, const pt_index_image *image, const pt_stop *stop,
                          pt_index **borrowed) {
    *borrowed = NULL;
    pt_index *index = pt_allocate(1, sizeof *index);
    pt_hierarchy *hierarchy = pt_allocate(1, sizeof *hierarchy);
    pt_status status = PT_NO_MEMORY;
    if (index != NULL && hierarchy != NULL) {
        *index = (pt_index){.finder = finder,
                            .hierarchy = hierarchy,
                            .is_free_of_zero_cycles = image->flags & FREE_OF_ZERO_CYCLES,
                            .inflated = image->flags & INFLATED};
        pt_watch watch = pt_watch_start(stop);
        status = adopt(index, image, &watch);
    }
    if (status == PT_OK) {
        *borrowed = index;
    } else {
        pt_free(index);
        pt_free(hierarchy);
    }
    return status;
}
