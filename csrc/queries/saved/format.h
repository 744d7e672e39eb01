/* The file of a saved graph or finder, as docs/saving.md describes it. */
#ifndef PT_SAVED_FORMAT_H
#define PT_SAVED_FORMAT_H

#include "graph/graph.h"

#define PT_FILE_MAGIC "\x89PTG\r\n\x1a\n"

enum {
    PT_FILE_VERSION = 1,
    PT_BYTE_ORDER = 0x01020304,
    PT_FILE_BLOCK = 64 /* every section is padded with zeros to a multiple of this */
};

enum {
    PT_FILE_UNDIRECTED = 1,
    PT_FILE_FLOATS = 2,
    PT_FILE_WHOLE = 4, /* floats that are stored as integers */
    PT_FILE_FINDER = 8,
    PT_FILE_FLAGS = 15
};

enum {
    PT_FIRST_ARCS,
    PT_HEADS,
    PT_EDGE_IDS,
    PT_WEIGHTS,
    PT_POTENTIALS,
    PT_INDEX_WORDS,
    PT_INDEX_LENGTHS,
    PT_LABEL_BEGINS,
    PT_LABEL_TEXT,
    PT_LABEL_ORDER,
    PT_NOTES,
    PT_NUM_SECTIONS
};

typedef struct pt_file_header {
    char magic[8];
    uint32_t version, byte_order;
    uint32_t num_nodes, num_edges;
    uint32_t flags, index_flags;
    double tolerance;
    uint64_t sizes[PT_NUM_SECTIONS];
} pt_file_header;

_Static_assert(sizeof(pt_file_header) == 2 * PT_FILE_BLOCK, "the header has no padding");

/* XXH64 with the seed 0, for whole blocks. */
typedef struct pt_checksum {
    uint64_t lanes[4], size;
} pt_checksum;

pt_checksum pt_checksum_start(void);
pt_status pt_checksum_add(pt_checksum *sum, const void *blocks, size_t size, pt_watch *watch);
uint64_t pt_checksum_value(const pt_checksum *sum);

pt_status pt_sort_labels(const pt_labels *labels, uint32_t count, pt_watch *watch, int32_t *order);

/* PT_BAD_ARGUMENT unless they are as pt_labels says. The second takes the first for granted. */
pt_status pt_check_label_text(const pt_labels *labels, uint32_t count, uint64_t text_size,
                              pt_watch *watch);
pt_status pt_check_label_order(const pt_labels *labels, uint32_t count, pt_watch *watch);

#endif
