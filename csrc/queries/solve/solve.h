/* The way into the kernels, with the knobs that only tests turn. */
#ifndef PT_SOLVE_H
#define PT_SOLVE_H

#include "solver/result.h"
#include "solver/tuning.h"
#include "base/watch.h"

pt_status pt_solve_tuned(const pt_graph *graph, const pt_options *options, const pt_tuning *tuning,
                         pt_result **result);

/* pt_solve and pt_find_negative_cycle as steps of a longer call: `options.stop` plays no part. Free
 * `*result` in every case. */
pt_status pt_solve_watched(const pt_graph *graph, pt_options options, pt_watch *watch,
                           pt_result **result);
pt_status pt_find_cycle_watched(const pt_graph *graph, double tolerance, pt_watch *watch,
                                pt_result **result);

/* The kernels compiled for each weight type. The options are valid and `result` is new. */
pt_status pt_solve_int64(const pt_graph *graph, const pt_options *options, const pt_tuning *tuning,
                         pt_watch *watch, pt_result *result);
pt_status pt_solve_float64(const pt_graph *graph, const pt_options *options,
                           const pt_tuning *tuning, pt_watch *watch, pt_result *result);

#endif
