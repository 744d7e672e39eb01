/* Grows the neighbourhoods until the lightest walk is simple (Martinelli, Pecin and Poggi). */
#include "base/allocate.h"
#include "queries/resources/search.h"

static pt_status give_bit(pt_resource_search *s, pt_node v) {
    pt_node_sets *sets = &s->sets;
    const size_t n = s->limits->num_nodes, words = sets->num_words;
    if (sets->bit == NULL) {
        if ((sets->bit = pt_allocate(n, sizeof(uint32_t))) == NULL) {
            return PT_NO_MEMORY;
        }
        PT_TRY(pt_watch_fill(s->watch, sets->bit, 0xFF, n * sizeof(uint32_t)));
    }
    if (sets->bit[v] != PT_NONE) {
        return PT_OK;
    }
    if (sets->num_bits == 64 * words) {
        pt_words wider = {0};
        PT_TRY(PT_RESERVE_COUNTED(s, wider, n * (words + 1)));
        s->bytes -= n * words * sizeof(uint64_t);
        for (size_t u = 0; u < n; u++) {
            for (size_t w = 0; w <= words; w++) {
                wider.items[u * (words + 1) + w] =
                    w < words ? (int64_t)sets->neighbourhoods[u * words + w] : 0;
            }
        }
        pt_free(sets->neighbourhoods);
        sets->neighbourhoods = (uint64_t *)wider.items;
        sets->num_words++;
    }
    sets->bit[v] = sets->num_bits++;
    return PT_OK;
}

static void add_neighbour(pt_node_sets *sets, pt_node u, pt_node v) {
    const uint32_t bit = sets->bit[v];
    sets->neighbourhoods[u * (size_t)sets->num_words + bit / 64] |= UINT64_C(1) << bit % 64;
}

pt_status pt_forbid_cycles(pt_resource_search *s, bool everywhere) {
    const pt_node *ends = s->limits->directions[s->direction].head;
    const pt_arc *arcs = s->walk.items;
    for (uint32_t i = 0; i < s->walk.count; i++) {
        const pt_node v = ends[arcs[i]];
        const uint32_t before = s->place[v];
        s->place[v] = i;
        if (before != PT_NONE) {
            PT_TRY(give_bit(s, v));
            for (uint32_t j = before; j < i; j++) {
                add_neighbour(&s->sets, ends[arcs[j]], v);
            }
            for (pt_node u = 0; u < s->limits->num_nodes && everywhere; u++) {
                add_neighbour(&s->sets, u, v);
            }
            PT_TRY(pt_watch_step(s->watch, everywhere ? s->limits->num_nodes : i - before));
        }
    }
    for (uint32_t i = 0; i < s->walk.count; i++) {
        s->place[ends[arcs[i]]] = PT_NONE;
    }
    return PT_OK;
}

pt_status pt_learn_from_walks(pt_resource_search *s, bool *is_proved) {
    int64_t least = s->found.best;
    for (uint32_t i = 0; i < s->repeating.count; i++) {
        const pt_keyed walk = s->repeating.items[i];
        if (-walk.key < s->found.best) {
            bool is_simple;
            PT_TRY(pt_trace_label(s, s->labels.items[walk.index], &is_simple));
            PT_TRY(pt_forbid_cycles(s, false));
            least = -walk.key < least ? -walk.key : least;
        }
    }
    *is_proved = least == s->found.best;
    s->answer->bound = fmax(s->answer->bound, pt_cost_as_real(s, least));
    return PT_OK;
}
