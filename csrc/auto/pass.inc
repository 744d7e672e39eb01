/* One pass over the labelled nodes in id order, in batches. */
#ifndef PT_PASS_INC
#define PT_PASS_INC

#include "auto/batch.inc"

/* A bit for each of `count` nodes, at most 64, that is LABELLED and not OUT_OF_SCOPE. */
PT_INLINE uint64_t due_nodes(const uint8_t *flags, uint32_t count) {
    uint8_t padded[64];
    if (count < 64) {
        flags = memcpy(memset(padded, 0, sizeof padded), flags, count);
    }
    uint64_t bits = 0;
    for (unsigned i = 0; i < 64; i += 8) {
        uint64_t eight = 0;
        for (unsigned k = 0; k < 8; k++) {
            eight |= (uint64_t)flags[i + k] << 8 * k;
        }
        /* The product gathers the eight bytes' lowest bits in its top byte. */
        bits |= (eight & ~(eight / OUT_OF_SCOPE) & 0x0101010101010101u) * 0x0102040810204080u >>
                56 << i;
    }
    return bits;
}

/* Hands out the due nodes of a range, a batch at a time. */
typedef struct due_list {
    pt_node next, end; /* of the ids not yet looked at */
    uint32_t count, taken;
    pt_node nodes[BATCH_NODES + 64];
} due_list;

/* Puts the next batch first in `nodes` and returns its size; zero at the end. */
PT_INLINE uint32_t next_due_batch(const view *g, due_list *list) {
    uint32_t count = list->count - list->taken;
    memcpy(list->nodes, list->nodes + BATCH_NODES, count * sizeof(pt_node));
    for (; list->next < list->end && count < BATCH_NODES; list->next += 64) {
        for (uint64_t due = due_nodes(g->flags + list->next, list->end - list->next); due;
             due &= due - 1) {
            list->nodes[count++] = list->next + pt_lowest_bit(due);
        }
    }
    list->count = count;
    return list->taken = count < BATCH_NODES ? count : BATCH_NODES;
}

static pt_status pass_in_batches(solver *s, pt_node begin, pt_node end) {
    const view g = s->view;
    const pt_node step = 8 * PT_POLL_STEPS;
    for (; begin < end; begin += step) {
        due_list list = {.next = begin, .end = end - begin < step ? end : begin + step};
        PT_TRY(pt_watch_step(s->watch, (list.end - begin) / 16));
        for (uint32_t count; (count = next_due_batch(&g, &list)) > 0;) {
            PT_TRY(scan_batch(&g, list.nodes, count, 0, 0, label_only, NULL));
        }
    }
    return PT_OK;
}

#endif
