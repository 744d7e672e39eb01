/* Bellman-Ford with Tarjan's subtree disassembly. When a node is lowered, its descendants'
 * distances are out of date, so they leave the tree and are not scanned until they are lowered too.
 * A negative cycle shows the moment it closes: the lowering node is among those descendants. Each
 * removal is paid for by an earlier insertion: O(VE).
 *
 * SEEN: is in the tree. MARKED: has been
 * taken out of it. The pending nodes are the roots, whatever parent arcs they came with. */
#ifndef PT_TARJAN_INC
#define PT_TARJAN_INC

#include "solver/deque.inc"
#include "solver/scan.inc"

PT_INLINE void attach(const view *g, pt_preorder_item *thread, pt_node v, pt_node parent) {
    pt_preorder_attach(thread, v, parent);
    g->flags[v] = (uint8_t)((g->flags[v] | SEEN) & ~MARKED);
}

/* Takes `v` and its descendants out of the tree, unless `lowerer` is one of them. */
PT_INLINE pt_status disassemble(const view *g, pt_preorder_item *thread, pt_node v,
                                pt_node lowerer) {
    const uint32_t depth = thread[v].depth;
    pt_node after = v;
    size_t removed = 0;
    do {
        if (after == lowerer) {
            return report_cycle(g->solver, v);
        }
        PT_TRY(pt_watch_at(g->solver->watch, removed++));
        g->flags[after] ^= SEEN | MARKED;
        after = thread[after].next;
    } while (thread[after].depth > depth);
    pt_preorder_cut(thread, v, after);
    g->solver->work += 2 * (int64_t)removed;
    return PT_OK;
}

/* Makes a tree of the pending nodes under a stand-in root. */
static pt_status plant_thread(solver *s, pt_preorder_item *thread) {
    const pt_node root = s->graph->topology->num_nodes;
    pt_preorder_plant(thread, root);
    for (uint32_t i = 0; i < s->num_pending; i++) {
        PT_TRY(pt_watch_at(s->watch, i));
        attach(&s->view, thread, s->pending[i], root);
    }
    return PT_OK;
}

/* Relaxes `arc` and keeps the tree. Sets `*due` to whether its head has to be scanned. */
PT_INLINE pt_status relax_in_tree(const view *g, pt_preorder_item *thread, pt_node u, weight_t from,
                                  pt_arc arc, bool *due) {
    const pt_node v = g->head[arc];
    *due = relax(g, u, from, arc, v);
    /* A float gain can vanish on the way down; the removed child must come back all the same. */
    if (PT_FLOAT && !*due && PT_UNLIKELY(add(from, g->weight[arc]) <= g->distance[v])) {
        *due = g->flags[v] & MARKED && g->parent_arc[v].arc == arc;
    }
    if (*due && !(g->flags[v] & OUT_OF_SCOPE)) {
        if (g->flags[v] & SEEN) {
            PT_TRY(disassemble(g, thread, v, u));
        }
        attach(g, thread, v, u);
    }
    return PT_OK;
}

static pt_status run_tarjan(solver *s) {
    const view g = s->view;
    pt_preorder_item *thread = workspace_of(s, THREAD);
    if (thread == NULL) {
        return PT_NO_MEMORY;
    }
    PT_TRY(plant_thread(s, thread));
    deque queue = pending_deque(s);
    PT_TRY(flag_pending(s, QUEUED));
    while (!is_empty(&queue)) {
        s->passes++;
        for (const uint32_t pass_end = queue.back; queue.front != pass_end;) {
            const pt_node u = pop_front(&queue);
            clear_flags(&g, u, QUEUED);
            if (g.flags[u] & MARKED) {
                continue;
            }
            PT_TRY(begin_scan(&g, u));
            const weight_t from = g.distance[u];
            for (pt_arc a = g.first[u], end = g.first[u + 1]; a < end; a++) {
                PT_TRY(poll_in_row(&g, a));
                bool due;
                PT_TRY(relax_in_tree(&g, thread, u, from, a, &due));
                if (due && label_and_claim(&g, g.head[a])) {
                    push_back(&queue, g.head[a]);
                }
            }
        }
    }
    return PT_OK;
}

#endif
