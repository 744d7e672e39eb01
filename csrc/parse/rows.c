#include "parse/rows.h"

#include <string.h>

typedef struct {
    pt_field first, tail, head, weight;
    int64_t count;          /* fields */
    int64_t filled;         /* fields up to the last that is not empty */
    uint64_t unused_digits; /* as in pt_edge_names, over all rows so far */
} picked_fields;

static int64_t last_used_column(const pt_table_layout *layout) {
    int64_t last_end = layout->tail > layout->head ? layout->tail : layout->head;
    return layout->weight > last_end ? layout->weight : last_end;
}

static inline pt_parse_status pick_fields(pt_row *row, const pt_table_layout *layout,
                                          picked_fields *picked) {
    picked->count = picked->filled = 0;
    while (!row->ended) {
        int64_t column = picked->count;
        if (layout->delimiter == ' ' && *row->rest.begin == '#' &&
            column > last_used_column(layout) && column >= layout->width) {
            row->rest.begin = pt_next_line(row->rest.begin, row->rest.end);
            row->lines++;
            break;
        }
        pt_field unused;
        pt_field *field = column == layout->tail     ? &picked->tail
                          : column == layout->head   ? &picked->head
                          : column == layout->weight ? &picked->weight
                                                     : &unused;
        pt_parse_status status = pt_take_field(row, field);
        if (status != PT_PARSE_OK) {
            return status;
        }
        if (column == 0) {
            picked->first = *field;
        }
        picked->count++;
        if (field->text.begin < field->text.end) {
            picked->filled = picked->count;
            if (field == &unused && column < 64 && pt_is_digit(unused.text.end[-1])) {
                picked->unused_digits |= UINT64_C(1) << column;
            }
        }
    }
    return PT_PARSE_OK;
}

static pt_parse_status check_shape(const picked_fields *picked, const pt_table_layout *layout) {
    if (picked->count <= last_used_column(layout) ||
        (picked->count < layout->width && !layout->allow_short)) {
        return PT_PARSE_TOO_FEW_FIELDS;
    }
    if (picked->filled > layout->width) {
        return PT_PARSE_TOO_MANY_FIELDS;
    }
    if (pt_span_size(picked->tail.text) == 0 || pt_span_size(picked->head.text) == 0) {
        return PT_PARSE_EMPTY_NODE;
    }
    return PT_PARSE_OK;
}

/* The size of the comment marker at p, or 0. */
static size_t marker_size(const char *p, const pt_table_layout *layout) {
    if (!layout->guess_comments) {
        return layout->comment != 0 && *p == layout->comment ? 1 : 0;
    }
    return *p == '#' || *p == '%' ? 1 : *p == '/' && p[1] == '/' ? 2 : 0;
}

static bool reads_as_edge(pt_span line, const pt_table_layout *layout) {
    pt_row row = {line, layout->delimiter, false, 0};
    picked_fields picked = {0};
    pt_number number;
    return pick_fields(&row, layout, &picked) == PT_PARSE_OK &&
           check_shape(&picked, layout) == PT_PARSE_OK &&
           (layout->weight < 0 || pt_parse_number(picked.weight.text, 0, &number) == PT_PARSE_OK);
}

/* A spreadsheet puts quotes around a comment that holds the delimiter. */
static bool is_quoted_comment(const picked_fields *picked, const pt_table_layout *layout) {
    pt_span text = picked->first.text;
    return picked->filled == 1 && pt_span_size(text) > 2 && marker_size(text.begin, layout) == 1 &&
           text.begin[1] == ' ';
}

/* Returns where the next name starts. A copy of fixed size needs no call and no branch. */
static inline int64_t append_name(const pt_field *name, const char *end, pt_edge_names *names,
                                  int64_t offset) {
    enum {
        FIXED = 2 * PT_WORD_SIZE
    };
    size_t size = pt_span_size(name->text);
    if (name->quoted || size > FIXED || end - name->text.begin < FIXED ||
        names->capacity - (size_t)offset < FIXED) {
        return offset + (int64_t)pt_copy_field(*name, names->text + offset);
    }
    memcpy(names->text + offset, name->text.begin, FIXED);
    return offset + (int64_t)size;
}

static pt_parse_status append_edge(const picked_fields *picked, const pt_table_layout *layout,
                                   pt_cursor *cursor, pt_edge_names *names,
                                   pt_weight_column *weights) {
    int64_t *offsets = names->offsets + 2 * weights->count;
    size_t size = pt_span_size(picked->tail.text) + pt_span_size(picked->head.text);
    if (weights->count == weights->capacity || size > names->capacity - (size_t)offsets[0]) {
        return PT_PARSE_FULL;
    }
    offsets[1] = append_name(&picked->tail, cursor->rest.end, names, offsets[0]);
    offsets[2] = append_name(&picked->head, cursor->rest.end, names, offsets[1]);
    names->unused_digits |= picked->unused_digits;
    if (picked->count < layout->width) {
        names->last_short_line = cursor->line;
    }
    if (layout->weight < 0) {
        pt_weights_append_integer(weights, 1);
        return PT_PARSE_OK;
    }
    cursor->culprit = picked->weight.text;
    return pt_weights_append(weights, picked->weight.text, cursor);
}

pt_parse_status pt_parse_rows(pt_cursor *cursor, const pt_table_layout *layout,
                              pt_edge_names *names, pt_weight_column *weights) {
    const char *end = pt_whole_lines_end(cursor->rest);
    picked_fields picked = {0};
    while (cursor->rest.begin < end) {
        const char *p = pt_skip_blanks(cursor->rest.begin);
        size_t marker = marker_size(p, layout);
        if (marker > 0 || pt_is_line_end(*p)) {
            pt_span line = {cursor->rest.begin, pt_next_line(p, end)};
            if (marker > 0 && layout->guess_comments && p[marker] != ' ' &&
                reads_as_edge(line, layout)) {
                cursor->culprit = (pt_span){p, p + 1};
                return PT_PARSE_COMMENT_OR_EDGE;
            }
            cursor->rest.begin = line.end;
            cursor->line++;
            continue;
        }

        pt_row row = {{cursor->rest.begin, end}, layout->delimiter, false, 0};
        pt_parse_status status = pick_fields(&row, layout, &picked);
        if (status == PT_PARSE_OK && picked.filled > 0 && !is_quoted_comment(&picked, layout)) {
            status = check_shape(&picked, layout);
            if (status == PT_PARSE_OK) {
                status = append_edge(&picked, layout, cursor, names, weights);
            }
        }
        if (status != PT_PARSE_OK) {
            return status;
        }
        cursor->rest.begin = row.rest.begin;
        cursor->line += row.lines;
    }
    return PT_PARSE_OK;
}

bool pt_next_cell(pt_cursor *cursor, const pt_table_layout *layout, int64_t column, pt_field *cell,
                  int64_t *line) {
    const char *end = pt_whole_lines_end(cursor->rest);
    pt_table_layout one_column = *layout;
    one_column.tail = column;
    one_column.head = one_column.weight = -1;
    while (cursor->rest.begin < end) {
        const char *p = pt_skip_blanks(cursor->rest.begin);
        if (marker_size(p, layout) > 0 || pt_is_line_end(*p)) {
            cursor->rest.begin = pt_next_line(p, end);
            cursor->line++;
            continue;
        }
        pt_row row = {{cursor->rest.begin, end}, layout->delimiter, false, 0};
        picked_fields picked = {.tail = {{p, p}, false}};
        if (pick_fields(&row, &one_column, &picked) != PT_PARSE_OK) {
            return false;
        }
        *cell = picked.tail;
        *line = cursor->line;
        cursor->rest.begin = row.rest.begin;
        cursor->line += row.lines;
        if (picked.filled > 0 && !is_quoted_comment(&picked, layout)) {
            return true;
        }
    }
    return false;
}
