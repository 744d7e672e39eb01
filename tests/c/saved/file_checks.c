#include "saved/file_checks.h"

#include "check.h"
#include "queries/saved/format.h"

#include <string.h>

enum {
    NUM_NODES = 12,
    NUM_EDGES = 30
};

static bool append(void *context, const void *bytes, size_t size) {
    file *f = context;
    CHECK(f->size + size <= sizeof f->words);
    memcpy((char *)f->words + f->size, bytes, size);
    f->size += size;
    return true;
}

static void free_contents(pt_contents *contents) {
    pt_index_free(contents->index);
    pt_finder_free(contents->finder);
    pt_graph_free(contents->graph);
}

static pt_status build_sample(int kind, pt_contents *contents) {
    const bool undirected = kind & 4;
    int32_t tails[NUM_EDGES], heads[NUM_EDGES];
    pt_value weights[NUM_EDGES];
    for (int32_t e = 0; e < NUM_EDGES; e++) {
        tails[e] = e % NUM_NODES;
        heads[e] = (e + 1 + e / NUM_NODES * e) % NUM_NODES;
        const int64_t weight = e % 5 + (undirected ? 0 : tails[e] * 7 % 11 - heads[e] * 7 % 11);
        const double real =
            kind % 4 == 3 && e == 7 ? INFINITY : (double)weight / (kind % 4 == 1 ? 1 : 10);
        weights[e] = kind % 4 == 0 ? (pt_value){.integer = weight} : (pt_value){.real = real};
    }
    const pt_edge_list edges = {NUM_NODES, NUM_EDGES, PT_INT32,
                                tails,     heads,     kind % 4 == 0 ? PT_INT64 : PT_FLOAT64,
                                weights,   undirected};
    const pt_options options = pt_default_options();
    PT_TRY(pt_graph_new(&edges, NULL, &contents->graph, NULL));
    PT_TRY(pt_finder_new(contents->graph, &options, &contents->finder, NULL));
    return kind & 8 ? pt_index_new(contents->finder, NULL, NULL, &contents->index) : PT_OK;
}

pt_status save_sample(int kind, const pt_stop *stop, file *out) {
    static const int64_t begins[NUM_NODES + 1] = {0, 2, 4, 7, 8, 11, 13, 15, 17, 19, 21, 23, 25};
    pt_contents contents = {.labels = {begins, "sbi0i-4ss\xc3\xa9saszsysxi9i8sc", NULL},
                            .notes = "mine",
                            .num_note_bytes = 4};
    pt_status status = build_sample(kind, &contents);
    out->size = 0;
    status = status == PT_OK ? pt_save(&contents, (pt_writer){append, out}, stop) : status;
    free_contents(&contents);
    return status;
}

void mend_checksum(file *f) {
    pt_watch watch = pt_watch_start(NULL);
    pt_checksum sum = pt_checksum_start();
    CHECK(pt_checksum_add(&sum, f->words, f->size - 8, &watch) == PT_OK);
    f->words[f->size / 8 - 1] = pt_checksum_value(&sum);
}

static pt_status ask_from(const pt_contents *c, pt_search *search, pt_index_search *climb,
                          int32_t source, bool may_be_forged) {
    pt_options options = pt_default_options();
    options.sources = &source;
    options.num_sources = 1;
    pt_result *solved, *tree = NULL;
    pt_status status = pt_solve(c->graph, &options, &solved);
    for (int32_t v = 0; v < pt_graph_num_nodes(c->graph) && status == PT_OK; v++) {
        pt_path path;
        status = climb != NULL ? pt_index_search_path(climb, source, v, true, NULL, &path)
                               : pt_search_path(search, source, v, NULL, &path);
        const double expected = pt_result_distance(solved, v);
        const bool is_comparable =
            status == PT_OK && (!may_be_forged || (climb == NULL && c->graph->exact));
        CHECK(!is_comparable || path.distance == expected || fabs(path.distance - expected) < 1e-9);
    }
    status = status == PT_OK && climb != NULL ? pt_index_search_tree(climb, source, NULL, &tree)
                                              : status;
    pt_result_free(tree);
    pt_result_free(solved);
    return status;
}

/* An index for other weights works on the borrowed hierarchy and lengths. */
static pt_status reweigh(const pt_contents *c) {
    const int64_t id = 0, weight = 50;
    const pt_options options = pt_default_options();
    pt_contents other = {0};
    pt_status status =
        pt_graph_with_some_weights(c->graph, &id, 1, PT_INT64, &weight, NULL, &other.graph, NULL);
    status = status == PT_OK
                 ? pt_finder_with_weights(c->finder, other.graph, &options, &other.finder, NULL)
                 : status;
    status = status == PT_OK ? pt_index_with_weights(c->index, other.finder, NULL, &other.index)
                             : status;
    free_contents(&other);
    return status;
}

static pt_status ask(const pt_contents *c, bool may_be_forged) {
    const int32_t count = pt_graph_num_nodes(c->graph);
    for (int32_t v = 0; v < count && c->labels.begins != NULL; v++) {
        const int64_t *begin = c->labels.begins + v;
        CHECK(pt_labels_find(&c->labels, count, c->labels.text + begin[0],
                             (size_t)(begin[1] - begin[0])) == v);
    }
    pt_search *search = NULL;
    pt_index_search *climb = NULL;
    pt_status status = c->index != NULL    ? pt_index_search_new(c->index, NULL, &climb)
                       : c->finder != NULL ? pt_search_new(c->finder, NULL, &search)
                                           : PT_BAD_ARGUMENT;
    for (int32_t source = 0; source < count && status == PT_OK; source++) {
        status = ask_from(c, search, climb, source, may_be_forged);
    }
    pt_search_free(search);
    pt_index_search_free(climb);
    return status == PT_OK && c->index != NULL ? reweigh(c) : status;
}

static void release(void *lender) {
    void **bytes = lender;
    CHECK(*bytes != NULL);
    free(*bytes);
    *bytes = NULL;
}

pt_status load_and_ask(const file *f, bool may_be_forged, const pt_stop *stop) {
    void *bytes = memcpy(allocate(f->size, 1), f->words, f->size);
    const pt_file_bytes lent = {bytes, f->size, release, &bytes};
    pt_contents contents;
    const char *problem;
    pt_status status = pt_load(&lent, stop, &contents, &problem);
    CHECK((status == PT_BAD_ARGUMENT) == (problem != NULL));
    status = status == PT_OK ? ask(&contents, may_be_forged) : status;
    free_contents(&contents);
    CHECK(bytes == NULL);
    return status;
}
