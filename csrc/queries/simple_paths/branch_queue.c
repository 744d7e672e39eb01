/* The queue of branches. Unlike the heaps of nodes, it has no bound on its size. */
#include "base/allocate.h"
#include "queries/simple_paths/simple_paths.h"

pt_status pt_branch_queue_reserve(pt_branch_queue *queue) {
    if (queue->size < queue->capacity) {
        return PT_OK;
    }
    const size_t capacity = 2 * queue->capacity + 16;
    pt_branch *items = pt_allocate(capacity, sizeof *items);
    if (items == NULL) {
        return PT_NO_MEMORY;
    }
    if (queue->size > 0) {
        memcpy(items, queue->items, queue->size * sizeof *items);
    }
    pt_free(queue->items);
    queue->items = items;
    queue->capacity = capacity;
    return PT_OK;
}

static void sift_up(pt_branch *items, size_t hole, pt_branch branch) {
    for (; hole > 0 && items[(hole - 1) / 2].key > branch.key; hole = (hole - 1) / 2) {
        items[hole] = items[(hole - 1) / 2];
    }
    items[hole] = branch;
}

void pt_branch_queue_push(pt_branch_queue *queue, pt_branch branch) {
    sift_up(queue->items, queue->size++, branch);
}

void pt_branch_queue_pop(pt_branch_queue *queue) {
    pt_branch *items = queue->items;
    const pt_branch last = items[--queue->size];
    size_t hole = 0;
    for (size_t child = 1; child < queue->size; child = 2 * hole + 1) {
        child += child + 1 < queue->size && items[child + 1].key < items[child].key;
        items[hole] = items[child];
        hole = child;
    }
    sift_up(items, hole, last);
}

int64_t pt_branch_queue_second_key(const pt_branch_queue *queue) {
    int64_t key = INT64_MAX;
    for (size_t child = 1; child <= 2 && child < queue->size; child++) {
        key = queue->items[child].key < key ? queue->items[child].key : key;
    }
    return key;
}
