#include "queries/flow/spanning_tree.h"

#include "base/allocate.h"
#include "heaps/node_queue.h"

pt_status pt_tree_init(pt_spanning_tree *tree, uint32_t num_nodes) {
    const size_t size = (size_t)num_nodes + 1;
    *tree = (pt_spanning_tree){
        num_nodes, pt_allocate(size, sizeof(pt_tree_node)), pt_allocate(size, sizeof(pt_node)),
        pt_allocate(size, sizeof(pt_node)), pt_allocate(size, sizeof(uint64_t))};
    return tree->nodes && tree->after && tree->before && tree->potential ? PT_OK : PT_NO_MEMORY;
}

void pt_tree_free(pt_spanning_tree *tree) {
    pt_free(tree->nodes);
    pt_free(tree->after);
    pt_free(tree->before);
    pt_free(tree->potential);
}

PT_INLINE void join(pt_spanning_tree *tree, pt_node u, pt_node v) {
    tree->after[u] = v;
    tree->before[v] = u;
}

/* As its parent's first child. */
static void thread_leaf(pt_spanning_tree *tree, pt_node v) {
    const pt_node parent = tree->nodes[v].parent;
    join(tree, v, tree->after[parent]);
    join(tree, parent, v);
}

/* Dijkstra's algorithm with negative costs as zero, since any forest will do. `edges` lists those
 * that it may take, in rows by tail. */
static pt_status grow_forest(pt_spanning_tree *tree, const pt_network *net, uint32_t *first,
                             uint32_t *edges, pt_node_queue *queue) {
    const uint32_t n = net->num_nodes;
    PT_TRY(pt_watch_fill(net->watch, first, 0, ((size_t)n + 2) * sizeof *first));
    for (uint32_t e = 0; e < net->num_edges; e++) {
        PT_TRY(pt_watch_at(net->watch, e));
        first[net->tail[e] + 2] += net->capacity[e] > 0 && net->supply[net->head[e]] == 0;
    }
    int64_t *distance = net->potential;
    for (pt_node v = 0; v < n; v++) {
        PT_TRY(pt_watch_at(net->watch, v));
        first[v + 2] += first[v + 1];
        distance[v] = net->supply[v] > 0 ? 0 : INT64_MAX;
        if (net->supply[v] > 0) {
            pt_queue_offer(queue, v, 0, true);
        }
    }
    for (uint32_t e = 0; e < net->num_edges; e++) {
        PT_TRY(pt_watch_at(net->watch, e));
        if (net->capacity[e] > 0 && net->supply[net->head[e]] == 0) {
            edges[first[net->tail[e] + 1]++] = e;
        }
    }
    while (queue->size > 0) {
        const pt_node u = pt_queue_pop(queue);
        const pt_tree_node *node = &tree->nodes[u];
        if (node->edge != PT_NONE) {
            tree->potential[u] = tree->potential[node->parent] + (uint64_t)net->cost[node->edge];
            thread_leaf(tree, u);
        }
        PT_TRY(pt_watch_step(net->watch, 8 + first[u + 1] - first[u]));
        for (uint32_t i = first[u]; i < first[u + 1]; i++) {
            const uint32_t e = edges[i];
            const pt_node v = net->head[e];
            const int64_t through = distance[u] + pt_greatest(net->cost[e], 0);
            if (through < distance[v]) {
                if (distance[v] == INT64_MAX) {
                    join(tree, tree->before[v], tree->after[v]);
                }
                pt_queue_offer(queue, v, through, distance[v] == INT64_MAX);
                distance[v] = through;
                tree->nodes[v] = (pt_tree_node){u, 1, v, e, 0, net->capacity[e]};
            }
        }
    }
    return PT_OK;
}

pt_status pt_tree_start(pt_spanning_tree *tree, const pt_network *net) {
    const pt_node root = tree->root;
    /* An edge from the root costs more than any path, and one to it nothing. */
    const uint64_t penalty = ((uint64_t)root + 1) * (uint64_t)net->largest_cost + 1;
    bool has_sources = false, has_others = false;
    tree->nodes[root] = (pt_tree_node){PT_NONE, 1, root, PT_NONE, 0, 0};
    tree->potential[root] = 0;
    join(tree, root, root);
    for (pt_node v = 0; v < root; v++) {
        PT_TRY(pt_watch_at(net->watch, v));
        const int64_t supply = net->supply[v], up = supply > 0 ? INT64_MAX - supply : -supply;
        tree->nodes[v] = (pt_tree_node){root, 1, v, PT_NONE, up, INT64_MAX - up};
        tree->potential[v] = supply > 0 ? 0 : penalty;
        thread_leaf(tree, v);
        has_sources |= supply > 0;
        has_others |= supply == 0;
    }
    if (has_sources && has_others) {
        uint32_t *first = pt_allocate((size_t)root + 2, sizeof *first);
        uint32_t *edges = pt_allocate(net->num_edges, sizeof *edges);
        pt_node_queue queue;
        pt_status status = pt_queue_init(&queue, root) == PT_OK && first && edges
                               ? grow_forest(tree, net, first, edges, &queue)
                               : PT_NO_MEMORY;
        pt_queue_free(&queue);
        pt_free(first);
        pt_free(edges);
        PT_TRY(status);
    }
    for (pt_node v = tree->before[root]; v != root; v = tree->before[v]) {
        PT_TRY(pt_watch_step(net->watch, 1));
        pt_tree_node *parent = &tree->nodes[tree->nodes[v].parent];
        parent->last = parent->size == 1 ? tree->nodes[v].last : parent->last;
        parent->size += tree->nodes[v].size;
    }
    return PT_OK;
}

void pt_tree_rehang(pt_spanning_tree *tree, pt_node top, pt_node inner, pt_tree_node hook,
                    pt_node apex) {
    pt_tree_node *nodes = tree->nodes;
    const pt_node new_parent = hook.parent, old_parent = nodes[top].parent;
    const pt_node old_last = nodes[top].last, old_before = tree->before[top];
    const uint32_t moved = nodes[top].size;

    /* Each node on the stem from `inner` up to `top` becomes its former child's last child. In
     * preorder it then follows with what lay before that child's subtree, and what lay after. */
    pt_tree_node child = nodes[inner];
    pt_node end = child.last, child_before = tree->before[inner], child_after = tree->after[end];
    join(tree, old_before, tree->after[old_last]);
    hook.size = moved;
    nodes[inner] = hook;
    for (pt_node v = inner; v != top;) {
        const pt_node u = child.parent, before = tree->before[u];
        const pt_tree_node old = nodes[u];
        const pt_node after = old.last == child.last ? child_after : tree->after[old.last];
        join(tree, end, u);
        end = child_before;
        if (old.last != child.last) {
            join(tree, end, child_after);
            end = old.last;
        }
        nodes[u] = (pt_tree_node){v, moved - child.size, 0, child.edge, child.down, child.up};
        v = u;
        child = old;
        child_before = before;
        child_after = after;
    }
    for (pt_node v = top; v != new_parent; v = nodes[v].parent) {
        nodes[v].last = end;
    }
    join(tree, end, tree->after[new_parent]);
    join(tree, new_parent, inner);

    for (pt_node v = old_parent; v != PT_NONE && nodes[v].last == old_last; v = nodes[v].parent) {
        nodes[v].last = old_before;
    }
    for (pt_node v = new_parent; v != PT_NONE && nodes[v].last == new_parent; v = nodes[v].parent) {
        nodes[v].last = end;
    }
    for (pt_node v = old_parent; v != apex; v = nodes[v].parent) {
        nodes[v].size -= moved;
    }
    for (pt_node v = new_parent; v != apex; v = nodes[v].parent) {
        nodes[v].size += moved;
    }
}

uint32_t pt_tree_shift(pt_spanning_tree *tree, pt_node top, uint64_t change) {
    const pt_node *after = tree->after, *before = tree->before;
    uint64_t *potential = tree->potential;
    pt_node front = top, back = tree->nodes[top].last;
    uint32_t count = tree->nodes[top].size;
    if (count > tree->root / 2) {
        front = after[back];
        back = before[top];
        count = tree->root + 1 - count;
        change = 0 - change;
    }
    /* From both ends, so that two loads are in flight. */
    for (uint32_t pairs = count / 2; pairs > 0; pairs--) {
        potential[front] += change;
        potential[back] += change;
        front = after[front];
        back = before[back];
    }
    potential[front] += count % 2 * change;
    return count;
}

pt_status pt_tree_sort(const pt_spanning_tree *tree, pt_spanning_tree *sorted, pt_node *number,
                       pt_watch *watch) {
    const pt_node root = tree->root;
    for (pt_node i = 0, v = tree->after[root]; i <= root; i++, v = tree->after[v]) {
        PT_TRY(pt_watch_at(watch, i));
        number[v] = i;
    }
    for (pt_node v = 0; v <= root; v++) {
        PT_TRY(pt_watch_at(watch, v));
        pt_tree_node node = tree->nodes[v];
        node.parent = v == root ? PT_NONE : number[node.parent];
        node.last = number[node.last];
        sorted->nodes[number[v]] = node;
        sorted->potential[number[v]] = tree->potential[v];
        join(sorted, v, v == root ? 0 : v + 1);
    }
    return PT_OK;
}
