#include "parse/arcs.h"

#include <string.h>

static bool is_letter(char c, char lower_case) {
    return c == lower_case || (c >= 'A' && c <= 'Z' && c - 'A' + 'a' == lower_case);
}

static inline pt_span next_word(const char *p, const pt_cursor *cursor) {
    p = pt_skip_blanks(p);
    return (pt_span){p, pt_word_end(pt_skip_words(p, cursor->rest.end, ' '))};
}

/* A long node number, or one that a matrix of floats printed, such as 7.0 or 7e+00; else 0. */
static int64_t unusual_node(pt_span word) {
    pt_number number;
    if (pt_parse_number(word, 0, &number) != PT_PARSE_OK ||
        (number.clue != PT_CLUE_NONE && number.clue != PT_CLUE_POINT)) {
        return 0;
    }
    if (!number.is_real) {
        return number.value.integer;
    }
    double real = number.value.real;
    return real >= 1 && real <= INT32_MAX && real == (int32_t)real ? (int32_t)real : 0;
}

static inline pt_parse_status take_node(const char **at, int32_t num_nodes, int32_t *position,
                                        pt_cursor *cursor) {
    pt_span word = next_word(*at, cursor);
    int64_t number = pt_short_number(word, cursor->rest.end);
    if (number < 0) {
        number = unusual_node(word);
    }
    if (number < 1 || number > num_nodes) {
        cursor->culprit = word;
        return word.begin == word.end ? PT_PARSE_TOO_FEW_FIELDS : PT_PARSE_BAD_NODE;
    }
    *position = (int32_t)(number - 1);
    *at = word.end;
    return PT_PARSE_OK;
}

static inline bool pass_fields(const char **at, int count, const pt_cursor *cursor) {
    for (; count > 0; count--) {
        pt_span word = next_word(*at, cursor);
        if (word.begin == word.end || *word.begin == '#') {
            return false;
        }
        *at = word.end;
    }
    return true;
}

/* An exponent makes a float of an integer that is too long for 64 bits. */
static pt_parse_status append_as_real(pt_weight_column *weights, pt_span digits, int64_t line) {
    char text[512];
    size_t size = pt_span_size(digits);
    if (size + sizeof "e0" > sizeof text) {
        return PT_PARSE_FLOAT_RANGE;
    }
    memcpy(text, digits.begin, size);
    memcpy(text + size, "e0", sizeof "e0");
    return pt_weights_append_any(weights, (pt_span){text, text + size + 2}, line);
}

static pt_parse_status take_arc(const char **at, const pt_arc_syntax *syntax, pt_cursor *cursor,
                                int32_t *ends, pt_weight_column *weights) {
    for (size_t i = 0; syntax->has_ends && i < 2; i++) {
        pt_parse_status status =
            take_node(at, syntax->num_nodes, &ends[2 * weights->count + i], cursor);
        if (status != PT_PARSE_OK) {
            return status;
        }
    }
    if (!pass_fields(at, syntax->before, cursor)) {
        return PT_PARSE_TOO_FEW_FIELDS;
    }
    pt_span weight = syntax->has_weight ? next_word(*at, cursor) : (pt_span){*at, *at};
    *at = weight.end;
    if (!pass_fields(at, syntax->after, cursor)) {
        return PT_PARSE_TOO_FEW_FIELDS;
    }
    *at = pt_skip_blanks(*at);
    if (!pt_is_line_end(**at) && **at != '#') {
        return PT_PARSE_TOO_MANY_FIELDS;
    }
    if (!syntax->has_weight) {
        pt_weights_append_integer(weights, 1);
        return PT_PARSE_OK;
    }
    cursor->culprit = weight;
    pt_parse_status status = pt_weights_append(weights, weight, cursor);
    if (status == PT_PARSE_INTEGER_RANGE && syntax->is_real) {
        return append_as_real(weights, weight, cursor->line);
    }
    return status;
}

pt_parse_status pt_parse_arcs(pt_cursor *cursor, const pt_arc_syntax *syntax, int32_t *ends,
                              pt_weight_column *weights) {
    const char *end = pt_whole_lines_end(cursor->rest);
    while (cursor->rest.begin < end) {
        const char *p = pt_skip_blanks(cursor->rest.begin);
        if (!pt_is_line_end(*p) && *p != '#' && !is_letter(*p, syntax->comment)) {
            if (syntax->keyword != 0) {
                if (!is_letter(*p, syntax->keyword) || pt_word_end(p) != p + 1) {
                    return PT_PARSE_OTHER_LINE;
                }
                p++;
            }
            if (weights->count == weights->capacity) {
                return PT_PARSE_FULL;
            }
            pt_parse_status status = take_arc(&p, syntax, cursor, ends, weights);
            if (status != PT_PARSE_OK) {
                return status;
            }
        }
        cursor->rest.begin = pt_next_line(p, end);
        cursor->line++;
    }
    return PT_PARSE_OK;
}
