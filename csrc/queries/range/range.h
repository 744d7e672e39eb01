/* What a source reaches within a limit, or on a battery.
 *
 * Both are one search. A distance is a distance, or minus the charge. A battery adds two rules: no
 * distance is above zero, and one below minus the capacity is raised to it. Neither lowers a
 * distance, so the finder's potentials still order the search, as Eisner, Funke and Storandt
 * observed. */
#ifndef PT_RANGE_H
#define PT_RANGE_H

#include "potentia.h"
#include "queries/finder/finder.h"

/* The distance of a node not reached. As a double it is a NaN, so it serves both types of search.
 */
#define PT_RANGE_UNSEEN INT64_MAX

struct pt_range {
    const pt_finder *finder;
    pt_node_queue queue;
    pt_value *distance;
    pt_parent_arc *parent_arc;
    pt_node *reached; /* all that have a distance */
    uint32_t num_reached;
    pt_node *put_off; /* to the next pass */
    uint32_t num_put_off;
    /* The answer: */
    int32_t *nodes, *edges;
    pt_value *values, *weights;
};

/* The values are in the search's type. */
typedef struct pt_range_goal {
    pt_node source;
    pt_node target; /* or PT_NONE */
    bool has_battery, has_capacity;
    pt_value limit, capacity, charge;
} pt_range_goal;

/* With a target, `answer` has the nodes of the route, and the range its edges and weights. */
pt_status pt_search_range_int64(pt_range *range, const pt_range_goal *goal, pt_watch *watch,
                                pt_reached *answer);
pt_status pt_search_range_float64(pt_range *range, const pt_range_goal *goal, pt_watch *watch,
                                  pt_reached *answer);

#endif
