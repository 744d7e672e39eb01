/* The lightest negative cycles, by branch and bound. From each root in turn, a depth-first search
 * extends a simple path by its most promising arc first, and turns back when the path and the
 * lightest walk home cannot beat the cycles that are kept. A finished root leaves the graph, so no
 * rotation is met twice. */
#include "base/allocate.h"
#include "base/status.h"
#include "queries/cycles/roots.h"
#include "queries/cycles/top_k.h"

/* The quick pass is nearly always the only one. The others take over if its scaled weights mislead.
 */
typedef enum pass {
    QUICK,
    /* Its scaled weights allow for the tolerance, which keeps it away from cycles that are zero up
     * to round-off. They cannot rank the others, so it ends when the list is full. */
    FILLING,
    /* If the list is full, finds again all that is as light. */
    RANKING
} pass;

/* How many more cycles than it keeps the quick pass may offer in vain. */
#define PATIENCE 256

/* A node of the path. */
typedef struct frame {
    int64_t weight;    /* of the scaled weights from the root to here */
    pt_ranking to_try; /* arcs, keyed by minus the bound on their cycles */
} frame;

typedef struct search {
    pt_top_k *kept;
    pt_watch *watch;
    pt_scaled_weights scaled;
    pt_bounds bounds;
    int64_t cutoff; /* only cycles whose scaled weights sum to less are of interest */
    pass kind;
    pt_leg *path;
    frame *frames;
    pt_ranked *to_try; /* the path is simple, so there is at most one for each arc */
} search;

PT_INLINE bool is_done(const search *s) {
    return s->kind == FILLING && pt_top_k_is_full(s->kept);
}

static pt_status offer_path(search *s, uint32_t length) {
    PT_TRY(pt_top_k_offer(s->kept, s->path, length));
    if (pt_top_k_is_full(s->kept)) {
        s->cutoff = pt_top_k_cutoff(s->kept, &s->scaled);
    }
    const bool is_misled = s->kept->num_refused > PATIENCE + (int64_t)s->kept->entries.count;
    return s->kind == QUICK && is_misled ? PT_STALLED : PT_OK;
}

/* Offers the cycles that the path makes with one more arc, the first of which is in[i]. */
static pt_status close_path(search *s, uint32_t depth, pt_arc i) {
    const pt_node root = s->path[0].tail, u = s->path[depth].tail;
    const uint32_t *edge = s->scaled.graph->topology->edge;
    for (; i < s->scaled.first_in[root + 1] && s->scaled.in[i].tail <= u && !is_done(s); i++) {
        PT_TRY(pt_watch_step(s->watch, 1));
        const pt_in_arc in = s->scaled.in[i];
        /* The two arcs of an undirected self-loop are one cycle. */
        const bool is_repeat = u == root && edge[in.arc] & PT_REVERSED;
        if (in.tail == u && !is_repeat && s->frames[depth].weight + in.weight < s->cutoff) {
            s->path[depth].arc = in.arc;
            PT_TRY(offer_path(s, depth + 1));
        }
    }
    return PT_OK;
}

/* Lists the arcs by which the path may go on. */
static pt_status branch(search *s, uint32_t depth) {
    const pt_topology *rows = s->scaled.graph->topology;
    const uint32_t edges_left = s->scaled.max_edges - depth - 1;
    const pt_node u = s->path[depth].tail;
    const pt_arc begin = rows->first[u], end = edges_left > 0 ? rows->first[u + 1] : begin;
    frame *top = &s->frames[depth];
    for (pt_arc a = begin; a < end; a++) {
        PT_TRY(pt_watch_at(s->watch, a));
        const pt_node v = rows->head[a];
        const int64_t bound =
            top->weight + s->scaled.weight[a] + pt_bound(&s->bounds, v, edges_left);
        if (bound < s->cutoff && !s->bounds.blocked[v]) {
            top->to_try.items[top->to_try.count++] = (pt_ranked){-bound, ~(uint64_t)a, a};
        }
    }
    s->bounds.work += 1 + (int64_t)(end - begin);
    PT_TRY(pt_watch_step(s->watch, 4 + (int64_t)(end - begin)));
    return pt_ranking_build(&top->to_try, s->watch);
}

static pt_status search_from(search *s, pt_node root) {
    PT_TRY(pt_bounds_aim(&s->bounds, root, s->cutoff));
    s->path[0].tail = root;
    s->frames[0] = (frame){0, {s->to_try, 0, 0}};
    PT_TRY(close_path(s, 0, s->scaled.first_in[root]));
    PT_TRY(branch(s, 0));
    for (uint32_t depth = 0; !is_done(s);) {
        frame *top = &s->frames[depth];
        if (top->to_try.count == 0 || -top->to_try.items[0].key >= s->cutoff) {
            if (depth == 0) {
                break;
            }
            s->bounds.blocked[s->path[depth--].tail] = false;
            continue;
        }
        const pt_arc arc = (pt_arc)pt_ranking_pop(&top->to_try).item;
        const pt_node v = s->scaled.graph->topology->head[arc];
        s->path[depth++].arc = arc;
        s->path[depth].tail = v;
        s->frames[depth] = (frame){top->weight + s->scaled.weight[arc],
                                   {top->to_try.items + top->to_try.count, 0, 0}};
        s->bounds.blocked[v] = true;
        if (s->bounds.reach[v].to_root == 1) {
            PT_TRY(close_path(s, depth, s->bounds.reach[v].closing));
        }
        PT_TRY(branch(s, depth));
    }
    return PT_OK;
}

static pt_status search_from_every_root(search *s) {
    pt_roots roots;
    pt_status status = pt_roots_init(&roots, &s->bounds, s->kept->options->tolerance);
    while (status == PT_OK && !is_done(s)) {
        pt_node root;
        status = pt_roots_next(&roots, &root);
        if (status != PT_OK || root == PT_NONE) {
            break;
        }
        status = search_from(s, root);
    }
    pt_roots_free(&roots);
    return status;
}

static pt_status run_search(pt_top_k *kept, uint32_t max_edges, pass kind) {
    const pt_graph *graph = kept->graph;
    const double tolerance = kind == FILLING ? kept->options->tolerance : 0;
    search s = {.kept = kept, .watch = kept->watch, .kind = kind};
    pt_status status =
        pt_scaled_init(&s.scaled, graph, max_edges, kind != QUICK, tolerance, s.watch);
    if (status != PT_OK || s.scaled.steepest == 0) {
        goto done;
    }
    if (pt_top_k_is_full(kept)) {
        s.cutoff = pt_scaled_below_real(&s.scaled, nextafter(pt_top_k_heaviest(kept), 0));
        pt_top_k_clear(kept);
    }
    s.path = pt_allocate(max_edges, sizeof *s.path);
    s.frames = pt_allocate(max_edges, sizeof *s.frames);
    s.to_try = pt_allocate(graph->topology->num_arcs, sizeof *s.to_try);
    status = s.path && s.frames && s.to_try ? pt_bounds_init(&s.bounds, &s.scaled, s.watch)
                                            : PT_NO_MEMORY;
    if (status == PT_OK) {
        const int32_t through = kept->options->through;
        status = through >= 0 ? search_from(&s, (pt_node)through) : search_from_every_root(&s);
    }
done:
    pt_free(s.path);
    pt_free(s.frames);
    pt_free(s.to_try);
    pt_bounds_free(&s.bounds);
    pt_scaled_free(&s.scaled);
    return status;
}

static pt_status fill(pt_top_k *kept, uint32_t max_edges) {
    if (max_edges == 0 || kept->options->count == 0) {
        return PT_OK;
    }
    const pt_status status = run_search(kept, max_edges, QUICK);
    if (status != PT_STALLED) {
        return status;
    }
    pt_top_k_clear(kept);
    if (!kept->graph->exact) {
        PT_TRY(run_search(kept, max_edges, FILLING));
        if (!pt_top_k_is_full(kept)) {
            return PT_OK;
        }
    }
    return run_search(kept, max_edges, RANKING);
}

pt_status pt_negative_cycles_watched(const pt_graph *graph, const pt_cycle_options *options,
                                     pt_watch *watch, pt_cycle_list **list) {
    *list = NULL;
    const int64_t num_nodes = graph->topology->num_nodes;
    if (options->max_edges < 1 || !(options->tolerance >= 0 && options->tolerance < 1)) {
        return PT_BAD_ARGUMENT;
    }
    if (options->through < -1 || options->through >= num_nodes) {
        return PT_BAD_NODE;
    }
    const uint32_t max_edges =
        (uint32_t)(options->max_edges < num_nodes ? options->max_edges : num_nodes);
    pt_top_k kept;
    pt_status status = pt_top_k_init(&kept, graph, options, max_edges, watch);
    if (status == PT_OK) {
        status = fill(&kept, max_edges);
    }
    if (status == PT_OK) {
        status = pt_top_k_publish(&kept, list);
    }
    if (status != PT_OK) {
        pt_cycle_list_free(*list);
        *list = NULL;
    }
    pt_top_k_free(&kept);
    return status;
}

pt_status pt_negative_cycles(const pt_graph *graph, const pt_cycle_options *options,
                             pt_cycle_list **list) {
    pt_watch watch = pt_watch_start(&options->stop);
    return pt_negative_cycles_watched(graph, options, &watch, list);
}
