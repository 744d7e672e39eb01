/* A pass over a large graph, in rounds that threads can share without locks. In each round the next
 * ids are split among tasks, which only read distances and list the gains that they find. The gains
 * are then split by their heads, and applied in the order of the list. */
#ifndef PT_ROUNDS_INC
#define PT_ROUNDS_INC

#include "auto/pass.inc"
#include "solver/spread.inc"

typedef struct gain {
    weight_t from;
    pt_parent_arc parent_arc;
} gain;

typedef struct gain_list {
    uint32_t count, scans, edges;
    bool unfinished; /* met too many arcs, or a distance that needs a second look */
    pt_node heads[TASK_ARCS];
    gain gains[TASK_ARCS];
} gain_list;

typedef struct pass_round {
    solver *solver;
    gain_list *lists;
    pt_node begin;
    uint32_t task_nodes, num_parts;
} pass_round;

PT_INLINE pt_node task_start(const pass_round *r, uint32_t task) {
    const uint64_t start = r->begin + (uint64_t)task * r->task_nodes;
    const uint32_t num_nodes = r->solver->graph->topology->num_nodes;
    return start < num_nodes ? (pt_node)start : num_nodes;
}

PT_INLINE void list_gain(const view *g, gain_list *list, uint32_t at, pt_node u, weight_t from,
                         pt_arc a) {
    list->heads[at] = g->head[a];
    list->gains[at] = (gain){from, {u, a}};
}

static void find_gains(void *context, uint32_t task) {
    const pass_round *r = context;
    const view g = r->solver->view;
    const weight_t floor = r->solver->distance_floor;
    gain_list *list = &r->lists[task];
    due_list due = {.next = task_start(r, task), .end = task_start(r, task + 1)};
    uint32_t found = 0, scans = 0, edges = 0;
    bool unfinished = false;
    batch b;
    for (uint32_t count; (count = next_due_batch(&g, &due)) > 0;) {
        size_t num_arcs = 0;
        for (uint32_t i = 0; i < count; i++) {
            const pt_node u = due.nodes[i];
            const pt_arc begin = g.first[u], degree = g.first[u + 1] - begin;
            const weight_t from = b.from[i] = g.distance[u];
            if (PT_UNLIKELY(from < floor || degree > TASK_ARCS - edges)) {
                unfinished = true;
                continue;
            }
            clear_flags(&g, u, LABELLED);
            scans++, edges += degree;
            if (degree <= LONG_ROW) {
                prefetch_arcs(&g, u);
                num_arcs = list_row(&b, num_arcs, i, begin, degree);
                continue;
            }
            for (size_t a = begin; (a = next_lowering_arc(&r->solver->view, from, a,
                                                          begin + degree)) < begin + degree;
                 a++) {
                list_gain(&g, list, found++, u, from, (pt_arc)a);
            }
        }
        b.num_arcs = num_arcs;
        compare_arcs(&g, &b);
        for (size_t base = 0; base < num_arcs; base += 64) {
            for (uint64_t mask = b.lowering[base / 64]; mask != 0; mask &= mask - 1) {
                const size_t i = base + pt_lowest_bit(mask);
                list_gain(&g, list, found++, due.nodes[b.owners[i]], b.from[b.owners[i]],
                          b.arcs[i]);
            }
        }
    }
    list->count = found, list->scans = scans, list->edges = edges;
    list->unfinished = unfinished;
}

static void apply_gains(void *context, uint32_t part) {
    const pass_round *r = context;
    const view g = r->solver->view;
    const uint32_t num_parts = r->num_parts;
    uint16_t own[TASK_ARCS];
    for (const gain_list *list = r->lists; list < r->lists + ROUND_TASKS; list++) {
        uint32_t count = 0;
        for (uint32_t i = 0; i < list->count; i++) {
            own[count] = (uint16_t)i;
            /* In blocks of 256 ids, so that threads seldom write to one cache line. */
            count += (list->heads[i] >> 8 & 255) * num_parts >> 8 == part;
        }
        for (uint32_t i = 0; i < count; i++) {
            const uint32_t soon = own[i + 16 < count ? i + 16 : i];
            prefetch_node(&g, list->heads[soon]);
            const pt_node v = list->heads[own[i]];
            const gain found = list->gains[own[i]];
            if (relax(&g, found.parent_arc.parent, found.from, found.parent_arc.arc, v)) {
                set_flags(&g, v, LABELLED);
            }
        }
    }
}

static pt_status run_round(pass_round *r) {
    solver *s = r->solver;
    if (s->work >= s->checkpoint) {
        due_list due = {.next = r->begin, .end = task_start(r, ROUND_TASKS)};
        if (next_due_batch(&s->view, &due) > 0) {
            PT_TRY(reach_checkpoint(s, due.nodes[0]));
        }
    }
    pt_thread_pool_run(pool_of(s), find_gains, r, ROUND_TASKS);
    pt_thread_pool_run(pool_of(s), apply_gains, r, r->num_parts);
    for (uint32_t task = 0; task < ROUND_TASKS; task++) {
        const gain_list *list = &r->lists[task];
        s->scans += list->scans;
        s->edges_scanned += list->edges;
        s->work += list->scans + list->edges;
        if (list->unfinished) {
            PT_TRY(pass_in_batches(s, task_start(r, task), task_start(r, task + 1)));
        }
    }
    return pt_watch_step(s->watch, r->task_nodes);
}

static pt_status pass_in_rounds(solver *s) {
    const pt_topology *rows = s->graph->topology;
    const uint64_t fitting = (uint64_t)TASK_ARCS / 2 * rows->num_nodes /
                             ((uint64_t)rows->num_arcs + rows->num_nodes / 4 + 1);
    if (s->workspaces[GAINS] == NULL) {
        s->workspaces[GAINS] = pt_allocate(ROUND_TASKS, sizeof(gain_list));
    }
    pass_round r = {.solver = s,
                    .lists = s->workspaces[GAINS],
                    .task_nodes = s->tuning->budget > 0
                                      ? 64
                                      : (uint32_t)(fitting > 64 ? fitting / 64 * 64 : fitting + 1),
                    .num_parts = pool_of(s) != NULL ? s->workers : 1};
    if (r.lists == NULL) {
        return PT_NO_MEMORY;
    }
    s->any_suspect = s->any_suspect || PT_FLOAT;
    for (; r.begin < rows->num_nodes; r.begin = task_start(&r, ROUND_TASKS)) {
        PT_TRY(run_round(&r));
    }
    return PT_OK;
}

#endif
