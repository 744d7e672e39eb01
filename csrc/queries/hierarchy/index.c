/* An index from its words, whether new or stored. The words hold no lengths: each is worked out
 * from the graph, which checks on the way that every arc stands for a real walk. */
#include "base/allocate.h"
#include "queries/hierarchy/hierarchy.h"

enum {
    ARC_BYTES = 2 * sizeof(uint32_t) + sizeof(double),
    CELL_BYTES = sizeof(double) + sizeof(uint16_t),
    /* What a search touches at once, for each node. */
    SEARCH_BYTES = 2 * sizeof(double) + sizeof(uint32_t),
    /* Arcs scanned to fill the table, for each arc of the graph. */
    TABLE_WORK_BUDGET = 60
};

bool pt_core_table_fits(const pt_graph *graph, size_t core_size, size_t num_arcs,
                        size_t num_core_arcs) {
    const double size = (double)core_size, graph_arcs = graph->topology->num_arcs;
    /* The table gets what the arcs and one search leave of three times the graph's memory. */
    const double room = ARC_BYTES * (3 * graph_arcs - (double)num_arcs) -
                        SEARCH_BYTES * (double)graph->topology->num_nodes;
    return core_size <= UINT16_MAX && CELL_BYTES * size * size <= room &&
           size * (double)num_core_arcs / 2 <= TABLE_WORK_BUDGET * graph_arcs;
}

static pt_status check_finder(const pt_finder *finder, pt_watch *watch) {
    const pt_topology *topology = finder->graph->topology;
    for (pt_node v = 0; v < topology->num_nodes; v++) {
        PT_TRY(pt_watch_at(watch, v));
        if (!isfinite(pt_result_distance(finder->potentials, (int32_t)v))) {
            return PT_BAD_ARGUMENT;
        }
    }
    return topology->num_arcs < PT_ORIGINAL ? PT_OK : PT_BAD_ARGUMENT;
}

static pt_status lay_out(pt_index *index, pt_watch *watch) {
    const size_t num_nodes = index->num_nodes;
    if (index->num_words < pt_index_num_words(num_nodes, 0) || index->words[0] > num_nodes) {
        return PT_BAD_ARGUMENT;
    }
    index->core_size = index->words[0];
    index->core_begin = index->num_nodes - index->core_size;
    index->rank = index->words + 1;
    index->first = index->rank + num_nodes;
    index->num_arcs = index->first[2 * num_nodes];
    if (index->num_arcs > index->num_words / 2 || index->first[0] != 0 ||
        index->num_words != pt_index_num_words(num_nodes, index->num_arcs)) {
        return PT_BAD_ARGUMENT;
    }
    index->other = index->first + 2 * num_nodes + 1;
    index->via = index->other + index->num_arcs;
    for (size_t r = 0; r < 2 * num_nodes; r++) {
        PT_TRY(pt_watch_at(watch, r));
        if (index->first[r] > index->first[r + 1]) {
            return PT_BAD_ARGUMENT;
        }
    }
    return PT_OK;
}

static pt_status invert_ranks(const pt_index *index, pt_node *node_of, pt_watch *watch) {
    PT_TRY(pt_watch_fill(watch, node_of, 0xff, index->num_nodes * sizeof *node_of));
    for (pt_node v = 0; v < index->num_nodes; v++) {
        PT_TRY(pt_watch_at(watch, v));
        if (index->rank[v] >= index->num_nodes || node_of[index->rank[v]] != PT_NONE) {
            return PT_BAD_ARGUMENT;
        }
        node_of[index->rank[v]] = v;
    }
    return PT_OK;
}

/* Below zero if there is no such arc. The rows of all lower nodes have their lengths. */
static double length_of(const pt_index *index, const pt_node *node_of, pt_node tail, pt_node head,
                        uint32_t via) {
    if (via & PT_ORIGINAL) {
        const pt_topology *rows = index->finder->graph->topology;
        const pt_node u = node_of[tail];
        const pt_arc arc = via & ~PT_ORIGINAL;
        const bool is_real =
            arc >= rows->first[u] && arc < rows->first[u + 1] && rows->head[arc] == node_of[head];
        return is_real ? fmax(pt_reduced_weight(index->finder, u, arc), 0) : -1;
    }
    if (via >= tail || via >= head || via >= index->core_begin) {
        return -1;
    }
    const uint32_t down = pt_index_find(index, via, PT_IN, tail);
    const uint32_t up = pt_index_find(index, via, PT_OUT, head);
    return down != PT_NONE && up != PT_NONE ? index->length[down] + index->length[up] : -1;
}

static pt_status measure_arcs(pt_index *index, const pt_node *node_of, pt_watch *watch) {
    for (size_t r = 0; r < 2 * (size_t)index->num_nodes; r++) {
        PT_TRY(pt_watch_at(watch, r));
        const pt_node v = (pt_node)(r / 2), lowest = v < index->core_begin ? v : index->core_begin;
        for (uint32_t a = index->first[r]; a < index->first[r + 1]; a++) {
            PT_TRY(pt_watch_step(watch, 16));
            const pt_node other = index->other[a];
            if (other >= index->num_nodes || other < lowest || other == v) {
                return PT_BAD_ARGUMENT;
            }
            index->length[a] = r % 2 == PT_OUT ? length_of(index, node_of, v, other, index->via[a])
                                               : length_of(index, node_of, other, v, index->via[a]);
            if (index->length[a] < 0) {
                return PT_BAD_ARGUMENT;
            }
        }
    }
    return PT_OK;
}

static pt_status measure_clamping(pt_index *index, pt_watch *watch) {
    const pt_topology *rows = index->finder->graph->topology;
    for (pt_node u = 0; u < rows->num_nodes; u++) {
        PT_TRY(pt_watch_at(watch, u));
        for (pt_arc a = rows->first[u]; a < rows->first[u + 1]; a++) {
            PT_TRY(pt_watch_step(watch, 1));
            index->clamped -= fmin(pt_reduced_weight(index->finder, u, a), 0);
        }
    }
    return PT_OK;
}

/* Dijkstra's algorithm in the core, whose nodes count from zero here. */
static pt_status fill_row(pt_index *index, pt_node source, const pt_dary_heap *heap,
                          pt_watch *watch) {
    double *distance = index->table + (size_t)source * index->core_size;
    uint16_t *before = index->before + (size_t)source * index->core_size;
    for (pt_node v = 0; v < index->core_size; v++) {
        distance[v] = INFINITY;
    }
    distance[source] = 0;
    pt_dary_put(heap, 0, source, 0);
    for (uint32_t size = 1; size > 0;) {
        const pt_node u = heap->nodes[0];
        const uint32_t *row = index->first + 2 * (size_t)(index->core_begin + u);
        pt_dary_pop(heap, --size);
        PT_TRY(pt_watch_step(watch, 4 + (int64_t)(row[1] - row[0])));
        for (uint32_t a = row[0]; a < row[1]; a++) {
            const pt_node v = index->other[a] - index->core_begin;
            const double offer = distance[u] + index->length[a];
            if (offer < distance[v]) {
                const uint32_t place = distance[v] == INFINITY ? size++ : heap->place[v];
                distance[v] = offer;
                before[v] = (uint16_t)u;
                pt_dary_sift_up(heap, place, v, pt_heap_key_of_double(offer));
            }
        }
    }
    return pt_watch_step(watch, index->core_size);
}

static pt_status fill_table(pt_index *index, pt_watch *watch) {
    const size_t size = index->core_size;
    const size_t num_core_arcs = index->num_arcs - index->first[2 * (size_t)index->core_begin];
    if (!pt_core_table_fits(index->finder->graph, size, index->num_arcs, num_core_arcs)) {
        return PT_OK;
    }
    index->table = pt_allocate(size * size, CELL_BYTES);
    if (index->table == NULL) {
        return PT_NO_MEMORY;
    }
    index->before = (uint16_t *)(void *)(index->table + size * size);
    pt_heap heap;
    pt_status status = pt_heap_init(&heap, PT_HEAP_DARY, index->core_size);
    for (pt_node source = 0; source < size && status == PT_OK; source++) {
        status = fill_row(index, source, &heap.dary, watch);
    }
    pt_heap_free(&heap);
    return status;
}

static pt_status complete(pt_index *index, pt_watch *watch) {
    PT_TRY(lay_out(index, watch));
    index->length = pt_allocate(index->num_arcs, sizeof *index->length);
    pt_node *node_of = pt_allocate(index->num_nodes, sizeof *node_of);
    pt_status status =
        index->length && node_of ? invert_ranks(index, node_of, watch) : PT_NO_MEMORY;
    if (status == PT_OK) {
        status = measure_arcs(index, node_of, watch);
    }
    pt_free(node_of);
    PT_TRY(status);
    if (!index->finder->graph->exact) {
        PT_TRY(measure_clamping(index, watch));
    }
    return fill_table(index, watch);
}

/* Takes over `words`, which are sound only if `status` is PT_OK. */
static pt_status adopt(const pt_finder *finder, uint32_t *words, size_t num_words, pt_status status,
                       pt_watch *watch, pt_index **created) {
    pt_index *index = *created = status == PT_OK ? pt_allocate(1, sizeof *index) : NULL;
    if (index == NULL) {
        pt_free(words);
        return status == PT_OK ? PT_NO_MEMORY : status;
    }
    *index = (pt_index){.finder = finder,
                        .words = words,
                        .num_words = num_words,
                        .num_nodes = finder->graph->topology->num_nodes,
                        .ceiling = pt_index_ceiling(finder->graph)};
    status = complete(index, watch);
    if (status != PT_OK) {
        pt_index_free(index);
        *created = NULL;
    }
    return status;
}

pt_status pt_index_new(const pt_finder *finder, const pt_stop *stop, int32_t *num_done,
                       pt_index **index) {
    pt_watch watch = pt_watch_start(stop);
    int32_t unread;
    num_done = num_done != NULL ? num_done : &unread;
    *num_done = 0;
    uint32_t *words = NULL;
    size_t num_words = 0;
    pt_status status = check_finder(finder, &watch);
    if (status == PT_OK) {
        status = pt_contract(finder, &watch, num_done, &words, &num_words);
    }
    PT_TRY(adopt(finder, words, num_words, status, &watch, index));
    *num_done = (int32_t)(*index)->num_nodes;
    return PT_OK;
}

pt_status pt_index_load(const pt_finder *finder, const uint32_t *words, size_t num_words,
                        const pt_stop *stop, pt_index **index) {
    pt_watch watch = pt_watch_start(stop);
    uint32_t *copy = pt_allocate(num_words, sizeof *copy);
    pt_status status = copy != NULL ? check_finder(finder, &watch) : PT_NO_MEMORY;
    for (size_t i = 0; i < num_words && status == PT_OK; i++) {
        copy[i] = words[i];
        status = pt_watch_at(&watch, i);
    }
    return adopt(finder, copy, num_words, status, &watch, index);
}

void pt_index_free(pt_index *index) {
    if (index != NULL) {
        pt_free(index->words);
        pt_free(index->length);
        pt_free(index->table);
        pt_free(index);
    }
}

size_t pt_index_bytes(const pt_index *index) {
    const size_t num_cells = index->table != NULL ? (size_t)index->core_size * index->core_size : 0;
    return sizeof *index + index->num_words * sizeof *index->words +
           index->num_arcs * sizeof *index->length + num_cells * CELL_BYTES;
}

const uint32_t *pt_index_words(const pt_index *index, size_t *num_words) {
    *num_words = index->num_words;
    return index->words;
}
