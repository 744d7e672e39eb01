/* For the binding, whose pickled iterators count on the order of paths of equal weight. */
#ifndef PT_SIMPLE_PATHS_START_H
#define PT_SIMPLE_PATHS_START_H

#include "potentia.h"

/* pt_simple_paths_new. Without `shortcuts` the call costs several solves, and goes the way
 * of 0.2.0, whose order of ties it keeps as far as the solver does. */
pt_status pt_simple_paths_start(const pt_graph *graph, int32_t source, int32_t target,
                                const pt_options *options, bool shortcuts, pt_simple_paths **paths,
                                pt_result **failure);

#endif
