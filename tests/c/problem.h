/* A graph and the options of a solve, made from a few small numbers. */
#ifndef TESTS_PROBLEM_H
#define TESTS_PROBLEM_H

#include "queries/solve/solve.h"

/* How an edge's byte becomes its weight. */
typedef enum weight_kind {
    SIGNED_INTEGERS,
    SHIFTED_INTEGERS, /* many negative edges, and a negative cycle only through the byte 0 */
    PLAIN_INTEGERS,   /* none negative */
    HUGE_INTEGERS,    /* up to the limits of int64 */
    WHOLE_FLOATS,     /* shifted; in all kinds of floats the byte 255 is infinite */
    EIGHTHS,          /* shifted, and summed without round-off */
    TENTHS,           /* shifted, with many cycles that are zero up to round-off */
    WIDE_FLOATS,      /* from subnormal to the limit */
    NUM_WEIGHT_KINDS
} weight_kind;

enum problem_flag {
    UNDIRECTED = 1,
    ACYCLIC = 2,
    MARK_CYCLES = 4,
    FROM_EVERY_NODE = 8,
    THREE_SOURCES = 16,
    INTEGER_STARTS = 32,
    FLOAT_STARTS = 64,
    ZERO_TOLERANCE = 128
};

typedef struct problem {
    weight_kind kind;
    unsigned flags;
    int32_t num_nodes, num_edges;
    int32_t *tails, *heads, *sources;
    pt_value *weights, *starts;
    pt_edge_list edges;
    pt_options options;
    pt_tuning tuning;
} problem;

/* Every edge must then be set. */
problem problem_new(int32_t num_nodes, int32_t num_edges, weight_kind kind, unsigned flags);
void problem_set_edge(problem *p, int32_t edge, uint32_t tail, uint32_t head, uint8_t byte);

/* Random edges, about `num_dips` of them with the byte 0. */
problem problem_random(uint64_t *random, int32_t num_nodes, int32_t num_edges, weight_kind kind,
                       unsigned flags, uint32_t num_dips);

pt_graph *problem_graph(const problem *p);
void problem_free(problem *p);

#endif
