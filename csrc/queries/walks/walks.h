/* Shortest walks of a limited number of edges. */
#ifndef PT_WALKS_H
#define PT_WALKS_H

#include "solver/result.h"
#include "base/watch.h"

/* The kernel compiled for each weight type. The options are valid and `result` is new. */
pt_status pt_walk_int64(const pt_graph *graph, const pt_options *options, pt_walks *walks,
                        pt_watch *watch, pt_result *result);
pt_status pt_walk_float64(const pt_graph *graph, const pt_options *options, pt_walks *walks,
                          pt_watch *watch, pt_result *result);

#endif
