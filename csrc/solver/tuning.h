/* The sizes that all methods share, and the knobs beyond pt_options. */
#ifndef PT_TUNING_H
#define PT_TUNING_H

#include "potentia.h"

enum {
    SHORT_ROW = 6,           /* up to this many arcs, branches cost less than a mask */
    LOOKAHEAD = 16,          /* nodes whose scans last about as long as two misses */
    PREDICTABLE_EIGHTHS = 7, /* of arcs that lower their heads, from which branches beat a mask */
    HEAP_WORK = 8,           /* what a heap operation costs, in arcs */
    CACHED_COMPONENT = 1024, /* the rows of more nodes would leave the cache before their scans */
    LARGE_SCOPE = 1 << 18,   /* fewer nodes are not worth the threads' hand-overs */
    TASK_ITEMS = 2048,       /* a task's lists fit the first cache */
    TASKS_PER_RUN = 64,      /* a millisecond or so between polls */
    MOST_WIDE_LEVELS = 512   /* of a tree, that threads share; deeper trees have narrow levels */
};

/* All zero is what pt_solve uses. But for the first, only tests turn them. */
typedef struct pt_tuning {
    uint32_t workers; /* at most PT_MOST_WORKERS */
    /* Receives the scanned nodes in order, as far as there is room. */
    int32_t *scan_log;
    int64_t scan_log_size;
    /* Keeps auto from going by component, as a giant one would. */
    bool whole_graph;
    /* If positive, stands in for auto's budgets and sizes, so that small graphs change hands. */
    int64_t budget;
} pt_tuning;

#endif
