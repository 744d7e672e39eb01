/* The knobs beyond pt_options. But for the first, only tests turn them. */
#ifndef PT_TUNING_H
#define PT_TUNING_H

#include "potentia.h"

/* All zero is what pt_solve uses. */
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
