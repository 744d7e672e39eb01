/* Loads a file in place. The checksum finds damage. The checks after it do not rely on that: they
 * make any file that passes safe to query, and its graph and potentials sound. */
#include "queries/saved/format.h"

#include "base/allocate.h"
#include "queries/finder/finder.h"

#include <float.h>
#include <string.h>

typedef struct loader {
    pt_file_bytes file; /* without its `release`, once a graph has that */
    pt_watch watch;
    pt_file_header header;
    void *sections[PT_NUM_SECTIONS];
    const char *problem; /* if the step in hand fails */
} loader;

static pt_status require(loader *l, bool holds, const char *problem) {
    l->problem = problem;
    return holds ? PT_OK : PT_BAD_ARGUMENT;
}

static pt_status read_header(loader *l) {
    const pt_file_header *h = &l->header;
    const size_t size = l->file.size, known = size < sizeof *h ? size : sizeof *h;
    PT_TRY(require(l, size > 0, "the file is empty"));
    memcpy(&l->header, l->file.bytes, known);
    PT_TRY(require(l, memcmp(h->magic, PT_FILE_MAGIC, known < 8 ? known : 8) == 0,
                   "this is not a saved graph or finder, or its beginning is damaged"));
    PT_TRY(require(l, known == sizeof *h, "the file is truncated"));
    PT_TRY(require(l, h->byte_order == PT_BYTE_ORDER,
                   "the file is from a machine with another byte order, or damaged"));
    PT_TRY(require(l, h->version <= PT_FILE_VERSION,
                   "the file is from a newer release of potentia, or damaged; this one reads "
                   "format version 1"));
    return require(l, (uintptr_t)l->file.bytes % 8 == 0, "the bytes do not lie at a multiple of 8");
}

static pt_status find_sections(loader *l) {
    const char *bytes = l->file.bytes;
    uint64_t at = sizeof l->header, checksum;
    for (int section = 0; section < PT_NUM_SECTIONS; section++) {
        const uint64_t size = l->header.sizes[section];
        PT_TRY(require(l, at <= l->file.size && size <= l->file.size - at,
                       "the file is truncated or damaged"));
        l->sections[section] = (void *)(uintptr_t)(bytes + at);
        at += (size + PT_FILE_BLOCK - 1) / PT_FILE_BLOCK * PT_FILE_BLOCK;
    }
    PT_TRY(require(l, at + sizeof checksum <= l->file.size, "the file is truncated or damaged"));
    PT_TRY(require(l, at + sizeof checksum == l->file.size,
                   "the file is damaged: it is longer than it says"));
    memcpy(&checksum, bytes + at, sizeof checksum);
    pt_checksum sum = pt_checksum_start();
    PT_TRY(pt_checksum_add(&sum, bytes, (size_t)at, &l->watch));
    return require(l, pt_checksum_value(&sum) == checksum,
                   "the file is damaged: its checksum does not match");
}

static bool is_consistent(const pt_file_header *h) {
    const uint64_t nodes = h->num_nodes, *sizes = h->sizes;
    const uint64_t arcs = sizes[PT_EDGE_IDS] / 4, edges = h->num_edges;
    const bool has_finder = h->flags & PT_FILE_FINDER, has_labels = sizes[PT_LABEL_BEGINS] > 0;
    return h->version == PT_FILE_VERSION && h->flags <= PT_FILE_FLAGS && nodes <= PT_MAX_SIZE &&
           edges <= PT_MAX_SIZE && arcs >= edges &&
           arcs <= edges << (h->flags & PT_FILE_UNDIRECTED) &&
           (h->flags & PT_FILE_FLOATS || !(h->flags & PT_FILE_WHOLE)) &&
           sizes[PT_FIRST_ARCS] == 4 * (nodes + 1) &&
           sizes[PT_HEADS] == 4 * (arcs + PT_SPARE_HEADS) && sizes[PT_EDGE_IDS] == 4 * arcs &&
           sizes[PT_WEIGHTS] == 8 * arcs && sizes[PT_POTENTIALS] == 8 * nodes * has_finder &&
           sizes[PT_INDEX_WORDS] % 4 == 0 && (has_finder || sizes[PT_INDEX_WORDS] == 0) &&
           sizes[PT_LABEL_BEGINS] == 8 * (nodes + 1) * has_labels &&
           sizes[PT_LABEL_ORDER] == 4 * nodes * has_labels;
}

/* An edge's id, and in the lowest bit whether the arc is its reverse. */
PT_INLINE uint32_t key_of(uint32_t edge) {
    return edge << 1 | edge >> 31;
}

/* Every arc has a key of its own. `seen` has a bit for each key.
 */
static pt_status check_arcs(const pt_topology *rows, uint64_t *seen, pt_watch *watch) {
    const uint32_t num_keys = 2 * rows->num_edges, banned = rows->undirected ? 0 : 1;
    const pt_topology r = *rows;
    for (pt_node u = 0; u < r.num_nodes; u++) {
        const pt_arc begin = r.first[u], end = r.first[u + 1];
        PT_TRY(begin <= end && end <= r.num_arcs ? pt_watch_at(watch, u) : PT_BAD_ARGUMENT);
        for (pt_arc a = begin, least = 0; a < end; a++) {
            const uint32_t key = key_of(r.edge[a]);
            const uint64_t bit = (uint64_t)1 << key % 64;
            if (key < least || key >= num_keys || key & banned || r.head[a] >= r.num_nodes ||
                seen[key / 64] & bit) {
                return PT_BAD_ARGUMENT;
            }
            seen[key / 64] |= bit;
            least = key;
            PT_TRY(pt_watch_at(watch, a));
        }
    }
    return PT_OK;
}

/* The two arcs of an undirected edge mirror each other, and a loop has one. `forward` has room for
 * an arc by edge. */
static pt_status check_mirrors(const pt_topology *rows, const pt_value *weight, pt_arc *forward,
                               pt_watch *watch) {
    uint32_t num_forward = 0, num_loops = 0;
    for (pt_arc a = 0; a < rows->num_arcs; a++) {
        PT_TRY(pt_watch_step(watch, 4));
        if (!(rows->edge[a] & PT_REVERSED)) {
            forward[rows->edge[a]] = a;
            num_forward++;
        }
    }
    PT_TRY(num_forward == rows->num_edges ? PT_OK : PT_BAD_ARGUMENT);
    for (pt_node u = 0; u < rows->num_nodes; u++) {
        PT_TRY(pt_watch_at(watch, u));
        for (pt_arc a = rows->first[u]; a < rows->first[u + 1]; a++) {
            const pt_arc twin = forward[pt_edge_of(rows, a)], *row = rows->first + rows->head[a];
            const bool mirrors =
                twin == a || (twin >= row[0] && twin < row[1] && rows->head[twin] == u &&
                              weight[twin].integer == weight[a].integer);
            const bool is_loop = rows->head[a] == u;
            num_loops += is_loop;
            PT_TRY(mirrors && (twin == a || !is_loop) ? pt_watch_step(watch, 4) : PT_BAD_ARGUMENT);
        }
    }
    return rows->num_arcs == 2 * rows->num_edges - num_loops ? PT_OK : PT_BAD_ARGUMENT;
}

static pt_status check_rows(const pt_topology *rows, const pt_value *weight, pt_watch *watch) {
    static const pt_node SPARE[PT_SPARE_HEADS] = {0};
    if (rows->first[0] != 0 || rows->first[rows->num_nodes] != rows->num_arcs ||
        memcmp(rows->head + rows->num_arcs, SPARE, sizeof SPARE) != 0) {
        return PT_BAD_ARGUMENT;
    }
    const size_t num_words = rows->num_edges / 32 + 1;
    uint64_t *seen = pt_allocate(num_words, sizeof *seen);
    pt_status status =
        seen != NULL ? pt_watch_fill(watch, seen, 0, num_words * sizeof *seen) : PT_NO_MEMORY;
    status = status == PT_OK ? check_arcs(rows, seen, watch) : status;
    pt_free(seen);
    if (status == PT_OK && rows->undirected) {
        pt_arc *forward = pt_allocate(rows->num_edges, sizeof *forward);
        status = forward != NULL ? check_mirrors(rows, weight, forward, watch) : PT_NO_MEMORY;
        pt_free(forward);
    }
    return status;
}

static void keep_bytes(void *lender) {
    (void)lender;
}

static pt_status load_graph(loader *l, pt_graph **graph) {
    const pt_file_header *h = &l->header;
    const bool undirected = h->flags & PT_FILE_UNDIRECTED, are_whole = h->flags & PT_FILE_WHOLE;
    const pt_topology rows = {1,
                              h->num_nodes,
                              h->num_edges,
                              (uint32_t)(h->sizes[PT_EDGE_IDS] / 4),
                              undirected,
                              .first = l->sections[PT_FIRST_ARCS],
                              .head = l->sections[PT_HEADS],
                              .edge = l->sections[PT_EDGE_IDS],
                              .release = l->file.release,
                              .lender = l->file.lender};
    const pt_value *weight = l->sections[PT_WEIGHTS];
    PT_TRY(check_rows(&rows, weight, &l->watch));
    for (pt_arc a = 0; a < rows.num_arcs && are_whole; a++) {
        const int64_t most = (int64_t)1 << 53;
        PT_TRY(weight[a].integer >= -most && weight[a].integer <= most ? pt_watch_at(&l->watch, a)
                                                                       : PT_BAD_ARGUMENT);
    }
    l->file.release = keep_bytes;
    const pt_type stored = h->flags & PT_FILE_FLOATS && !are_whole ? PT_FLOAT64 : PT_INT64;
    PT_TRY(pt_graph_borrow(&rows, stored, weight, &l->watch, graph));
    if (are_whole) {
        (*graph)->weight_type = PT_FLOAT64;
        (*graph)->summary.largest_whole = (*graph)->summary.largest_magnitude;
    }
    return PT_OK;
}

static pt_stop time_left(const pt_watch *watch) {
    pt_stop stop = watch->stop;
    stop.timeout = stop.timeout > 0 ? fmax(watch->deadline - pt_seconds(), DBL_MIN) : 0;
    return stop;
}

/* The saved potentials are only the start of a solve, which checks them in one sweep. */
static pt_status load_finder(loader *l, const pt_graph *graph, pt_finder **finder) {
    pt_options options = pt_default_options();
    options.tolerance = l->header.tolerance;
    options.starts = l->sections[PT_POTENTIALS];
    options.start_type = graph->exact ? PT_INT64 : PT_FLOAT64;
    options.stop = time_left(&l->watch);
    return pt_finder_new(graph, &options, finder, NULL);
}

static pt_status load_index(loader *l, const pt_finder *finder, pt_index **index) {
    const uint64_t *sizes = l->header.sizes;
    const pt_index_image image = {l->sections[PT_INDEX_WORDS], (size_t)sizes[PT_INDEX_WORDS] / 4,
                                  l->sections[PT_INDEX_LENGTHS], (size_t)sizes[PT_INDEX_LENGTHS],
                                  l->header.index_flags};
    const pt_stop stop = time_left(&l->watch);
    return pt_index_borrow(finder, &image, &stop, index);
}

static pt_status load(loader *l, pt_contents *contents) {
    const pt_file_header *h = &l->header;
    PT_TRY(read_header(l));
    PT_TRY(find_sections(l));
    PT_TRY(require(l, is_consistent(h), "the file is damaged: its header contradicts itself"));
    contents->notes = l->sections[PT_NOTES];
    contents->num_note_bytes = (size_t)h->sizes[PT_NOTES];
    if (h->sizes[PT_LABEL_BEGINS] > 0) {
        l->problem = "the file is damaged: its labels are malformed or not all different";
        contents->labels = (pt_labels){l->sections[PT_LABEL_BEGINS], l->sections[PT_LABEL_TEXT],
                                       l->sections[PT_LABEL_ORDER]};
        PT_TRY(pt_check_label_text(&contents->labels, h->num_nodes, h->sizes[PT_LABEL_TEXT],
                                   &l->watch));
        PT_TRY(pt_check_label_order(&contents->labels, h->num_nodes, &l->watch));
    }
    l->problem = "the file is damaged: its edges make no graph";
    PT_TRY(load_graph(l, &contents->graph));
    l->problem = "the file is damaged: its potentials do not fit its graph";
    PT_TRY(h->flags & PT_FILE_FINDER ? load_finder(l, contents->graph, &contents->finder) : PT_OK);
    l->problem = "the file is damaged: its index does not fit its graph";
    return h->sizes[PT_INDEX_WORDS] > 0 ? load_index(l, contents->finder, &contents->index) : PT_OK;
}

pt_status pt_load(const pt_file_bytes *file, const pt_stop *stop, pt_contents *contents,
                  const char **problem) {
    loader l = {*file, .watch = pt_watch_start(stop)};
    l.file.release = file->release != NULL ? file->release : keep_bytes;
    *contents = (pt_contents){0};
    const pt_status status = load(&l, contents);
    const bool is_refused = status != PT_OK && status != PT_NO_MEMORY && status != PT_TIMEOUT &&
                            status != PT_INTERRUPTED;
    if (problem != NULL) {
        *problem = is_refused ? l.problem : NULL;
    }
    if (status != PT_OK) {
        pt_finder_free(contents->finder);
        pt_graph_free(contents->graph);
        l.file.release(l.file.lender);
        *contents = (pt_contents){0};
    }
    return is_refused ? PT_BAD_ARGUMENT : status;
}
