/* Rows of a table of edges whose nodes have names: CSV, TSV and whitespace edge lists. */
#ifndef POTENTIA_PARSE_ROWS_H
#define POTENTIA_PARSE_ROWS_H

#include "parse/fields.h"
#include "parse/weights.h"

typedef struct {
    char delimiter; /* as in pt_row */
    char comment;   /* the character that opens a comment, or 0 for none */
    /* Instead, '#', '%' and "//" open comments. One that is not followed by a blank and reads as
     * an edge, such as "#tag,b,1", is PT_PARSE_COMMENT_OR_EDGE. */
    bool guess_comments;
    bool allow_short; /* a row may lack unused columns at its end */
    int64_t width;    /* fields in a row, apart from empty ones at its end */
    /* Distinct columns below width, counted from 0. With a weight of -1 each edge weighs 1. */
    int64_t tail, head, weight;
} pt_table_layout;

/* Name i is the text from offsets[i] to offsets[i + 1]; edge e goes from name 2e to name 2e + 1.
 * offsets has room for 2 * weights->capacity + 1, and offsets[0] is 0. */
typedef struct {
    char *text;
    size_t capacity;
    int64_t *offsets;
    int64_t last_short_line; /* the last line that needed allow_short */
    uint64_t unused_digits;  /* bit c is set once a cell of an unused column c ends in a digit */
} pt_edge_names;

/* Appends edges until the text ends, names or weights is full, or a row is at fault. */
pt_parse_status pt_parse_rows(pt_cursor *cursor, const pt_table_layout *layout,
                              pt_edge_names *names, pt_weight_column *weights);

/* Goes over rows that pt_parse_rows has read, for one more of their columns. Moves past the next
 * row, sets its line and its cell (empty if the row stops short), and returns false at the end. */
bool pt_next_cell(pt_cursor *cursor, const pt_table_layout *layout, int64_t column, pt_field *cell,
                  int64_t *line);

#endif
