/* What the text parsers share: statuses, a cursor and the handling of lines.
 *
 * Every parser takes any bytes, reads only whole lines (ended by LF, CR or CRLF) and leaves the
 * rest for the next call. The final line end is the sentinel that stops the inner loops. None of
 * them allocates, keeps global state or depends on the locale. */
#ifndef POTENTIA_PARSE_TEXT_H
#define POTENTIA_PARSE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum pt_parse_status {
    PT_PARSE_OK,
    PT_PARSE_FULL,       /* the output has no room for the next line */
    PT_PARSE_OTHER_LINE, /* neither an edge nor a comment: the caller decides */
    PT_PARSE_OPEN_QUOTE, /* the text ends inside quotes: call again with more */
    PT_PARSE_AFTER_QUOTE,
    PT_PARSE_TOO_FEW_FIELDS,
    PT_PARSE_TOO_MANY_FIELDS,
    PT_PARSE_BAD_NODE,
    PT_PARSE_EMPTY_NODE,
    PT_PARSE_EMPTY_WEIGHT,
    PT_PARSE_BAD_NUMBER,
    PT_PARSE_INTEGER_RANGE,
    PT_PARSE_FLOAT_RANGE,
    PT_PARSE_MINUS_INFINITY,
    PT_PARSE_COMMENT_OR_EDGE,
    PT_PARSE_OTHER_CURRENCY
} pt_parse_status;

/* The bytes from begin up to, but not including, end. */
typedef struct {
    const char *begin;
    const char *end;
} pt_span;

/* A parser moves rest.begin and line past what it has read, so after a failure they name the line
 * at fault, and culprit is the field at fault, if there is one. */
typedef struct {
    pt_span rest;
    int64_t line;
    pt_span culprit;
} pt_cursor;

static inline size_t pt_span_size(pt_span span) {
    return (size_t)(span.end - span.begin);
}

static inline bool pt_is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool pt_is_blank(char c) {
    return c == ' ' || c == '\t';
}

static inline bool pt_is_line_end(char c) {
    return c == '\n' || c == '\r';
}

/* Where the last whole line of the text ends. */
static inline const char *pt_whole_lines_end(pt_span text) {
    while (text.end > text.begin && !pt_is_line_end(text.end[-1])) {
        text.end--;
    }
    return text.end;
}

/* The functions below need a line end at or after p. */

static inline const char *pt_skip_blanks(const char *p) {
    while (pt_is_blank(*p)) {
        p++;
    }
    return p;
}

static inline const char *pt_word_end(const char *p) {
    while ((unsigned char)*p > ' ' || !(pt_is_blank(*p) || pt_is_line_end(*p))) {
        p++;
    }
    return p;
}

static inline const char *pt_next_line(const char *p, const char *end) {
    while (!pt_is_line_end(*p)) {
        p++;
    }
    return p + (p[0] == '\r' && p + 1 < end && p[1] == '\n' ? 2 : 1);
}

#endif
