/* Passing every pending gain down the tree of links at once, where scans would move it one level a
 * pass. Peeling the leaves gives the order, and whatever cannot be peeled is a cycle. O(size). */
#ifndef PT_TREE_UPDATE_INC
#define PT_TREE_UPDATE_INC

#include "solver/scan.inc"

/* The finite labels before an update. */
typedef struct label_totals {
    double sum;
    uint32_t count;
} label_totals;

typedef struct link_tree {
    pt_node top; /* a stand-in parent for the roots, which is never peeled */
    pt_node *parent;
    uint32_t *num_children;
    pt_node *order; /* children before their parents */
    uint32_t num_peeled;
} link_tree;

static pt_status count_children(solver *s, const link_tree *tree, label_totals *totals) {
    const view g = s->view;
    const pt_node top = tree->top;
    pt_node *parents = tree->parent;
    uint32_t *num_children = tree->num_children;
    const uint32_t size = s->size;
    const bool in_component = s->members != NULL;
    PT_TRY(pt_watch_fill(s->watch, num_children, 0, top * sizeof *num_children));
    num_children[top] = 1;
    double sum = 0;
    uint32_t reached = 0;
    for (uint32_t i = 0; i < size; i++) {
        PT_TRY(pt_watch_at(s->watch, i));
        const pt_node v = member(s, i);
        pt_node parent = PT_NONE;
        if (g.label[v] != UNREACHED) {
            sum += (double)g.label[v];
            reached++;
            parent = in_component ? parent_in_scope(&g, v) : g.link[v].parent;
        }
        parents[v] = parent == PT_NONE ? top : parent;
        num_children[parents[v]]++;
    }
    *totals = (label_totals){sum, reached};
    return PT_OK;
}

static pt_status peel_leaves(solver *s, link_tree *tree) {
    const pt_node *parents = tree->parent;
    uint32_t *num_children = tree->num_children;
    pt_node *order = tree->order;
    const uint32_t size = s->size;
    uint32_t count = 0;
    for (uint32_t i = 0; i < size; i++) {
        PT_TRY(pt_watch_at(s->watch, i));
        const pt_node v = member(s, i);
        order[count] = v;
        count += num_children[v] == 0;
    }
    for (uint32_t i = 0; i < count; i++) {
        PT_TRY(pt_watch_at(s->watch, i));
        if (i + 32 < count) {
            PT_PREFETCH(&parents[order[i + 32]]);
            PT_PREFETCH(&num_children[parents[order[i + 16]]]);
        }
        const pt_node parent = parents[order[i]];
        order[count] = parent;
        count += --num_children[parent] == 0;
    }
    tree->num_peeled = count;
    return PT_OK;
}

/* The links stay as they are and hold no cycle, so no gain needs a second look. */
static pt_status push_gains_down(solver *s, const link_tree *tree) {
    const view g = s->view;
    const pt_node *order = tree->order;
    const bool careful = PT_FLOAT && s->careful;
    for (uint32_t i = s->size; i-- > 0;) {
        PT_TRY(pt_watch_at(s->watch, i));
        if (i >= 32) {
            PT_PREFETCH(&g.link[order[i - 32]]);
            PT_PREFETCH(&g.label[order[i - 32]]);
            const pt_node soon = order[i - 16];
            if (g.label[soon] != UNREACHED && g.link[soon].parent != PT_NONE) {
                PT_PREFETCH(&g.weight[g.link[soon].arc]);
            }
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
    return PT_OK;
}

static pt_status update_tree(solver *s, label_totals *totals) {
    link_tree tree = {.top = s->graph->topology->num_nodes,
                      .parent = workspace_of(s, LIST_A),
                      .num_children = workspace_of(s, LIST_B),
                      .order = workspace_of(s, LIST_C)};
    if (tree.parent == NULL || tree.num_children == NULL || tree.order == NULL) {
        return PT_NO_MEMORY;
    }
    s->work += 2 * (int64_t)s->size;
    PT_TRY(count_children(s, &tree, totals));
    PT_TRY(peel_leaves(s, &tree));
    for (uint32_t i = 0; tree.num_peeled < s->size; i++) {
        PT_TRY(pt_watch_at(s->watch, i));
        if (tree.num_children[member(s, i)] > 0) {
            return report_cycle(s, member(s, i));
        }
    }
    return s->may_overflow ? PT_OK : push_gains_down(s, &tree);
}

#endif
