/* The verdict without round-off. An arc of a cycle that counts has a reduced value below the sum of
 * all the negative ones. Those arcs are split into strongly connected components, and each
 * component is solved by Tarjan's method in fixed point, starting from the float labels. */
#include "queries/solve/hidden/hidden.h"

#include "base/allocate.h"
#include "base/fixed_point.h"
#include "graph/components.h"
#include "queries/relay.h"
#include "solver/preorder.h"

enum {
    IN_COMPONENT = 1,
    IN_TREE = 2,
    QUEUED = 4
};

typedef struct judge {
    const pt_suspicion *in;
    const pt_graph *tight; /* each weight is the number of an arc of the whole graph */
    /* By node: */
    uint8_t *flags;
    uint32_t *slot; /* in `labels` */
    pt_link *link;
    pt_preorder_item *tree;
    /* The component in hand: */
    const pt_node *members;
    uint32_t size;
    pt_node *queue;
    pt_fixed_format format;
    uint64_t *labels;
} judge;

/* ---- The tight arcs ---- */

typedef struct arc_list {
    double violation; /* no cycle's negative reduced values add up to more */
    int64_t count;
    int32_t *tails, *heads;
    int64_t *arcs;
} arc_list;

typedef enum pass {
    SUM_VIOLATIONS,
    COUNT_TIGHT,
    LIST_TIGHT
} pass;

static pt_status read_arcs(const pt_suspicion *in, pass which, arc_list *list) {
    const pt_topology rows = *in->graph->topology;
    const pt_value *label = in->result->label;
    const double bound = list->violation;
    list->count = 0;
    for (pt_node u = 0; u < rows.num_nodes; u++) {
        PT_TRY(pt_watch_at(in->watch, u));
        double worst = 0;
        for (pt_arc a = rows.first[u]; isfinite(label[u].real) && a < rows.first[u + 1]; a++) {
            PT_TRY(pt_watch_step(in->watch, 2));
            if (pt_clearly_exceeds(in, u, a, bound) || !pt_takes_part(in, a)) {
                continue;
            }
            const double reduced = pt_least_reduced(in, u, a);
            worst = reduced < worst ? reduced : worst;
            if (which == LIST_TIGHT && reduced < bound) {
                list->tails[list->count] = (int32_t)u;
                list->heads[list->count] = (int32_t)rows.head[a];
                list->arcs[list->count] = a;
            }
            list->count += reduced < bound;
        }
        /* Doubled for this sum's own round-off. */
        list->violation -= which == SUM_VIOLATIONS ? 2 * worst : 0;
    }
    return PT_OK;
}

static pt_status build_tight_graph(const pt_suspicion *in, pt_graph **tight) {
    arc_list list = {0};
    PT_TRY(read_arcs(in, SUM_VIOLATIONS, &list));
    PT_TRY(read_arcs(in, COUNT_TIGHT, &list));
    if (list.count <= PT_MAX_SIZE) {
        list.tails = pt_allocate((size_t)list.count, 2 * sizeof *list.tails);
        list.arcs = pt_allocate((size_t)list.count, sizeof *list.arcs);
    }
    pt_status status = PT_NO_MEMORY;
    if (list.tails != NULL && list.arcs != NULL) {
        list.heads = list.tails + list.count;
        status = read_arcs(in, LIST_TIGHT, &list);
    }
    if (status == PT_OK) {
        const pt_edge_list edges = {in->graph->topology->num_nodes,
                                    list.count,
                                    PT_INT32,
                                    list.tails,
                                    list.heads,
                                    PT_INT64,
                                    list.arcs,
                                    false};
        pt_relay relay = {in->watch, PT_OK};
        const pt_stop stop = pt_relay_stop(&relay);
        status = pt_relay_outcome(&relay, pt_graph_new(&edges, &stop, tight, NULL));
    }
    pt_free(list.tails);
    pt_free(list.arcs);
    return status;
}

/* ---- One component ---- */

PT_INLINE double weight_of(const judge *j, pt_arc tight_arc) {
    return j->in->graph->weight[j->tight->weight[tight_arc].integer].real;
}

PT_INLINE uint64_t *label_of(const judge *j, pt_node v) {
    return j->labels + j->slot[v] * pt_fixed_words(j->format);
}

/* Puts every member in the queue and under a stand-in root, at its float label. */
static pt_status enter_component(judge *j) {
    const pt_topology rows = *j->tight->topology;
    const pt_value *start = j->in->result->label;
    j->format = pt_no_digits();
    pt_preorder_plant(j->tree, rows.num_nodes);
    for (uint32_t i = 0; i < j->size; i++) {
        const pt_node v = j->queue[i] = j->members[i] & ~PT_CONTINUES;
        j->flags[v] = IN_COMPONENT | IN_TREE | QUEUED;
        j->slot[v] = i;
        pt_preorder_attach(j->tree, v, rows.num_nodes);
        pt_fixed_widen(&j->format, start[v].real, 0);
        for (pt_arc a = rows.first[v]; a < rows.first[v + 1]; a++) {
            PT_TRY(pt_watch_step(j->in->watch, 2));
            pt_fixed_widen(&j->format, weight_of(j, a), j->in->tolerance);
        }
    }
    const size_t bytes = pt_fixed_words(j->format) * sizeof(uint64_t);
    if ((j->labels = pt_allocate(j->size, bytes)) == NULL) {
        return PT_NO_MEMORY;
    }
    for (uint32_t i = 0; i < j->size; i++) {
        PT_TRY(pt_watch_step(j->in->watch, 8));
        const pt_node v = j->queue[i];
        pt_fixed_add(j->format, memset(label_of(j, v), 0, bytes), start[v].real, 0);
    }
    return PT_OK;
}

/* Hangs `v`, which `u` has just lowered, from it. A cycle closes if `u` descends from `v`. */
static pt_status rehang(judge *j, pt_node v, pt_node u) {
    if (j->flags[v] & IN_TREE) {
        pt_node after = v;
        do {
            if (after == u) {
                PT_TRY(pt_result_add_cycle(j->in->result, j->in->graph, j->link, v, j->in->watch));
                return PT_NEGATIVE_CYCLE;
            }
            PT_TRY(pt_watch_step(j->in->watch, 1));
            j->flags[after] ^= IN_TREE;
            after = j->tree[after].next;
        } while (j->tree[after].depth > j->tree[v].depth);
        pt_preorder_cut(j->tree, v, after);
    }
    pt_preorder_attach(j->tree, v, u);
    j->flags[v] |= IN_TREE;
    return PT_OK;
}

static pt_status solve_component(judge *j) {
    PT_TRY(enter_component(j));
    const pt_topology rows = *j->tight->topology;
    const size_t words = pt_fixed_words(j->format);
    uint64_t offer[PT_MOST_WORDS];
    for (size_t front = 0, waiting = j->size; waiting > 0;) {
        const pt_node u = j->queue[front];
        front = (front + 1) % j->size, waiting--;
        j->flags[u] ^= QUEUED;
        for (pt_arc a = rows.first[u]; j->flags[u] & IN_TREE && a < rows.first[u + 1]; a++) {
            PT_TRY(pt_watch_step(j->in->watch, 4 + (int64_t)words));
            const pt_node v = rows.head[a];
            if (!(j->flags[v] & IN_COMPONENT)) {
                continue;
            }
            memcpy(offer, label_of(j, u), words * sizeof *offer);
            pt_fixed_add(j->format, offer, weight_of(j, a), j->in->tolerance);
            if (!pt_fixed_less(offer, label_of(j, v), words)) {
                continue;
            }
            memcpy(label_of(j, v), offer, words * sizeof *offer);
            j->link[v] = (pt_link){u, (pt_arc)j->tight->weight[a].integer};
            PT_TRY(rehang(j, v, u));
            if (!(j->flags[v] & QUEUED)) {
                j->flags[v] |= QUEUED;
                j->queue[(front + waiting++) % j->size] = v;
            }
        }
    }
    return PT_OK;
}

static pt_status solve_components(judge *j) {
    pt_topology *rows = j->tight->topology;
    const pt_components *components;
    PT_TRY(pt_components_of(rows, j->in->watch, &components));
    PT_TRY(pt_watch_fill(j->in->watch, j->flags, 0, rows->num_nodes));
    for (uint32_t begin = 0, end = 0; !components->acyclic && end < rows->num_nodes; begin = end) {
        while (components->order[end++] & PT_CONTINUES) {
        }
        j->members = components->order + begin, j->size = end - begin;
        PT_TRY(pt_watch_step(j->in->watch, 4));
        if (j->size == 1 && !pt_has_loop(rows, j->members[0])) {
            continue;
        }
        const pt_status status = solve_component(j);
        pt_free(j->labels);
        j->labels = NULL;
        if (status != PT_OK && !(status == PT_NEGATIVE_CYCLE && j->in->every_cycle)) {
            return status;
        }
        for (uint32_t i = 0; i < j->size; i++) {
            j->flags[j->members[i] & ~PT_CONTINUES] = 0;
        }
    }
    return PT_OK;
}

pt_status pt_find_cycles_exactly(const pt_suspicion *in) {
    pt_graph *tight = NULL;
    pt_status status = build_tight_graph(in, &tight);
    if (status == PT_OK) {
        const size_t num_nodes = in->graph->topology->num_nodes;
        judge j = {.in = in,
                   .tight = tight,
                   .flags = pt_allocate(num_nodes, sizeof *j.flags),
                   .slot = pt_allocate(num_nodes, sizeof *j.slot),
                   .link = pt_allocate(num_nodes, sizeof *j.link),
                   .tree = pt_allocate(num_nodes + 1, sizeof *j.tree),
                   .queue = pt_allocate(num_nodes, sizeof *j.queue)};
        status =
            j.flags && j.slot && j.link && j.tree && j.queue ? solve_components(&j) : PT_NO_MEMORY;
        pt_free(j.flags);
        pt_free(j.slot);
        pt_free(j.link);
        pt_free(j.tree);
        pt_free(j.queue);
    }
    pt_graph_free(tight);
    return status;
}
