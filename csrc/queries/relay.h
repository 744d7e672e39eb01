/* A solve as one step of a longer call. */
#ifndef PT_RELAY_SOLVE_H
#define PT_RELAY_SOLVE_H

#include "base/relay.h"

/* pt_solve under `watch`. Free `*result` in every case. */
PT_INLINE pt_status pt_relay_solve(const pt_graph *graph, pt_options options, pt_watch *watch,
                                   pt_result **result) {
    pt_relay relay = {watch, PT_OK};
    options.stop = pt_relay_stop(&relay);
    return pt_relay_outcome(&relay, pt_solve(graph, &options, result));
}

#endif
