/* The order of elimination, by multiple minimum degree (Liu), which needs no coordinates.
 *
 * Each round eliminates nodes of about the least degree, no two of them neighbours, which keeps the
 * tree shallow. A node that passes the limits on degree or height is frozen into the core, and its
 * list is no longer kept, so hubs cost nothing. The time is O(V + E) and the triangles. */
#include "base/allocate.h"
#include "queries/index/hierarchy.h"

#include <string.h>

enum {
    /* A node that starts with more is frozen at once: each neighbour would have to read its list.
     */
    HUB_DEGREE = 128,
    /* The core is cut up until a part is about what a block of sources spans. */
    LEAST_PART = 32
};

typedef enum node_state {
    QUEUED,
    TOUCHED, /* in this round, and out of the queue */
    FROZEN,
    ELIMINATED
} node_state;

typedef struct vertex {
    size_t begin; /* of its neighbours in the pool */
    uint32_t degree, room;
    pt_node previous, next; /* among those of its degree, or those touched */
    uint16_t height;
    uint8_t state;
} vertex;

typedef struct elimination {
    pt_watch *watch;
    uint32_t num_nodes, num_eliminated, num_frozen;
    vertex *nodes;
    pt_node *pool;
    size_t pool_used, pool_size;
    uint32_t *mark, stamp;
    pt_node of_degree[PT_MOST_NEIGHBOURS + 1], touched;
    pt_node *turns; /* the nodes eliminated, in order */
    /* Pairs between frozen nodes are not seen again, so `pairs_left` is an upper bound. */
    double pairs_done, pairs_left, frozen_pairs, triangles;
} elimination;

static void enqueue(elimination *e, pt_node v) {
    vertex *node = &e->nodes[v];
    if (node->degree > (node->height == 0 ? HUB_DEGREE : PT_MOST_NEIGHBOURS) ||
        node->height >= PT_MOST_HEIGHT) {
        node->state = FROZEN;
        e->num_frozen++;
        return;
    }
    node->state = QUEUED;
    node->previous = PT_NONE;
    node->next = e->of_degree[node->degree];
    if (node->next != PT_NONE) {
        e->nodes[node->next].previous = v;
    }
    e->of_degree[node->degree] = v;
}

static void dequeue(elimination *e, const vertex *node) {
    if (node->next != PT_NONE) {
        e->nodes[node->next].previous = node->previous;
    }
    *(node->previous != PT_NONE ? &e->nodes[node->previous].next : &e->of_degree[node->degree]) =
        node->next;
}

/* Writes `count` nodes in breadth-first order among themselves, from the last of them. No mark is
 * zero, before or after. */
static pt_status search_breadth_first(elimination *e, const pt_node *nodes, uint32_t count,
                                      pt_node *sorted) {
    for (uint32_t i = 0; i < count; i++) {
        PT_TRY(pt_watch_at(e->watch, i));
        e->mark[nodes[i]] = 0;
    }
    uint32_t size = 0, unseen = count;
    for (uint32_t at = 0; size < count; at++) {
        while (at == size) {
            const pt_node start = sorted[size] = nodes[--unseen];
            size += e->mark[start] == 0;
            e->mark[start] = 1;
        }
        const vertex *node = &e->nodes[sorted[at]];
        const pt_node *list = e->pool + node->begin;
        for (uint32_t i = 0; i < node->degree; i++) {
            if (e->mark[list[i]] == 0) {
                e->mark[sorted[size++] = list[i]] = 1;
            }
        }
        PT_TRY(pt_watch_step(e->watch, 4 + (int64_t)node->degree));
    }
    return PT_OK;
}

static pt_status list_neighbours(elimination *e, const pt_skeleton *s, pt_node *scratch) {
    PT_TRY(pt_watch_fill(e->watch, e->nodes, 0, s->num_nodes * sizeof *e->nodes));
    PT_TRY(pt_watch_fill(e->watch, e->mark, 0xff, s->num_nodes * sizeof *e->mark));
    for (uint32_t i = 0; i < s->num_edges; i++) {
        PT_TRY(pt_watch_at(e->watch, i));
        e->nodes[s->tails[i]].room += s->tails[i] != s->heads[i];
        e->nodes[s->heads[i]].room += s->tails[i] != s->heads[i];
    }
    for (pt_node v = 0; v < s->num_nodes; v++) {
        PT_TRY(pt_watch_at(e->watch, v));
        e->nodes[v].begin = e->pool_used;
        e->pool_used += e->nodes[v].room;
    }
    for (uint32_t i = 0; i < s->num_edges; i++) {
        PT_TRY(pt_watch_at(e->watch, i));
        vertex *tail = &e->nodes[s->tails[i]], *head = &e->nodes[s->heads[i]];
        if (tail != head) {
            e->pool[tail->begin + tail->degree++] = s->heads[i];
            e->pool[head->begin + head->degree++] = s->tails[i];
        }
    }
    for (pt_node v = 0; v < s->num_nodes; v++) {
        vertex *node = &e->nodes[v];
        pt_node *list = e->pool + node->begin;
        node->degree = 0;
        for (uint32_t i = 0; i < node->room; i++) {
            PT_TRY(pt_watch_step(e->watch, 1));
            const pt_node u = list[i];
            list[node->degree] = u;
            node->degree += e->mark[u] != v;
            e->mark[u] = v;
        }
        e->pairs_left += 0.5 * node->degree;
        scratch[v] = v;
    }
    /* Ties then fall to neighbours in turn, which packs each round tightly, whatever the ids. */
    PT_TRY(search_breadth_first(e, scratch, s->num_nodes, e->turns));
    e->stamp = 1;
    for (uint32_t i = 0; i < s->num_nodes; i++) {
        PT_TRY(pt_watch_at(e->watch, i));
        enqueue(e, e->turns[i]);
    }
    return PT_OK;
}

/* Gives `u` the other neighbours of `v`, which are marked, in place of `v`. */
static void join(elimination *e, pt_node u, pt_node v) {
    vertex *node = &e->nodes[u];
    const uint32_t count = e->nodes[v].degree, stamp = e->stamp;
    const pt_node *clique = e->pool + e->nodes[v].begin, *old = e->pool + node->begin;
    pt_node merged[2 * PT_MOST_NEIGHBOURS + 1];
    uint32_t size = 0;
    for (uint32_t i = 0; i < node->degree; i++) {
        merged[size] = old[i];
        size += e->mark[old[i]] != stamp;
    }
    for (uint32_t i = 0; i < count; i++) {
        merged[size] = clique[i];
        size += clique[i] != u;
    }
    if (size > node->room) {
        node->begin = e->pool_used;
        node->room = size + size / 2;
        e->pool_used += node->room;
    }
    memcpy(e->pool + node->begin, merged, size * sizeof *merged);
    node->degree = size;
}

static void eliminate(elimination *e, pt_node v) {
    vertex *node = &e->nodes[v];
    const pt_node *clique = e->pool + node->begin;
    dequeue(e, node);
    node->state = ELIMINATED;
    e->turns[e->num_eliminated++] = v;
    e->mark[v] = ++e->stamp;
    double num_frozen = 0, gained = 0;
    for (uint32_t i = 0; i < node->degree; i++) {
        e->mark[clique[i]] = e->stamp;
    }
    for (uint32_t i = 0; i < node->degree; i++) {
        vertex *neighbour = &e->nodes[clique[i]];
        if (neighbour->state == FROZEN) {
            num_frozen++;
            continue;
        }
        if (neighbour->state == QUEUED) {
            dequeue(e, neighbour);
            neighbour->state = TOUCHED;
            neighbour->next = e->touched;
            e->touched = clique[i];
        }
        gained += 1.0 - neighbour->degree;
        join(e, clique[i], v);
        gained += neighbour->degree;
        if (neighbour->height <= node->height) {
            neighbour->height = (uint16_t)(node->height + 1);
        }
        if (neighbour->degree > PT_MOST_NEIGHBOURS) {
            neighbour->state = FROZEN;
            e->num_frozen++;
        }
    }
    /* A new pair was gained at both ends, or at one if the other is frozen. */
    const double degree = node->degree;
    e->pairs_left += (gained + fmin(gained, num_frozen * (degree - num_frozen))) / 2 - degree;
    e->frozen_pairs += num_frozen * (num_frozen - 1) / 2;
    e->pairs_done += degree;
    e->triangles += degree * (degree - 1) / 2;
}

static double pairs_left(const elimination *e) {
    return e->pairs_left + fmin(e->frozen_pairs, 0.5 * e->num_frozen * e->num_frozen);
}

/* The most that so many lists take of the pool when they move. */
static size_t room_for_lists(uint32_t num_left, uint32_t count) {
    return 3 * (size_t)count * (num_left < PT_MOST_NEIGHBOURS ? num_left : PT_MOST_NEIGHBOURS);
}

/* Without small separators the pairs that are left multiply faster than the nodes dwindle. The line
 * is drawn at the power 3/4, which a square grid stays well below. */
static bool fills_in(const elimination *e, double left, double at_first) {
    const double growth = left / (1.1 * at_first + 64);
    const double share = 1 - (double)e->num_eliminated / e->num_nodes;
    return growth * growth * growth * growth * share * share * share > 1;
}

static pt_status eliminate_rounds(elimination *e, pt_budget total, int32_t *num_done) {
    const double at_first = pairs_left(e);
    for (;;) {
        uint32_t least = 0;
        while (least <= PT_MOST_NEIGHBOURS && e->of_degree[least] == PT_NONE) {
            least++;
        }
        if (least > PT_MOST_NEIGHBOURS) {
            return PT_OK;
        }
        e->touched = PT_NONE;
        const uint32_t widest = least + 1 + least / 8;
        for (uint32_t degree = least; degree <= widest && degree <= PT_MOST_NEIGHBOURS; degree++) {
            const size_t joins = (size_t)degree * degree / 2;
            while (e->of_degree[degree] != PT_NONE) {
                const double left = pairs_left(e);
                if (e->pairs_done + left + (double)joins > total.pairs ||
                    e->triangles + (double)joins > total.triangles || fills_in(e, left, at_first) ||
                    e->pool_size - e->pool_used <
                        room_for_lists(e->num_nodes - e->num_eliminated, degree)) {
                    return PT_OK;
                }
                eliminate(e, e->of_degree[degree]);
                *num_done = (int32_t)e->num_eliminated;
                PT_TRY(pt_watch_step(e->watch, 16 + 4 * (int64_t)joins));
            }
        }
        for (pt_node v = e->touched, next; v != PT_NONE; v = next) {
            PT_TRY(pt_watch_step(e->watch, 4));
            next = e->nodes[v].next;
            if (e->nodes[v].state == TOUCHED) {
                enqueue(e, v);
            }
        }
    }
}

/* Ranks the core by recursive bisection, so that nodes of like rank lie close together. */
static pt_status order_core(elimination *e, uint32_t most_parts, pt_node *node_of) {
    pt_node *core = node_of + e->num_eliminated, *spare = e->turns + e->num_eliminated;
    uint32_t size = 0;
    for (pt_node v = 0; v < e->num_nodes; v++) {
        PT_TRY(pt_watch_at(e->watch, v));
        if (e->nodes[v].state != ELIMINATED) {
            spare[size++] = v;
        }
    }
    /* Each search ends far from where it began, which is the place to begin the next. */
    PT_TRY(search_breadth_first(e, spare, size, core));
    for (uint64_t parts = 1; size / parts > LEAST_PART && parts < most_parts; parts *= 2) {
        for (uint64_t i = 0; i < parts; i++) {
            const uint32_t begin = (uint32_t)(i * size / parts),
                           count = (uint32_t)((i + 1) * size / parts) - begin;
            PT_TRY(search_breadth_first(e, core + begin, count, spare));
            PT_TRY(parts > 1 ? search_breadth_first(e, spare, count, core + begin)
                             : pt_watch_copy(e->watch, core, spare, count * sizeof *core));
        }
    }
    return PT_OK;
}

/* Ranks all below the core or the top in a postorder of the tree, which makes the same pairs and
 * keeps a subtree together in memory. The vertices' parent arcs become the parent and the size of
 * the subtree. */
static pt_status order_tree(elimination *e, pt_node *node_of) {
    const uint32_t top_begin = pt_top_begin(e->num_nodes, e->num_eliminated);
    const uint32_t num_below = top_begin < e->num_eliminated ? top_begin : e->num_eliminated;
    memcpy(node_of + num_below, e->turns + num_below,
           (e->num_eliminated - num_below) * sizeof *node_of);
    uint32_t *turn = e->mark;
    for (uint32_t i = 0; i < e->num_nodes; i++) {
        PT_TRY(pt_watch_at(e->watch, i));
        const pt_node v = e->turns[i] = i < num_below ? e->turns[i] : node_of[i];
        turn[v] = i;
        e->nodes[v].next = i < num_below;
    }
    for (uint32_t i = 0; i < num_below; i++) {
        vertex *node = &e->nodes[e->turns[i]];
        PT_TRY(pt_watch_step(e->watch, 4 + (int64_t)node->degree));
        uint32_t lowest = PT_NONE;
        for (uint32_t j = 0; j < node->degree; j++) {
            const uint32_t other = turn[e->pool[node->begin + j]];
            lowest = other < lowest ? other : lowest;
        }
        node->previous = lowest != PT_NONE ? e->turns[lowest] : PT_NONE;
        if (lowest != PT_NONE) {
            e->nodes[node->previous].next += node->next;
        }
    }
    /* From the top down, `room` is where the ranks that a node has yet to hand out end. */
    uint32_t end = num_below;
    for (uint32_t i = e->num_nodes; i-- > 0;) {
        PT_TRY(pt_watch_at(e->watch, i));
        vertex *node = &e->nodes[e->turns[i]];
        const bool is_root = i >= num_below || node->previous == PT_NONE;
        uint32_t *ranks = is_root ? &end : &e->nodes[node->previous].room;
        node->room = *ranks;
        *ranks -= node->next;
        if (i < num_below) {
            node_of[--node->room] = e->turns[i];
        }
    }
    return PT_OK;
}

static pt_status find_order(elimination *e, const pt_skeleton *skeleton, pt_budget total,
                            int32_t *num_done, pt_node *node_of) {
    memset(e->of_degree, 0xff, sizeof e->of_degree);
    PT_TRY(list_neighbours(e, skeleton, node_of));
    PT_TRY(eliminate_rounds(e, total, num_done));
    PT_TRY(order_core(e, total.parts, node_of));
    return order_tree(e, node_of);
}

pt_status pt_elimination_order(const pt_skeleton *skeleton, pt_budget total, pt_watch *watch,
                               int32_t *num_done, pt_node *node_of, uint32_t *core_begin) {
    const size_t num_nodes = skeleton->num_nodes;
    /* Lists move as they grow. The pool is smaller than the hierarchy that will follow it. */
    const size_t pool_size = 2 * (size_t)skeleton->num_edges + 5 * (size_t)total.pairs +
                             room_for_lists(skeleton->num_nodes, 64);
    elimination e = {.watch = watch,
                     .num_nodes = skeleton->num_nodes,
                     .nodes = pt_allocate(num_nodes, sizeof *e.nodes),
                     .pool = pt_allocate(pool_size, sizeof *e.pool),
                     .pool_size = pool_size,
                     .mark = pt_allocate(num_nodes, sizeof *e.mark),
                     .turns = pt_allocate(num_nodes, sizeof *e.turns)};
    const pt_status status = e.nodes && e.pool && e.mark && e.turns
                                 ? find_order(&e, skeleton, total, num_done, node_of)
                                 : PT_NO_MEMORY;
    *core_begin = e.num_eliminated;
    pt_free(e.nodes);
    pt_free(e.pool);
    pt_free(e.mark);
    pt_free(e.turns);
    return status;
}
