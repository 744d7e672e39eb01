/* Rows of distances to a fixed list of targets.
 *
 * With an index, a block of sources is answered at once, one in each vector lane: each climbs the
 * hierarchy, Bellman-Ford passes cross the core, and one sweep descends through the targets'
 * ancestors alone (RPHAST, by Delling, Goldberg and Werneck). Otherwise, and for any block whose
 * sums are in doubt, each row is a tree. */
#ifndef PT_TABLE_H
#define PT_TABLE_H

#include "base/vector/instruction_set.h"
#include "queries/index/index_search.h"

/* The sources that are swept together: all lanes of int32, or twice all of a wider type. */
#define PT_BLOCK_SIZE 16

/* Nodes of the core that a pass skips at once if none is waiting. */
#define PT_RUN 32

/* The part of an index that the targets need, in the order of the sweep. Its nodes are slots: those
 * of the core come first, each with the arcs that leave it, and then the others, each with the arcs
 * that come down to it. Integer lengths are reduced by the potentials, so that no sum is negative
 * and "no path" needs no care. */
typedef struct pt_plan {
    uint32_t num_slots, core_size;
    uint32_t *slot_of; /* by rank, or PT_NONE */
    uint32_t *first;
    uint32_t *other;
    pt_value *length;
    pt_value *potential; /* by slot */
    int64_t longest;     /* integers: of the lengths */
    uint32_t *column_slot;
    pt_value *column_potential; /* as the rows are written: an integer, or as a double */
} pt_plan;

struct pt_table {
    const pt_graph *graph;
    const pt_index *index; /* or NULL */
    pt_table_options options;
    int32_t *targets;
    uint32_t num_columns;
    pt_plan plan; /* without `slot_of` if rows are trees */
    pt_instruction_set instructions;
};

/* One call's workspace. */
typedef struct pt_sweeper {
    const pt_table *table;
    pt_table_rows *rows;
    pt_watch *watch;
    pt_index_search *climber, *search; /* for sweeps; for trees, made when first needed */
    void *memory;
    void *lines;        /* a line of distances for each slot */
    uint8_t *is_seeded; /* by slot below the core: whether a climb has set its line */
    /* For the core: the order of a pass, and by place in it whether a node is yet to be scanned. */
    uint32_t *order, *place;
    uint8_t *waiting;
    int64_t *key;
    pt_node_queue queue;
} pt_sweeper;

pt_status pt_plan_sweeps(pt_table *table, pt_watch *watch);
void pt_plan_free(pt_plan *plan);

/* Drops arcs of the core that no distance needs. Each of a node's arcs that is tried as the first
 * of two costs about a pass. */
pt_status pt_prune_core(pt_plan *plan, uint32_t most_tried, const pt_finder *finder,
                        pt_watch *watch);

/* Sets `order` and `place` from the keys of the core's nodes, INT64_MAX where there is none, and
 * returns how many can be reached. */
pt_status pt_order_core(pt_sweeper *sweeper, uint32_t *count);

/* Writes the rows with these numbers, at most a line's lanes of them. Nothing is written with
 * PT_OVERFLOW, when the lanes are too narrow, or with PT_STALLED, when trees would be quicker. */
typedef pt_status pt_sweep_fn(pt_sweeper *sweeper, const int32_t *numbers, uint32_t count);

pt_sweep_fn *pt_sweep_for(pt_instruction_set set, pt_type lane_type);

/* Writes the row with this number from a tree. */
pt_status pt_write_tree_row(pt_sweeper *sweeper, int32_t number, pt_result **failure);

/* pt_table_fill under a watch. */
pt_status pt_fill_table(const pt_table *table, pt_table_rows *rows, pt_watch *watch,
                        pt_result **failure);

/* Whether a narrow distance and two potentials add up exactly as doubles. */
PT_INLINE bool pt_writes_doubles_directly(const pt_table *table) {
    return table->options.as_doubles && table->index->finder->largest_potential < 0x1p51;
}

/* The arcs that a block may scan in the core, which take about as long as a tree for each row. */
PT_INLINE int64_t pt_core_budget(const pt_table *table) {
    const pt_topology *rows = table->graph->topology;
    return 4 * PT_BLOCK_SIZE * (rows->num_arcs + 4 * (int64_t)rows->num_nodes);
}

PT_INLINE size_t pt_row_offset(const pt_sweeper *sweeper, int32_t number) {
    const int32_t *places = sweeper->rows->places;
    return (size_t)(places != NULL ? places[number] : number) * sweeper->table->num_columns;
}

#endif
