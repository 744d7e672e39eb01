/* Writes the arrays as they lie in memory, so that pt_load can use them in place. */
#include "queries/saved/format.h"

#include "base/allocate.h"
#include "queries/index/index.h"

#include <string.h>

enum {
    MOST_BYTES_AT_ONCE = 1 << 20
};

typedef struct writer {
    pt_writer output;
    pt_watch watch;
    pt_checksum sum;
    pt_file_header header;
    const void *sections[PT_NUM_SECTIONS];
    pt_value *weights; /* these two if they had to be made */
    int32_t *order;
} writer;

static void set_section(writer *w, int section, const void *items, size_t count, size_t item_size) {
    w->sections[section] = items;
    w->header.sizes[section] = (uint64_t)count * item_size;
}

static pt_status gather_graph(writer *w, const pt_graph *graph) {
    const pt_topology *rows = graph->structure;
    const bool has_off_arcs = graph->topology != rows;
    w->header.num_nodes = rows->num_nodes;
    w->header.num_edges = rows->num_edges;
    w->header.flags = (rows->undirected ? PT_FILE_UNDIRECTED : 0u) |
                      (graph->weight_type == PT_FLOAT64 ? PT_FILE_FLOATS : 0u) |
                      (pt_has_whole_floats(graph) && !has_off_arcs ? PT_FILE_WHOLE : 0u);
    if (has_off_arcs) {
        w->weights = pt_allocate(rows->num_arcs, sizeof *w->weights);
        PT_TRY(w->weights != NULL
                   ? pt_export_arc_weights(graph, rows, PT_FLOAT64, &w->watch, w->weights)
                   : PT_NO_MEMORY);
    }
    set_section(w, PT_FIRST_ARCS, rows->first, (size_t)rows->num_nodes + 1, sizeof(pt_arc));
    set_section(w, PT_HEADS, rows->head, (size_t)rows->num_arcs + PT_SPARE_HEADS, sizeof(pt_node));
    set_section(w, PT_EDGE_IDS, rows->edge, rows->num_arcs, sizeof(uint32_t));
    set_section(w, PT_WEIGHTS, has_off_arcs ? w->weights : graph->weight, rows->num_arcs,
                sizeof(pt_value));
    return PT_OK;
}

static pt_status gather_labels(writer *w, pt_labels labels) {
    const uint32_t count = w->header.num_nodes;
    const uint64_t text_size = (uint64_t)labels.begins[count];
    PT_TRY(pt_check_label_text(&labels, count, text_size, &w->watch));
    labels.order = w->order = pt_allocate(count, sizeof *w->order);
    PT_TRY(w->order != NULL ? pt_sort_labels(&labels, count, &w->watch, w->order) : PT_NO_MEMORY);
    set_section(w, PT_LABEL_BEGINS, labels.begins, (size_t)count + 1, sizeof(int64_t));
    set_section(w, PT_LABEL_TEXT, labels.text, (size_t)text_size, 1);
    set_section(w, PT_LABEL_ORDER, labels.order, count, sizeof(int32_t));
    return pt_check_label_order(&labels, count, &w->watch);
}

static pt_status gather(writer *w, const pt_contents *contents) {
    const pt_finder *finder = contents->finder;
    if (contents->graph == NULL ||
        (finder != NULL && (finder->graph != contents->graph || finder->has_scope)) ||
        (contents->index != NULL && contents->index->finder != finder)) {
        return PT_BAD_ARGUMENT;
    }
    PT_TRY(gather_graph(w, contents->graph));
    if (finder != NULL) {
        w->header.flags |= PT_FILE_FINDER;
        w->header.tolerance = finder->tolerance;
        set_section(w, PT_POTENTIALS, finder->potentials->distance, w->header.num_nodes,
                    sizeof(pt_value));
    }
    if (contents->index != NULL) {
        const pt_index_image image = pt_index_export(contents->index);
        w->header.index_flags = image.flags;
        set_section(w, PT_INDEX_WORDS, image.words, image.num_words, sizeof(uint32_t));
        set_section(w, PT_INDEX_LENGTHS, image.lengths, image.num_bytes, 1);
    }
    set_section(w, PT_NOTES, contents->notes, contents->num_note_bytes, 1);
    return contents->labels.begins != NULL ? gather_labels(w, contents->labels) : PT_OK;
}

static pt_status write_padded(writer *w, const char *bytes, size_t size) {
    while (size > 0) {
        char last[PT_FILE_BLOCK] = {0};
        const size_t whole =
            size < MOST_BYTES_AT_ONCE ? size - size % PT_FILE_BLOCK : MOST_BYTES_AT_ONCE;
        const char *piece = whole > 0 ? bytes : memcpy(last, bytes, size);
        const size_t piece_size = whole > 0 ? whole : sizeof last;
        PT_TRY(pt_checksum_add(&w->sum, piece, piece_size, &w->watch));
        PT_TRY(w->output.write(w->output.context, piece, piece_size) ? PT_OK : PT_INTERRUPTED);
        bytes += whole;
        size = whole > 0 ? size - whole : 0;
    }
    return PT_OK;
}

static pt_status write_all(writer *w) {
    PT_TRY(write_padded(w, (const char *)&w->header, sizeof w->header));
    for (int section = 0; section < PT_NUM_SECTIONS; section++) {
        PT_TRY(write_padded(w, w->sections[section], (size_t)w->header.sizes[section]));
    }
    const uint64_t checksum = pt_checksum_value(&w->sum);
    return w->output.write(w->output.context, &checksum, sizeof checksum) ? PT_OK : PT_INTERRUPTED;
}

pt_status pt_save(const pt_contents *contents, pt_writer output, const pt_stop *stop) {
    writer w = {output, pt_watch_start(stop), pt_checksum_start(),
                .header = {.version = PT_FILE_VERSION, .byte_order = PT_BYTE_ORDER}};
    memcpy(w.header.magic, PT_FILE_MAGIC, sizeof w.header.magic);
    pt_status status = gather(&w, contents);
    status = status == PT_OK ? write_all(&w) : status;
    pt_free(w.weights);
    pt_free(w.order);
    return status;
}
