/* The nodes and edges: found by id through a hash table, and chained in the order of their ids. */
#include "queries/dynamic/dynamic.h"

#include "base/allocate.h"

/* Neighbouring ids have neighbouring buckets, and ids a fixed stride apart still spread. */
static pt_slot *bucket_of(const pt_dynamic *d, int64_t id) {
    const uint64_t round = (uint64_t)id >> pt_lowest_bit(d->buckets.count);
    const uint64_t hash = (uint64_t)id + (round * 0x9E3779B97F4A7C15u >> 32);
    return &d->buckets.items[hash & (d->buckets.count - 1)];
}

static void add_to_bucket(pt_dynamic *d, pt_slot slot) {
    pt_slot *bucket = bucket_of(d, d->edges.items[slot].id);
    d->edges.items[slot].same_hash = *bucket;
    *bucket = slot;
}

pt_slot pt_slot_of(const pt_dynamic *d, int64_t id) {
    const pt_edge_record *edges = d->edges.items;
    pt_slot slot = d->buckets.count > 0 ? *bucket_of(d, id) : PT_NONE;
    while (slot != PT_NONE && edges[slot].id != id) {
        slot = edges[slot].same_hash;
    }
    return slot == PT_NONE || pt_is_removed(edges[slot].weight) ? PT_NONE : slot;
}

/* If `watch` stops it, the graph is fit only to be freed. */
static pt_status reserve_slots(pt_dynamic *d, pt_watch *watch, size_t needed) {
    PT_TRY(PT_RESERVE(d->edges, needed));
    PT_TRY(PT_RESERVE(d->pending, needed));
    if (needed > d->buckets.count) {
        const size_t count = (size_t)2 << pt_highest_bit((needed - 1) | 1);
        PT_TRY(PT_RESERVE(d->buckets, count));
        d->buckets.count = (uint32_t)count;
        PT_TRY(pt_watch_fill(watch, d->buckets.items, 0xFF, count * sizeof(pt_slot)));
        for (pt_slot slot = d->oldest; slot != PT_NONE; slot = d->edges.items[slot].newer) {
            add_to_bucket(d, slot);
        }
    }
    return PT_OK;
}

pt_status pt_dynamic_add_nodes(pt_dynamic *d, int32_t num_nodes) {
    if (num_nodes < 0) {
        return PT_BAD_ARGUMENT;
    }
    PT_TRY(PT_RESERVE(d->nodes, (size_t)num_nodes));
    while (d->nodes.count < (uint32_t)num_nodes) {
        d->nodes.items[d->nodes.count++] = (pt_node_record){.visits = {PT_NONE, PT_NONE}};
        d->checked = false;
    }
    return PT_OK;
}

void pt_drop_nodes(pt_dynamic *d, uint32_t num_kept) {
    while (d->nodes.count > num_kept) {
        const pt_node_record *node = &d->nodes.items[--d->nodes.count];
        pt_free(node->neighbours[FORWARD].items);
        pt_free(node->neighbours[BACKWARD].items);
    }
}

void pt_place_weight(pt_dynamic *d, pt_slot slot, pt_number weight) {
    pt_edge_record *edge = &d->edges.items[slot];
    pt_count_weight(d, edge->weight, -1);
    pt_count_weight(d, weight, 1);
    edge->weight = weight;
    pt_price_edge(d, slot);
    d->checked = d->centred = false;
    d->recent[d->num_changes++ % NUM_RECENT] = slot;
    d->work++;
}

static pt_status make_room_for_edge(pt_dynamic *d, int32_t tail, int32_t head) {
    PT_TRY(pt_dynamic_add_nodes(d, (tail > head ? tail : head) + 1));
    pt_watch unstoppable = {0};
    PT_TRY(reserve_slots(d, &unstoppable, (size_t)d->num_records + 1));
    PT_TRY(PT_RESERVE_ONE_MORE(d->nodes.items[tail].neighbours[FORWARD]));
    return PT_RESERVE_ONE_MORE(d->nodes.items[head].neighbours[BACKWARD]);
}

static pt_slot take_slot(pt_dynamic *d) {
    pt_slot slot = d->free_slot;
    if (slot != PT_NONE) {
        d->free_slot = d->edges.items[slot].same_hash;
    } else {
        slot = d->edges.count++;
        d->edges.items[slot] = (pt_edge_record){.cost = wide_power(OFF_BITS), .weight = REMOVED};
    }
    d->num_records++;
    return slot;
}

pt_status pt_dynamic_add_edge(pt_dynamic *d, int32_t tail, int32_t head, pt_number weight,
                              int64_t *id) {
    if (tail < 0 || head < 0 || tail == PT_MAX_SIZE || head == PT_MAX_SIZE) {
        return PT_BAD_NODE;
    }
    if (d->num_records == PT_MAX_SIZE || d->next_id == INT64_MAX) {
        return PT_NO_MEMORY;
    }
    PT_TRY(pt_normalise_weight(&weight));
    const uint32_t num_nodes = d->nodes.count;
    const pt_status status = make_room_for_edge(d, tail, head);
    if (status != PT_OK) {
        pt_drop_nodes(d, num_nodes);
        return status;
    }

    const pt_slot slot = take_slot(d);
    pt_edge_record *edge = &d->edges.items[slot];
    *id = edge->id = d->next_id++;
    edge->ends[0] = (pt_node)tail;
    edge->ends[1] = (pt_node)head;
    edge->saved_depth = 0;
    for (int side = FORWARD; side <= BACKWARD; side++) {
        pt_neighbours *neighbours = &d->nodes.items[edge->ends[side]].neighbours[side];
        edge->places[side] = neighbours->count;
        neighbours->items[neighbours->count++] = (pt_neighbour){edge->ends[!side], slot};
    }
    edge->older = d->newest;
    edge->newer = PT_NONE;
    *(d->newest == PT_NONE ? &d->oldest : &d->edges.items[d->newest].newer) = slot;
    d->newest = slot;
    add_to_bucket(d, slot);
    pt_place_weight(d, slot, weight);
    return PT_OK;
}

pt_status pt_dynamic_add_edges(pt_dynamic *d, pt_dynamic_edge *edges, int64_t count) {
    const int64_t first_id = d->next_id;
    const uint32_t num_nodes = d->nodes.count;
    pt_status status = PT_OK;
    for (int64_t i = 0; i < count && status == PT_OK; i++) {
        status =
            pt_dynamic_add_edge(d, edges[i].tail, edges[i].head, edges[i].weight, &edges[i].id);
    }
    if (status != PT_OK) {
        for (; d->next_id > first_id; d->next_id--) {
            pt_release_edge(d, d->newest);
        }
        pt_drop_nodes(d, num_nodes);
    }
    return status;
}

/* Without this, a hub that moves from node to node would leave a long list at each. */
static void shrink_if_sparse(pt_neighbours *neighbours) {
    if (neighbours->capacity > 8 && neighbours->count < neighbours->capacity / 4) {
        pt_neighbour *moved =
            pt_moved(neighbours->items, neighbours->count, neighbours->capacity / 2, sizeof *moved);
        if (moved != NULL) {
            neighbours->items = moved;
            neighbours->capacity /= 2;
        }
    }
}

void pt_release_edge(pt_dynamic *d, pt_slot slot) {
    pt_edge_record *edges = d->edges.items, *edge = &edges[slot];
    pt_place_weight(d, slot, REMOVED);
    for (int side = FORWARD; side <= BACKWARD; side++) {
        pt_neighbours *neighbours = &d->nodes.items[edge->ends[side]].neighbours[side];
        const pt_neighbour last = neighbours->items[--neighbours->count];
        neighbours->items[edge->places[side]] = last;
        edges[last.slot].places[side] = edge->places[side];
        shrink_if_sparse(neighbours);
    }
    *(edge->older == PT_NONE ? &d->oldest : &edges[edge->older].newer) = edge->newer;
    *(edge->newer == PT_NONE ? &d->newest : &edges[edge->newer].older) = edge->older;
    pt_slot *before = bucket_of(d, edge->id);
    while (*before != slot) {
        before = &edges[*before].same_hash;
    }
    *before = edge->same_hash;
    edge->same_hash = d->free_slot;
    d->free_slot = slot;
    d->num_records--;
}

pt_status pt_dynamic_get_edge(const pt_dynamic *d, int64_t id, pt_dynamic_edge *edge) {
    const pt_slot slot = pt_slot_of(d, id);
    if (slot == PT_NONE) {
        return PT_BAD_ARGUMENT;
    }
    *edge = pt_step_from(&d->edges.items[slot], d->edges.items[slot].ends[0]);
    return PT_OK;
}

pt_status pt_dynamic_edges(const pt_dynamic *d, const pt_stop *stop, pt_dynamic_edge *edges) {
    pt_watch watch = pt_watch_start(stop);
    for (pt_slot slot = d->oldest; slot != PT_NONE; slot = d->edges.items[slot].newer) {
        PT_TRY(pt_watch_step(&watch, 1));
        const pt_edge_record *edge = &d->edges.items[slot];
        if (!pt_is_removed(edge->weight)) {
            *edges++ = pt_step_from(edge, edge->ends[0]);
        }
    }
    return PT_OK;
}

pt_status pt_dynamic_new(bool undirected, double tolerance, pt_dynamic **dynamic) {
    *dynamic = NULL;
    if (!(tolerance >= 0 && tolerance < 1)) {
        return PT_BAD_ARGUMENT;
    }
    pt_dynamic *d = *dynamic = pt_allocate(1, sizeof *d);
    if (d == NULL) {
        return PT_NO_MEMORY;
    }
    *d = (pt_dynamic){.undirected = undirected,
                      .tolerance = tolerance,
                      .oldest = PT_NONE,
                      .newest = PT_NONE,
                      .free_slot = PT_NONE,
                      .grid = {.exact = true, .denominator = 1}};
    return PT_OK;
}

void pt_dynamic_free(pt_dynamic *d) {
    if (d == NULL) {
        return;
    }
    pt_drop_nodes(d, 0);
    for (int side = FORWARD; side <= BACKWARD; side++) {
        pt_free(d->fronts[side].visits.items);
        pt_free(d->fronts[side].heap.items);
    }
    for (size_t i = 0; i < NUM_STANDING; i++) {
        pt_free(d->standing[i].edges.items);
    }
    void *blocks[] = {d->nodes.items, d->edges.items,       d->buckets.items, d->pending.items,
                      d->saved.items, d->pushes.items,      d->cycle.items,   d->path.items,
                      d->reals.items, d->solved_potentials, d->listed.items,  d->cycles.items};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) {
        pt_free(blocks[i]);
    }
    pt_free(d);
}

#define BYTES_OF(list) ((size_t)(list).capacity * sizeof *(list).items)

size_t pt_dynamic_bytes(const pt_dynamic *d) {
    size_t bytes = sizeof *d + BYTES_OF(d->nodes) + BYTES_OF(d->edges) + BYTES_OF(d->buckets) +
                   BYTES_OF(d->pending) + BYTES_OF(d->saved) + BYTES_OF(d->pushes) +
                   BYTES_OF(d->cycle) + BYTES_OF(d->path) + BYTES_OF(d->listed);
    for (int side = FORWARD; side <= BACKWARD; side++) {
        bytes += BYTES_OF(d->fronts[side].visits) + BYTES_OF(d->fronts[side].heap);
        for (pt_node node = 0; node < d->nodes.count; node++) {
            bytes += BYTES_OF(d->nodes.items[node].neighbours[side]);
        }
    }
    return bytes;
}

static pt_status copy_graph(pt_dynamic *d, const pt_graph *graph, int64_t denominator,
                            pt_watch *watch, int32_t *ends, pt_value *weights) {
    const size_t num_nodes = graph->topology->num_nodes, num_edges = graph->topology->num_edges;
    PT_TRY(pt_graph_edges_watched(graph, watch, ends, ends + num_edges, weights));
    PT_TRY(PT_RESERVE(d->nodes, num_nodes));
    PT_TRY(reserve_slots(d, watch, num_edges));
    for (size_t node = 0; node < num_nodes; node++) {
        PT_TRY(pt_watch_at(watch, node));
        PT_TRY(pt_dynamic_add_nodes(d, (int32_t)node + 1));
    }
    d->misfit = d->cold = true;
    for (size_t e = 0; e < num_edges; e++) {
        PT_TRY(pt_watch_step(watch, 4));
        pt_number weight = {.numerator = weights[e].integer, .denominator = denominator};
        if (graph->weight_type == PT_FLOAT64) {
            const double real = weights[e].real;
            weight.numerator = pt_is_whole(real) ? (int64_t)real : 0;
            if (denominator == 1 || !pt_is_whole(real)) {
                weight = (pt_number){.real = real / (double)denominator};
            }
        }
        int64_t id;
        PT_TRY(pt_dynamic_add_edge(d, ends[e], ends[num_edges + e], weight, &id));
    }
    return PT_OK;
}

pt_status pt_dynamic_from_graph(const pt_graph *graph, int64_t denominator, double tolerance,
                                const pt_stop *stop, pt_dynamic **dynamic) {
    *dynamic = NULL;
    if (denominator < 1) {
        return PT_BAD_ARGUMENT;
    }
    PT_TRY(pt_dynamic_new(graph->topology->undirected, tolerance, dynamic));
    pt_watch watch = pt_watch_start(stop);
    int32_t *ends = pt_allocate(graph->topology->num_edges, 2 * sizeof *ends);
    pt_value *weights = pt_allocate(graph->topology->num_edges, sizeof *weights);
    const pt_status status = ends == NULL || weights == NULL
                                 ? PT_NO_MEMORY
                                 : copy_graph(*dynamic, graph, denominator, &watch, ends, weights);
    pt_free(ends);
    pt_free(weights);
    if (status != PT_OK) {
        pt_dynamic_free(*dynamic);
        *dynamic = NULL;
    }
    return status;
}
