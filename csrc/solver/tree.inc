/* Working on the whole tree of parent arcs at once, in O(size). Peeling the leaves gives the order,
 * and whatever cannot be peeled is a cycle. */
#ifndef PT_TREE_INC
#define PT_TREE_INC

#include "solver/spread.inc"
#include "solver/cycles.inc"

typedef struct parent_arc_tree {
    solver *solver;
    bool shared;     /* between threads */
    pt_node *parent; /* or PT_NONE */
    uint32_t *num_children;
    pt_node *order; /* children before their parents */
    uint32_t num_peeled;
    /* The levels that are worth sharing. The nodes of one are independent, and levels only narrow.
     */
    uint32_t num_wide, level_start[MOST_WIDE_LEVELS + 1];
} parent_arc_tree;

/* Returns the new value. */
PT_INLINE uint32_t count_up(bool shared, uint32_t *counter, uint32_t amount) {
    return shared ? pt_atomic_count(counter, amount) : (*counter += amount);
}

static void count_children(void *context, uint32_t begin, uint32_t end) {
    const parent_arc_tree *tree = context;
    const solver *s = tree->solver;
    uint32_t *num_children = tree->num_children;
    const bool shared = tree->shared;
    const view g = s->view;
    pt_node parents[TASK_ITEMS];
    for (uint32_t i = begin; i < end; i++) {
        const pt_node v = member(s, i);
        pt_node parent = PT_NONE;
        if (is_finite_distance(g.distance[v])) {
            parent = s->members != NULL ? parent_in_scope(&g, v) : g.parent_arc[v].parent;
        }
        parents[i - begin] = tree->parent[v] = parent;
    }
    for (uint32_t i = 0, count = end - begin; i < count; i++) {
        if (i + 32 < count && parents[i + 32] != PT_NONE) {
            PT_PREFETCH(&num_children[parents[i + 32]]);
        }
        if (parents[i] != PT_NONE) {
            count_up(shared, &num_children[parents[i]], 1);
        }
    }
}

/* Appends the `nodes` that are `ready` to the order. */
PT_INLINE void append_ready(parent_arc_tree *tree, pt_node *nodes, const bool *ready,
                            uint32_t count) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        nodes[kept] = nodes[i];
        kept += ready[i];
    }
    const uint32_t end = count_up(tree->shared, &tree->num_peeled, kept);
    memcpy(tree->order + end - kept, nodes, kept * sizeof *nodes);
}

static void find_leaves(void *context, uint32_t begin, uint32_t end) {
    parent_arc_tree *tree = context;
    pt_node nodes[TASK_ITEMS];
    bool ready[TASK_ITEMS];
    for (uint32_t i = 0; i < end - begin; i++) {
        nodes[i] = member(tree->solver, begin + i);
        ready[i] = tree->num_children[nodes[i]] == 0;
    }
    append_ready(tree, nodes, ready, end - begin);
}

static void peel(void *context, uint32_t begin, uint32_t end) {
    parent_arc_tree *tree = context;
    uint32_t *num_children = tree->num_children;
    const bool shared = tree->shared;
    const uint32_t count = end - begin;
    pt_node parents[TASK_ITEMS];
    bool ready[TASK_ITEMS];
    for (uint32_t i = 0; i < count; i++) {
        parents[i] = tree->parent[tree->order[begin + i]];
    }
    for (uint32_t i = 0; i < count; i++) {
        if (i + 32 < count && parents[i + 32] != PT_NONE) {
            PT_PREFETCH(&num_children[parents[i + 32]]);
        }
        ready[i] =
            parents[i] != PT_NONE && count_up(shared, &num_children[parents[i]], UINT32_MAX) == 0;
    }
    append_ready(tree, parents, ready, count);
}

/* Orders the tree, or reports the cycle in it. */
static pt_status order_tree(solver *s, parent_arc_tree *tree) {
    tree->solver = s;
    tree->shared = pool_of(s) != NULL;
    tree->parent = workspace_of(s, LIST_A);
    tree->num_children = workspace_of(s, LIST_B);
    tree->order = workspace_of(s, LIST_C);
    tree->num_peeled = tree->num_wide = tree->level_start[0] = 0;
    if (tree->parent == NULL || tree->num_children == NULL || tree->order == NULL) {
        return PT_NO_MEMORY;
    }
    PT_TRY(clear_counters(s, tree->num_children));
    PT_TRY(spread(s, count_children, tree, 0, s->size));
    PT_TRY(spread(s, find_leaves, tree, 0, s->size));
    for (uint32_t begin = 0, end; begin < tree->num_peeled; begin = end) {
        end = tree->num_peeled;
        if (tree->shared && end - begin > task_items(s) && tree->num_wide < MOST_WIDE_LEVELS) {
            tree->level_start[++tree->num_wide] = end;
        }
        PT_TRY(spread(s, peel, tree, begin, end));
    }
    for (uint32_t i = 0; tree->num_peeled < s->size; i++) {
        PT_TRY(pt_watch_at(s->watch, i));
        if (tree->num_children[member(s, i)] > 0) {
            return report_cycle(s, member(s, i));
        }
    }
    return PT_OK;
}

PT_INLINE bool has_parent_arc(const view *g, pt_node v) {
    return is_finite_distance(g->distance[v]) && g->parent_arc[v].parent != PT_NONE;
}

typedef void (*parent_arc_fn)(const view *g, pt_node v, weight_t from, weight_t weight);

/* Calls `step` for the parent arcs of order[begin..end), the last first. */
PT_INLINE void follow_parent_arcs(const parent_arc_tree *tree, uint32_t begin, uint32_t end,
                                  parent_arc_fn step) {
    const view g = tree->solver->view;
    const pt_node *order = tree->order;
    for (uint32_t i = end; i-- > begin;) {
        if (i >= begin + 32) {
            prefetch_node(&g, order[i - 32]);
        }
        if (i >= begin + 16 && has_parent_arc(&g, order[i - 16])) {
            PT_PREFETCH(&g.weight[g.parent_arc[order[i - 16]].arc]);
            PT_PREFETCH(&g.distance[g.parent_arc[order[i - 16]].parent]);
        }
        const pt_node v = order[i];
        if (has_parent_arc(&g, v)) {
            step(&g, v, g.distance[g.parent_arc[v].parent], g.weight[g.parent_arc[v].arc]);
        }
    }
}

/* Runs a function made of follow_links over the tree, parents before their children. */
static pt_status walk_down(parent_arc_tree *tree, range_fn follow) {
    solver *s = tree->solver;
    const uint32_t narrow = tree->level_start[tree->num_wide];
    for (uint32_t end = s->size, count; end > narrow; end -= count) {
        count = end - narrow < PT_POLL_STEPS ? end - narrow : PT_POLL_STEPS;
        follow(tree, end - count, end);
        PT_TRY(pt_watch_step(s->watch, count));
    }
    for (uint32_t level = tree->num_wide; level > 0; level--) {
        PT_TRY(spread(s, follow, tree, tree->level_start[level - 1], tree->level_start[level]));
    }
    return PT_OK;
}

#endif
