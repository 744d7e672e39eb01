/* The primal network simplex method, with block pricing. Strongly feasible trees keep degenerate
 * pivots from cycling (Cunningham). The worst case is exponential, and unknown in practice.
 *
 * An edge outside the tree is at one of its bounds, and is stored as the arc that has room, so
 * pricing needs no state. Now and then the nodes are renumbered in preorder, which turns the walks
 * over subtrees into sweeps over memory. */
#include "base/allocate.h"
#include "queries/flow/spanning_tree.h"

#include <string.h>

typedef struct priced_arc {
    pt_node tail, head;
    int64_t cost;
} priced_arc;

typedef struct simplex {
    pt_network *net;
    pt_spanning_tree tree, spare;
    /* In an order that spreads each node's edges over the blocks: slot i has edge i * stride. */
    priced_arc *arcs;
    uint32_t stride, inverse_stride; /* modulo the number of edges */
    uint32_t block, next_slot;
    pt_node *number;     /* in the tree, of each of the network's nodes */
    pt_node *renumbered; /* workspace */
    int64_t shifted;     /* potentials, since the nodes were sorted */
    uint8_t *is_full;    /* a bit for each edge, at the end */
} simplex;

PT_INLINE uint32_t edge_in(const simplex *s, uint32_t slot) {
    return (uint32_t)((uint64_t)slot * s->stride % s->net->num_edges);
}

PT_INLINE priced_arc *arc_of(const simplex *s, uint32_t edge) {
    return &s->arcs[(uint64_t)edge * s->inverse_stride % s->net->num_edges];
}

/* By Euclid's algorithm; zero if there is none. */
static uint32_t inverse_of(uint32_t value, uint32_t modulus) {
    int64_t a = modulus, b = value, x = 0, y = 1;
    while (b != 0) {
        const int64_t quotient = a / b, rest = a % b, z = x - quotient * y;
        a = b, b = rest, x = y, y = z;
    }
    return a == 1 ? (uint32_t)(x < 0 ? x + modulus : x) : 0;
}

static pt_status lay_out_arcs(simplex *s) {
    const pt_network *net = s->net;
    const uint32_t m = net->num_edges;
    s->stride = m > 2 ? m / net->num_nodes + 1 : 1;
    while (m > 1 && (s->inverse_stride = inverse_of(s->stride % m, m)) == 0) {
        s->stride++;
    }
    s->stride = m > 1 ? s->stride % m : 0;
    for (uint32_t slot = 0, e = 0; slot < m; slot++) {
        PT_TRY(pt_watch_at(net->watch, slot));
        s->arcs[slot] = net->capacity[e] > 0
                            ? (priced_arc){net->tail[e], net->head[e], net->cost[e]}
                            : (priced_arc){0, 0, 0};
        e += s->stride;
        e -= e >= m ? m : 0;
    }
    for (pt_node v = 0; v < net->num_nodes; v++) {
        PT_TRY(pt_watch_at(net->watch, v));
        s->number[v] = v;
    }
    s->block = 8 + (uint32_t)sqrt(m);
    return PT_OK;
}

PT_INLINE int64_t reduced_cost(const priced_arc *arc, const uint64_t *potential) {
    return (int64_t)((uint64_t)arc->cost + potential[arc->tail] - potential[arc->head]);
}

/* The most negative arc of the next block that has one, or PT_NONE at the optimum. */
static pt_status price(simplex *s, uint32_t *entering) {
    const uint32_t m = s->net->num_edges;
    const uint64_t *potential = s->tree.potential;
    const priced_arc *arcs = s->arcs;
    uint32_t best = PT_NONE;
    for (uint32_t seen = 0; seen < m && best == PT_NONE;) {
        const uint32_t begin = s->next_slot, end = m - begin > s->block ? begin + s->block : m;
        int64_t lowest = 0;
        for (uint32_t slot = begin; slot < end; slot++) {
            const int64_t reduced = reduced_cost(&arcs[slot], potential);
            if (PT_UNLIKELY(reduced < lowest)) {
                lowest = reduced;
                best = slot;
            }
        }
        seen += end - begin;
        s->next_slot = end < m ? end : 0;
        PT_TRY(pt_watch_step(s->net->watch, end - begin));
    }
    *entering = best;
    return PT_OK;
}

PT_INLINE void turn_round(priced_arc *arc) {
    *arc = (priced_arc){arc->head, arc->tail, -arc->cost};
}

/* Sends flow round the cycle that the arc closes. Of the arcs that block it, the first after the
 * apex leaves the tree, which keeps that strongly feasible. Returns the work done. */
static int64_t pivot(simplex *s, uint32_t slot) {
    pt_tree_node *nodes = s->tree.nodes;
    const priced_arc arc = s->arcs[slot];
    const uint32_t edge = edge_in(s, slot);
    const int64_t capacity = s->net->capacity[edge];
    int64_t down = INT64_MAX, up = capacity, work = 16;
    pt_node u = arc.tail, v = arc.head, above_tail = PT_NONE, above_head = PT_NONE;
    for (; u != v; work++) {
        if (nodes[u].size < nodes[v].size) {
            above_tail = nodes[u].down <= down ? u : above_tail;
            down = pt_least(down, nodes[u].down);
            u = nodes[u].parent;
        } else {
            above_head = nodes[v].up < up ? v : above_head;
            up = pt_least(up, nodes[v].up);
            v = nodes[v].parent;
        }
    }
    const pt_node apex = u;
    const int64_t amount = pt_least(down, up);
    if (amount > 0) {
        for (u = arc.tail; u != apex; u = nodes[u].parent) {
            nodes[u].down -= amount;
            nodes[u].up += amount;
        }
        for (v = arc.head; v != apex; v = nodes[v].parent) {
            nodes[v].up -= amount;
            nodes[v].down += amount;
        }
    }
    const bool tail_moves = above_tail != PT_NONE && down <= up;
    const pt_node top = tail_moves ? above_tail : above_head;
    if (top == PT_NONE) {
        turn_round(&s->arcs[slot]);
        return work;
    }
    if (nodes[top].edge != PT_NONE) {
        priced_arc *leaving = arc_of(s, nodes[top].edge);
        if ((leaving->tail == top) != tail_moves) {
            turn_round(leaving);
        }
    }
    const uint64_t reduced = (uint64_t)reduced_cost(&arc, s->tree.potential);
    const uint32_t shifted = pt_tree_shift(&s->tree, top, tail_moves ? 0 - reduced : reduced);
    s->shifted += shifted;
    const int64_t rest = capacity - amount;
    if (tail_moves) {
        pt_tree_rehang(&s->tree, top, arc.tail,
                       (pt_tree_node){.parent = arc.head, .edge = edge, .up = rest, .down = amount},
                       apex);
    } else {
        pt_tree_rehang(&s->tree, top, arc.head,
                       (pt_tree_node){.parent = arc.tail, .edge = edge, .up = amount, .down = rest},
                       apex);
    }
    return work + shifted;
}

static pt_status sort_nodes(simplex *s) {
    const pt_network *net = s->net;
    PT_TRY(pt_tree_sort(&s->tree, &s->spare, s->renumbered, net->watch));
    const pt_spanning_tree sorted = s->spare;
    s->spare = s->tree;
    s->tree = sorted;
    for (uint32_t slot = 0; slot < net->num_edges; slot++) {
        PT_TRY(pt_watch_at(net->watch, slot));
        s->arcs[slot].tail = s->renumbered[s->arcs[slot].tail];
        s->arcs[slot].head = s->renumbered[s->arcs[slot].head];
    }
    for (pt_node v = 0; v < net->num_nodes; v++) {
        PT_TRY(pt_watch_at(net->watch, v));
        s->number[v] = s->renumbered[s->number[v]];
    }
    s->shifted = 0;
    return PT_OK;
}

static pt_status read_off(simplex *s) {
    pt_network *net = s->net;
    const uint32_t m = net->num_edges;
    if ((s->is_full = pt_allocate(m / 8 + 1, 1)) == NULL) {
        return PT_NO_MEMORY;
    }
    memset(s->is_full, 0, m / 8 + 1);
    for (uint32_t slot = 0, e = 0; slot < m; slot++) {
        PT_TRY(pt_watch_at(net->watch, slot));
        s->is_full[e / 8] |= (uint8_t)((s->arcs[slot].tail != s->number[net->tail[e]]) << e % 8);
        e += s->stride;
        e -= e >= m ? m : 0;
    }
    /* The flow's pages are touched only now, which keeps the peak low. */
    pt_free(s->arcs);
    s->arcs = NULL;
    for (uint32_t e = 0; e < m; e++) {
        PT_TRY(pt_watch_at(net->watch, e));
        net->flow[e] = s->is_full[e / 8] >> e % 8 & 1 ? net->capacity[e] : 0;
    }
    const uint64_t zero = s->tree.potential[s->tree.after[s->tree.root]];
    for (pt_node v = 0; v < net->num_nodes; v++) {
        PT_TRY(pt_watch_at(net->watch, v));
        const pt_tree_node *node = &s->tree.nodes[s->number[v]];
        net->potential[v] = (int64_t)(s->tree.potential[s->number[v]] - zero);
        if (node->edge != PT_NONE) {
            net->flow[node->edge] = net->tail[node->edge] == v ? node->down : node->up;
        } else if (node->up != 0) {
            return PT_INFEASIBLE;
        }
    }
    return PT_OK;
}

static pt_status run(simplex *s) {
    const pt_network *net = s->net;
    /* Many times what sorting costs. */
    const int64_t sort_after = 16 * (8 * (int64_t)net->num_nodes + net->num_edges);
    PT_TRY(lay_out_arcs(s));
    for (;;) {
        uint32_t entering;
        PT_TRY(price(s, &entering));
        if (entering == PT_NONE) {
            return read_off(s);
        }
        PT_TRY(pt_watch_step(net->watch, pivot(s, entering)));
        if (s->shifted > sort_after) {
            PT_TRY(sort_nodes(s));
        }
    }
}

pt_status pt_network_simplex(pt_network *net) {
    const uint32_t n = net->num_nodes;
    simplex s = {.net = net};
    net->method = "network simplex";
    pt_status status = pt_tree_init(&s.tree, n);
    if (status == PT_OK) {
        status = pt_tree_start(&s.tree, net);
    }
    if (status == PT_OK) {
        status = pt_tree_init(&s.spare, n);
    }
    if (status == PT_OK) {
        s.arcs = pt_allocate(net->num_edges, sizeof(priced_arc));
        s.number = pt_allocate(n, sizeof(pt_node));
        s.renumbered = pt_allocate((size_t)n + 1, sizeof(pt_node));
        status = s.arcs && s.number && s.renumbered ? run(&s) : PT_NO_MEMORY;
    }
    pt_tree_free(&s.tree);
    pt_tree_free(&s.spare);
    pt_free(s.arcs);
    pt_free(s.is_full);
    pt_free(s.number);
    pt_free(s.renumbered);
    return status;
}
