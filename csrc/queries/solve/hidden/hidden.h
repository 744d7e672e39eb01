/* Negative cycles that float distances were too coarse to show.
 *
 * Raise each weight w to w + tolerance * |w|: a cycle counts if it is then negative. Under finished
 * distances each raised weight's reduced value is at least minus a rounding error, and most are
 * positive. certify.c tries to mend the few that are not, which proves that no cycle counts. If it
 * cannot, exact.c decides without any round-off. docs/floats.md has the argument. */
#ifndef PT_HIDDEN_H
#define PT_HIDDEN_H

#include "base/arith/rounding.h"
#include "solver/result.h"

typedef struct pt_suspicion {
    const pt_graph *graph;
    pt_watch *watch;
    pt_result *result; /* only its finite distances take part */
    /* No head's distance exceeds distance + w + slack * |w| by more than `round_off` times its
     * size. */
    double slack, round_off;
    double tolerance;
    bool only_whole;  /* look at the whole-number weights alone */
    bool every_cycle; /* go on until each node behind a cycle is behind one that was found */
} pt_suspicion;

PT_INLINE bool pt_takes_part(const pt_suspicion *in, pt_arc arc) {
    return isfinite(in->result->distance[in->graph->topology->head[arc]].real) &&
           (!in->only_whole || pt_is_whole(in->graph->weight[arc].real));
}

/* Whether plain arithmetic shows, whatever its round-off, that the reduced value of `arc` exceeds
 * `bound`, which is not negative. */
PT_INLINE bool pt_clearly_exceeds(const pt_suspicion *in, pt_node u, pt_arc arc, double bound) {
    const pt_value *distance = in->result->distance;
    const double offer = distance[u].real + in->graph->weight[arc].real;
    const double gap = offer - distance[in->graph->topology->head[arc]].real;
    return gap > 2 * bound + PT_FEW_ROUNDINGS * fabs(offer);
}

/* No more than the reduced value of the raised weight of `arc`, which leaves `u`. */
PT_INLINE double pt_least_reduced(const pt_suspicion *in, pt_node u, pt_arc arc) {
    const double from = in->result->distance[u].real, weight = in->graph->weight[arc].real;
    const double to = in->result->distance[in->graph->topology->head[arc]].real;
    if (PT_UNLIKELY(!(fabs(from) + fabs(weight) + fabs(to) < DBL_MAX / 2))) {
        return -INFINITY;
    }
    const double margin = in->tolerance * fabs(weight);
    const double reduced = pt_add_rounding_down(pt_add_rounding_down(from + weight, -to),
                                                pt_rounding_error(from, weight));
    return margin < 2 * DBL_MIN ? reduced
                                : pt_add_rounding_down(reduced, margin * (1 - PT_FEW_ROUNDINGS));
}

/* PT_OK if no cycle counts, and PT_IN_DOUBT if that is not quickly shown. O(V + E). */
pt_status pt_certify_no_cycle(const pt_suspicion *in);

/* Adds the cycles that count to the result. O(VE) wide additions at worst. */
pt_status pt_find_cycles_exactly(const pt_suspicion *in);

#endif
