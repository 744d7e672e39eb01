/* Dijkstra's algorithm straight on another library's compressed rows: a search often takes less
 * time than building a pt_graph would. Nothing is copied, and only what is read is checked. */
#ifndef PT_CSR_H
#define PT_CSR_H

#include "potentia.h"

typedef struct pt_csr {
    const int32_t *first; /* num_nodes + 1 of them */
    const int32_t *head;
    const double *weight; /* none negative; NaN and +inf are no edge */
    int64_t num_entries;
} pt_csr;

typedef struct pt_csr_search {
    int32_t num_nodes;
    pt_csr parts[2]; /* a node's edges are its rows in these: a matrix, and perhaps its transpose */
    int32_t num_parts;
    /* One search for each row of the answer, from the next `sources_per_row` of the sources. */
    const int32_t *sources;
    int64_t num_rows, sources_per_row;
    double limit; /* farther nodes count as unreached */
    double *distances;
    int32_t *predecessors; /* or NULL */
    int32_t *origins;      /* or NULL: the source that each path starts at */
    int32_t none;          /* what those two hold where there is no such node */
    bool finished;         /* set by the call; false if a sum might overflow */
} pt_csr_search;

/* O(V + E log V) for each row, of the part that it explores. PT_BAD_NODE for a source, a head or a
 * row's bounds out of range. */
pt_status pt_search_csr(pt_csr_search *search, const pt_stop *stop);

#endif
