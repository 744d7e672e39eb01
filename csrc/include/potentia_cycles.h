/* The best cycles: the lightest negative ones, and that of least or greatest mean. */
#ifndef POTENTIA_CYCLES_H
#define POTENTIA_CYCLES_H

#include "potentia.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- The lightest negative cycles ---- */

typedef struct pt_cycle_options {
    int64_t max_edges; /* at least one */
    int64_t count;     /* how many cycles to keep; negative for all */
    int32_t through;   /* a node that every cycle must pass, or -1 */
    double tolerance;  /* as in pt_options */
    /* If positive, PT_NO_MEMORY once the cycles kept have more edges than this in all. */
    int64_t capacity;
    pt_stop stop;
} pt_cycle_options;

typedef struct pt_cycle_list pt_cycle_list;

/* Lists the lightest simple negative cycles of at most `max_edges` edges, lightest first. Each
 * starts at `through`, or else at its lowest node. Nothing overflows.
 *
 * The time is exponential in `max_edges`: O(V * D^max_edges) at worst, where D is the highest
 * degree. The memory is O(V + E) and the list. `*list` is NULL unless the status is PT_OK. */
pt_status pt_negative_cycles(const pt_graph *graph, const pt_cycle_options *options,
                             pt_cycle_list **list);

/* Accepts NULL. */
void pt_cycle_list_free(pt_cycle_list *list);

int64_t pt_cycle_list_size(const pt_cycle_list *list);

/* An array, owned by the list and also linked by `next`; NULL if it is empty. The weights are
 * int64_t if the graph's are integers or all whole numbers up to 2^53, and else double. */
const pt_cycle *pt_cycle_list_cycles(const pt_cycle_list *list);

/* ---- The least or greatest mean ---- */

/* All zero asks for the least weight per edge. */
typedef struct pt_mean_options {
    bool greatest;
    const void *times; /* one per edge, finite and not negative; or NULL for ones */
    pt_type time_type; /* PT_INT64 or PT_FLOAT64 */
    /* With floats, a cycle that is better by less than this share of its absolute weights may be
     * passed over. In [0, 1). */
    double tolerance;
    pt_stop stop;
} pt_mean_options;

/* A two's complement integer of 192 bits, the lowest word first. */
typedef struct pt_wide {
    uint64_t words[3];
} pt_wide;

/* With c = weight - mean * time + potential[tail] - potential[head], no edge has c < 0; for the
 * greatest mean, none has c > 0. That proves that no cycle is better. */
typedef struct pt_mean_cycle {
    pt_cycle cycle; /* its weights are as in pt_cycle_list_cycles */
    double mean;
    /* True if the weights are as pt_result_is_exact asks, and any times are PT_INT64. The mean is
     * then exactly weight / time, and a node's potential is its item over `time`. */
    bool exact;
    pt_wide weight, time;
    /* By node. One of the three is set, unless the cycle takes no time. */
    const double *potentials;
    const int64_t *int_potentials;
    const pt_wide *wide_potentials;
} pt_mean_cycle;

/* Finds the cycle of least or greatest weight per unit of time, by a few runs of pt_solve: O(log(V
 * * W * T)) of them at worst, for weights and times up to W and T. Integers never overflow.
 *
 * With PT_OK, `*best` is NULL if the graph has no cycle. With PT_EDGE_ON_CYCLE it holds a cycle
 * that takes no time. A bad time is PT_BAD_WEIGHT. Free `*best` in every case. */
pt_status pt_find_mean_cycle(const pt_graph *graph, const pt_mean_options *options,
                             pt_mean_cycle **best);

/* Accepts NULL. */
void pt_mean_cycle_free(pt_mean_cycle *best);

#ifdef __cplusplus
}
#endif

#endif
