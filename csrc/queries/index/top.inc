/* The distances among the top nodes of a hierarchy, where climbs would spend most of their time.
 * A node's row and column follow from those of its upper neighbours (Planken, de Weerdt and van der
 * Krogt's Snowball), and retracing that choice gives the path. */
#include "base/allocate.h"
#include "queries/index/index_search.h"
#include "queries/index/lengths.h"

/* Sets the part of row `v` beyond the diagonal, and the same of the mirror's column. */
static void fill_row(const pt_index *index, size_t v, size_t side, weight_t *table,
                     weight_t *mirror) {
    const pt_hierarchy h = *index->hierarchy;
    const size_t size = h.num_nodes - h.top_begin;
    weight_t *restrict row = table + v * size;
    row[v] = 0;
    for (size_t x = v + 1; x < size; x++) {
        row[x] = NO_PATH;
    }
    for (size_t p = h.first[h.top_begin + v]; p < h.first[h.top_begin + v + 1]; p++) {
        const weight_t length = weight_of(index->length[2 * p + side]);
        const weight_t *restrict onward = table + (h.upper[p] - h.top_begin) * size;
        for (size_t x = is_path(length) ? v + 1 : size; x < size; x++) {
            const weight_t offer = add(length, onward[x]);
            row[x] = offer < row[x] ? offer : row[x];
        }
    }
    for (size_t x = v + 1; x < size; x++) {
        mirror[x * size + v] = row[x] = is_path(row[x]) ? row[x] : NO_PATH;
    }
}

/* The table is made beside its transpose, so that every inner loop runs along a row. */
static pt_status fill_top(const pt_index *index, weight_t *table, pt_watch *watch) {
    const pt_hierarchy *h = index->hierarchy;
    const size_t size = h->num_nodes - h->top_begin;
    weight_t *transposed = pt_allocate(size * size, sizeof *transposed);
    pt_status status = transposed != NULL ? PT_OK : PT_NO_MEMORY;
    for (size_t v = size; v-- > 0 && status == PT_OK;) {
        fill_row(index, v, PT_UP, table, transposed);
        fill_row(index, v, PT_DOWN, transposed, table);
        const size_t degree = h->first[h->top_begin + v + 1] - h->first[h->top_begin + v];
        status = pt_watch_step(watch, (int64_t)((size - v) * (1 + degree)));
    }
    pt_free(transposed);
    return status;
}

/* Gives both sides the hops from where they enter the top up to where they meet. */
static void retrace_top(pt_index_search *search, const weight_t *table, pt_node ends[2]) {
    const pt_hierarchy *h = search->index->hierarchy;
    const weight_t *length = lengths_in(search->index->length);
    const size_t size = h->num_nodes - h->top_begin;
    while (ends[PT_UP] != ends[PT_DOWN]) {
        const size_t side = ends[PT_UP] < ends[PT_DOWN] ? PT_UP : PT_DOWN;
        const size_t other = ends[!side] - h->top_begin;
        const pt_node v = ends[side];
        weight_t best = NO_PATH;
        size_t chosen = h->first[v];
        for (size_t p = h->first[v]; p < h->first[v + 1]; p++) {
            const size_t u = h->upper[p] - h->top_begin;
            const weight_t rest = table[side == PT_UP ? u * size + other : other * size + u];
            const weight_t offer = add(length[2 * p + side], rest);
            chosen = offer < best ? p : chosen;
            best = offer < best ? offer : best;
        }
        ends[side] = h->upper[chosen];
        search->sides[side].hop[ends[side]] = (pt_hop){v, (uint32_t)(2 * chosen + side)};
    }
}

static void cross_top(pt_index_search *search, const weight_t *table, bool trace) {
    const pt_hierarchy *h = search->index->hierarchy;
    const pt_search_side up = search->sides[PT_UP], down = search->sides[PT_DOWN];
    const size_t size = h->num_nodes - h->top_begin;
    weight_t best = weight_of(search->best);
    pt_node ends[2] = {PT_NONE, PT_NONE};
    for (uint32_t i = up.num_climbed; i < up.num_reached; i++) {
        const weight_t from = weight_of(up.distance[up.reached[i]]);
        const weight_t *row = table + (up.reached[i] - h->top_begin) * size;
        for (uint32_t j = is_path(from) ? down.num_climbed : down.num_reached; j < down.num_reached;
             j++) {
            const pt_node v = down.reached[j];
            const weight_t length =
                add(add(from, row[v - h->top_begin]), weight_of(down.distance[v]));
            if (PT_UNLIKELY(length < best) && is_path(length)) {
                best = length;
                ends[PT_UP] = up.reached[i];
                ends[PT_DOWN] = v;
            }
        }
    }
    if (ends[PT_UP] != PT_NONE) {
        if (trace) {
            retrace_top(search, table, ends);
        }
        *lengths_in(&search->best) = best;
        search->meeting = ends[PT_UP];
    }
}
