/* A column of weights: exact integers until the first fraction, doubles from then on. */
#ifndef POTENTIA_PARSE_WEIGHTS_H
#define POTENTIA_PARSE_WEIGHTS_H

#include "parse/number.h"
#include "parse/words.h"

/* The first number that gave a clue. Whether the clues agree is known only at the file's end. */
typedef struct {
    int64_t line; /* 0 if there was none */
    char text[32];
} pt_sighting;

/* Zero it, then set values, capacity and decimal. To reuse values for the next part of the file,
 * set count to 0. */
typedef struct {
    pt_number_value *values;
    size_t capacity;
    size_t count;
    char decimal; /* as for pt_parse_number */
    bool is_real;
    bool has_integer; /* some weight was written as one */
    int currency;     /* of the first weight that had one */
    pt_sighting clues[PT_CLUE_NONE];
} pt_weight_column;

pt_parse_status pt_weights_append_any(pt_weight_column *column, pt_span text, int64_t line);

static inline void pt_weights_append_integer(pt_weight_column *column, int64_t value) {
    pt_number_value *slot = &column->values[column->count++];
    column->has_integer = true;
    if (column->is_real) {
        slot->real = (double)value;
    } else {
        slot->integer = value;
    }
}

/* Needs count < capacity, and text within the cursor's. Short integers stay inline. */
static inline pt_parse_status pt_weights_append(pt_weight_column *column, pt_span text,
                                                const pt_cursor *cursor) {
    int64_t negative = text.begin < text.end && *text.begin == '-';
    int64_t value = pt_short_number((pt_span){text.begin + negative, text.end}, cursor->rest.end);
    if (value < 0) {
        return pt_weights_append_any(column, text, cursor->line);
    }
    pt_weights_append_integer(column, value * (1 - 2 * negative));
    return PT_PARSE_OK;
}

#endif
