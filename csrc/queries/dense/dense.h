/* All pairs of a dense graph: dense.c puts the weights into lanes, floyd_warshall.inc finds the
 * paths. */
#ifndef PT_DENSE_H
#define PT_DENSE_H

#include "queries/dense/floyd_warshall.h"

/* pt_floyd_warshall with these kernels. */
pt_status pt_floyd_warshall_with(pt_tile_kernels kernels, const pt_graph *graph,
                                 const pt_options *options, pt_matrix *matrix, pt_result **failure);

#endif
