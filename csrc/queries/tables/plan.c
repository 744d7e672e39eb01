/* Picks out of an index what the sweeps to some targets need, in O(V) and the size of that. */
#include "base/allocate.h"
#include "queries/tables/table.h"

/* Any value but PT_NONE. */
enum {
    SELECTED = 0
};

static pt_node target_rank(const pt_table *table, uint32_t column) {
    return table->index->hierarchy
        ->rank[table->targets != NULL ? (pt_node)table->targets[column] : column];
}

/* Marks the targets' ancestors below the core, and counts them and their pairs. */
static pt_status select_ancestors(pt_table *table, pt_watch *watch, size_t *num_pairs) {
    const pt_hierarchy *h = table->index->hierarchy;
    pt_plan *plan = &table->plan;
    PT_TRY(pt_watch_fill(watch, plan->slot_of, 0xff, h->num_nodes * sizeof *plan->slot_of));
    for (uint32_t column = 0; column < table->num_columns; column++) {
        PT_TRY(pt_watch_step(watch, 4));
        for (pt_node v = target_rank(table, column);
             v < h->core_begin && plan->slot_of[v] == PT_NONE; v = pt_tree_parent(h, v)) {
            plan->slot_of[v] = SELECTED;
            plan->num_slots++;
            *num_pairs += h->first[v + 1] - h->first[v];
        }
    }
    return PT_OK;
}

/* Appends an arc of the index to the row that is being made, unless it is no path. */
PT_INLINE void add_arc(pt_table *table, size_t arc, uint32_t tail, uint32_t head, uint32_t other,
                       uint32_t *count) {
    pt_plan *plan = &table->plan;
    pt_value length = table->index->length[arc];
    bool is_path = length.real < INFINITY;
    if (table->graph->exact) {
        is_path = length.integer != PT_NO_PATH;
        /* Unsigned, since a node out of scope has no potential; nor has it any path. */
        length.integer =
            (int64_t)((uint64_t)length.integer + (uint64_t)plan->potential[tail].integer -
                      (uint64_t)plan->potential[head].integer);
        is_path &= length.integer >= 0; /* as always, unless a borrowed index is damaged */
        plan->longest = is_path && length.integer > plan->longest ? length.integer : plan->longest;
    }
    plan->other[*count] = other;
    plan->length[*count] = length;
    *count += is_path;
}

static pt_value potential_at(const pt_index *index, pt_node rank) {
    const pt_node v = index->hierarchy->node_of[rank];
    return pt_finder_covers(index->finder, v) ? index->finder->potentials->distance[v]
                                              : (pt_value){0};
}

static pt_status copy_core(pt_table *table, pt_watch *watch, uint32_t *count) {
    const pt_hierarchy *h = table->index->hierarchy;
    pt_plan *plan = &table->plan;
    for (uint32_t slot = 0; slot < plan->core_size; slot++) {
        PT_TRY(pt_watch_at(watch, slot));
        plan->slot_of[h->core_begin + slot] = slot;
        plan->potential[slot] = potential_at(table->index, h->core_begin + slot);
    }
    for (uint32_t slot = 0; slot < plan->core_size; slot++) {
        const pt_node v = h->core_begin + slot;
        plan->first[slot] = *count;
        uint32_t i = h->first_lower[v + 1];
        for (; i > h->first_lower[v] && h->lower[i - 1].node >= h->core_begin; i--) {
            const uint32_t head = h->lower[i - 1].node - h->core_begin;
            add_arc(table, 2 * (size_t)h->lower[i - 1].pair + PT_DOWN, slot, head, head, count);
        }
        for (size_t p = h->first[v]; p < h->first[v + 1]; p++) {
            const uint32_t head = h->upper[p] - h->core_begin;
            add_arc(table, 2 * p + PT_UP, slot, head, head, count);
        }
        PT_TRY(pt_watch_step(watch, 4 + 2 * (int64_t)(h->first_lower[v + 1] - i) +
                                        (int64_t)(h->first[v + 1] - h->first[v])));
    }
    plan->first[plan->core_size] = *count;
    return PT_OK;
}

static pt_status copy_ancestors(pt_table *table, pt_watch *watch, uint32_t *count) {
    const pt_hierarchy *h = table->index->hierarchy;
    pt_plan *plan = &table->plan;
    uint32_t slot = plan->core_size;
    for (pt_node v = h->core_begin; v-- > 0;) {
        if (plan->slot_of[v] == PT_NONE) {
            continue;
        }
        PT_TRY(pt_watch_step(watch, 4 + (int64_t)(h->first[v + 1] - h->first[v])));
        plan->slot_of[v] = slot;
        plan->potential[slot] = potential_at(table->index, v);
        for (size_t p = h->first[v]; p < h->first[v + 1]; p++) {
            const uint32_t tail = plan->slot_of[h->upper[p]];
            PT_ASSERT(tail < slot);
            add_arc(table, 2 * p + PT_DOWN, tail, slot, tail, count);
        }
        plan->first[++slot] = *count;
    }
    return PT_OK;
}

static pt_status place_columns(pt_table *table, pt_watch *watch) {
    pt_plan *plan = &table->plan;
    for (uint32_t column = 0; column < table->num_columns; column++) {
        PT_TRY(pt_watch_at(watch, column));
        const uint32_t slot = plan->column_slot[column] = plan->slot_of[target_rank(table, column)];
        plan->column_potential[column] = plan->potential[slot];
        if (table->graph->exact && pt_writes_doubles_directly(table)) {
            plan->column_potential[column].real = (double)plan->potential[slot].integer;
        }
    }
    return PT_OK;
}

pt_status pt_plan_sweeps(pt_table *table, pt_watch *watch) {
    const pt_hierarchy *h = table->index->hierarchy;
    pt_plan *plan = &table->plan;
    plan->num_slots = plan->core_size = pt_core_size(h);
    plan->slot_of = pt_allocate(h->num_nodes, sizeof *plan->slot_of);
    size_t most_arcs = 1 + 2 * (size_t)(h->num_pairs - h->first[h->core_begin]);
    PT_TRY(plan->slot_of != NULL ? select_ancestors(table, watch, &most_arcs) : PT_NO_MEMORY);
    const size_t num_values = most_arcs + plan->num_slots + table->num_columns;
    plan->length = pt_allocate(num_values + 1, sizeof(pt_value) + sizeof(uint32_t));
    if (plan->length == NULL) {
        return PT_NO_MEMORY;
    }
    plan->potential = plan->length + most_arcs;
    plan->column_potential = plan->potential + plan->num_slots;
    plan->other = (uint32_t *)(void *)(plan->length + num_values);
    plan->column_slot = plan->other + most_arcs;
    plan->first = plan->column_slot + table->num_columns;
    uint32_t count = 0;
    PT_TRY(copy_core(table, watch, &count));
    const int64_t num_blocks =
        table->options.num_rows > 0 ? table->options.num_rows / PT_BLOCK_SIZE : INT64_MAX;
    if (num_blocks > 4) {
        PT_TRY(pt_prune_core(plan, num_blocks < 48 ? (uint32_t)num_blocks : 48,
                             table->index->finder, watch));
        count = plan->first[plan->core_size];
    }
    PT_TRY(copy_ancestors(table, watch, &count));
    return place_columns(table, watch);
}

void pt_plan_free(pt_plan *plan) {
    pt_free(plan->slot_of);
    pt_free(plan->length);
}
