#include "queries/hierarchy/witness.h"

#include "base/allocate.h"

pt_status pt_witness_search_init(pt_witness_search *search, uint32_t num_nodes, pt_watch *watch) {
    *search = (pt_witness_search){.distance = pt_allocate(num_nodes, sizeof *search->distance),
                                  .reached = pt_allocate(num_nodes, sizeof *search->reached),
                                  .shortcuts = pt_allocate(PT_MAX_WAYS, sizeof(pt_shortcut))};
    PT_TRY(pt_heap_init(&search->heap, PT_HEAP_DARY, num_nodes));
    if (search->distance == NULL || search->reached == NULL || search->shortcuts == NULL) {
        return PT_NO_MEMORY;
    }
    for (pt_node v = 0; v < num_nodes; v++) {
        PT_TRY(pt_watch_at(watch, v));
        search->distance[v] = INFINITY;
    }
    return PT_OK;
}

void pt_witness_search_free(pt_witness_search *search) {
    pt_heap_free(&search->heap);
    pt_free(search->distance);
    pt_free(search->reached);
    pt_free(search->shortcuts);
}

/* Drops from the end those that have a witness, and returns how many are left. */
PT_INLINE uint32_t drop_witnessed(const pt_shortcut *wanted, uint32_t count,
                                  const double *distance) {
    while (count > 0 && distance[wanted[count - 1].head] <= wanted[count - 1].length) {
        count--;
    }
    return count;
}

/* Dijkstra's algorithm round `avoided`. The `wanted` shortcuts have one tail and ascending lengths;
 * those without a witness are kept. Returns the work done. */
static size_t search_round(pt_witness_search *search, const pt_remaining *graph, pt_node avoided,
                           pt_shortcut *wanted, uint32_t count, uint32_t effort) {
    const pt_dary_heap heap = search->heap.dary;
    double *const distance = search->distance;
    uint32_t size = 1, num_reached = 1;
    size_t work = 0;
    search->reached[0] = wanted->tail;
    distance[wanted->tail] = distance[avoided] = 0;
    pt_dary_put(&heap, 0, wanted->tail, 0);
    while (size > 0 && count > 0 && work < effort) {
        const pt_node u = heap.nodes[0];
        const double from = distance[u], longest = wanted[count - 1].length;
        if (from > longest) {
            break;
        }
        pt_dary_pop(&heap, --size);
        const pt_row row = *pt_row_of(graph, u, PT_OUT);
        const pt_row_arc *arcs = graph->arcs + row.begin;
        /* A hub must not cost each of its neighbours its whole row. */
        const uint32_t num_scanned = row.size < effort ? row.size : effort;
        work += 4 + (size_t)num_scanned;
        for (uint32_t i = 0; i < num_scanned; i++) {
            const pt_node v = arcs[i].other;
            const double offer = from + arcs[i].length;
            if (offer <= longest && offer < distance[v]) {
                const bool is_new = distance[v] == INFINITY;
                if (is_new) {
                    search->reached[num_reached++] = v;
                }
                distance[v] = offer;
                pt_dary_sift_up(&heap, is_new ? size++ : heap.place[v], v,
                                pt_heap_key_of_double(offer));
            }
        }
        count = drop_witnessed(wanted, count, distance);
    }
    for (uint32_t i = 0; i < count; i++) {
        if (distance[wanted[i].head] > wanted[i].length) {
            search->shortcuts[search->num_shortcuts++] = wanted[i];
        }
    }
    distance[avoided] = INFINITY;
    while (num_reached > 0) {
        distance[search->reached[--num_reached]] = INFINITY;
    }
    return work;
}

/* By insertion: rows are short, and mostly in order from the last time. Returns the work done. */
static size_t sort_by_length(pt_row_arc *arcs, uint32_t size) {
    size_t work = size;
    for (uint32_t i = 1; i < size; i++) {
        const pt_row_arc arc = arcs[i];
        uint32_t hole = i;
        for (; hole > 0 && arcs[hole - 1].length > arc.length; hole--, work++) {
            arcs[hole] = arcs[hole - 1];
        }
        arcs[hole] = arc;
    }
    return work;
}

pt_status pt_find_shortcuts(pt_witness_search *search, pt_remaining *graph, pt_node v,
                            uint32_t effort) {
    const pt_row in = *pt_row_of(graph, v, PT_IN), out = *pt_row_of(graph, v, PT_OUT);
    search->num_shortcuts = 0;
    if (in.size == 0 || out.size == 0) {
        return pt_remaining_work(graph, 1);
    }
    const pt_row_arc *ins = graph->arcs + in.begin, *outs = graph->arcs + out.begin;
    PT_TRY(pt_remaining_work(graph, sort_by_length(graph->arcs + out.begin, out.size)));
    for (uint32_t i = 0; i < in.size; i++) {
        pt_shortcut *wanted = search->shortcuts + search->num_shortcuts;
        uint32_t count = 0;
        for (uint32_t j = 0; j < out.size; j++) {
            if (outs[j].other != ins[i].other) {
                wanted[count++] =
                    (pt_shortcut){ins[i].other, outs[j].other, ins[i].length + outs[j].length};
            }
        }
        const size_t work = count > 0 ? search_round(search, graph, v, wanted, count, effort) : 0;
        PT_TRY(pt_remaining_work(graph, work + out.size));
    }
    return PT_OK;
}
