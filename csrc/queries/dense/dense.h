/* All pairs of a dense graph: dense.c puts the weights into lanes, closure.inc finds the paths. */
#ifndef PT_DENSE_H
#define PT_DENSE_H

#include "queries/dense/closure.h"

/* pt_floyd_warshall with these kernels. */
pt_status pt_floyd_warshall_with(pt_tile_kernels kernels, const pt_graph *graph,
                                 const pt_options *options, pt_matrix *matrix, pt_result **failure);

#endif
