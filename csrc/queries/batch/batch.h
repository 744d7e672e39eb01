/* One graph under many weights, with a scenario in each vector lane.
 *
 * Lanes are doubles, which add whole numbers exactly while they are small. A lane's answer stands
 * only with a proof that a solve would give the same; any other scenario gets that solve, and so do
 * all errors. */
#ifndef PT_BATCH_H
#define PT_BATCH_H

#include "base/vector/instruction_set.h"
#include "graph/graph.h"

#define PT_BATCH_LANES (PT_LINE_BYTES / sizeof(double))

/* The nodes that the source can reach are slots, in the order of a pass, with the source first. */
typedef struct pt_batch_plan {
    uint32_t num_slots, num_arcs;
    bool acyclic;
    int64_t budget;    /* the work after which a block's passes are given up */
    uint32_t *slot_of; /* by node; `num_slots`, which is never reached, for the others */
    uint32_t *first, *head, *tail;
    uint32_t *edge;
    uint32_t *arc_of; /* by edge, and then again if undirected; `num_arcs` for none */
} pt_batch_plan;

struct pt_batch {
    const pt_graph *graph;
    pt_batch_options options;
    pt_node *targets;
    uint32_t num_columns;
    pt_batch_plan plan; /* without `slot_of` if each scenario is to be solved */
    pt_instruction_set instructions;
};

/* One call's workspace. Each array has a line for each item, and one to spare. */
typedef struct pt_batch_lanes {
    const pt_batch *batch;
    pt_scenarios *scenarios;
    pt_watch *watch;
    double *weight, *distance, *spare;
    double *parent_arc; /* or NULL */
    uint8_t *waiting;   /* by slot */
} pt_batch_lanes;

/* Nodes that a pass skips at once if none is waiting. */
#define PT_BATCH_RUN 8

PT_INLINE const char *pt_weights_of(const pt_scenarios *scenarios, int64_t scenario) {
    return (const char *)scenarios->weights + scenario * scenarios->scenario_stride;
}

/* Plans the passes by the first of the scenarios. */
pt_status pt_plan_batch(pt_batch *batch, const pt_scenarios *sample, pt_watch *watch);

/* The graph under one scenario's weights, negated for longest paths. */
pt_status pt_scenario_graph(const pt_batch *batch, const pt_scenarios *scenarios, int64_t scenario,
                            pt_watch *watch, pt_graph **graph, int64_t *bad_edge);

/* Answers up to PT_BATCH_LANES scenarios, but for those whose bits it sets in `*doubts`. */
typedef pt_status pt_block_fn(pt_batch_lanes *lanes, int64_t first, size_t count, uint32_t *doubts);

pt_block_fn *pt_block_for(pt_instruction_set set);

#endif
