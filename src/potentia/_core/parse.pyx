# cython: language_level=3, freethreading_compatible=True
"""Text to numbers and back. A parser here serves one read, on one thread."""

import os

import numpy as np

cimport cython
from libc.stdint cimport UINT32_MAX, int32_t, int64_t, uint64_t
from libc.string cimport memcpy


cdef extern from "parse/text.h" nogil:
    cpdef enum Status "pt_parse_status":
        OK "PT_PARSE_OK"
        FULL "PT_PARSE_FULL"
        OTHER_LINE "PT_PARSE_OTHER_LINE"
        OPEN_QUOTE "PT_PARSE_OPEN_QUOTE"
        AFTER_QUOTE "PT_PARSE_AFTER_QUOTE"
        TOO_FEW_FIELDS "PT_PARSE_TOO_FEW_FIELDS"
        TOO_MANY_FIELDS "PT_PARSE_TOO_MANY_FIELDS"
        BAD_NODE "PT_PARSE_BAD_NODE"
        EMPTY_NODE "PT_PARSE_EMPTY_NODE"
        EMPTY_WEIGHT "PT_PARSE_EMPTY_WEIGHT"
        BAD_NUMBER "PT_PARSE_BAD_NUMBER"
        INTEGER_RANGE "PT_PARSE_INTEGER_RANGE"
        FLOAT_RANGE "PT_PARSE_FLOAT_RANGE"
        MINUS_INFINITY "PT_PARSE_MINUS_INFINITY"
        COMMENT_OR_EDGE "PT_PARSE_COMMENT_OR_EDGE"
        OTHER_CURRENCY "PT_PARSE_OTHER_CURRENCY"

    ctypedef struct pt_span:
        const char *begin
        const char *end

    ctypedef struct pt_cursor:
        pt_span rest
        int64_t line
        pt_span culprit

    size_t pt_span_size(pt_span span)
    const char *pt_whole_lines_end(pt_span text)

cdef extern from "parse/weights.h" nogil:
    cpdef enum Clue "pt_clue":
        POINT "PT_CLUE_POINT"
        COMMA "PT_CLUE_COMMA"
        DOUBTFUL_POINT "PT_CLUE_DOUBTFUL_POINT"
        DOUBTFUL_COMMA "PT_CLUE_DOUBTFUL_COMMA"
        WIDE_INTEGER "PT_CLUE_WIDE_INTEGER"

    ctypedef struct pt_number_value:
        pass

    ctypedef struct pt_number:
        pass

    ctypedef struct pt_sighting:
        int64_t line
        char *text

    ctypedef struct pt_weight_column:
        pt_number_value *values
        size_t capacity
        size_t count
        char decimal
        bint is_real
        bint has_integer
        pt_sighting *clues

    Status pt_parse_number(pt_span text, char decimal, pt_number *number)
    Status pt_weights_append(pt_weight_column *, pt_span, const pt_cursor *)
    void pt_weights_append_integer(pt_weight_column *, int64_t)

cdef extern from "parse/arcs.h" nogil:
    ctypedef struct pt_arc_syntax:
        char keyword
        char comment
        bint has_ends
        bint has_weight
        bint is_real
        int before, after
        int32_t num_nodes

    Status pt_parse_arcs(pt_cursor *, const pt_arc_syntax *, int32_t *, pt_weight_column *)

cdef extern from "parse/rows.h" nogil:
    ctypedef struct pt_field:
        pt_span text
        bint quoted

    ctypedef struct pt_row:
        pt_span rest
        char delimiter
        bint ended
        int64_t lines

    ctypedef struct pt_table_layout:
        char delimiter
        char comment
        bint guess_comments
        bint allow_short
        int64_t width, tail, head, weight

    ctypedef struct pt_edge_names:
        char *text
        size_t capacity
        int64_t *offsets
        int64_t last_short_line
        uint64_t unused_digits

    Status pt_take_field(pt_row *row, pt_field *field)
    size_t pt_copy_field(pt_field field, char *out)
    Status pt_parse_rows(pt_cursor *, const pt_table_layout *, pt_edge_names *, pt_weight_column *)
    bint pt_next_cell(pt_cursor *, const pt_table_layout *, int64_t, pt_field *, int64_t *)

cdef extern from "parse/names.h" nogil:
    ctypedef struct pt_name_slot:
        pass

    ctypedef struct pt_name_table:
        pt_name_slot *slots
        int slot_bits
        uint64_t seed
        char *text
        int64_t *offsets
        int64_t count

    void pt_names_intern(pt_name_table *, const char *, const int64_t *, size_t, int32_t *)
    void pt_names_rehash(pt_name_table *, const pt_name_slot *, size_t)
    bint pt_names_to_small_integers(pt_span, const int64_t *, size_t, int32_t *)
    bint pt_name_to_integer(pt_span name, int64_t *value)

cdef extern from "Python.h":
    int PyErr_CheckSignals() except -1
    str PyUnicode_DecodeUTF8(const char *text, Py_ssize_t size, const char *errors)


cdef enum:
    BLOCK_EDGES = 1 << 16  # per call: few enough to stay in the cache
    STEP = 1 << 17  # elements between looks for Ctrl-C
    SLOT_WORDS = 3  # in a pt_name_slot
    INTEGER_WIDTH = 20  # of the longest int64, sign included


cdef pt_span span_of(bytes data, Py_ssize_t start) except *:
    if not 0 <= start <= len(data):
        raise IndexError("start lies outside the data")
    cdef const char *text = data
    return pt_span(text + start, text + len(data))


cdef char character(str text) except? -1:
    return ord(text) if text else 0


def is_number(bytes text):
    cdef pt_number number
    return pt_parse_number(span_of(text, 0), 0, &number) not in (BAD_NUMBER, EMPTY_WEIGHT)


cdef bint ends_in_digit(pt_span text) noexcept:
    return text.begin < text.end and b"0" <= text.end[-1] <= b"9"


cdef bytes text_of(pt_field field):
    cdef bytes text = field.text.begin[:pt_span_size(field.text)]
    return text.replace(b'""', b'"') if field.quoted else text


def split_row(bytes data, Py_ssize_t start, str delimiter, Py_ssize_t max_fields):
    cdef pt_row row = pt_row(span_of(data, start), character(delimiter), False, 0)
    cdef pt_field field
    cdef Status status = OK
    row.rest.end = pt_whole_lines_end(row.rest)
    fields = []
    while row.rest.begin < row.rest.end and not row.ended:
        status = pt_take_field(&row, &field) if len(fields) < max_fields else TOO_MANY_FIELDS
        if status != OK:
            break
        fields.append(text_of(field))
    return status, fields, row.rest.begin - <const char *>data


cdef char *put_integer(char *out, int64_t value) noexcept nogil:
    cdef char[INTEGER_WIDTH] digits
    cdef int count = 0
    cdef uint64_t magnitude = <uint64_t>value
    if value < 0:
        magnitude = ~magnitude + 1
        out[0] = b"-"
        out += 1
    while count == 0 or magnitude > 0:
        digits[count] = <char>(ord("0") + magnitude % 10)
        magnitude //= 10
        count += 1
    while count > 0:
        count -= 1
        out[0] = digits[count]
        out += 1
    return out


@cython.boundscheck(False)
@cython.wraparound(False)
def integer_lines(const int64_t[:, ::1] rows, str delimiter, bytes prefix):
    cdef Py_ssize_t row, column, width = rows.shape[1], prefix_size = len(prefix)
    cdef char separator = character(delimiter)
    cdef const char *opening = prefix
    buffer = bytearray(rows.shape[0] * (prefix_size + width * (INTEGER_WIDTH + 1)))
    cdef char *start = buffer
    cdef char *out = start
    with nogil:
        for row in range(rows.shape[0]):
            memcpy(out, opening, prefix_size)
            out += prefix_size
            for column in range(width):
                out = put_integer(out, rows[row, column])
                out[0] = separator if column + 1 < width else <char>b"\n"
                out += 1
    return start[:out - start].decode("ascii")


cdef class Parser:
    cdef pt_weight_column column
    cdef pt_cursor cursor
    cdef object values
    cdef readonly Py_ssize_t stop
    cdef readonly bytes culprit

    def __init__(self, str decimal):
        self.values = np.empty(BLOCK_EDGES, np.int64)
        cdef int64_t[::1] view = self.values
        self.column.values = <pt_number_value *>&view[0]
        self.column.decimal = character(decimal)

    cdef int begin(self, bytes data, Py_ssize_t start, int64_t line, size_t limit) except -1:
        self.cursor.rest = span_of(data, start)
        self.cursor.line = line
        self.cursor.culprit = span_of(data, len(data))
        self.column.count = 0
        self.column.capacity = min(limit, <size_t>BLOCK_EDGES)
        return 0

    cdef int end(self, bytes data) except -1:
        self.stop = self.cursor.rest.begin - <const char *>data
        self.culprit = self.cursor.culprit.begin[:pt_span_size(self.cursor.culprit)]
        return 0

    @property
    def line(self):
        return self.cursor.line

    @property
    def has_integer(self):
        return self.column.has_integer

    def weights(self):
        dtype = np.float64 if self.column.is_real else np.int64
        return self.values[:self.column.count].view(dtype).copy()

    def clues(self):
        cdef pt_sighting *seen = self.column.clues
        cdef int clue
        found = {}
        for clue in range(len(Clue)):
            if seen[clue].line > 0:
                found[Clue(clue)] = (seen[clue].line, <bytes>seen[clue].text)
        return found


cdef class CellParser(Parser):
    def parse(self, const unsigned char[::1] text, const int64_t[::1] offsets,
              const int64_t[::1] lines, frozenset gaps):
        cdef Py_ssize_t i, count = offsets.shape[0] - 1
        if count > BLOCK_EDGES:
            raise ValueError("too many cells for one block")
        is_gap = np.zeros(count, np.uint8)
        cdef unsigned char[::1] view = is_gap
        cdef pt_span cell
        cdef bint has_integer
        cdef Status status = OK
        self.cursor.rest = checked_names(text, offsets)
        self.column.count = 0
        for i in range(count):
            cell.begin = self.cursor.rest.begin + offsets[i]
            cell.end = self.cursor.rest.begin + offsets[i + 1]
            self.cursor.line = lines[i]
            if not ends_in_digit(cell) and cell.begin[:pt_span_size(cell)].lower() in gaps:
                view[i], has_integer = True, self.column.has_integer
                pt_weights_append_integer(&self.column, 0)
                self.column.has_integer = has_integer
                continue
            status = pt_weights_append(&self.column, cell, &self.cursor)
            if status != OK:
                self.culprit = cell.begin[:pt_span_size(cell)]
                break
        return status, is_gap.view(np.bool_)


cdef class ArcParser(Parser):
    cdef pt_arc_syntax syntax
    cdef object positions

    def __init__(self, str decimal, *, str keyword, str comment, bint has_ends, bint has_weight,
                 int32_t num_nodes, bint is_real=False, int before=0, int after=0):
        super().__init__(decimal)
        self.syntax = pt_arc_syntax(
            character(keyword), character(comment), has_ends, has_weight, is_real, before, after,
            num_nodes
        )
        self.positions = np.empty(2 * BLOCK_EDGES, np.int32)

    def parse(self, bytes data, Py_ssize_t start, int64_t line, size_t limit):
        cdef int32_t[::1] view = self.positions
        cdef int32_t *ends = &view[0]
        cdef Status status
        self.begin(data, start, line, limit)
        with nogil:
            status = pt_parse_arcs(&self.cursor, &self.syntax, ends, &self.column)
        self.end(data)
        return status

    def ends(self):
        return self.positions[:2 * self.column.count].copy()


cdef class RowParser(Parser):
    cdef pt_table_layout layout
    cdef pt_edge_names edge_names
    cdef object text, offsets

    def __init__(self, str decimal, *, str delimiter, str comment, bint allow_short,
                 int64_t width, int64_t tail, int64_t head, int64_t weight):
        super().__init__(decimal)
        if len({tail, head, weight}) < 3 or min(tail, head) < 0 or max(tail, head, weight) >= width:
            raise ValueError("the columns must be distinct and lie within the row")
        self.layout = pt_table_layout(
            character(delimiter), character(comment), comment is None, allow_short,
            width, tail, head, weight
        )
        self.text = np.empty(0, np.uint8)
        self.offsets = np.zeros(2 * BLOCK_EDGES + 1, np.int64)

    def parse(self, bytes data, Py_ssize_t start, int64_t line):
        if len(self.text) <= len(data):
            self.text = np.empty(2 * len(data) + 1, np.uint8)
        cdef unsigned char[::1] text = self.text
        cdef int64_t[::1] offsets = self.offsets
        cdef Status status
        self.edge_names.text = <char *>&text[0]
        self.edge_names.capacity = text.shape[0]
        self.edge_names.offsets = &offsets[0]
        self.begin(data, start, line, BLOCK_EDGES)
        with nogil:
            status = pt_parse_rows(&self.cursor, &self.layout, &self.edge_names, &self.column)
        self.end(data)
        return status

    def names(self):
        return self.text, self.offsets[:2 * self.column.count + 1]

    def cells(self, bytes data, Py_ssize_t start, int64_t line, int64_t column):
        cdef pt_cursor cursor
        cdef pt_field cell
        cursor.rest, cursor.line = span_of(data, start), line
        cdef size_t i, count = self.column.count
        text = np.empty(pt_span_size(cursor.rest) + 1, np.uint8)
        offsets, lines = np.zeros(count + 1, np.int64), np.empty(count, np.int64)
        cdef unsigned char[::1] out = text
        cdef int64_t[::1] ends = offsets, places = lines
        for i in range(count):
            if not pt_next_cell(&cursor, &self.layout, column, &cell, &places[i]):
                raise ValueError("these are not the rows that were parsed last")
            ends[i + 1] = ends[i] + pt_copy_field(cell, <char *>&out[ends[i]])
        return text, offsets, lines

    @property
    def unused_digits(self):
        return self.edge_names.unused_digits

    @property
    def last_short_line(self):
        return self.edge_names.last_short_line


cdef object with_room(array, Py_ssize_t used, Py_ssize_t needed):
    if needed < len(array):
        return array
    larger = np.empty(2 * needed, array.dtype)
    cdef Py_ssize_t first, step = 16 * STEP
    for first in range(0, used, step):
        larger[first:min(first + step, used)] = array[first:min(first + step, used)]
        PyErr_CheckSignals()
    return larger


cdef pt_span checked_names(const unsigned char[::1] text, const int64_t[::1] offsets) except *:
    """Return the text, once sure that the offsets rise within it."""
    cdef const int64_t *bounds = &offsets[0]
    cdef Py_ssize_t i, count = offsets.shape[0] - 1
    cdef bint is_sound = 0 <= bounds[0] and bounds[count] <= text.shape[0]
    for i in range(count):
        is_sound &= <uint64_t>bounds[i + 1] - <uint64_t>bounds[i] <= UINT32_MAX
    if not is_sound:
        raise ValueError("the offsets of the names are out of order")
    cdef const char *characters = ""
    if text.shape[0] > 0:
        characters = <const char *>&text[0]
    return pt_span(characters, characters + text.shape[0])


def small_integers(const unsigned char[::1] text, const int64_t[::1] offsets):
    cdef pt_span names = checked_names(text, offsets)
    cdef Py_ssize_t count = offsets.shape[0] - 1
    values = np.empty(count, np.int32)
    cdef int32_t[::1] view = values
    if count == 0 or pt_names_to_small_integers(names, &offsets[0], count, &view[0]):
        return values
    return None


@cython.wraparound(False)
def mark_used(unsigned char[::1] is_used, const int32_t[:] ids):
    cdef Py_ssize_t i
    for i in range(ids.shape[0]):
        is_used[ids[i]] = True


cdef class NameTable:
    cdef pt_name_table table
    cdef object slots, text, offsets

    def __cinit__(self):
        self.table.seed = int.from_bytes(os.urandom(8), "little")
        self.slots = np.zeros((1, SLOT_WORDS), np.uint64)
        self.text = np.empty(1, np.uint8)
        self.offsets = np.zeros(1, np.int64)

    def __len__(self):
        return self.table.count

    @property
    def text_size(self):
        return int(self.offsets[self.table.count])

    cdef int reserve(self, Py_ssize_t names, Py_ssize_t size) except -1:
        cdef Py_ssize_t first, count = self.table.count
        self.text = with_room(self.text, self.text_size, self.text_size + size)
        self.offsets = with_room(self.offsets, count + 1, count + 1 + names)
        cdef unsigned char[::1] text = self.text
        cdef int64_t[::1] offsets = self.offsets
        self.table.text = <char *>&text[0]
        self.table.offsets = &offsets[0]

        # At most half full keeps the runs of taken slots short.
        cdef uint64_t[:, ::1] old = self.slots
        if 2 * (count + names) <= old.shape[0]:
            return 0
        cdef pt_name_table larger = self.table
        larger.slot_bits = int(2 * (count + names)).bit_length()
        slots = np.zeros((2 ** int(larger.slot_bits), SLOT_WORDS), np.uint64)
        cdef uint64_t[:, ::1] new = slots
        larger.slots = <pt_name_slot *>&new[0, 0]
        for first in range(0, old.shape[0], STEP):
            pt_names_rehash(
                &larger, <pt_name_slot *>&old[first, 0], min(STEP, old.shape[0] - first)
            )
            PyErr_CheckSignals()
        self.slots, self.table = slots, larger
        return 0

    def intern(self, const unsigned char[::1] text, const int64_t[::1] offsets):
        cdef pt_span names = checked_names(text, offsets)
        cdef Py_ssize_t count = offsets.shape[0] - 1
        ids = np.empty(count, np.int32)
        if count == 0:
            return ids
        cdef const int64_t *bounds = &offsets[0]
        self.reserve(count, offsets[count] - offsets[0])
        cdef int32_t[::1] view = ids
        cdef int32_t *out = &view[0]
        with nogil:
            pt_names_intern(&self.table, names.begin, bounds, count, out)
        return ids

    cdef pt_span name(self, Py_ssize_t i) noexcept:
        return pt_span(
            self.table.text + self.table.offsets[i], self.table.text + self.table.offsets[i + 1]
        )

    def integers(self):
        values = np.empty(self.table.count, np.int64)
        cdef int64_t[::1] view = values
        cdef Py_ssize_t i
        for i in range(self.table.count):
            if not pt_name_to_integer(self.name(i), &view[i]):
                return None
            if i % STEP == 0:
                PyErr_CheckSignals()
        return values

    def strings(self, str errors="strict"):
        cdef Py_ssize_t i
        cdef pt_span name
        handling = errors.encode()
        names = []
        for i in range(self.table.count):
            name = self.name(i)
            names.append(PyUnicode_DecodeUTF8(name.begin, pt_span_size(name), handling))
            if i % STEP == 0:
                PyErr_CheckSignals()
        return names
