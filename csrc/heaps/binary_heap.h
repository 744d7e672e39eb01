/* A binary heap of any items, which grows. Define these, and include it once for each kind:
 *
 *   PT_HEAP                     the name of the type, and the prefix of its functions
 *   PT_HEAP_ITEM                the items' type
 *   PT_HEAP_BEFORE(a, b)        whether a comes out before b
 *   PT_HEAP_SINKS_PAST(a, b)    optional: whether a sinks below b; by default not if they are equal
 *
 * It is a PT_LIST with the top at items[0]. Reserve room before a push. */
#include "base/list.h"
#include "base/watch.h"

#ifndef PT_HEAP_SINKS_PAST
#define PT_HEAP_SINKS_PAST(a, b) PT_HEAP_BEFORE(b, a)
#endif
#define PT_JOIN_(a, b) a##_##b
#define PT_JOIN(a, b) PT_JOIN_(a, b)

typedef PT_LIST(PT_HEAP_ITEM) PT_HEAP;

PT_INLINE void PT_JOIN(PT_HEAP, push)(PT_HEAP *heap, PT_HEAP_ITEM item) {
    PT_ASSERT(heap->count < heap->capacity);
    size_t at = heap->count++;
    for (; at > 0 && PT_HEAP_BEFORE(item, heap->items[(at - 1) / 2]); at = (at - 1) / 2) {
        heap->items[at] = heap->items[(at - 1) / 2];
    }
    heap->items[at] = item;
}

/* Replaces the item at `at` by one that comes no earlier than its parent. */
PT_INLINE void PT_JOIN(PT_HEAP, replace)(PT_HEAP *heap, size_t at, PT_HEAP_ITEM item) {
    PT_HEAP_ITEM *items = heap->items;
    for (size_t child = 2 * at + 1, count = heap->count; child < count; child = 2 * at + 1) {
        child += child + 1 < count && PT_HEAP_BEFORE(items[child + 1], items[child]);
        if (!PT_HEAP_SINKS_PAST(item, items[child])) {
            break;
        }
        items[at] = items[child];
        at = child;
    }
    items[at] = item;
}

PT_INLINE PT_HEAP_ITEM PT_JOIN(PT_HEAP, pop)(PT_HEAP *heap) {
    PT_ASSERT(heap->count > 0);
    const PT_HEAP_ITEM top = heap->items[0];
    heap->count--;
    PT_JOIN(PT_HEAP, replace)(heap, 0, heap->items[heap->count]);
    return top;
}

/* Makes a heap of items in any order, in linear time. */
PT_INLINE pt_status PT_JOIN(PT_HEAP, build)(PT_HEAP *heap, pt_watch *watch) {
    for (size_t at = heap->count / 2; at-- > 0;) {
        PT_TRY(pt_watch_at(watch, at));
        PT_JOIN(PT_HEAP, replace)(heap, at, heap->items[at]);
    }
    return PT_OK;
}

#undef PT_HEAP
#undef PT_HEAP_ITEM
#undef PT_HEAP_BEFORE
#undef PT_HEAP_SINKS_PAST
