/* All pairs of a dense graph. */
#ifndef POTENTIA_DENSE_H
#define POTENTIA_DENSE_H

#include "potentia.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- All pairs of a dense graph ---- */

/* The whole distance matrix: num_nodes rows of num_nodes items. */
typedef struct pt_matrix {
    void *distances;       /* each row as in pt_result_distances */
    int32_t *predecessors; /* or NULL */
    bool as_doubles;       /* if set, exact distances are written as doubles too */
    int32_t workers;       /* threads, with zero for one; the answer does not depend on them */
    /* Set by the call: */
    int32_t progress; /* rises to num_nodes; stop.interrupted may read it */
    bool filled;      /* if false, the arrays hold nothing: use pt_search_rows */
    bool rounded;     /* whether an exact distance lost a digit as a double */
} pt_matrix;

/* Floyd and Warshall's algorithm, blocked and vectorised: O(V^3) after one solve, in place but for
 * O(V) memory. Of `options`, only the tolerance and the stop play a part.
 *
 * That solve gives the verdict. With PT_NEGATIVE_CYCLE, `*failure` is a result that holds a cycle,
 * and otherwise NULL; `failure` may be NULL. With PT_OK the matrix is filled, unless overflow or
 * round-off could have spoilt it: integer distances of about 2^53 or more, floats near the end of
 * their range, or a tolerated float cycle that loses more than 1e-12 of its absolute weights. */
pt_status pt_floyd_warshall(const pt_graph *graph, const pt_options *options, pt_matrix *matrix,
                            pt_result **failure);

#ifdef __cplusplus
}
#endif

#endif
