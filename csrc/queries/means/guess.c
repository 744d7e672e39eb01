/* Each node chooses its arc of least weight per unit of time, and the guess is the best cycle that
 * the choices close. That is the first round of Howard's method; further ones cost about as much as
 * the tests that they save. As it is only a guess, doubles will do for any weights. */
#include "queries/means/guess.h"

#include "base/allocate.h"

/* Set in `next` for a node that has been walked, beside the start of that walk; and in PT_NONE. */
#define WALKED 0x80000000u

typedef struct guess {
    const pt_mean_problem *problem;
    pt_arc *arc;   /* by node */
    pt_node *next; /* the head of that arc */
    pt_node *walk;
    double mean;
    pt_lap *lap;
} guess;

static pt_status choose_arcs(guess *g) {
    const pt_mean_problem *p = g->problem;
    const pt_topology *rows = p->graph->topology;
    for (pt_node u = 0; u < rows->num_nodes; u++) {
        PT_TRY(pt_watch_at(p->watch, u));
        pt_arc chosen = PT_NONE;
        double least = INFINITY;
        for (pt_arc a = rows->first[u]; a < rows->first[u + 1]; a++) {
            PT_TRY(pt_watch_at(p->watch, a));
            const double weight = pt_signed_weight(p, a);
            const double rate = p->time != NULL ? weight / pt_real_time(p, a) : weight;
            chosen = rate < least ? a : chosen;
            least = rate < least ? rate : least;
        }
        g->arc[u] = chosen;
        g->next[u] = chosen != PT_NONE ? rows->head[chosen] : PT_NONE;
    }
    return PT_OK;
}

/* Keeps the cycle from `entry` to the end of the walk, if it is the best so far. */
static pt_status consider(guess *g, pt_node entry, uint32_t end) {
    const pt_mean_problem *p = g->problem;
    double weight = 0, time = 0;
    uint32_t begin = end;
    do {
        PT_TRY(pt_watch_step(p->watch, 1));
        const pt_arc arc = g->arc[g->walk[--begin]];
        weight += pt_signed_weight(p, arc);
        time += pt_real_time(p, arc);
    } while (g->walk[begin] != entry);
    if (g->lap->length == 0 || weight / time < g->mean) {
        g->mean = weight / time;
        g->lap->length = end - begin;
        for (uint32_t i = 0; i < end - begin; i++) {
            PT_TRY(pt_watch_at(p->watch, i));
            g->lap->arcs[i] = g->arc[g->walk[begin + i]];
        }
    }
    return PT_OK;
}

static pt_status follow_choices(guess *g) {
    pt_watch *watch = g->problem->watch;
    for (pt_node start = 0; start < g->problem->graph->topology->num_nodes; start++) {
        PT_TRY(pt_watch_at(watch, start));
        pt_node v = start;
        uint32_t length = 0;
        while (!(g->next[v] & WALKED)) {
            PT_TRY(pt_watch_step(watch, 2));
            const pt_node next = g->next[v];
            g->next[v] = WALKED | start;
            g->walk[length++] = v;
            v = next;
        }
        if (g->next[v] == (WALKED | start)) {
            PT_TRY(consider(g, v, length));
        }
    }
    return PT_OK;
}

pt_status pt_guess_lap(const pt_mean_problem *problem, pt_lap *lap) {
    const size_t num_nodes = problem->graph->topology->num_nodes;
    guess g = {.problem = problem,
               .arc = pt_allocate(num_nodes, sizeof *g.arc),
               .next = pt_allocate(num_nodes, sizeof *g.next),
               .walk = pt_allocate(num_nodes, sizeof *g.walk),
               .lap = lap};
    lap->length = 0;
    pt_status status = g.arc && g.next && g.walk ? choose_arcs(&g) : PT_NO_MEMORY;
    if (status == PT_OK) {
        status = follow_choices(&g);
    }
    pt_free(g.arc);
    pt_free(g.next);
    pt_free(g.walk);
    return status;
}
