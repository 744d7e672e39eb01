/* A quick search for good simple paths, without proof. Each node has a slot for each bucket of the
 * tightest resource, which goes to the lightest label that arrives before the slot's turn. So there
 * are at most V * 2^bits labels to extend, and each checks its whole path for repeats. */
#include "base/allocate.h"
#include "queries/resources/search.h"

typedef struct slot {
    double cost;    /* the least in this bucket and the earlier ones */
    uint32_t label; /* that waits here, or PT_NONE */
    bool is_spent;
} slot;

typedef struct beam {
    pt_resource_search *s;
    slot *slots;
    uint32_t bits;
} beam;

PT_INLINE size_t slot_of(const beam *b, pt_node v, int64_t value) {
    const pt_direction *d = &b->s->limits->directions[b->s->direction];
    const size_t at = v * (size_t)b->s->limits->num_resources;
    const uint8_t shift = pt_shift_for(d->low[at], d->high[at], b->bits);
    return ((size_t)v << b->bits) + (size_t)((uint64_t)(value - d->low[at]) >> shift);
}

/* Other labels' nodes stay intact here, since only those that were never extended are replaced. */
static void mark_path(pt_resource_search *s, uint32_t index, uint32_t mark) {
    for (; index != PT_NONE; index = s->labels.items[index].parent) {
        s->place[s->labels.items[index].node] = mark;
    }
}

/* `*closing` gets the lightest move to the end that is wanted. */
static pt_status extend(beam *b, uint32_t index, pt_move *closing) {
    pt_resource_search *s = b->s;
    const size_t count = s->limits->num_resources;
    const pt_label label = s->labels.items[index];
    const double cost = pt_cost_as_real(s, *pt_row_of(s, index));
    const pt_node end = s->limits->directions[s->direction].end;
    for (pt_arc i = s->first[label.node]; i < s->first[label.node + 1]; i++) {
        PT_TRY(pt_reserve_row(s));
        const pt_move move = s->moves[i];
        const int64_t *row = pt_row_of(s, index);
        int64_t *next = s->rows.items + s->rows.count;
        if (s->place[move.head] != PT_NONE ||
            !pt_extend_values(s, count, row + 1, move, next + 1)) {
            continue;
        }
        if (move.head == end) {
            *closing = move.weight < closing->weight ? move : *closing;
            continue;
        }
        const size_t at = slot_of(b, move.head, next[1]);
        slot *own = &b->slots[at];
        const double through = cost + move.weight;
        if (through >= own->cost || own->is_spent ||
            through + pt_bound_from(s, count, move.head, next + 1) >= s->cutoff) {
            continue;
        }
        next[0] = pt_cost_after(s, row[0], move.arc);
        const pt_label longer = {index, move.arc, move.head, label.depth + 1};
        if (own->label == PT_NONE) {
            own->label = s->labels.count;
            PT_TRY(pt_add_label(s, longer, next[1]));
        } else {
            s->labels.items[own->label] = longer;
            memcpy(pt_row_of(s, own->label), next, s->row_size * sizeof *next);
        }
        const slot *last = &b->slots[at | (((size_t)1 << b->bits) - 1)];
        for (; own <= last && own->cost > through; own++) {
            own->cost = through;
        }
    }
    return PT_OK;
}

static pt_status run(beam *b) {
    pt_resource_search *s = b->s;
    for (size_t at = 0; at < (size_t)s->limits->num_nodes << b->bits; at++) {
        PT_TRY(pt_watch_at(s->watch, at));
        b->slots[at] = (slot){INFINITY, PT_NONE, false};
    }
    while (s->queue.count > 0) {
        const uint32_t index = pt_keyed_heap_pop(&s->queue).index;
        const pt_label label = s->labels.items[index];
        const int64_t cost = pt_row_of(s, index)[0];
        slot *own = &b->slots[slot_of(b, label.node, pt_row_of(s, index)[1])];
        own->is_spent = true;
        if (pt_cost_as_real(s, cost) > own->cost) {
            continue;
        }
        pt_move closing = {INFINITY, PT_NONE, PT_NONE};
        mark_path(s, index, 0);
        const pt_status status = extend(b, index, &closing);
        mark_path(s, index, PT_NONE);
        PT_TRY(status);
        if (closing.arc != PT_NONE && pt_cost_after(s, cost, closing.arc) < pt_wanted_below(s)) {
            bool is_simple;
            const pt_label whole = {index, closing.arc, closing.head, label.depth + 1};
            PT_TRY(pt_trace_label(s, whole, &is_simple));
            PT_TRY(pt_offer_path(s));
        }
        PT_TRY(pt_watch_step(s->watch, 8 + (int64_t)label.depth + s->first[label.node + 1] -
                                           s->first[label.node]));
    }
    return PT_OK;
}

pt_status pt_beam_search(pt_resource_search *s, int direction, uint32_t bits, uint32_t width) {
    PT_TRY(pt_begin_pass(s, direction, width, 0));
    beam b = {s, NULL, pt_affordable_bits(s, bits)};
    b.slots = pt_allocate((size_t)s->limits->num_nodes << b.bits, sizeof(slot));
    const pt_status status = b.slots ? run(&b) : PT_NO_MEMORY;
    pt_free(b.slots);
    return status;
}
