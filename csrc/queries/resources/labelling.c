/* The labelling algorithm. A label dominates another at its node if it costs no more, has used no
 * more of any resource, and remembers no node that the other does not. Each node keeps a front of
 * those that none dominates.
 *
 * With bounds from distances, labels are extended best first, and the first path is optimal. With
 * negative cycles they go in the order of the tightest resource, so few are extended in vain. */
#include "base/allocate.h"
#include "queries/resources/search.h"

/* Walks from which the node sets learn, in each pass. With 4, SPPRCLIB takes half as long again. */
#define MOST_REPEATING 64
/* A walk is searched for circles at this depth, and then each time that it doubles. */
#define FIRST_CHECK 64
#define EXPIRY_BITS 6

typedef struct pass {
    pt_resource_search *s;
    /* By resource and bucket of the whole range: the remembered nodes that are out of reach. They
     * count as visited, so that they keep no label from being dominated (Feillet and others). */
    uint64_t *expired;
    int64_t *origin;
    uint8_t *shift;
    int64_t last_label;
} pass;

PT_INLINE bool dominates(const int64_t *a, const int64_t *b, size_t count, size_t num_words) {
    int64_t short_of = 0, more = 0;
    for (size_t r = 1; r <= count; r++) {
        short_of |= b[r] - a[r];
    }
    for (size_t w = 1 + count; w <= count + num_words; w++) {
        more |= a[w] & ~b[w];
    }
    return (short_of >= 0) & (more == 0);
}

/* Enters the row that follows the last label's in the front of `v`, unless it is dominated. */
PT_INLINE pt_status admit(pt_resource_search *s, size_t count, size_t num_words, pt_node v,
                          bool *is_admitted) {
    const size_t size = 2 + count + num_words;
    const int64_t *row = s->rows.items + s->rows.count;
    pt_words *front = &s->fronts[v];
    size_t low = 0, length = front->count / size;
    while (length > 0) {
        const size_t half = (length + 1) / 2;
        low += front->items[(low + half - 1) * size] <= row[0] ? half : 0;
        length /= 2;
    }
    /* A label that dominates is likeliest among those that cost nearly as much. */
    const size_t split = low * size;
    for (size_t at = split; at > 0; at -= size) {
        if (dominates(front->items + at - size, row, count, num_words)) {
            s->watch->steps += (int64_t)(split - at) / 8;
            *is_admitted = false;
            return PT_OK;
        }
    }
    *is_admitted = true;
    PT_TRY(PT_RESERVE_COUNTED(s, *front, front->count + size));
    int64_t *items = front->items;
    size_t begin = split;
    while (begin > 0 && items[begin - size] == row[0]) {
        begin -= size;
    }
    size_t kept = begin;
    while (kept < front->count && !dominates(row, items + kept, count, num_words)) {
        kept += size;
    }
    /* The first that it dominates makes room for it, and those after close up. */
    const size_t gap = kept;
    kept += size;
    for (size_t at = gap; at < front->count; at += size) {
        if (dominates(row, items + at, count, num_words)) {
            s->labels.items[items[at + size - 1]].node = PT_NONE;
        } else {
            memmove(items + kept, items + at, size * sizeof *items);
            kept += size;
        }
    }
    memmove(items + begin + size, items + begin, (gap - begin) * sizeof *items);
    memcpy(items + begin, row, (size - 1) * sizeof *items);
    items[begin + size - 1] = s->labels.count;
    front->count = (uint32_t)kept;
    return pt_watch_step(s->watch, (int64_t)kept / 8);
}

static pt_status arrive(pt_resource_search *s, pt_label label, int64_t cost) {
    pt_keyed_heap *repeating = &s->repeating;
    const bool is_full = repeating->count == MOST_REPEATING;
    const bool might_teach = cost < s->found.best && (!is_full || -cost > repeating->items[0].key);
    if (!might_teach && cost >= pt_wanted_below(s)) {
        return PT_OK;
    }
    bool is_simple;
    PT_TRY(pt_trace_label(s, label, &is_simple));
    if (is_simple || !might_teach) {
        return is_simple ? pt_offer_path(s) : PT_OK;
    }
    PT_TRY(PT_RESERVE_COUNTED(s, *repeating, MOST_REPEATING));
    if (is_full) {
        pt_keyed_heap_pop(repeating);
    }
    pt_keyed_heap_push(repeating, (pt_keyed){-cost, s->labels.count});
    label.node = PT_NONE;
    return pt_add_label(s, label, INT64_MIN);
}

PT_INLINE void remember(const pass *p, size_t count, size_t num_words, const int64_t *row,
                        pt_node v, int64_t *next) {
    const pt_node_sets *sets = &p->s->sets;
    for (size_t w = 0; w < num_words; w++) {
        uint64_t word = (uint64_t)row[1 + count + w];
        for (size_t r = 0; r < count; r++) {
            const size_t bucket = (size_t)((uint64_t)(next[1 + r] - p->origin[r]) >> p->shift[r]);
            word |= p->expired[((r << EXPIRY_BITS) + bucket) * num_words + w];
        }
        word &= sets->neighbourhoods[v * num_words + w];
        word |= sets->bit[v] / 64 == w ? UINT64_C(1) << sets->bit[v] % 64 : 0;
        next[1 + count + w] = (int64_t)word;
    }
}

PT_INLINE pt_status extend(pass *p, size_t count, size_t num_words, uint32_t index) {
    pt_resource_search *s = p->s;
    const pt_label label = s->labels.items[index];
    const double cost = pt_cost_as_real(s, *pt_row_of(s, index));
    const pt_node end = s->limits->directions[s->direction].end;
    for (pt_arc i = s->first[label.node]; i < s->first[label.node + 1]; i++) {
        PT_TRY(pt_reserve_row(s));
        const pt_move move = s->moves[i];
        const int64_t *row = pt_row_of(s, index);
        int64_t *next = s->rows.items + s->rows.count;
        if (!pt_extend_values(s, count, row + 1, move, next + 1)) {
            continue;
        }
        const double bound = cost + move.weight + pt_bound_from(s, count, move.head, next + 1);
        if (bound >= s->cutoff && move.head != end) {
            continue;
        }
        const uint32_t bit = num_words > 0 ? s->sets.bit[move.head] : PT_NONE;
        if (bit != PT_NONE && (uint64_t)row[1 + count + bit / 64] >> bit % 64 & 1) {
            continue;
        }
        s->is_taken[move.arc] = true;
        next[0] = pt_cost_after(s, row[0], move.arc);
        const pt_label longer = {index, move.arc, move.head, label.depth + 1};
        if (move.head == end) {
            PT_TRY(arrive(s, longer, next[0]));
            continue;
        }
        remember(p, count, num_words, row, move.head, next);
        bool is_admitted;
        PT_TRY(admit(s, count, num_words, move.head, &is_admitted));
        if (is_admitted) {
            PT_TRY(pt_add_label(s, longer,
                                s->num_lagrangians > 0 ? pt_heap_key_of_double(bound) : next[1]));
        }
        PT_TRY(pt_watch_step(s->watch, 8));
    }
    return pt_watch_step(s->watch, 1 + s->first[label.node + 1] - s->first[label.node]);
}

/* With the commonest sizes as constants, the loops over a row unroll. */
static pt_status extend_any(pass *p, uint32_t index) {
    const size_t count = p->s->limits->num_resources, num_words = p->s->sets.num_words;
#define SIZES(resources, words)                                                                    \
    do {                                                                                           \
        if (count == (resources) && num_words == (words)) {                                        \
            return extend(p, resources, words, index);                                             \
        }                                                                                          \
    } while (0)
    SIZES(1, 0);
    SIZES(1, 1);
    SIZES(1, 2);
    SIZES(2, 0);
    SIZES(2, 1);
    SIZES(2, 2);
#undef SIZES
    return extend(p, count, num_words, index);
}

static pt_status list_expired(pass *p) {
    const pt_resource_search *s = p->s;
    const pt_direction *d = &s->limits->directions[s->direction];
    const size_t count = s->limits->num_resources, num_words = s->sets.num_words;
    memset(p->expired, 0, (count << EXPIRY_BITS) * num_words * sizeof(uint64_t));
    for (size_t r = 0; r < count; r++) {
        p->origin[r] = d->low[d->start * count + r];
        p->shift[r] = pt_shift_for(p->origin[r], d->high[d->end * count + r], EXPIRY_BITS);
    }
    const pt_direction *other = &s->limits->directions[!s->direction];
    for (pt_node v = 0; v < s->limits->num_nodes; v++) {
        PT_TRY(pt_watch_at(s->watch, v));
        const uint32_t bit = s->sets.bit[v];
        for (size_t r = 0; r < count && bit != PT_NONE; r++) {
            int64_t least_use = d->high[v * count + r] - p->origin[r];
            for (pt_arc i = other->first[v]; i < other->first[v + 1]; i++) {
                const int64_t use = s->limits->use[other->arcs[i] * count + r];
                least_use = use < least_use ? use : least_use;
            }
            const uint64_t last = (uint64_t)(d->high[v * count + r] - least_use - p->origin[r]);
            for (uint64_t bucket = (last >> p->shift[r]) + 1; bucket >> EXPIRY_BITS == 0;
                 bucket++) {
                p->expired[((r << EXPIRY_BITS) + bucket) * num_words + bit / 64] |= UINT64_C(1)
                                                                                    << bit % 64;
            }
            PT_TRY(pt_watch_step(s->watch, 64 + other->first[v + 1] - other->first[v]));
        }
    }
    return PT_OK;
}

static pt_status run(pass *p) {
    pt_resource_search *s = p->s;
    PT_TRY(s->sets.num_words > 0 ? list_expired(p) : PT_OK);
    PT_TRY(pt_watch_fill(s->watch, s->is_taken, 0, s->limits->num_arcs));
    for (pt_node v = 0; v < s->limits->num_nodes; v++) {
        PT_TRY(pt_watch_at(s->watch, v));
        s->fronts[v].count = 0;
    }
    s->repeating.count = 0;
    while (s->queue.count > 0) {
        const pt_keyed top = pt_keyed_heap_pop(&s->queue);
        const pt_label label = s->labels.items[top.index];
        if (label.node == PT_NONE) {
            PT_TRY(pt_watch_step(s->watch, 8));
            continue;
        }
        if (s->num_lagrangians > 0 && label.depth > 0) {
            const pt_value bound = {.integer = top.key < 0 ? INT64_MIN - top.key : top.key};
            if (bound.real >= s->cutoff) {
                break;
            }
            s->answer->bound = bound.real > s->answer->bound ? bound.real : s->answer->bound;
        }
        if (s->num_labels > p->last_label) {
            return PT_PAUSED;
        }
        if (label.depth >= s->limits->num_nodes ||
            (label.depth >= FIRST_CHECK && (label.depth & (label.depth - 1)) == 0)) {
            bool is_simple;
            PT_TRY(pt_trace_label(s, label, &is_simple));
            if (!is_simple) {
                PT_TRY(pt_forbid_cycles(s, true));
                return PT_STALLED;
            }
        }
        PT_TRY(extend_any(p, top.index));
    }
    return PT_OK;
}

pt_status pt_label_all(pt_resource_search *s, int direction, int64_t budget) {
    const size_t count = s->limits->num_resources;
    PT_TRY(pt_begin_pass(s, direction, 0, s->sets.num_words));
    pass p = {s, pt_allocate((count << EXPIRY_BITS) * s->sets.num_words, sizeof(uint64_t)),
              pt_allocate(count, sizeof(int64_t)), pt_allocate(count, 1),
              budget < INT64_MAX ? s->num_labels + budget : INT64_MAX};
    const pt_status status = p.expired && p.origin && p.shift ? run(&p) : PT_NO_MEMORY;
    pt_free(p.expired);
    pt_free(p.origin);
    pt_free(p.shift);
    return status;
}
