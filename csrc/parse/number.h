/* Numbers as programs and people write them. */
#ifndef POTENTIA_PARSE_NUMBER_H
#define POTENTIA_PARSE_NUMBER_H

#include "parse/text.h"

/* What a number's spelling says about the file it is in. */
typedef enum pt_clue {
    PT_CLUE_POINT,          /* 1.5 or 1,234,567: the decimal mark is a point */
    PT_CLUE_COMMA,          /* 1,5 or 1.234.567: it is a comma */
    PT_CLUE_DOUBTFUL_POINT, /* 1.234, read as a fraction, might be a thousand times that */
    PT_CLUE_DOUBTFUL_COMMA, /* 1,234 likewise */
    PT_CLUE_WIDE_INTEGER,   /* an integer that a double cannot hold */
    PT_CLUE_NONE
} pt_clue;

typedef union {
    int64_t integer;
    double real;
} pt_number_value;

typedef struct {
    pt_number_value value;
    bool is_real;
    pt_clue clue;
    int currency; /* 0 for none, and otherwise a code for the sign */
} pt_number;

/* Reads the whole span as an exact integer or a correctly rounded double. Takes a Unicode minus,
 * accountants' (5) and 5-, a currency sign, an exponent (Fortran's too), "inf", and digits grouped
 * in threes. decimal is '.', ',' or 0 for either. */
pt_parse_status pt_parse_number(pt_span text, char decimal, pt_number *number);

/* A short cut for the likes of -12.345. Returns false if pt_parse_number is needed. */
bool pt_parse_plain_real(pt_span text, double *value);

#endif
