/* Goldberg and Tarjan's cost scaling, with partial augmentations and global price updates.
 * O(V^2 E log(V C)) for costs up to C.
 *
 * After each phase the flow is feasible, and no arc with room has a reduced cost below -epsilon.
 * Costs are scaled by more than V, so that epsilon = 1 is optimal. Two things save most of the
 * work: a phase leaves out the edges whose reduced costs are far from zero, and takes them back if
 * that proves wrong; and the phases end as soon as the prices can be rounded to exact potentials.
 */
#include "base/allocate.h"
#include "queries/flow/residual.h"

#define PATH_ARCS 4
/* Of epsilon, in each phase. With 8 or 32 the benchmarks take a fifth longer. */
#define DIVISION 16
/* For each node. With one, they take a tenth longer. */
#define RELABELS_PER_UPDATE 3
/* In epsilons. With 32, edges that were left out come back in most runs, and phases repeat. */
#define FIRST_REACH 256
/* Prices and excesses within this cannot overflow in one step. */
#define LARGEST (INT64_C(1) << 61)

typedef struct scaler {
    pt_network *net;
    pt_residual residual;
    int64_t scale, epsilon;
    bool feasible;
    int64_t *price, *excess;
    pt_arc *current;
    pt_ring active;
    bool *queued;
    int64_t relabels; /* since the last global update */
    /* Dial's buckets, by distance in epsilons from a deficit. */
    uint32_t *rank;
    pt_node *bucket, *next, *previous;
    int64_t *rounded;
} scaler;

PT_INLINE void enter_bucket(scaler *s, pt_node v, uint32_t rank) {
    const pt_node other = s->bucket[rank];
    s->rank[v] = rank;
    s->next[v] = other;
    s->previous[v] = PT_NONE;
    s->previous[other == PT_NONE ? s->net->num_nodes : other] = v;
    s->bucket[rank] = v;
}

PT_INLINE void leave_bucket(scaler *s, pt_node v) {
    const pt_node next = s->next[v], previous = s->previous[v];
    *(previous == PT_NONE ? &s->bucket[s->rank[v]] : &s->next[previous]) = next;
    s->previous[next == PT_NONE ? s->net->num_nodes : next] = previous;
}

PT_INLINE void prefetch_row(const scaler *s, pt_node v) {
    const pt_residual_arc *row = s->residual.arcs + s->residual.first[v];
    PT_PREFETCH(row);
    PT_PREFETCH_AHEAD(row, 64);
    PT_PREFETCH_AHEAD(row, 128);
}

/* Lowers each price by the node's distance from a deficit, so that every excess has a way there. */
static pt_status update_prices(scaler *s) {
    const uint32_t n = s->net->num_nodes, far = n;
    const pt_arc *first = s->residual.first;
    const int shift = (int)pt_lowest_bit((uint64_t)s->epsilon);
    int64_t *price = s->price;
    uint32_t waiting = 0, rank = 0;
    PT_TRY(pt_watch_fill(s->net->watch, s->bucket, 0xFF, n * sizeof(pt_node)));
    for (pt_node v = 0; v < n; v++) {
        PT_TRY(pt_watch_at(s->net->watch, v));
        s->rank[v] = far;
        waiting += s->excess[v] > 0;
        if (s->excess[v] < 0) {
            enter_bucket(s, v, 0);
        }
    }
    for (uint32_t highest = 0; waiting > 0 && rank <= highest;) {
        const pt_node u = s->bucket[rank];
        if (u == PT_NONE) {
            rank++;
            continue;
        }
        leave_bucket(s, u);
        if (s->bucket[rank] != PT_NONE) {
            prefetch_row(s, s->bucket[rank]);
        }
        waiting -= s->excess[u] > 0;
        PT_TRY(pt_watch_step(s->net->watch, 1 + first[u + 1] - first[u]));
        const pt_residual_arc *arc = s->residual.arcs + first[u];
        for (const pt_residual_arc *end = s->residual.arcs + first[u + 1]; arc < end; arc++) {
            const pt_node v = arc->head;
            const int64_t reduced = price[v] - arc->cost - price[u];
            const uint64_t through = rank + ((uint64_t)(reduced + s->epsilon) >> shift);
            if ((arc->twin >= PT_TWIN_OPEN) & (through < s->rank[v])) {
                if (s->rank[v] != far) {
                    leave_bucket(s, v);
                }
                enter_bucket(s, v, (uint32_t)through);
                highest = through > highest ? (uint32_t)through : highest;
            }
        }
    }
    if (waiting > 0 && !s->feasible) {
        return PT_INFEASIBLE;
    }
    if (rank > LARGEST >> shift) {
        return PT_STALLED;
    }
    for (pt_node v = 0; v < n; v++) {
        PT_TRY(pt_watch_at(s->net->watch, v));
        price[v] -= s->epsilon * (s->rank[v] < rank ? s->rank[v] : rank);
        s->current[v] = first[v];
        if (price[v] < -LARGEST) {
            return PT_STALLED;
        }
    }
    s->relabels = 0;
    return PT_OK;
}

PT_INLINE void enqueue(scaler *s, pt_node v) {
    if (!s->queued[v]) {
        s->queued[v] = true;
        pt_ring_push(&s->active, v);
    }
}

PT_INLINE void activate(scaler *s, pt_node v) {
    if (s->excess[v] > 0) {
        enqueue(s, v);
    }
}

/* False if the excess grows too large. */
PT_INLINE bool move_excess(scaler *s, pt_node u, pt_residual_arc *arc, int64_t amount) {
    pt_push(s->residual.arcs, arc, amount);
    s->excess[u] -= amount;
    s->excess[arc->head] += amount;
    return s->excess[u] > -2 * LARGEST && s->excess[arc->head] < 2 * LARGEST;
}

/* Returns an arc of `u` that has room and a negative reduced cost. If there is none, it returns
 * NULL and lowers the price as far as `highest` and the arcs allow. */
PT_INLINE pt_residual_arc *advance_or_relabel(scaler *s, pt_node u, int64_t highest) {
    pt_residual_arc *arcs = s->residual.arcs, *best = arcs + s->residual.first[u];
    pt_residual_arc *const begin = best, *const current = arcs + s->current[u];
    const pt_residual_arc *const end = arcs + s->residual.first[u + 1];
    const int64_t *price = s->price, own = price[u];
    for (pt_residual_arc *arc = current; arc < end; arc++) {
        const int64_t offer = arc->room > 0 ? price[arc->head] - arc->cost : INT64_MIN;
        if (offer > own) {
            s->current[u] = (pt_arc)(arc - arcs);
            return arc;
        }
        highest = pt_greatest(highest, offer);
    }
    for (const pt_residual_arc *arc = begin; arc < current; arc++) {
        highest = pt_greatest(highest, arc->room > 0 ? price[arc->head] - arc->cost : INT64_MIN);
    }
    s->price[u] = pt_greatest(highest, -2 * LARGEST) - s->epsilon;
    s->current[u] = (pt_arc)(begin - arcs);
    s->relabels++;
    s->net->watch->steps += end - begin;
    return NULL;
}

/* Sends excess from `start` along up to PATH_ARCS admissible arcs. */
PT_INLINE pt_status augment(scaler *s, pt_node start) {
    pt_residual_arc *path[PATH_ARCS];
    int length = 0;
    for (pt_node tip = start; length < PATH_ARCS && s->excess[tip] >= 0;) {
        const pt_node behind = length > 1 ? path[length - 2]->head : start;
        /* The way back bounds the price as if it had room, so that no dead end sinks for ever. */
        const int64_t bound = length > 0 ? s->price[behind] + path[length - 1]->cost : INT64_MIN;
        pt_residual_arc *arc = advance_or_relabel(s, tip, bound);
        if (arc != NULL) {
            path[length++] = arc;
            tip = arc->head;
        } else if (PT_UNLIKELY(s->price[tip] < -LARGEST)) {
            return s->feasible ? PT_STALLED : PT_INFEASIBLE;
        } else if (length > 0) {
            length--;
            tip = behind;
        } else {
            return PT_OK;
        }
    }
    pt_node u = start;
    for (int i = 0; i < length; i++) {
        if (!move_excess(s, u, path[i], pt_least(s->excess[u], path[i]->room))) {
            return PT_STALLED;
        }
        activate(s, u);
        u = path[i]->head;
    }
    activate(s, u);
    return PT_OK;
}

/* Saturates each arc of negative reduced cost, and lists the nodes with excess. */
static pt_status saturate(scaler *s) {
    const pt_arc *first = s->residual.first;
    for (pt_node u = 0; u < s->net->num_nodes; u++) {
        PT_TRY(pt_watch_step(s->net->watch, 1 + first[u + 1] - first[u]));
        s->current[u] = first[u];
        for (pt_arc a = first[u]; a < first[u + 1]; a++) {
            pt_residual_arc *arc = &s->residual.arcs[a];
            if ((arc->room > 0) & (arc->cost + s->price[u] < s->price[arc->head]) &&
                (arc->room > LARGEST || !move_excess(s, u, arc, arc->room))) {
                return PT_STALLED;
            }
        }
    }
    for (pt_node v = 0; v < s->net->num_nodes; v++) {
        PT_TRY(pt_watch_at(s->net->watch, v));
        s->queued[v] = false;
        activate(s, v);
    }
    return PT_OK;
}

static pt_status refine(scaler *s) {
    const int64_t update_every = RELABELS_PER_UPDATE * (int64_t)s->net->num_nodes;
    PT_TRY(saturate(s));
    PT_TRY(update_prices(s));
    while (s->active.count > 0) {
        const pt_node u = pt_ring_pop(&s->active);
        if (s->active.count > 0) {
            prefetch_row(s, s->active.nodes[s->active.front]);
        }
        while (s->excess[u] > 0) {
            PT_TRY(augment(s, u));
            PT_TRY(pt_watch_step(s->net->watch, 16));
            if (s->relabels > update_every) {
                PT_TRY(update_prices(s));
            }
        }
        s->queued[u] = false;
    }
    return PT_OK;
}

/* Rounds the prices to whole costs, and mends them by Bellman-Ford passes over at most `budget`
 * arcs. `*exact` says whether that gave potentials that prove the flow optimal. */
static pt_status round_prices(scaler *s, int64_t budget, bool *exact) {
    const pt_network *net = s->net;
    const pt_arc *first = s->residual.first;
    int64_t *rounded = s->rounded;
    *exact = false;
    for (pt_node v = 0; v < net->num_nodes; v++) {
        PT_TRY(pt_watch_at(net->watch, v));
        rounded[v] = s->price[v] & -s->scale;
        enqueue(s, v);
    }
    while (s->active.count > 0) {
        const pt_node u = pt_ring_pop(&s->active);
        s->queued[u] = false;
        PT_TRY(pt_watch_step(net->watch, 1 + first[u + 1] - first[u]));
        if ((budget -= 1 + first[u + 1] - first[u]) < 0 || rounded[u] < -2 * LARGEST) {
            s->active.count = 0;
            return PT_OK;
        }
        for (pt_arc a = first[u]; a < first[u + 1]; a++) {
            const pt_residual_arc *arc = &s->residual.arcs[a];
            if ((arc->room > 0) & (rounded[u] + arc->cost < rounded[arc->head])) {
                rounded[arc->head] = rounded[u] + arc->cost;
                enqueue(s, arc->head);
            }
        }
    }
    for (uint32_t e = 0; e < net->num_edges; e++) {
        PT_TRY(pt_watch_at(net->watch, e));
        const int64_t reduced =
            net->cost[e] * s->scale + rounded[net->tail[e]] - rounded[net->head[e]];
        if (((reduced > 0) & (net->flow[e] > 0)) |
            ((reduced < 0) & (net->flow[e] < net->capacity[e]))) {
            return PT_OK;
        }
    }
    *exact = true;
    return PT_OK;
}

/* The most by which an arc with room has a negative reduced cost. */
static pt_status find_violation(const scaler *s, int64_t *violation) {
    const pt_network net = *s->net;
    int64_t worst = 0;
    for (uint32_t e = 0; e < net.num_edges; e++) {
        PT_TRY(pt_watch_at(net.watch, e));
        const int64_t reduced =
            net.cost[e] * s->scale + s->price[net.tail[e]] - s->price[net.head[e]];
        worst = pt_greatest(worst, net.flow[e] < net.capacity[e] ? -reduced : 0);
        worst = pt_greatest(worst, net.flow[e] > 0 ? reduced : 0);
    }
    *violation = worst;
    return PT_OK;
}

static pt_status run_phases(scaler *s) {
    pt_network *net = s->net;
    PT_TRY(pt_watch_fill(net->watch, net->flow, 0, net->num_edges * sizeof(int64_t)));
    PT_TRY(pt_watch_fill(net->watch, s->price, 0, net->num_nodes * sizeof(int64_t)));
    for (pt_node v = 0; v < net->num_nodes; v++) {
        PT_TRY(pt_watch_at(net->watch, v));
        if ((s->excess[v] = net->supply[v]) > LARGEST || s->excess[v] < -LARGEST) {
            return PT_STALLED;
        }
    }
    s->epsilon = s->scale << pt_highest_bit((uint64_t)net->largest_cost | 1);
    s->epsilon = pt_greatest(s->epsilon / DIVISION, 1);
    int64_t reach = INT64_MAX, epsilons = FIRST_REACH;
    for (bool exact = false; !exact;) {
        PT_TRY(pt_residual_build(&s->residual, net, s->scale, reach));
        PT_TRY(refine(s));
        PT_TRY(pt_residual_store(&s->residual, net));
        s->feasible = true;
        const int64_t size = (int64_t)net->num_nodes + s->residual.first[net->num_nodes];
        if (s->epsilon <= s->scale / 2 || s->epsilon == 1) {
            PT_TRY(round_prices(s, s->epsilon == 1 ? INT64_MAX : 8 * size, &exact));
        }
        int64_t violation = 0;
        PT_TRY(exact || reach == INT64_MAX ? PT_OK : find_violation(s, &violation));
        if (!exact && s->epsilon == 1 && reach == INT64_MAX) {
            return PT_STALLED;
        }
        /* Going back to where the flow is known to be nearly optimal keeps the next phase short. */
        if (violation > s->epsilon || s->epsilon == 1) {
            epsilons = pt_least(4 * epsilons, LARGEST / 4);
            s->epsilon =
                pt_greatest(s->epsilon, INT64_C(1) << pt_highest_bit((uint64_t)violation | 1));
        }
        reach = epsilons < LARGEST / 4 / s->epsilon
                    ? pt_greatest(epsilons * s->epsilon, 2 * s->scale)
                    : INT64_MAX;
        s->epsilon = pt_greatest(s->epsilon / DIVISION, 1);
    }
    for (pt_node v = 0; v < net->num_nodes; v++) {
        PT_TRY(pt_watch_at(net->watch, v));
        net->potential[v] = s->rounded[v] / s->scale;
    }
    return PT_OK;
}

pt_status pt_cost_scaling(pt_network *net, bool feasible) {
    const uint32_t n = net->num_nodes;
    scaler s = {.net = net,
                .scale = INT64_C(2) << pt_highest_bit(n | 1),
                .feasible = feasible,
                .price = net->potential};
    if (net->largest_cost > LARGEST / 16 / s.scale) {
        return PT_STALLED;
    }
    net->method = "cost scaling";
    int64_t *numbers = pt_allocate(n, 2 * sizeof(int64_t));
    uint32_t *indices = pt_allocate((size_t)n + 1, 6 * sizeof(uint32_t));
    s.queued = pt_allocate(n, sizeof(bool));
    pt_status status = pt_residual_init(&s.residual, net);
    if (status == PT_OK && !(numbers && indices && s.queued)) {
        status = PT_NO_MEMORY;
    }
    if (status == PT_OK) {
        s.excess = numbers;
        s.rounded = numbers + n;
        s.current = indices;
        s.rank = s.current + n;
        s.bucket = s.rank + n;
        s.next = s.bucket + n;
        s.active = (pt_ring){s.next + n, n, 0, 0};
        s.previous = s.active.nodes + n; /* with a spare item, for the end of a bucket */
        status = run_phases(&s);
    }
    pt_residual_free(&s.residual);
    pt_free(numbers);
    pt_free(indices);
    pt_free(s.queued);
    return status;
}
