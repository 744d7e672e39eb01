/* Fuzzes every parser in csrc/parse. Eight bytes of settings come first, then the text.
 *
 * Beyond touching no memory but its own, a parser must give the same edges however the text is cut
 * into pieces, and must agree with the C library on numbers and with a linear search on names. */
#include "check.h"
#include "fuzz.h"
#include "parse/arcs.h"
#include "parse/names.h"
#include "parse/rows.h"

#include <errno.h>
#include <math.h>
#include <string.h>

typedef struct {
    uint8_t parser, style, flags, decimal, width, columns, piece, room;
} settings;

/* All that a text gave. Arcs fill `ends`; rows fill `names` and `offsets`. */
typedef struct {
    pt_parse_status status;
    int64_t line;
    size_t count;
    double *weights;
    int32_t *ends;
    char *names;
    int64_t *offsets;
} reading;

static char *copy_of(const char *text, size_t size) {
    return memcpy(allocate(size, 1), text, size);
}

static char decimal_of(const settings *s) {
    return "\0.,"[s->decimal % 3];
}

static pt_arc_syntax syntax_of(const settings *s) {
    const int32_t sizes[] = {0, 1, 9, 1000, INT32_MAX};
    return (pt_arc_syntax){.keyword = "a\0e"[s->style % 3],
                           .comment = s->flags & 1 ? '%' : 'c',
                           .has_ends = !(s->flags & 2),
                           .has_weight = !(s->flags & 4),
                           .is_real = (s->flags & 8) != 0,
                           .before = s->flags >> 4 & 3,
                           .after = s->columns % 2,
                           .num_nodes = sizes[s->width % COUNT(sizes)]};
}

static pt_table_layout layout_of(const settings *s) {
    const int64_t width = 3 + s->width % 3, step = s->flags & 8 ? width - 1 : 1;
    const bool weighted = !(s->flags & 4);
    return (pt_table_layout){.delimiter = ",;\t |#"[s->style % 6],
                             .comment = "\0#%c"[s->flags >> 4 & 3],
                             .guess_comments = !(s->flags & 1),
                             .allow_short = (s->flags & 2) != 0,
                             .width = width,
                             .tail = s->columns % width,
                             .head = (s->columns + step) % width,
                             .weight = weighted ? (s->columns + 2 * step) % width : -1};
}

static pt_parse_status append_arcs(const settings *s, pt_cursor *cursor, pt_weight_column *column,
                                   reading *r) {
    const pt_arc_syntax syntax = syntax_of(s);
    int32_t *ends = allocate(2 * column->capacity, sizeof *ends);
    const pt_parse_status status = pt_parse_arcs(cursor, &syntax, ends, column);
    for (size_t i = 0; syntax.has_ends && i < 2 * column->count; i++) {
        CHECK(ends[i] >= 0 && ends[i] < syntax.num_nodes);
        r->ends[2 * r->count + i] = ends[i];
    }
    free(ends);
    return status;
}

/* Going over the rows again must find each of them, with the same head. */
static void check_cells(pt_cursor again, const pt_table_layout *layout, const pt_edge_names *names,
                        size_t count) {
    pt_field cell;
    int64_t line;
    for (size_t i = 0; i < count; i++) {
        CHECK(pt_next_cell(&again, layout, layout->head, &cell, &line) && line < again.line);
        const int64_t *head = names->offsets + 2 * i + 1;
        char *copy = allocate(pt_span_size(cell.text), 1);
        const size_t size = pt_copy_field(cell, copy);
        CHECK(size == (size_t)(head[1] - head[0]) && !memcmp(copy, names->text + head[0], size));
        free(copy);
    }
    while (pt_next_cell(&again, layout, layout->width - 1, &cell, &line)) {
        CHECK(cell.text.begin <= cell.text.end && cell.text.end <= again.rest.end);
    }
}

static pt_parse_status append_rows(const settings *s, pt_cursor *cursor, pt_weight_column *column,
                                   size_t name_room, reading *r) {
    const pt_table_layout layout = layout_of(s);
    pt_edge_names names = {allocate(name_room, 1), name_room,
                           allocate(2 * column->capacity + 1, sizeof(int64_t)), 0, 0};
    const pt_cursor before = *cursor;
    const pt_parse_status status = pt_parse_rows(cursor, &layout, &names, column);
    check_cells(before, &layout, &names, column->count);
    int64_t *offsets = r->offsets + 2 * r->count;
    for (size_t i = 1; i <= 2 * column->count; i++) {
        CHECK(names.offsets[i] > names.offsets[i - 1]);
        offsets[i] = offsets[0] + names.offsets[i];
    }
    memcpy(r->names + offsets[0], names.text, (size_t)names.offsets[2 * column->count]);
    free(names.text);
    free(names.offsets);
    return status;
}

/* One call of the parser, on a block of its own. Returns the number of bytes it took. */
static size_t read_piece(const settings *s, const char *text, size_t size, pt_weight_column *column,
                         size_t name_room, reading *r) {
    char *piece = copy_of(text, size);
    pt_cursor cursor = {{piece, piece + size}, r->line, {piece, piece}};
    column->count = 0;
    r->status = s->parser % 3 == 0 ? append_arcs(s, &cursor, column, r)
                                   : append_rows(s, &cursor, column, name_room, r);
    CHECK(piece <= cursor.rest.begin && cursor.rest.begin <= piece + size);
    CHECK(piece <= cursor.culprit.begin && cursor.culprit.begin <= cursor.culprit.end);
    CHECK(cursor.culprit.end <= piece + size && cursor.line >= r->line);
    for (size_t i = 0; i < column->count; i++) {
        const pt_number_value value = column->values[i];
        r->weights[r->count] = column->is_real ? value.real : (double)value.integer;
        CHECK(r->weights[r->count++] > -INFINITY);
    }
    r->line = cursor.line;
    const size_t taken = (size_t)(cursor.rest.begin - piece);
    free(piece);
    return taken;
}

/* Reveals `step` more bytes whenever the parser wants them, with room for `room` edges a call. */
static reading read_text(const settings *s, const char *text, size_t size, size_t step,
                         size_t room) {
    reading r = {.line = 1,
                 .weights = allocate(size, sizeof(double)),
                 .ends = allocate(2 * size, sizeof(int32_t)),
                 .names = allocate(size, 1),
                 .offsets = allocate(2 * size + 1, sizeof(int64_t))};
    pt_weight_column column = {.values = allocate(room, sizeof(pt_number_value)),
                               .capacity = room,
                               .decimal = decimal_of(s)};
    size_t begin = 0, end = 0, name_room = step;
    do {
        if (r.status != PT_PARSE_FULL) {
            end = size - end > step ? end + step : size;
            while (end < size && text[end - 1] == '\r') { /* callers never split a CRLF */
                end++;
            }
        } else if (column.count == 0) {
            CHECK(name_room < size);
            name_room *= 2;
        }
        begin += read_piece(s, text + begin, end - begin, &column, name_room, &r);
    } while (r.status == PT_PARSE_FULL ||
             (end < size && (r.status == PT_PARSE_OK || r.status == PT_PARSE_OPEN_QUOTE)));
    if (r.status == PT_PARSE_OK) {
        CHECK(text + begin == pt_whole_lines_end((pt_span){text, text + size}));
    }
    free(column.values);
    return r;
}

static void reading_free(reading *r) {
    free(r->weights);
    free(r->ends);
    free(r->names);
    free(r->offsets);
}

static bool same_name(const reading *r, size_t i, size_t j) {
    const int64_t *at = r->offsets, size = at[i + 1] - at[i];
    return size == at[j + 1] - at[j] && !memcmp(r->names + at[i], r->names + at[j], (size_t)size);
}

static void grow(pt_name_table *table) {
    pt_name_slot *old = table->slots;
    const size_t size = (size_t)1 << table->slot_bits++;
    table->slots = allocate(2 * size, sizeof *old);
    pt_names_rehash(table, old, size);
    free(old);
}

static void check_names(const reading *r, size_t batch) {
    const size_t count = 2 * r->count;
    int32_t *ids = allocate(count, sizeof *ids);
    pt_name_table table = {.slots = allocate(2, sizeof(pt_name_slot)),
                           .slot_bits = 1,
                           .seed = batch,
                           .text = allocate((size_t)r->offsets[count], 1),
                           .offsets = allocate(count + 1, sizeof(int64_t))};
    for (size_t done = 0; done < count; done += batch) {
        batch = count - done < batch ? count - done : batch;
        while ((size_t)table.count + batch >= (size_t)1 << table.slot_bits) {
            grow(&table);
        }
        pt_names_intern(&table, r->names, r->offsets + done, batch, ids + done);
    }
    int32_t distinct = 0;
    for (size_t i = 0; i < count; i++) {
        size_t first = 0;
        while (!same_name(r, first, i)) {
            first++;
        }
        CHECK(ids[i] == (first == i ? distinct++ : ids[first]));
    }
    CHECK(table.count == distinct);
    free(ids);
    free(table.slots);
    free(table.text);
    free(table.offsets);
}

/* The short cut must say what pt_name_to_integer says, which fuzz_number checks. */
static void check_small_integers(const reading *r) {
    const size_t size = (size_t)r->offsets[2 * r->count];
    char *text = copy_of(r->names, size);
    for (size_t i = 0; i < 2 * r->count; i++) {
        const pt_span name = {text + r->offsets[i], text + r->offsets[i + 1]};
        int64_t expected;
        int32_t value;
        const bool small =
            pt_name_to_integer(name, &expected) && expected >= 0 && expected < 100000000;
        CHECK(pt_names_to_small_integers((pt_span){text, text + size}, r->offsets + i, 1, &value) ==
              small);
        CHECK(!small || value == expected);
    }
    free(text);
}

static void fuzz_edges(const settings *s, const char *text, size_t size) {
    reading whole = read_text(s, text, size, size + 1, size + 1);
    reading cut = read_text(s, text, size, 1 + size / 8 + s->piece % 64, 1u + s->room % 4);
    CHECK(whole.status == cut.status && whole.line == cut.line && whole.count == cut.count);
    for (size_t i = 0; i < whole.count; i++) {
        CHECK(whole.weights[i] == cut.weights[i]);
    }
    CHECK(memcmp(whole.ends, cut.ends, 2 * whole.count * sizeof(int32_t)) == 0);
    CHECK(memcmp(whole.offsets, cut.offsets, (2 * whole.count + 1) * sizeof(int64_t)) == 0);
    CHECK(memcmp(whole.names, cut.names, size) == 0);
    if (s->parser % 3 == 1) {
        check_names(&whole, 1u + s->room);
        check_small_integers(&whole);
    }
    reading_free(&whole);
    reading_free(&cut);
}

/* `plain` is spelled as C spells numbers. */
static void compare_with_libc(const char *plain, pt_parse_status status, const pt_number *number) {
    errno = 0;
    if (strpbrk(plain, ".eE") == NULL) {
        const long long expected = strtoll(plain, NULL, 10);
        CHECK(status == (errno == ERANGE ? PT_PARSE_INTEGER_RANGE : PT_PARSE_OK));
        CHECK(status != PT_PARSE_OK || (!number->is_real && number->value.integer == expected));
    } else {
        const double expected = strtod(plain, NULL);
        const bool lost = expected == 0 && strcspn(plain, "123456789") < strcspn(plain, "eE");
        CHECK(status == (lost || isinf(expected) ? PT_PARSE_FLOAT_RANGE : PT_PARSE_OK));
        CHECK(status != PT_PARSE_OK || (number->is_real && number->value.real == expected));
    }
}

/* Without a sign of its own, a number in brackets is its negative. */
static void check_brackets(const settings *s, pt_span text, const pt_number *number) {
    const size_t size = pt_span_size(text);
    char *bracketed = allocate(size + 2, 1);
    memcpy(bracketed + 1, text.begin, size);
    bracketed[0] = '(';
    bracketed[size + 1] = ')';
    pt_number negative;
    const pt_span span = {bracketed, bracketed + size + 2};
    CHECK(pt_parse_number(span, decimal_of(s), &negative) == PT_PARSE_OK);
    CHECK(negative.is_real == number->is_real && negative.clue == number->clue);
    CHECK(number->is_real ? negative.value.real == -number->value.real
                          : negative.value.integer == -number->value.integer);
    free(bracketed);
}

static void fuzz_number(const settings *s, const char *text, size_t size) {
    const pt_span span = {text, text + size};
    char *string = memcpy(allocate(size + 1, 1), text, size), *end;
    pt_number number;
    const pt_parse_status status = pt_parse_number(span, decimal_of(s), &number);
    (void)strtod(string, &end);
    if (size > 0 && end == string + size && strspn(string, "0123456789+-.eE") == size &&
        decimal_of(s) != ',') {
        compare_with_libc(string, status, &number);
    }

    if (status == PT_PARSE_OK && pt_is_digit(text[0]) && pt_is_digit(text[size - 1])) {
        check_brackets(s, span, &number);
    }

    double real;
    if (decimal_of(s) != ',' && pt_parse_plain_real(span, &real)) {
        CHECK(status == PT_PARSE_OK);
        CHECK(real == (number.is_real ? number.value.real : (double)number.value.integer));
    }
    /* Whatever follows the digits, the word-wide reader must see only them. */
    const pt_span digits = {text, text + (s->width % 10 < size ? s->width % 10 : size)};
    int64_t sum = 0;
    for (const char *p = digits.begin; p < digits.end && sum >= 0; p++) {
        sum = pt_is_digit(*p) ? 10 * sum + (*p - '0') : -1;
    }
    const bool fits = size >= 8 && pt_span_size(digits) >= 1 && pt_span_size(digits) <= 8;
    CHECK(pt_short_number(digits, span.end) == (fits ? sum : -1));

    char printed[24];
    int64_t value;
    const long long expected = strtoll(string, NULL, 10);
    const size_t length = (size_t)snprintf(printed, sizeof printed, "%lld", expected);
    const bool canonical = length == size && memcmp(printed, text, size) == 0;
    CHECK(pt_name_to_integer(span, &value) == canonical && (!canonical || value == expected));
    free(string);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    settings s;
    if (size >= sizeof s) {
        memcpy(&s, data, sizeof s);
        (s.parser % 3 == 2 ? fuzz_number : fuzz_edges)(&s, (const char *)data + sizeof s,
                                                       size - sizeof s);
    }
    return 0;
}
