/* What the exact search and the beam search share. */
#include "queries/resources/search.h"

void *pt_grown_within(pt_resource_search *s, void *items, uint32_t count, uint32_t *capacity,
                      size_t needed, size_t item_size) {
    const size_t before = *capacity, most = s->options->max_bytes;
    const size_t wanted = (needed > 2 * before ? needed : 2 * before) * item_size;
    if (most > 0 && (wanted > most || s->bytes > most - wanted)) {
        return items;
    }
    items = pt_grown(items, count, capacity, needed, item_size);
    s->bytes += (*capacity - before) * item_size;
    return items;
}

/* Inserts into a row that is sorted by weight, whose last move falls out if it is `full`. */
PT_INLINE void insert_move(pt_move *row, uint32_t count, bool full, pt_move move) {
    uint32_t at = count - full;
    for (; at > 0 && row[at - 1].weight > move.weight; at--) {
        row[at] = row[at - 1];
    }
    row[at] = move;
}

static pt_status list_moves(pt_resource_search *s, uint32_t width) {
    const pt_direction *d = &s->limits->directions[s->direction];
    s->first[0] = 0;
    for (pt_node u = 0; u < s->limits->num_nodes; u++) {
        PT_TRY(pt_watch_step(s->watch, 1 + d->first[u + 1] - d->first[u]));
        pt_move *row = s->moves + s->first[u];
        uint32_t count = 0;
        double worst = INFINITY;
        for (pt_arc i = d->first[u]; i < d->first[u + 1]; i++) {
            const pt_move move = {s->real[d->arcs[i]], d->head[d->arcs[i]], d->arcs[i]};
            if (width == 0) {
                row[count] = move;
                count += move.weight < worst;
            } else if (move.head == d->end) {
                if (!isinf(move.weight)) {
                    memmove(row + 1, row, count * sizeof *row);
                    *row++ = move;
                }
            } else if (move.weight < worst) {
                insert_move(row, count, count == width, move);
                count += count < width;
                worst = count == width ? row[count - 1].weight : worst;
            }
        }
        s->first[u + 1] = (pt_arc)(row - s->moves) + count;
    }
    return PT_OK;
}

pt_status pt_begin_pass(pt_resource_search *s, int direction, uint32_t width, uint32_t num_words) {
    const pt_direction *d = &s->limits->directions[direction];
    const size_t count = s->limits->num_resources;
    s->direction = direction;
    s->row_size = 1 + (uint32_t)count + num_words;
    s->labels.count = s->rows.count = s->queue.count = 0;
    PT_TRY(list_moves(s, width));
    PT_TRY(pt_reserve_row(s));
    memset(s->rows.items, 0, s->row_size * sizeof(int64_t));
    memcpy(s->rows.items + 1, d->low + d->start * count, count * sizeof(int64_t));
    return pt_add_label(s, (pt_label){PT_NONE, PT_NONE, d->start, 0}, INT64_MIN);
}

pt_status pt_add_label(pt_resource_search *s, pt_label label, int64_t key) {
    PT_TRY(PT_RESERVE_COUNTED(s, s->labels, (size_t)s->labels.count + 1));
    PT_TRY(PT_RESERVE_COUNTED(s, s->queue, (size_t)s->queue.count + 1));
    pt_keyed_heap_push(&s->queue, (pt_keyed){key, s->labels.count});
    s->labels.items[s->labels.count++] = label;
    s->rows.count += s->row_size;
    s->answer->progress = (int32_t)(++s->num_labels / 1000 % INT32_MAX);
    return PT_OK;
}

pt_status pt_trace_label(pt_resource_search *s, pt_label label, bool *is_simple) {
    const pt_node *head = s->limits->directions[0].head;
    const uint32_t length = label.depth;
    s->walk.count = 0;
    PT_TRY(PT_RESERVE_COUNTED(s, s->walk, length));
    s->walk.count = length;
    *is_simple = true;
    for (; label.parent != PT_NONE; label = s->labels.items[label.parent]) {
        s->walk.items[s->direction == 0 ? label.depth - 1 : length - label.depth] = label.arc;
    }
    /* No arc enters the source or leaves the target, so one end of each arc tells. */
    const pt_node *ends = s->direction == 0 ? head : s->limits->directions[0].tail;
    for (uint32_t i = 0; i < length; i++) {
        *is_simple &= s->place[ends[s->walk.items[i]]] == PT_NONE;
        s->place[ends[s->walk.items[i]]] = i;
    }
    for (uint32_t i = 0; i < length; i++) {
        s->place[ends[s->walk.items[i]]] = PT_NONE;
    }
    return pt_watch_step(s->watch, length);
}
