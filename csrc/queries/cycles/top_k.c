#include "queries/cycles/top_k.h"

#include "base/allocate.h"
#include "base/arith/exact_sum.h"

struct pt_cycle_list {
    int64_t size;
    pt_cycle *cycles;
    int32_t *nodes, *edges;
    pt_value *weights;
};

/* An entry's tie is the rest of an integer weight, and below that the cycle's length. */
PT_INLINE uint32_t length_of(pt_ranked entry) {
    return (uint32_t)entry.tie;
}

/* The weight has up to 95 bits, of which the key takes all but the lowest 32. */
static pt_ranked rank_integers(const pt_value *weight, const pt_leg *legs, uint32_t length) {
    int64_t high = 0;
    uint64_t low = 0;
    for (uint32_t i = 0; i < length; i++) {
        const int64_t term = weight[legs[i].arc].integer;
        high += (term - (uint32_t)term) / ((int64_t)1 << 32);
        low += (uint32_t)term;
    }
    return (pt_ranked){high + (int64_t)(low >> 32), low << 32 | length, 0};
}

/* The magnitude of a negative sum, correctly rounded. */
static double loss_of(const double *weights, uint32_t length) {
    pt_exact_sum sum = {{0}};
    for (uint32_t i = 0; i < length; i++) {
        pt_exact_sum_add(&sum, weights[i]);
    }
    int exponent;
    const double leading = pt_exact_sum_value(&sum, &exponent);
    return -ldexp(leading, exponent);
}

/* The key is negative only if the cycle is. */
static pt_ranked rank(const pt_top_k *list, const pt_leg *legs, uint32_t length) {
    if (list->graph->exact) {
        return rank_integers(list->graph->weight, legs, length);
    }
    for (uint32_t i = 0; i < length; i++) {
        list->weights[i] = list->graph->weight[legs[i].arc].real;
    }
    const bool counts = pt_cycle_is_negative(list->weights, length, list->options->tolerance);
    /* Positive doubles sort as their bits do. */
    const pt_value loss = {.real = counts ? loss_of(list->weights, length) : 0};
    return (pt_ranked){-loss.integer, length, 0};
}

double pt_top_k_heaviest(const pt_top_k *list) {
    const pt_value loss = {.integer = -list->entries.items[0].key};
    return -loss.real;
}

int64_t pt_top_k_cutoff(const pt_top_k *list, const pt_scaled_weights *scaled) {
    const pt_ranked heaviest = list->entries.items[0];
    return list->graph->exact
               ? pt_scaled_below_integer(scaled, heaviest.key, (uint32_t)(heaviest.tie >> 32))
               : pt_scaled_below_real(scaled, pt_top_k_heaviest(list));
}

/* Moves the legs to a new array with as much room again, leaving evicted ones behind. */
static pt_status make_room(pt_top_k *list, uint32_t length) {
    const size_t room = 2 * (list->legs_kept + length) + 64;
    pt_leg *legs = pt_allocate(room, sizeof *legs);
    pt_status status = legs != NULL ? PT_OK : PT_NO_MEMORY;
    list->legs_used = 0;
    for (size_t i = 0; i < list->entries.count && status == PT_OK; i++) {
        pt_ranked *entry = &list->entries.items[i];
        memcpy(legs + list->legs_used, list->legs + entry->item, length_of(*entry) * sizeof *legs);
        entry->item = list->legs_used;
        list->legs_used += length_of(*entry);
        status = pt_watch_step(list->watch, length_of(*entry));
    }
    pt_free(list->legs);
    list->legs = legs;
    list->legs_room = room;
    return status;
}

pt_status pt_top_k_offer(pt_top_k *list, const pt_leg *legs, uint32_t length) {
    PT_ASSERT(list->graph->topology->head[legs[length - 1].arc] == legs[0].tail);
    PT_TRY(pt_watch_step(list->watch, 16 + (int64_t)length));
    pt_ranked entry = rank(list, legs, length);
    const bool was_full = pt_top_k_is_full(list);
    if (entry.key >= 0 || (was_full && !pt_ranks_below(entry, list->entries.items[0]))) {
        list->num_refused++;
        return PT_OK;
    }
    PT_TRY(PT_RESERVE_ONE_MORE(list->entries));
    if (list->legs_room - list->legs_used < length) {
        PT_TRY(make_room(list, length));
    }
    entry.item = list->legs_used;
    memcpy(list->legs + entry.item, legs, length * sizeof *legs);
    list->legs_used += length;
    list->legs_kept += length;
    if (was_full) {
        list->legs_kept -= length_of(list->entries.items[0]);
        pt_ranking_replace(&list->entries, 0, entry);
    } else {
        list->entries.items[list->entries.count++] = entry;
        if (pt_top_k_is_full(list)) {
            PT_TRY(pt_ranking_build(&list->entries, list->watch));
        }
    }
    const int64_t capacity = list->options->capacity;
    return capacity > 0 && (int64_t)list->legs_kept > capacity ? PT_NO_MEMORY : PT_OK;
}

pt_status pt_top_k_init(pt_top_k *list, const pt_graph *graph, const pt_cycle_options *options,
                        uint32_t max_edges, pt_watch *watch) {
    *list = (pt_top_k){.graph = graph,
                       .options = options,
                       .watch = watch,
                       .weights = pt_allocate(max_edges, sizeof(double))};
    return list->weights ? PT_OK : PT_NO_MEMORY;
}

void pt_top_k_free(pt_top_k *list) {
    pt_free(list->entries.items);
    pt_free(list->legs);
    pt_free(list->weights);
}

/* Writes a cycle's nodes, edges and weights from `at` on. */
static pt_cycle write_cycle(const pt_top_k *list, pt_ranked entry, pt_cycle_list *out, size_t at) {
    const pt_leg *legs = list->legs + entry.item;
    const uint32_t length = length_of(entry);
    uint32_t from = 0;
    for (uint32_t i = 1; i < length && list->options->through < 0; i++) {
        from = legs[i].tail < legs[from].tail ? i : from;
    }
    for (size_t i = at; i < at + length; i++, from = from + 1 < length ? from + 1 : 0) {
        out->nodes[i] = (int32_t)legs[from].tail;
        out->edges[i] = (int32_t)pt_edge_of(list->graph->topology, legs[from].arc);
        out->weights[i] = list->graph->weight[legs[from].arc];
    }
    return (pt_cycle){(int32_t)length, out->nodes + at, out->edges + at, out->weights + at, NULL};
}

pt_status pt_top_k_publish(pt_top_k *list, pt_cycle_list **published) {
    pt_cycle_list *out = *published = pt_allocate(1, sizeof *out);
    if (out == NULL) {
        return PT_NO_MEMORY;
    }
    size_t at = list->legs_kept;
    *out = (pt_cycle_list){(int64_t)list->entries.count,
                           pt_allocate(list->entries.count, sizeof(pt_cycle)),
                           pt_allocate(at, sizeof(int32_t)), pt_allocate(at, sizeof(int32_t)),
                           pt_allocate(at, sizeof(pt_value))};
    if (!out->cycles || !out->nodes || !out->edges || !out->weights) {
        return PT_NO_MEMORY;
    }
    PT_TRY(pt_ranking_build(&list->entries, list->watch));
    for (size_t left = list->entries.count; left > 0; left--) {
        const pt_ranked entry = pt_ranking_pop(&list->entries);
        PT_TRY(pt_watch_step(list->watch, 16 + (int64_t)length_of(entry)));
        at -= length_of(entry);
        out->cycles[left - 1] = write_cycle(list, entry, out, at);
        out->cycles[left - 1].next = (int64_t)left < out->size ? &out->cycles[left] : NULL;
    }
    return PT_OK;
}

void pt_cycle_list_free(pt_cycle_list *list) {
    if (list != NULL) {
        pt_free(list->cycles);
        pt_free(list->nodes);
        pt_free(list->edges);
        pt_free(list->weights);
        pt_free(list);
    }
}

int64_t pt_cycle_list_size(const pt_cycle_list *list) {
    return list->size;
}

const pt_cycle *pt_cycle_list_cycles(const pt_cycle_list *list) {
    return list->size > 0 ? list->cycles : NULL;
}
