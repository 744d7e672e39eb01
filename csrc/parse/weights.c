#include "parse/weights.h"

#include <string.h>

static void record(pt_sighting *sighting, pt_span text, int64_t line) {
    size_t size = pt_span_size(text);
    if (size >= sizeof sighting->text) {
        size = sizeof sighting->text - 1;
    }
    memcpy(sighting->text, text.begin, size);
    sighting->text[size] = '\0';
    sighting->line = line;
}

pt_parse_status pt_weights_append_any(pt_weight_column *column, pt_span text, int64_t line) {
    /* Once a point has shown itself to be the decimal mark, more of them tell nothing new. */
    if (column->is_real && column->clues[PT_CLUE_POINT].line > 0 && column->decimal != ',' &&
        pt_parse_plain_real(text, &column->values[column->count].real)) {
        column->count++;
        return PT_PARSE_OK;
    }
    pt_number number;
    pt_parse_status status = pt_parse_number(text, column->decimal, &number);
    if (status != PT_PARSE_OK) {
        return status;
    }
    if (number.currency != 0) {
        if (column->currency != 0 && column->currency != number.currency) {
            return PT_PARSE_OTHER_CURRENCY;
        }
        column->currency = number.currency;
    }
    if (number.clue != PT_CLUE_NONE && column->clues[number.clue].line == 0) {
        record(&column->clues[number.clue], text, line);
    }
    if (!number.is_real) {
        pt_weights_append_integer(column, number.value.integer);
        return PT_PARSE_OK;
    }
    if (!column->is_real) {
        for (size_t i = 0; i < column->count; i++) {
            int64_t integer = column->values[i].integer;
            column->values[i].real = (double)integer;
        }
        column->is_real = true;
    }
    column->values[column->count++] = number.value;
    return PT_PARSE_OK;
}
