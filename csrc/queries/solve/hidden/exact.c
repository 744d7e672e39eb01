/* The verdict without round-off. An arc of a cycle that counts has a reduced value below the sum of
 * all the negative ones. Those arcs are split into strongly connected components, and each
 * component is solved by Tarjan's method in fixed point, starting from the float distances. */
#include "queries/solve/hidden/hidden.h"

#include "base/allocate.h"
#include "base/arith/fixed_point.h"
#include "graph/components.h"
#include "graph/subgraph.h"
#include "solver/preorder.h"

enum {
    IN_COMPONENT = 1,
    IN_TREE = 2,
    QUEUED = 4
};

typedef struct exact_solver {
    const pt_suspicion *in;
    const pt_graph *tight;
    /* By node: */
    uint8_t *flags;
    uint32_t *slot; /* in `distances` */
    pt_parent_arc *parent_arc;
    pt_preorder_item *tree;
    /* The component in hand: */
    const pt_node *members;
    uint32_t size;
    pt_node *queue;
    pt_fixed_format format;
    uint64_t *distances;
} exact_solver;

/* ---- The tight arcs ---- */

typedef struct tightness {
    const pt_suspicion *in;
    double violation; /* no cycle's negative reduced values add up to more */
} tightness;

/* Infinite where it clearly exceeds `bound`, or the arc takes no part. */
PT_INLINE double reduced_below(const pt_suspicion *in, pt_node u, pt_arc a, double bound) {
    const bool matters = isfinite(in->result->distance[u].real) &&
                         !pt_clearly_exceeds(in, u, a, bound) && pt_takes_part(in, a);
    return matters ? pt_least_reduced(in, u, a) : INFINITY;
}

static bool is_tight(const void *context, pt_node u, pt_arc a) {
    const tightness *t = context;
    return reduced_below(t->in, u, a, t->violation) < t->violation;
}

static pt_status build_tight_graph(const pt_suspicion *in, pt_graph **tight) {
    const pt_topology rows = *in->graph->topology;
    tightness t = {in, 0};
    for (pt_node u = 0; u < rows.num_nodes; u++) {
        PT_TRY(pt_watch_at(in->watch, u));
        double worst = 0;
        for (pt_arc a = rows.first[u]; a < rows.first[u + 1]; a++) {
            PT_TRY(pt_watch_step(in->watch, 2));
            const double reduced = reduced_below(in, u, a, 0);
            worst = reduced < worst ? reduced : worst;
        }
        t.violation -= 2 * worst; /* doubled for this sum's own round-off */
    }
    return pt_subgraph(in->graph, is_tight, &t, false, in->watch, tight);
}

/* ---- One component ---- */

PT_INLINE uint64_t *distance_of(const exact_solver *x, pt_node v) {
    return x->distances + x->slot[v] * pt_fixed_words(x->format);
}

/* Puts every member in the queue and under a stand-in root, at its float distance. */
static pt_status enter_component(exact_solver *x) {
    const pt_topology rows = *x->tight->topology;
    const pt_value *start = x->in->result->distance;
    x->format = pt_no_digits();
    pt_preorder_plant(x->tree, rows.num_nodes);
    for (uint32_t i = 0; i < x->size; i++) {
        const pt_node v = x->queue[i] = x->members[i] & ~PT_CONTINUES;
        x->flags[v] = IN_COMPONENT | IN_TREE | QUEUED;
        x->slot[v] = i;
        pt_preorder_attach(x->tree, v, rows.num_nodes);
        pt_fixed_widen(&x->format, start[v].real, 0);
        for (pt_arc a = rows.first[v]; a < rows.first[v + 1]; a++) {
            PT_TRY(pt_watch_step(x->in->watch, 2));
            pt_fixed_widen(&x->format, x->tight->weight[a].real, x->in->tolerance);
        }
    }
    const size_t bytes = pt_fixed_words(x->format) * sizeof(uint64_t);
    if ((x->distances = pt_allocate(x->size, bytes)) == NULL) {
        return PT_NO_MEMORY;
    }
    for (uint32_t i = 0; i < x->size; i++) {
        PT_TRY(pt_watch_step(x->in->watch, 8));
        const pt_node v = x->queue[i];
        pt_fixed_add(x->format, memset(distance_of(x, v), 0, bytes), start[v].real, 0);
    }
    return PT_OK;
}

/* Hangs `v`, which `u` has just lowered, from it. A cycle closes if `u` descends from `v`. */
static pt_status rehang(exact_solver *x, pt_node v, pt_node u) {
    if (x->flags[v] & IN_TREE) {
        pt_node after = v;
        do {
            if (after == u) {
                PT_TRY(
                    pt_result_add_cycle(x->in->result, x->tight, x->parent_arc, v, x->in->watch));
                return PT_NEGATIVE_CYCLE;
            }
            PT_TRY(pt_watch_step(x->in->watch, 1));
            x->flags[after] ^= IN_TREE;
            after = x->tree[after].next;
        } while (x->tree[after].depth > x->tree[v].depth);
        pt_preorder_cut(x->tree, v, after);
    }
    pt_preorder_attach(x->tree, v, u);
    x->flags[v] |= IN_TREE;
    return PT_OK;
}

static pt_status solve_component(exact_solver *x) {
    PT_TRY(enter_component(x));
    const pt_topology rows = *x->tight->topology;
    const size_t words = pt_fixed_words(x->format);
    uint64_t offer[PT_MOST_WORDS];
    for (size_t front = 0, waiting = x->size; waiting > 0;) {
        const pt_node u = x->queue[front];
        front = (front + 1) % x->size, waiting--;
        x->flags[u] ^= QUEUED;
        for (pt_arc a = rows.first[u]; x->flags[u] & IN_TREE && a < rows.first[u + 1]; a++) {
            PT_TRY(pt_watch_step(x->in->watch, 4 + (int64_t)words));
            const pt_node v = rows.head[a];
            if (!(x->flags[v] & IN_COMPONENT)) {
                continue;
            }
            memcpy(offer, distance_of(x, u), words * sizeof *offer);
            pt_fixed_add(x->format, offer, x->tight->weight[a].real, x->in->tolerance);
            if (!pt_fixed_less(offer, distance_of(x, v), words)) {
                continue;
            }
            memcpy(distance_of(x, v), offer, words * sizeof *offer);
            x->parent_arc[v] = (pt_parent_arc){u, a};
            PT_TRY(rehang(x, v, u));
            if (!(x->flags[v] & QUEUED)) {
                x->flags[v] |= QUEUED;
                x->queue[(front + waiting++) % x->size] = v;
            }
        }
    }
    return PT_OK;
}

static pt_status solve_components(exact_solver *x) {
    pt_topology *rows = x->tight->topology;
    const pt_components *components;
    PT_TRY(pt_components_of(rows, x->in->watch, &components));
    PT_TRY(pt_watch_fill(x->in->watch, x->flags, 0, rows->num_nodes));
    for (uint32_t begin = 0, end = 0; !components->acyclic && end < rows->num_nodes; begin = end) {
        while (components->order[end++] & PT_CONTINUES) {
        }
        x->members = components->order + begin, x->size = end - begin;
        PT_TRY(pt_watch_step(x->in->watch, 4));
        if (x->size == 1 && !pt_has_loop(rows, x->members[0])) {
            continue;
        }
        const pt_status status = solve_component(x);
        pt_free(x->distances);
        x->distances = NULL;
        if (status != PT_OK && !(status == PT_NEGATIVE_CYCLE && x->in->every_cycle)) {
            return status;
        }
        for (uint32_t i = 0; i < x->size; i++) {
            x->flags[x->members[i] & ~PT_CONTINUES] = 0;
        }
    }
    return PT_OK;
}

pt_status pt_find_cycles_exactly(const pt_suspicion *in) {
    pt_graph *tight = NULL;
    pt_status status = build_tight_graph(in, &tight);
    if (status == PT_OK) {
        const size_t num_nodes = in->graph->topology->num_nodes;
        exact_solver x = {.in = in,
                          .tight = tight,
                          .flags = pt_allocate(num_nodes, sizeof *x.flags),
                          .slot = pt_allocate(num_nodes, sizeof *x.slot),
                          .parent_arc = pt_allocate(num_nodes, sizeof *x.parent_arc),
                          .tree = pt_allocate(num_nodes + 1, sizeof *x.tree),
                          .queue = pt_allocate(num_nodes, sizeof *x.queue)};
        status = x.flags && x.slot && x.parent_arc && x.tree && x.queue ? solve_components(&x)
                                                                        : PT_NO_MEMORY;
        pt_free(x.flags);
        pt_free(x.slot);
        pt_free(x.parent_arc);
        pt_free(x.tree);
        pt_free(x.queue);
    }
    pt_graph_free(tight);
    return status;
}
