/* Lines of edges between nodes numbered from 1: the body of a DIMACS or Matrix Market file. */
#ifndef POTENTIA_PARSE_ARCS_H
#define POTENTIA_PARSE_ARCS_H

#include "parse/weights.h"

typedef struct {
    char keyword;    /* the lower-case letter that opens an edge's line, or 0 for none */
    char comment;    /* the character that opens a comment; '#' always does */
    bool has_ends;   /* false for a dense matrix, which lists only values */
    bool has_weight; /* if false, each edge weighs 1 */
    bool is_real;    /* the weights are declared floats, so no integer is too long */
    int before;      /* fields to pass over between the ends and the weight */
    int after;       /* and after the weight */
    int32_t num_nodes;
} pt_arc_syntax;

/* Appends edges until the text ends, weights is full or a line is not an edge. ends has room for
 * 2 * weights->capacity, and receives each edge's tail and head, counted from 0. */
pt_parse_status pt_parse_arcs(pt_cursor *cursor, const pt_arc_syntax *syntax, int32_t *ends,
                              pt_weight_column *weights);

#endif
