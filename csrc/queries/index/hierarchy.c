/* The pairs that an order of elimination makes: symbolic factorisation, in O(V + E) and the pairs.
 * Any permutation gives a right hierarchy, so a stored order cannot cause a wrong answer. */
#include "queries/index/hierarchy.h"

#include "base/allocate.h"

#include <stdlib.h>
#include <string.h>

typedef struct factoring {
    const pt_skeleton *skeleton;
    pt_watch *watch;
    uint32_t core_begin, most_pairs;
    uint32_t *words; /* the header, `node_of`, `rank` and `first` of the hierarchy to be */
    pt_node *node_of, *rank;
    uint32_t *first;
    pt_node *upper;
    uint32_t *arc_of;
    /* By rank: the first edge of which it is the lower end, and by edge the next. */
    uint32_t *first_edge, *next_edge;
    /* By rank: the eliminated nodes whose neighbours it has yet to inherit, from `cursor` on. */
    pt_node *first_child, *next_child;
    uint32_t *cursor, *place;
} factoring;

static size_t order_size(size_t num_nodes) {
    return PT_ORDER_HEADER + num_nodes;
}

size_t pt_hierarchy_size(const pt_hierarchy *h) {
    const size_t num_nodes = h->num_nodes;
    return order_size(num_nodes) + 3 * num_nodes + 2 + 3 * (size_t)h->num_pairs + h->num_edges;
}

void pt_hierarchy_lay_out(pt_hierarchy *h, const uint32_t *block) {
    h->top_begin = pt_top_begin(h->num_nodes, h->core_begin);
    h->words = block;
    h->node_of = block + PT_ORDER_HEADER;
    h->rank = h->node_of + h->num_nodes;
    h->first = h->rank + h->num_nodes;
    h->upper = h->first + h->num_nodes + 1;
    h->arc_of = h->upper + h->num_pairs;
    h->first_lower = h->arc_of + h->num_edges;
    h->lower = (const pt_lower *)(h->first_lower + h->num_nodes + 1);
}

static pt_status invert_order(factoring *f) {
    const uint32_t num_nodes = f->skeleton->num_nodes;
    PT_TRY(pt_watch_fill(f->watch, f->rank, 0xff, num_nodes * sizeof *f->rank));
    for (uint32_t r = 0; r < num_nodes; r++) {
        PT_TRY(pt_watch_at(f->watch, r));
        if (f->node_of[r] >= num_nodes || f->rank[f->node_of[r]] != PT_NONE) {
            return PT_BAD_ARGUMENT;
        }
        f->rank[f->node_of[r]] = r;
    }
    return PT_OK;
}

/* Until its row is made, an edge's `arc_of` is twice its upper end plus its direction. */
static pt_status list_edges(factoring *f) {
    for (uint32_t edge = 0; edge < f->skeleton->num_edges; edge++) {
        PT_TRY(pt_watch_at(f->watch, edge));
        const pt_node tail = f->rank[f->skeleton->tails[edge]];
        const pt_node head = f->rank[f->skeleton->heads[edge]];
        const pt_node low = tail < head ? tail : head;
        f->arc_of[edge] = tail == head ? PT_NONE : tail < head ? 2 * head : 2 * tail + PT_DOWN;
        if (tail != head) {
            f->next_edge[edge] = f->first_edge[low];
            f->first_edge[low] = edge;
        }
    }
    return PT_OK;
}

static int compare_nodes(const void *a, const void *b) {
    return (*(const pt_node *)a > *(const pt_node *)b) -
           (*(const pt_node *)a < *(const pt_node *)b);
}

static void sort_nodes(pt_node *nodes, uint32_t count) {
    if (count > 128) {
        qsort(nodes, count, sizeof *nodes, compare_nodes);
        return;
    }
    for (uint32_t i = 1; i < count; i++) {
        const pt_node node = nodes[i];
        uint32_t at = i;
        for (; at > 0 && nodes[at - 1] > node; at--) {
            nodes[at] = nodes[at - 1];
        }
        nodes[at] = node;
    }
}

/* `place` is one more than a node's last pair as the upper one. */
PT_INLINE void add_pair(factoring *f, pt_node v, pt_node upper, uint32_t *end) {
    if (f->place[upper] <= f->first[v]) {
        f->upper[(*end)++] = upper;
        f->place[upper] = *end;
    }
}

/* Hands the rest of a child's neighbours to the first of them. */
static void bequeath(factoring *f, pt_node child, uint32_t cursor) {
    if (cursor + 1 < f->first[child + 1]) {
        f->cursor[child] = cursor + 1;
        f->next_child[child] = f->first_child[f->upper[cursor]];
        f->first_child[f->upper[cursor]] = child;
    }
}

static pt_status make_row(factoring *f, pt_node v) {
    const uint32_t begin = f->first[v];
    uint32_t end = begin;
    for (pt_node child = f->first_child[v], next; child != PT_NONE; child = next) {
        next = f->next_child[child];
        for (uint32_t p = f->cursor[child]; p < f->first[child + 1]; p++) {
            add_pair(f, v, f->upper[p], &end);
        }
        PT_TRY(pt_watch_step(f->watch, 4 + (int64_t)(f->first[child + 1] - f->cursor[child])));
        if (v >= f->core_begin) { /* which is never eliminated, and so passes nothing on itself */
            bequeath(f, child, f->cursor[child]);
        }
    }
    for (uint32_t edge = f->first_edge[v]; edge != PT_NONE; edge = f->next_edge[edge]) {
        PT_TRY(pt_watch_step(f->watch, 4));
        add_pair(f, v, f->arc_of[edge] / 2, &end);
    }
    if (end > f->most_pairs || (v < f->core_begin && end - begin > PT_MOST_NEIGHBOURS)) {
        return PT_BAD_ARGUMENT;
    }
    f->first[v + 1] = end;
    sort_nodes(f->upper + begin, end - begin);
    for (uint32_t p = begin; p < end; p++) {
        f->place[f->upper[p]] = p + 1;
    }
    for (uint32_t edge = f->first_edge[v]; edge != PT_NONE; edge = f->next_edge[edge]) {
        f->arc_of[edge] = 2 * (f->place[f->arc_of[edge] / 2] - 1) + f->arc_of[edge] % 2;
    }
    if (v < f->core_begin) {
        bequeath(f, v, begin);
    }
    return pt_watch_step(f->watch, 4 + 4 * (int64_t)(end - begin));
}

static pt_status make_rows(factoring *f) {
    const size_t size = f->skeleton->num_nodes * sizeof(uint32_t);
    PT_TRY(invert_order(f));
    PT_TRY(pt_watch_fill(f->watch, f->first_edge, 0xff, size));
    PT_TRY(pt_watch_fill(f->watch, f->first_child, 0xff, size));
    PT_TRY(pt_watch_fill(f->watch, f->place, 0, size));
    PT_TRY(list_edges(f));
    f->first[0] = 0;
    for (pt_node v = 0; v < f->skeleton->num_nodes; v++) {
        PT_TRY(make_row(f, v));
    }
    return PT_OK;
}

static pt_status list_lower(pt_hierarchy *h, uint32_t *next, pt_watch *watch) {
    uint32_t *first_lower = h->owned + (h->first_lower - h->words);
    pt_lower *lower = (pt_lower *)(first_lower + h->num_nodes + 1);
    PT_TRY(pt_watch_fill(watch, next, 0, h->num_nodes * sizeof *next));
    for (uint32_t p = 0; p < h->num_pairs; p++) {
        PT_TRY(pt_watch_at(watch, p));
        next[h->upper[p]]++;
    }
    first_lower[0] = 0;
    for (pt_node v = 0; v < h->num_nodes; v++) {
        PT_TRY(pt_watch_at(watch, v));
        first_lower[v + 1] = first_lower[v] + next[v];
        next[v] = first_lower[v];
    }
    for (pt_node v = 0; v < h->num_nodes; v++) {
        PT_TRY(pt_watch_step(watch, 1 + (int64_t)(h->first[v + 1] - h->first[v])));
        for (uint32_t p = h->first[v]; p < h->first[v + 1]; p++) {
            lower[next[h->upper[p]]++] = (pt_lower){v, p};
        }
    }
    return PT_OK;
}

static pt_status gather(factoring *f, pt_hierarchy *h) {
    h->core_begin = f->words[1] = f->core_begin;
    f->words[0] = PT_ORDER_MARK;
    h->num_pairs = f->first[h->num_nodes];
    h->owned = pt_allocate(pt_hierarchy_size(h), sizeof *h->owned);
    if (h->owned == NULL) {
        return PT_NO_MEMORY;
    }
    pt_hierarchy_lay_out(h, h->owned);
    /* The scratch block starts as the hierarchy's does, up to the pairs. */
    const size_t shared = (size_t)(h->arc_of - h->words);
    PT_TRY(pt_watch_copy(f->watch, h->owned, f->words, shared * sizeof *f->words));
    PT_TRY(pt_watch_copy(f->watch, h->owned + shared, f->arc_of, h->num_edges * sizeof *f->arc_of));
    return list_lower(h, f->place, f->watch);
}

static pt_status factor(const pt_skeleton *skeleton, const uint32_t *order, uint32_t most_pairs,
                        pt_watch *watch, pt_hierarchy *h) {
    const size_t n = skeleton->num_nodes, m = skeleton->num_edges;
    /* A row may pass the budget before that is noticed. */
    factoring f = {.skeleton = skeleton,
                   .watch = watch,
                   .core_begin = order[1],
                   .most_pairs = most_pairs,
                   .words = pt_allocate(order_size(n) + 3 * n + 1 + most_pairs, sizeof *f.words),
                   .arc_of = pt_allocate(2 * m + 5 * n, sizeof *f.arc_of)};
    pt_status status = PT_NO_MEMORY;
    if (f.words != NULL && f.arc_of != NULL) {
        f.node_of = f.words + PT_ORDER_HEADER;
        f.rank = f.node_of + n;
        f.first = f.rank + n;
        f.upper = f.first + n + 1;
        f.next_edge = f.arc_of + m;
        f.first_edge = f.next_edge + m;
        f.first_child = f.first_edge + n;
        f.next_child = f.first_child + n;
        f.cursor = f.next_child + n;
        f.place = f.cursor + n;
        status = pt_watch_copy(watch, f.words, order, order_size(n) * sizeof *order);
    }
    status = status == PT_OK ? make_rows(&f) : status;
    status = status == PT_OK ? gather(&f, h) : status;
    pt_free(f.words);
    pt_free(f.arc_of);
    return status;
}

static pt_status order_and_factor(const pt_graph *graph, const pt_skeleton *skeleton,
                                  const uint32_t *words, pt_budget budget, pt_watch *watch,
                                  int32_t *num_done, pt_hierarchy *h) {
    const double arcs = (graph->topology->undirected ? 2.0 : 1.0) * skeleton->num_edges;
    const double size = arcs + skeleton->num_nodes / 4.0;
    /* An arc's number, twice its pair's, must fit. The edges alone always do. */
    const double most_pairs = fmin(fmax(budget.pairs * size, skeleton->num_edges), PT_MAX_SIZE);
    if (words != NULL) {
        return factor(skeleton, words, (uint32_t)most_pairs, watch, h);
    }
    uint32_t *order = pt_allocate(order_size(skeleton->num_nodes), sizeof *order);
    pt_status status = PT_NO_MEMORY;
    if (order != NULL) {
        order[0] = PT_ORDER_MARK;
        status = pt_elimination_order(
            skeleton, (pt_budget){most_pairs, budget.triangles * size, budget.parts}, watch,
            num_done, order + PT_ORDER_HEADER, &order[1]);
    }
    status = status == PT_OK ? factor(skeleton, order, (uint32_t)most_pairs, watch, h) : status;
    pt_free(order);
    return status;
}

pt_status pt_hierarchy_new(const pt_graph *graph, const uint32_t *words, size_t num_words,
                           pt_budget budget, pt_watch *watch, int32_t *num_done,
                           pt_hierarchy **created) {
    const uint32_t num_nodes = graph->topology->num_nodes, num_edges = graph->topology->num_edges;
    *created = NULL;
    if (words != NULL && (num_words != order_size(num_nodes) || words[1] > num_nodes)) {
        return PT_BAD_ARGUMENT;
    }
    pt_hierarchy *h = pt_allocate(1, sizeof *h);
    if (h == NULL) {
        return PT_NO_MEMORY;
    }
    *h = (pt_hierarchy){.references = 1, .num_nodes = num_nodes, .num_edges = num_edges};
    int32_t *ends = pt_allocate(num_edges, 2 * sizeof *ends);
    pt_status status = ends != NULL
                           ? pt_graph_edges_watched(graph, watch, ends, ends + num_edges, NULL)
                           : PT_NO_MEMORY;
    if (status == PT_OK) {
        const pt_node *tails = (const pt_node *)ends;
        const pt_skeleton skeleton = {num_nodes, num_edges, tails, tails + num_edges};
        status = order_and_factor(graph, &skeleton, words, budget, watch, num_done, h);
    }
    pt_free(ends);
    if (status == PT_OK) {
        *created = h;
    } else {
        pt_hierarchy_release(h);
    }
    return status;
}

void pt_hierarchy_release(pt_hierarchy *h) {
    if (h != NULL && pt_atomic_add(&h->references, -1) == 0) {
        pt_free(h->owned);
        pt_free(h);
    }
}
