/* Successive shortest paths, for a flow that is nearly optimal: each edge goes to the bound that
 * its reduced cost asks for, and Dijkstra's algorithm routes the excess that this leaves. The work
 * is limited to a multiple of the network's size.
 *
 * A search runs from an excess and, backwards, from the deficits, since two small balls are far
 * cheaper than one large one. It sees only the edges of small reduced cost, until those fail. */
#include "base/allocate.h"
#include "heaps/node_queue.h"
#include "queries/flow/residual.h"

/* Over the network. A solve from nothing costs about as much as 50 to 400. */
#define PASSES 150
#define UNSEEN INT64_MAX

typedef struct search {
    pt_node_queue queue;
    int64_t *distance;
    pt_arc *arc; /* in the node's own row, back towards where the search began */
    pt_node *seen;
    uint32_t num_seen;
    pt_ring plateau; /* nodes at the radius, which are most, and need no heap */
    int64_t work;
} search;

typedef struct mender {
    pt_network *net;
    pt_residual residual;
    int64_t *excess;
    pt_node *deficits;
    uint32_t num_deficits;
    search sides[2]; /* forward, backward */
    int64_t reach, budget;
} mender;

PT_INLINE void label(search *side, pt_node v, int64_t distance, int64_t radius, pt_arc arc) {
    const bool is_new = side->distance[v] == UNSEEN;
    if (is_new) {
        side->seen[side->num_seen++] = v;
    }
    if (is_new && distance == radius) {
        pt_ring_push(&side->plateau, v);
    } else {
        pt_queue_offer(&side->queue, v, distance, is_new);
    }
    side->distance[v] = distance;
    side->arc[v] = arc;
}

PT_INLINE int64_t radius_of(const search *side) {
    if (side->plateau.count > 0) {
        return side->distance[side->plateau.nodes[side->plateau.front]];
    }
    return side->queue.size > 0 ? pt_queue_top_key(&side->queue) : UNSEEN;
}

PT_INLINE void scan(mender *m, bool backward, int64_t *shortest, pt_node *meeting) {
    search *side = &m->sides[backward];
    const int64_t *potential = m->net->potential, *other = m->sides[!backward].distance;
    const pt_node u =
        side->plateau.count > 0 ? pt_ring_pop(&side->plateau) : pt_queue_pop(&side->queue);
    const pt_arc begin = m->residual.first[u], end = m->residual.first[u + 1];
    side->work += 4 + end - begin;
    for (const pt_residual_arc *arc = m->residual.arcs + begin; arc < m->residual.arcs + end;
         arc++) {
        const pt_node v = arc->head;
        const int64_t reduced = arc->cost + potential[u] - potential[v];
        const int64_t through = side->distance[u] + (backward ? -reduced : reduced);
        if ((backward ? arc->twin >= PT_TWIN_OPEN : arc->room > 0) & (through < *shortest) &&
            through < side->distance[v]) {
            label(side, v, through, side->distance[u], arc->twin & ~PT_TWIN_OPEN);
            if (other[v] < *shortest - through) {
                *shortest = through + other[v];
                *meeting = v;
            }
        }
    }
}

/* Goes from `v` to where a side began, pushing `amount` if that is positive. Returns that node, and
 * lowers `*room` to what the way has. */
static pt_node walk(mender *m, bool backward, pt_node v, int64_t amount, int64_t *room) {
    pt_residual_arc *arcs = m->residual.arcs;
    for (pt_arc a; (a = m->sides[backward].arc[v]) != PT_NONE; v = arcs[a].head) {
        pt_residual_arc *arc = backward ? &arcs[a] : pt_twin(arcs, &arcs[a]);
        *room = pt_least(*room, arc->room);
        if (amount > 0) {
            pt_push(arcs, arc, amount);
        }
    }
    return v;
}

/* Sends some of the excess of `source` along a shortest path, if one is in reach. */
static pt_status send(mender *m, pt_node source, bool *sent) {
    search *forward = &m->sides[0], *backward = &m->sides[1];
    int64_t shortest = pt_least(m->reach, INT64_C(1) << PT_COST_BITS) + 1;
    pt_node meeting = PT_NONE;
    label(forward, source, 0, 0, PT_NONE);
    for (uint32_t i = 0; i < m->num_deficits;) {
        if (m->excess[m->deficits[i]] < 0) {
            label(backward, m->deficits[i++], 0, 0, PT_NONE);
        } else {
            m->deficits[i] = m->deficits[--m->num_deficits];
        }
    }
    forward->work = 0;
    backward->work = m->num_deficits;
    while (radius_of(forward) < shortest && radius_of(backward) < shortest - radius_of(forward)) {
        const int64_t before = forward->work + backward->work;
        if (forward->work <= backward->work) {
            scan(m, false, &shortest, &meeting);
        } else {
            scan(m, true, &shortest, &meeting);
        }
        PT_TRY(pt_watch_step(m->net->watch, forward->work + backward->work - before));
    }
    *sent = meeting != PT_NONE;
    if (*sent) {
        int64_t amount = m->excess[source], unused = 0;
        walk(m, false, meeting, 0, &amount);
        const pt_node sink = walk(m, true, meeting, 0, &amount);
        amount = pt_least(amount, -m->excess[sink]);
        walk(m, false, meeting, amount, &unused);
        walk(m, true, meeting, amount, &unused);
        m->excess[source] -= amount;
        m->excess[sink] += amount;
    }
    /* Two radii that sum to the path's length, within which the distances are final. */
    const int64_t radius = pt_least(radius_of(forward), shortest);
    const int64_t radii[2] = {*sent ? radius : 0, *sent ? shortest - radius : 0};
    bool in_range = true;
    for (int i = 0; i < 2; i++) {
        search *side = &m->sides[i];
        pt_queue_clear(&side->queue);
        side->plateau.front = side->plateau.count = 0;
        while (side->num_seen > 0) {
            const pt_node v = side->seen[--side->num_seen];
            const int64_t change = pt_greatest(radii[i] - side->distance[v], 0);
            int64_t *potential = &m->net->potential[v];
            *potential += i == 0 ? -change : change;
            in_range &= pt_greatest(*potential, -*potential) < INT64_C(1) << PT_COST_BITS;
            side->distance[v] = UNSEEN;
            PT_TRY(pt_watch_step(m->net->watch, 1));
        }
    }
    m->budget -= forward->work + backward->work;
    return in_range && m->budget > 0 ? PT_OK : PT_STALLED;
}

/* Moves each edge to the bound that its reduced cost asks for. `*balanced` says whether the flow is
 * then optimal. */
static pt_status obey_potentials(mender *m, bool *balanced) {
    const pt_network net = *m->net;
    int64_t *excess = m->excess;
    for (pt_node v = 0; v < net.num_nodes; v++) {
        PT_TRY(pt_watch_at(net.watch, v));
        excess[v] = net.supply[v];
    }
    for (uint32_t e = 0; e < net.num_edges; e++) {
        PT_TRY(pt_watch_at(net.watch, e));
        const int64_t reduced = pt_reduced_cost(&net, e);
        if ((reduced < 0) | (net.flow[e] > 0)) {
            const int64_t flow = reduced > 0 ? 0 : reduced < 0 ? net.capacity[e] : net.flow[e];
            net.flow[e] = flow;
            if (!pt_add_to(&excess[net.tail[e]], -flow) || !pt_add_to(&excess[net.head[e]], flow)) {
                return PT_STALLED;
            }
        }
    }
    *balanced = true;
    m->num_deficits = 0;
    for (pt_node v = 0; v < net.num_nodes; v++) {
        PT_TRY(pt_watch_at(net.watch, v));
        *balanced &= m->excess[v] <= net.slack && m->excess[v] >= -net.slack;
        if (m->excess[v] < -net.slack) {
            m->deficits[m->num_deficits++] = v;
        }
    }
    return PT_OK;
}

static pt_status mend(mender *m) {
    pt_network *net = m->net;
    bool balanced;
    PT_TRY(obey_potentials(m, &balanced));
    for (pt_node v = 0; v < net->num_nodes && !balanced; v++) {
        PT_TRY(pt_watch_at(net->watch, v));
        m->sides[0].distance[v] = m->sides[1].distance[v] = UNSEEN;
    }
    const int64_t size = (int64_t)net->num_nodes + net->num_edges;
    m->budget = PASSES * size;
    /* About one more edge for each node, if their reduced costs were spread evenly. */
    m->reach = (int64_t)((double)net->largest_cost * net->num_nodes / (double)size) + 1;
    while (!balanced) {
        m->reach = m->reach < net->largest_cost / 2 ? m->reach : INT64_MAX;
        PT_TRY(pt_residual_build(&m->residual, net, 1, m->reach));
        bool sent = true;
        for (pt_node v = 0; v < net->num_nodes && sent; v++) {
            PT_TRY(pt_watch_at(net->watch, v));
            while (sent && m->excess[v] > net->slack) {
                PT_TRY(send(m, v, &sent));
            }
        }
        PT_TRY(pt_residual_store(&m->residual, net));
        PT_TRY(obey_potentials(m, &balanced));
        if (!balanced && m->reach == INT64_MAX) {
            return PT_STALLED;
        }
        m->reach = balanced ? 0 : 8 * m->reach;
    }
    return PT_OK;
}

pt_status pt_successive_paths(pt_network *net) {
    const uint32_t n = net->num_nodes;
    mender m = {.net = net,
                .excess = pt_allocate(n, sizeof(int64_t)),
                .deficits = pt_allocate(n, sizeof(pt_node))};
    net->method = "successive shortest paths";
    bool allocated = pt_residual_init(&m.residual, net) == PT_OK && m.excess && m.deficits;
    for (search *side = m.sides; side < m.sides + 2; side++) {
        side->distance = pt_allocate(n, sizeof(int64_t));
        side->arc = pt_allocate(n, sizeof(pt_arc));
        side->seen = pt_allocate(n, sizeof(pt_node));
        side->plateau = (pt_ring){pt_allocate(n, sizeof(pt_node)), n, 0, 0};
        allocated &= side->plateau.nodes && pt_queue_init(&side->queue, n) == PT_OK &&
                     side->distance && side->arc && side->seen;
    }
    const pt_status status = allocated ? mend(&m) : PT_NO_MEMORY;
    for (search *side = m.sides; side < m.sides + 2; side++) {
        pt_queue_free(&side->queue);
        pt_free(side->distance);
        pt_free(side->arc);
        pt_free(side->seen);
        pt_free(side->plateau.nodes);
    }
    pt_residual_free(&m.residual);
    pt_free(m.excess);
    pt_free(m.deficits);
    return status;
}
