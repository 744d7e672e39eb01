/* Potentials that steer a search of the core towards its goal (Goldberg and Harrelson's ALT).
 *
 * The distances from a landmark are potentials, and so are those to one, negated. Each is the node
 * farthest from those before. The table has a row for each node of the core, which starts with the
 * finder's own potential, and then the greatest reduced distance. */
#include "queries/index/core_search.inc"

/* Fills in a column, and brings `nearest` up to date. A node that is not reached counts as being as
 * far as the farthest that is, which keeps the column a potential. */
static pt_status measure_from(pt_index_search *search, pt_node landmark, size_t column,
                              weight_t *table, weight_t *nearest, pt_watch *watch) {
    const pt_hierarchy *h = search->index->hierarchy;
    const int side = column % 2 == 1 ? PT_UP : PT_DOWN;
    const pt_search_side *own = &search->sides[side];
    const size_t size = pt_core_size(h);
    TYPED(pt_climb)(search, side, landmark);
    PT_TRY(settle_core(search, side, watch));
    const weight_t start = key_at(search, side, landmark);
    weight_t farthest = 0;
    for (uint32_t i = 0; i < own->num_reached; i++) {
        PT_TRY(pt_watch_at(watch, i));
        const weight_t reduced = key_at(search, side, own->reached[i]) - start;
        farthest = reduced > farthest ? reduced : farthest;
    }
    for (size_t item = 0; item < size; item++) {
        PT_TRY(pt_watch_at(watch, item));
        const pt_node v = h->core_begin + (pt_node)item;
        const bool is_reached = is_path(weight_of(own->distance[v]));
        const weight_t reduced = is_reached ? key_at(search, side, v) - start : farthest;
        table[item * PT_LANDMARKS + column] =
            table[item * PT_LANDMARKS] + (side == PT_UP ? reduced : -reduced);
        /* One that reaches little is of no use, so the next is one that this one reaches. */
        if (is_reached) {
            nearest[item] = nearest[item] < 0 || reduced < nearest[item] ? reduced : nearest[item];
        }
    }
    weight_t *greatest = &table[size * PT_LANDMARKS];
    *greatest = farthest > *greatest ? farthest : *greatest;
    return PT_OK;
}

static pt_status fill_landmarks(pt_index_search *search, weight_t *table, pt_watch *watch) {
    const pt_hierarchy *h = search->index->hierarchy;
    const size_t size = pt_core_size(h);
    weight_t *nearest = (weight_t *)(void *)search->stack;
    for (size_t item = 0; item < size; item++) {
        PT_TRY(pt_watch_at(watch, item));
        table[item * PT_LANDMARKS] = potential_of(search->index, h->core_begin + (pt_node)item);
        nearest[item] = -1;
    }
    table[size * PT_LANDMARKS] = 0;
    for (size_t column = 1; column < PT_LANDMARKS; column++) {
        size_t chosen = column * size / PT_LANDMARKS * (column > 1);
        for (size_t item = 0; item < size; item++) {
            chosen = nearest[item] > 0 && nearest[item] > nearest[chosen] ? item : chosen;
        }
        PT_TRY(
            measure_from(search, h->core_begin + (pt_node)chosen, column, table, nearest, watch));
    }
    return PT_OK;
}
