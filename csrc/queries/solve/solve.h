/* The way into the kernels, with the knobs that only tests turn. */
#ifndef PT_SOLVE_H
#define PT_SOLVE_H

#include "solver/result.h"
#include "solver/tuning.h"
#include "base/watch.h"

pt_status pt_solve_tuned(const pt_graph *graph, const pt_options *options, const pt_tuning *tuning,
                         pt_result **result);

/* The kernels compiled for each weight type. The options are valid and `result` is new. */
pt_status pt_solve_int64(const pt_graph *graph, const pt_options *options, const pt_tuning *tuning,
                         pt_watch *watch, pt_result *result);
pt_status pt_solve_float64(const pt_graph *graph, const pt_options *options,
                           const pt_tuning *tuning, pt_watch *watch, pt_result *result);

#endif
