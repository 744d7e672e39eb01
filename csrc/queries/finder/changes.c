#include "queries/finder/changes.h"

#include "base/allocate.h"

#include <string.h>

enum {
    /* Weights that are compared at once. */
    RUN = 32
};

static pt_status note(pt_changes *changes, pt_change change) {
    if (changes->count == changes->capacity) {
        return PT_STALLED;
    }
    changes->items[changes->count++] = change;
    return PT_OK;
}

static pt_status compare(const pt_graph *graph, pt_node tail, pt_arc arc, pt_value old,
                         pt_changes *changes) {
    const pt_value new = graph->weight[arc];
    const bool is_lower = graph->exact ? new.integer < old.integer : new.real < old.real;
    const pt_change change = {pt_edge_of(graph->topology, arc), tail, is_lower ? arc : PT_NONE};
    return new.integer != old.integer ? note(changes, change) : PT_OK;
}

static pt_status compare_weights(const pt_graph *earlier, const pt_graph *later, pt_watch *watch,
                                 pt_changes *changes) {
    const pt_topology *rows = later->topology;
    pt_node tail = 0;
    for (size_t begin = 0; begin < rows->num_arcs; begin += RUN) {
        const size_t end = begin + RUN < rows->num_arcs ? begin + RUN : rows->num_arcs;
        PT_TRY(pt_watch_step(watch, RUN / 4));
        if (memcmp(earlier->weight + begin, later->weight + begin,
                   (end - begin) * sizeof(pt_value)) == 0) {
            continue;
        }
        for (pt_arc a = (pt_arc)begin; a < end; a++) {
            if (earlier->weight[a].integer != later->weight[a].integer) {
                while (tail + RUN < rows->num_nodes && rows->first[tail + RUN] <= a) {
                    tail += RUN;
                }
                while (rows->first[tail + 1] <= a) {
                    tail++;
                }
                PT_TRY(compare(later, tail, a, earlier->weight[a], changes));
            }
        }
    }
    return PT_OK;
}

/* Some edges are switched off in one graph or both. Rows are in the order of the edges' ids. */
static pt_status merge_rows(const pt_graph *earlier, const pt_graph *later, pt_watch *watch,
                            pt_changes *changes) {
    const pt_topology *old = earlier->topology, *new = later->topology;
    pt_arc a = 0, b = 0;
    for (pt_node u = 0; u < new->num_nodes; u++) {
        PT_TRY(pt_watch_at(watch, u));
        while (a < old->first[u + 1] || b < new->first[u + 1]) {
            const uint32_t was = a < old->first[u + 1] ? pt_edge_of(old, a) : PT_NONE;
            const uint32_t is = b < new->first[u + 1] ? pt_edge_of(new, b) : PT_NONE;
            PT_TRY(was == is  ? compare(later, u, b, earlier->weight[a], changes)
                   : was < is ? note(changes, (pt_change){was, u, PT_NONE})
                              : note(changes, (pt_change){is, u, b}));
            a += was <= is;
            b += is <= was;
            PT_TRY(pt_watch_at(watch, b));
        }
    }
    return PT_OK;
}

pt_status pt_find_changes(const pt_graph *earlier, const pt_graph *later, uint32_t most,
                          pt_watch *watch, pt_changes *changes) {
    *changes = (pt_changes){pt_allocate(most, sizeof *changes->items), 0, most};
    if (changes->items == NULL || earlier->exact != later->exact) {
        return changes->items == NULL ? PT_NO_MEMORY : PT_STALLED;
    }
    return (earlier->topology == later->topology ? compare_weights : merge_rows)(earlier, later,
                                                                                 watch, changes);
}

bool pt_changes_leave_slack(const pt_finder *finder, const pt_changes *changes, double margin) {
    const pt_graph *graph = finder->graph;
    const pt_value *potential = finder->potentials->distance;
    for (uint32_t i = 0; i < changes->count; i++) {
        const pt_change change = changes->items[i];
        if (change.lowered != PT_NONE &&
            !(potential[change.tail].real - potential[graph->topology->head[change.lowered]].real +
                  graph->weight[change.lowered].real >
              margin)) {
            return false;
        }
    }
    return true;
}
