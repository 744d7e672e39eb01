/* A whole index from a finder: in a new order of elimination, or in a stored one. */
#include "queries/index/index_search.h"

/* A pair takes 36 bytes, where the graph takes 16 for an arc. Stored orders are held to this
 * budget, so it may never shrink. */
static const pt_budget BUDGET = {.pairs = 3, .triangles = 100, .parts = 256};

/* So that no query has to wait for it. */
static pt_status make_guide(const pt_index *index, pt_watch *watch) {
    pt_index_search *search;
    PT_TRY(pt_index_search_new_watched(index, false, watch, &search));
    const pt_status status =
        (index->finder->graph->exact ? pt_need_guide_int64 : pt_need_guide_float64)(search, watch);
    pt_index_search_free(search);
    return status == PT_IN_DOUBT ? PT_OK : status;
}

static pt_status build(const pt_finder *finder, const uint32_t *words, size_t num_words,
                       const pt_budget *own_budget, const pt_stop *stop, int32_t *num_done,
                       pt_index **index) {
    *index = NULL;
    pt_watch watch = pt_watch_start(stop);
    int32_t unread;
    num_done = num_done != NULL ? num_done : &unread;
    *num_done = 0;
    const bool is_for_queries = own_budget == NULL;
    const pt_budget budget = is_for_queries ? BUDGET : *own_budget;
    pt_hierarchy *hierarchy;
    PT_TRY(pt_hierarchy_new(finder->graph, words, num_words, budget, &watch, num_done, &hierarchy));
    PT_TRY(pt_index_customize(finder, hierarchy, NULL, &watch, index));
    *num_done = (int32_t)hierarchy->num_nodes;
    const pt_status status =
        is_for_queries && (*index)->length != NULL ? make_guide(*index, &watch) : PT_OK;
    if (status != PT_OK) {
        pt_index_free(*index);
        *index = NULL;
    }
    return status;
}

pt_status pt_index_new(const pt_finder *finder, const pt_stop *stop, int32_t *num_done,
                       pt_index **index) {
    *index = NULL;
    return finder->has_scope ? PT_BAD_ARGUMENT
                             : build(finder, NULL, 0, NULL, stop, num_done, index);
}

pt_status pt_index_for_rows(const pt_finder *finder, int64_t num_rows, const pt_stop *stop,
                            pt_index **index) {
    /* A triangle costs about as much as one arc does in 64 rows, which sweep 16 at a time. */
    const pt_budget budget = {BUDGET.pairs, fmin((double)num_rows / 64 + 2, BUDGET.triangles),
                              (uint32_t)fmin(fmax((double)num_rows / 16, 0), BUDGET.parts)};
    return build(finder, NULL, 0, &budget, stop, NULL, index);
}

/* The first format held shortcuts that suit one set of weights only, so its index is made anew. */
static bool is_first_format(const uint32_t *words, size_t num_words, size_t num_nodes) {
    const size_t header = 2 + 3 * num_nodes;
    return num_words >= header && words[0] <= num_nodes &&
           num_words - header == 2 * (uint64_t)words[header - 1];
}

pt_status pt_index_load(const pt_finder *finder, const uint32_t *words, size_t num_words,
                        const pt_stop *stop, pt_index **index) {
    *index = NULL;
    if (is_first_format(words, num_words, finder->graph->topology->num_nodes)) {
        return pt_index_new(finder, stop, NULL, index);
    }
    return finder->has_scope || num_words == 0 || words[0] != PT_ORDER_MARK
               ? PT_BAD_ARGUMENT
               : build(finder, words, num_words, NULL, stop, NULL, index);
}
