/* Passing every pending gain down the tree of links at once, where scans would move it one level a
 * pass. Peeling the leaves gives the order, and whatever cannot be peeled is a cycle. O(size). */
#ifndef PT_TREE_UPDATE_INC
#define PT_TREE_UPDATE_INC

#include "auto/spread.inc"
#include "solver/rows.inc"

enum {
    MOST_WIDE_LEVELS = 512
};

typedef struct link_tree {
    solver *solver;
    bool shared;     /* between threads */
    pt_node *parent; /* or PT_NONE */
    uint32_t *num_children;
    pt_node *order; /* children before their parents */
    uint32_t num_peeled;
} link_tree;

/* Returns the new value. */
PT_INLINE uint32_t count_up(bool shared, uint32_t *counter, uint32_t amount) {
    return shared ? pt_atomic_count(counter, amount) : (*counter += amount);
}

static void count_children(void *context, uint32_t begin, uint32_t end) {
    const link_tree tree = *(const link_tree *)context;
    const solver *s = tree.solver;
    const view g = s->view;
    pt_node parents[TASK_ITEMS];
    for (uint32_t i = begin; i < end; i++) {
        const pt_node v = member(s, i);
        pt_node parent = PT_NONE;
        if (g.label[v] != UNREACHED) {
            parent = s->members != NULL ? parent_in_scope(&g, v) : g.link[v].parent;
        }
        parents[i - begin] = tree.parent[v] = parent;
    }
    for (uint32_t i = 0, count = end - begin; i < count; i++) {
        if (i + 32 < count && parents[i + 32] != PT_NONE) {
            PT_PREFETCH(&tree.num_children[parents[i + 32]]);
        }
        if (parents[i] != PT_NONE) {
            count_up(tree.shared, &tree.num_children[parents[i]], 1);
        }
    }
}

/* Appends the `nodes` that are `ready` to the order. */
PT_INLINE void append_ready(link_tree *tree, pt_node *nodes, const bool *ready, uint32_t count) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        nodes[kept] = nodes[i];
        kept += ready[i];
    }
    const uint32_t end = count_up(tree->shared, &tree->num_peeled, kept);
    memcpy(tree->order + end - kept, nodes, kept * sizeof *nodes);
}

static void find_leaves(void *context, uint32_t begin, uint32_t end) {
    link_tree *tree = context;
    pt_node nodes[TASK_ITEMS];
    bool ready[TASK_ITEMS];
    for (uint32_t i = 0; i < end - begin; i++) {
        nodes[i] = member(tree->solver, begin + i);
        ready[i] = tree->num_children[nodes[i]] == 0;
    }
    append_ready(tree, nodes, ready, end - begin);
}

static void peel(void *context, uint32_t begin, uint32_t end) {
    link_tree *tree = context;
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

/* The links stay as they are and hold no cycle, so no gain needs a second look. */
static void push_gains_down(void *context, uint32_t begin, uint32_t end) {
    const link_tree *tree = context;
    const solver *s = tree->solver;
    const view g = s->view;
    const pt_node *order = tree->order;
    const bool careful = PT_FLOAT && s->careful;
    for (uint32_t i = end; i-- > begin;) {
        if (i >= begin + 32) {
            prefetch_node(&g, order[i - 32]);
        }
        if (i >= begin + 16 && g.label[order[i - 16]] != UNREACHED &&
            g.link[order[i - 16]].parent != PT_NONE) {
            PT_PREFETCH(&g.weight[g.link[order[i - 16]].arc]);
            PT_PREFETCH(&g.label[g.link[order[i - 16]].parent]);
        }
        const pt_node v = order[i];
        if (g.label[v] == UNREACHED || g.link[v].parent == PT_NONE) {
            continue;
        }
        const pt_link link = g.link[v];
        const weight_t from = g.label[link.parent], weight = g.weight[link.arc], old = g.label[v];
        const weight_t offer = careful ? careful_offer(s, from, weight) : add(from, weight);
        g.label[v] = offer < old ? offer : old;
        set_flags(&g, v, (offer < old) * LABELLED);
    }
}

static pt_status update_tree(solver *s) {
    link_tree tree = {.solver = s,
                      .shared = team_of(s) != NULL,
                      .parent = workspace_of(s, LIST_A),
                      .num_children = workspace_of(s, LIST_B),
                      .order = workspace_of(s, LIST_C)};
    if (tree.parent == NULL || tree.num_children == NULL || tree.order == NULL) {
        return PT_NO_MEMORY;
    }
    s->work += 2 * (int64_t)s->size;
    PT_TRY(pt_watch_fill(s->watch, tree.num_children, 0,
                         s->graph->topology->num_nodes * sizeof(uint32_t)));
    PT_TRY(spread(s, count_children, &tree, 0, s->size));
    PT_TRY(spread(s, find_leaves, &tree, 0, s->size));
    /* The nodes of a level are independent of each other. Levels only narrow. */
    uint32_t level_start[MOST_WIDE_LEVELS + 1] = {0}, num_wide = 0;
    for (uint32_t begin = 0, end; begin < tree.num_peeled; begin = end) {
        end = tree.num_peeled;
        if (tree.shared && end - begin > task_items(s) && num_wide < MOST_WIDE_LEVELS) {
            level_start[++num_wide] = end;
        }
        PT_TRY(spread(s, peel, &tree, begin, end));
    }
    for (uint32_t i = 0; tree.num_peeled < s->size; i++) {
        PT_TRY(pt_watch_at(s->watch, i));
        if (tree.num_children[member(s, i)] > 0) {
            return report_cycle(s, member(s, i));
        }
    }
    if (s->may_overflow) {
        return PT_OK;
    }
    for (uint32_t end = s->size, count; end > level_start[num_wide]; end -= count) {
        count = end - level_start[num_wide] < PT_POLL_STEPS ? end - level_start[num_wide]
                                                            : PT_POLL_STEPS;
        push_gains_down(&tree, end - count, end);
        PT_TRY(pt_watch_step(s->watch, count));
    }
    for (; num_wide > 0; num_wide--) {
        PT_TRY(spread(s, push_gains_down, &tree, level_start[num_wide - 1], level_start[num_wide]));
    }
    return PT_OK;
}

#endif
