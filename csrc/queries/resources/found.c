/* Keeps the lightest simple paths that the searches meet, each once. */
#include "base/allocate.h"
#include "queries/resources/search.h"

int64_t pt_wanted_below(const pt_resource_search *s) {
    const pt_keyed_heap *kept = &s->found.worst_first;
    return kept->count < s->options->count ? s->found.below : -kept->items[0].key;
}

void pt_set_cutoff(pt_resource_search *s) {
    s->cutoff = pt_cost_as_real(s, s->wants_all ? pt_wanted_below(s) : s->found.best) + s->margin;
}

/* False if it was there. */
static bool enter_hash(int64_t *table, uint32_t size, int64_t hash) {
    size_t at = (size_t)((uint64_t)hash >> 32) & (size - 1);
    while (table[at] != 0 && table[at] != hash) {
        at = (at + 1) & (size - 1);
    }
    const bool is_new = table[at] == 0;
    table[at] = hash;
    return is_new;
}

static pt_status make_room_for_hash(pt_resource_search *s) {
    pt_found *found = &s->found;
    if (2 * found->num_hashes < found->hashes.count) {
        return PT_OK;
    }
    pt_words larger = {0};
    const size_t size = found->hashes.count > 0 ? 2 * (size_t)found->hashes.count : 64;
    PT_TRY(PT_RESERVE_COUNTED(s, larger, size));
    larger.count = (uint32_t)size;
    memset(larger.items, 0, size * sizeof(int64_t));
    for (uint32_t i = 0; i < found->hashes.count; i++) {
        if (found->hashes.items[i] != 0) {
            enter_hash(larger.items, larger.count, found->hashes.items[i]);
        }
    }
    pt_free(found->hashes.items);
    found->hashes = larger;
    return PT_OK;
}

pt_status pt_offer_path(pt_resource_search *s) {
    pt_found *found = &s->found;
    int64_t cost = 0;
    uint64_t hash = 0;
    for (uint32_t i = 0; i < s->walk.count; i++) {
        cost = pt_cost_after(s, cost, s->walk.items[i]);
        hash =
            (hash ^ hash >> 29 ^ (s->walk.items[i] + UINT64_C(1))) * UINT64_C(0x9E3779B97F4A7C15);
    }
    if (cost >= pt_wanted_below(s)) {
        return PT_OK;
    }
    PT_TRY(make_room_for_hash(s));
    PT_TRY(PT_RESERVE_COUNTED(s, found->arcs, (size_t)found->arcs.count + s->walk.count + 1));
    PT_TRY(PT_RESERVE_COUNTED(s, found->worst_first, (size_t)found->worst_first.count + 1));
    /* Equal hashes of different paths can cost only one that is not the best. */
    if (!enter_hash(found->hashes.items, found->hashes.count, (int64_t)(hash | 1)) &&
        cost >= found->best) {
        return PT_OK;
    }
    found->num_hashes++;
    const pt_keyed path = {-cost, found->arcs.count};
    found->arcs.items[found->arcs.count++] = s->walk.count;
    memcpy(found->arcs.items + found->arcs.count, s->walk.items, s->walk.count * sizeof(pt_arc));
    found->arcs.count += s->walk.count;
    if (found->worst_first.count < s->options->count) {
        pt_keyed_heap_push(&found->worst_first, path);
    } else {
        pt_keyed_heap_replace(&found->worst_first, 0, path);
    }
    found->best = cost < found->best ? cost : found->best;
    pt_set_cutoff(s);
    return PT_OK;
}

pt_status pt_report_paths(pt_resource_search *s) {
    const pt_limits *limits = s->limits;
    pt_keyed_heap *kept = &s->found.worst_first;
    size_t total = 0;
    for (uint32_t i = 0; i < kept->count; i++) {
        total += s->found.arcs.items[kept->items[i].index];
    }
    /* One block: the routes, their weights, and their nodes and edges. */
    pt_route *routes = pt_allocate(kept->count * (sizeof *routes + 4) + 16 * total, 1);
    if (routes == NULL) {
        return PT_NO_MEMORY;
    }
    pt_value *weights = (pt_value *)(routes + kept->count);
    int32_t *numbers = (int32_t *)(weights + total);
    s->answer->paths = routes;
    s->answer->count = kept->count;
    while (kept->count > 0) {
        const uint32_t *arcs = s->found.arcs.items + pt_keyed_heap_pop(kept).index;
        const uint32_t length = *arcs++;
        int32_t *nodes = numbers, *edges = nodes + length + 1;
        routes[kept->count] = (pt_route){(int32_t)length, nodes, edges, s->exact, weights};
        nodes[0] = (int32_t)limits->directions[0].start;
        for (uint32_t i = 0; i < length; i++) {
            nodes[i + 1] = (int32_t)limits->structure->head[limits->original[arcs[i]]];
            edges[i] = (int32_t)pt_edge_of(limits->structure, limits->original[arcs[i]]);
            *weights++ = s->weight[arcs[i]];
        }
        numbers = edges + length;
    }
    return PT_OK;
}
