/* Floyd and Warshall's algorithm on a matrix of lanes. */
#ifndef PT_FLOYD_WARSHALL_H
#define PT_FLOYD_WARSHALL_H

#include "base/status.h"
#include "base/thread_pool.h"
#include "base/watch.h"
#include "potentia.h"
#include "queries/dense/tiles.h"

/* In 32-bit lanes, no path or a path at least this long. Two of them add up without overflow. */
#define PT_NARROW_NONE (INT32_MAX / 2)

typedef struct pt_floyd_run {
    /* A row of `distances` takes 8 bytes for each node; narrow lanes use its first half. */
    pt_matrix *matrix;
    size_t num_nodes;
    pt_tile_kernels kernels;
    pt_thread_pool *pool;
    size_t workers;
    pt_watch *watch;
} pt_floyd_run;

/* Turns a matrix of edges into one of distances. PT_IN_DOUBT if a cycle comes out negative. */
pt_status pt_floyd_warshall_int32(const pt_floyd_run *run);
pt_status pt_floyd_warshall_float64(const pt_floyd_run *run);

#endif
