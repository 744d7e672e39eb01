/* The stage `buckets`, for weights that are seldom negative: Dijkstra's order, kept only as closely
 * as batches allow.
 *
 * A radix heap sorts the distances by the highest bit in which they differ from `base`. The lowest
 * bucket is scanned as it stands if it is small, and split otherwise, so there is no bucket width
 * to choose. A lowered node is entered again and its old entry skipped; if that fills the pool, the
 * stage pauses. Keys are read from the distances each time: that also loads what the scan will
 * need, and keeping them in the buckets is slower. */
#ifndef PT_RADIX_HEAP_INC
#define PT_RADIX_HEAP_INC

#include "auto/batch.inc"

#define NUM_BUCKETS 65 /* one for each bit, and one for no difference */

typedef struct chunk {
    uint32_t next, count;
    pt_node nodes[CHUNK_NODES];
} chunk;

typedef struct radix_heap {
    chunk *pool;
    uint32_t capacity, used, free_list;
    bool overflowed;
    const weight_t *guide; /* potentials to take off the distances, or NULL */
    uint64_t base;
    uint32_t top[NUM_BUCKETS]; /* chunk 0 is a full stand-in that ends every list */
    uint32_t size[NUM_BUCKETS];
    uint64_t lowest[NUM_BUCKETS], highest[NUM_BUCKETS]; /* of the keys that were entered */
    /* Lowered nodes wait here, so that their keys load together. */
    uint32_t num_arrivals;
    pt_node arrivals[BATCH_NODES];
} radix_heap;

PT_INLINE uint64_t radix_key(const view *g, const radix_heap *heap, pt_node v) {
    const weight_t reduced =
        heap->guide != NULL ? add(g->distance[v], -heap->guide[v]) : g->distance[v];
    return (uint64_t)key_of(reduced) ^ (uint64_t)1 << 63;
}

PT_NOINLINE bool grow_bucket(radix_heap *heap, unsigned bucket) {
    uint32_t taken = heap->free_list;
    if (taken != 0) {
        heap->free_list = heap->pool[taken].next;
    } else if (heap->used < heap->capacity) {
        taken = heap->used++;
    } else {
        heap->overflowed = true;
        return false;
    }
    heap->pool[taken].next = heap->top[bucket];
    heap->pool[taken].count = 0;
    heap->top[bucket] = taken;
    return true;
}

PT_INLINE void radix_push(radix_heap *heap, pt_node v, uint64_t key) {
    const unsigned bucket = key > heap->base ? pt_highest_bit(key ^ heap->base) + 1 : 0;
    if (heap->pool[heap->top[bucket]].count < CHUNK_NODES || grow_bucket(heap, bucket)) {
        chunk *top = &heap->pool[heap->top[bucket]];
        top->nodes[top->count++] = v;
        heap->size[bucket]++;
        heap->lowest[bucket] = key < heap->lowest[bucket] ? key : heap->lowest[bucket];
        heap->highest[bucket] = key > heap->highest[bucket] ? key : heap->highest[bucket];
    }
}

/* At most BATCH_NODES. */
PT_NOINLINE void enter_nodes(const solver *s, radix_heap *heap, const pt_node *nodes,
                             uint32_t count) {
    uint64_t keys[BATCH_NODES];
    for (uint32_t i = 0; i < count; i++) {
        clear_flags(&s->view, nodes[i], QUEUED);
        keys[i] = radix_key(&s->view, heap, nodes[i]);
    }
    for (uint32_t i = 0; i < count; i++) {
        radix_push(heap, nodes[i], keys[i]);
    }
}

static inline void join_buckets(const view *g, void *stage, pt_node v) {
    radix_heap *heap = stage;
    set_flags(g, v, LABELLED);
    /* One that is QUEUED is about to be scanned. */
    if (!(g->flags[v] & (OUT_OF_SCOPE | QUEUED))) {
        heap->arrivals[heap->num_arrivals++] = v;
    }
    if (heap->num_arrivals == BATCH_NODES) {
        enter_nodes(g->solver, heap, heap->arrivals, BATCH_NODES);
        heap->num_arrivals = 0;
    }
}

/* Makes the bucket's LABELLED nodes the pending ones, once each, flagged QUEUED. */
static pt_status empty_bucket(solver *s, radix_heap *heap, unsigned bucket) {
    const view g = s->view;
    pt_node *pending = s->pending;
    uint32_t count = 0;
    while (heap->top[bucket] != 0) {
        PT_TRY(pt_watch_step(s->watch, CHUNK_NODES));
        const uint32_t index = heap->top[bucket];
        chunk *top = &heap->pool[index];
        uint64_t live = 0;
        for (uint32_t i = 0, end = top->count; i < end; i++) {
            const unsigned flags = g.flags[top->nodes[i]],
                           due = (flags & (LABELLED | QUEUED)) == LABELLED;
            g.flags[top->nodes[i]] = (uint8_t)(flags | due * QUEUED);
            live |= (uint64_t)due << i;
        }
        for (; live != 0; live &= live - 1) {
            pending[count++] = top->nodes[pt_lowest_bit(live)];
        }
        heap->top[bucket] = top->next;
        top->next = heap->free_list;
        heap->free_list = index;
    }
    s->work += heap->size[bucket] / 2;
    heap->size[bucket] = 0;
    heap->lowest[bucket] = UINT64_MAX, heap->highest[bucket] = 0;
    s->num_pending = count;
    return PT_OK;
}

static pt_status enter_pending(solver *s, radix_heap *heap) {
    for (uint32_t done = 0, count; done < s->num_pending; done += count) {
        count = s->num_pending - done < BATCH_NODES ? s->num_pending - done : BATCH_NODES;
        PT_TRY(pt_watch_step(s->watch, count));
        enter_nodes(s, heap, s->pending + done, count);
    }
    s->num_pending = 0;
    return PT_OK;
}

/* A hub scanned ahead of its turn may have to be scanned again and again. */
static pt_status put_back_hubs(solver *s, radix_heap *heap) {
    const view g = s->view;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < s->num_pending; i++) {
        PT_TRY(pt_watch_at(s->watch, i));
        const pt_node v = s->pending[i];
        if (g.first[v + 1] - g.first[v] > HUB_DEGREE && radix_key(&g, heap, v) > heap->base) {
            clear_flags(&g, v, QUEUED);
            radix_push(heap, v, radix_key(&g, heap, v));
        } else {
            s->pending[kept++] = v;
        }
    }
    s->num_pending = kept;
    return PT_OK;
}

static pt_status drain_buckets(solver *s, radix_heap *heap) {
    const view g = s->view;
    PT_TRY(enter_pending(s, heap));
    while (!heap->overflowed) {
        unsigned bucket = 0;
        while (heap->size[bucket] == 0) {
            if (++bucket == NUM_BUCKETS) {
                return PT_OK;
            }
        }
        heap->base = heap->lowest[bucket] > heap->base ? heap->lowest[bucket] : heap->base;
        const bool differ = heap->highest[bucket] > heap->base;
        PT_TRY(empty_bucket(s, heap, bucket));
        if (differ && s->num_pending > SPLIT_ABOVE) {
            PT_TRY(enter_pending(s, heap));
            continue;
        }
        PT_TRY(put_back_hubs(s, heap));
        s->passes++;
        for (uint32_t done = 0, count; done < s->num_pending; done += count) {
            count = s->num_pending - done < BATCH_NODES ? s->num_pending - done : BATCH_NODES;
            PT_TRY(scan_batch(&g, s->pending + done, count, QUEUED, 0, join_buckets, heap));
        }
        enter_nodes(s, heap, heap->arrivals, heap->num_arrivals);
        s->num_pending = heap->num_arrivals = 0;
    }
    return PT_PAUSED;
}

static pt_status scan_by_radix_heap(solver *s, const weight_t *guide) {
    radix_heap heap = {
        .guide = guide, .capacity = s->size / (CHUNK_NODES / 3) + 2 * NUM_BUCKETS, .used = 1};
    heap.pool = pt_allocate(heap.capacity, sizeof(chunk));
    if (heap.pool == NULL) {
        return PT_NO_MEMORY;
    }
    heap.pool[0].count = CHUNK_NODES;
    memset(heap.lowest, 0xff, sizeof heap.lowest);
    const pt_status status = drain_buckets(s, &heap);
    pt_free(heap.pool);
    return status;
}

static pt_status run_radix_heap(solver *s) {
    return scan_by_radix_heap(s, NULL);
}

#endif
