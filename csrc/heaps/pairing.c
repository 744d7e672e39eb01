#include "heaps/pairing.h"

/* Hangs one root under the other and returns the upper one, whose sibling parent arcs mean nothing.
 */
static pt_node meld(pt_pairing_item *items, pt_node a, pt_node b) {
    const pt_node upper = items[b].key < items[a].key ? b : a, lower = a ^ b ^ upper;
    const pt_node sibling = items[upper].child;
    items[lower].next = sibling;
    items[lower].previous = upper;
    if (sibling != PT_NONE) {
        items[sibling].previous = lower;
    }
    items[upper].child = lower;
    return upper;
}

void pt_pairing_push(pt_pairing_heap *heap, pt_node node, int64_t key) {
    heap->items[node] = (pt_pairing_item){key, PT_NONE, PT_NONE, PT_NONE};
    heap->root = heap->root == PT_NONE ? node : meld(heap->items, heap->root, node);
}

void pt_pairing_decrease(pt_pairing_heap *heap, pt_node node, int64_t key) {
    pt_pairing_item *items = heap->items;
    items[node].key = key;
    if (node == heap->root) {
        return;
    }
    const pt_node previous = items[node].previous, next = items[node].next;
    if (items[previous].child == node) {
        items[previous].child = next;
    } else {
        items[previous].next = next;
    }
    if (next != PT_NONE) {
        items[next].previous = previous;
    }
    heap->root = meld(items, heap->root, node);
}

void pt_pairing_pop(pt_pairing_heap *heap) {
    pt_pairing_item *items = heap->items;
    pt_node pairs = PT_NONE; /* a stack, so the second pass runs right to left */
    for (pt_node rest = items[heap->root].child; rest != PT_NONE;) {
        pt_node pair = rest;
        const pt_node second = items[pair].next;
        rest = second == PT_NONE ? PT_NONE : items[second].next;
        if (second != PT_NONE) {
            pair = meld(items, pair, second);
        }
        items[pair].next = pairs;
        pairs = pair;
    }
    pt_node root = PT_NONE;
    while (pairs != PT_NONE) {
        const pt_node pair = pairs;
        pairs = items[pair].next;
        root = root == PT_NONE ? pair : meld(items, root, pair);
    }
    heap->root = root;
}
