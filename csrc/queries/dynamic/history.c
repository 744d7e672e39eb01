/* Changes to existing edges, and what a pop needs to undo them.
 *
 * Edges and nodes that are newer than a push are simply dropped by its pop. An older edge has its
 * weight saved once per push, and if removed stays in its lists, switched off. So a pop needs no
 * memory, and the memory that a push holds is bounded by the graph as it then was. Potentials are
 * not restored: any will do. */
#include "queries/dynamic/dynamic.h"

#include "base/allocate.h"

static bool outlives_next_pop(const pt_dynamic *d, pt_slot slot) {
    return d->pushes.count > 0 &&
           d->edges.items[slot].id < d->pushes.items[d->pushes.count - 1].next_id;
}

static pt_status change(pt_dynamic *d, int64_t id, pt_number weight) {
    const pt_slot slot = pt_slot_of(d, id);
    if (slot == PT_NONE) {
        return PT_BAD_ARGUMENT;
    }
    pt_edge_record *edge = &d->edges.items[slot];
    const bool kept = outlives_next_pop(d, slot);
    if (kept && edge->saved_depth != d->pushes.count) {
        PT_TRY(PT_RESERVE_ONE_MORE(d->saved));
        d->saved.items[d->saved.count++] = (pt_saved_weight){edge->weight, slot, edge->saved_depth};
        edge->saved_depth = d->pushes.count;
    }
    if (pt_is_removed(weight) && !kept) {
        pt_release_edge(d, slot);
    } else {
        pt_place_weight(d, slot, weight);
    }
    return PT_OK;
}

pt_status pt_dynamic_set_weight(pt_dynamic *d, int64_t id, pt_number weight) {
    PT_TRY(pt_normalise_weight(&weight));
    return change(d, id, weight);
}

pt_status pt_dynamic_remove_edge(pt_dynamic *d, int64_t id) {
    return change(d, id, REMOVED);
}

/* After this, so many changes cannot fail. */
static pt_status make_room_to_save(pt_dynamic *d, size_t num_changes) {
    const size_t most = num_changes < d->num_records ? num_changes : d->num_records;
    return d->pushes.count > 0 ? PT_RESERVE(d->saved, d->saved.count + most) : PT_OK;
}

pt_status pt_dynamic_set_weights(pt_dynamic *d, const int64_t *ids, const pt_number *weights,
                                 int64_t count, const pt_stop *stop, int64_t *bad_index) {
    pt_watch watch = pt_watch_start(stop);
    for (int64_t i = 0; i < count; i++) {
        PT_TRY(pt_watch_step(&watch, 4));
        pt_number weight = weights[i];
        const pt_status status =
            pt_slot_of(d, ids[i]) == PT_NONE ? PT_BAD_ARGUMENT : pt_normalise_weight(&weight);
        if (status != PT_OK && bad_index != NULL) {
            *bad_index = i;
        }
        PT_TRY(status);
    }
    PT_TRY(count < 0 ? PT_BAD_ARGUMENT : make_room_to_save(d, (size_t)count));
    for (int64_t i = 0; i < count; i++) {
        pt_dynamic_set_weight(d, ids[i], weights[i]);
    }
    return PT_OK;
}

pt_status pt_dynamic_isolate_node(pt_dynamic *d, int32_t node) {
    if ((uint32_t)node >= d->nodes.count) {
        return PT_BAD_NODE;
    }
    const pt_neighbours *lists = d->nodes.items[node].neighbours;
    PT_TRY(make_room_to_save(d, (size_t)lists[FORWARD].count + lists[BACKWARD].count));
    for (int side = FORWARD; side <= BACKWARD; side++) {
        /* From the end, since the last of a list takes the place of one that goes. */
        for (uint32_t i = lists[side].count; i-- > 0;) {
            change(d, d->edges.items[lists[side].items[i].slot].id, REMOVED);
        }
    }
    return PT_OK;
}

static void move_node(pt_dynamic *d, pt_node from, pt_node to) {
    pt_node_record *nodes = d->nodes.items;
    nodes[to] = nodes[from];
    for (int side = FORWARD; side <= BACKWARD; side++) {
        for (uint32_t i = 0; i < nodes[to].neighbours[side].count; i++) {
            d->edges.items[nodes[to].neighbours[side].items[i].slot].ends[side] = to;
        }
    }
    for (int side = FORWARD; side <= BACKWARD; side++) {
        for (uint32_t i = 0; i < nodes[to].neighbours[side].count; i++) {
            const pt_edge_record *edge = &d->edges.items[nodes[to].neighbours[side].items[i].slot];
            nodes[edge->ends[!side]].neighbours[!side].items[edge->places[!side]].other = to;
        }
    }
}

/* The number that a node has once `dropped` are gone. */
static int32_t renumbered(int32_t node, const int32_t *dropped, int32_t count) {
    int32_t low = 0;
    for (int32_t high = count; low < high;) {
        const int32_t middle = low + (high - low) / 2;
        *(dropped[middle] < node ? &low : &high) = middle + (dropped[middle] < node);
    }
    return node - low;
}

pt_status pt_dynamic_drop_nodes(pt_dynamic *d, const int32_t *nodes, int32_t count) {
    uint32_t lowest = d->pushes.count > 0 ? d->pushes.items[d->pushes.count - 1].num_nodes : 0;
    for (int32_t i = 0; i < count; lowest = (uint32_t)nodes[i++] + 1) {
        const uint32_t node = (uint32_t)nodes[i];
        if (node < lowest || node >= d->nodes.count ||
            d->nodes.items[node].neighbours[FORWARD].count > 0 ||
            d->nodes.items[node].neighbours[BACKWARD].count > 0) {
            return PT_BAD_NODE;
        }
    }
    if (count <= 0) {
        return count < 0 ? PT_BAD_ARGUMENT : PT_OK;
    }
    pt_forget_visits(d);
    int32_t num_dropped = 0;
    for (pt_node node = (pt_node)nodes[0]; node < d->nodes.count; node++) {
        if (num_dropped < count && node == (pt_node)nodes[num_dropped]) {
            pt_free(d->nodes.items[node].neighbours[FORWARD].items);
            pt_free(d->nodes.items[node].neighbours[BACKWARD].items);
            num_dropped++;
        } else {
            move_node(d, node, node - (pt_node)num_dropped);
        }
    }
    d->nodes.count -= (uint32_t)count;
    for (uint32_t i = 0; i < d->cycle.count; i++) {
        d->cycle.items[i].tail = renumbered(d->cycle.items[i].tail, nodes, count);
        d->cycle.items[i].head = renumbered(d->cycle.items[i].head, nodes, count);
    }
    d->checked = false;
    d->num_changes += NUM_RECENT + 1; /* so no standing query holds */
    return PT_OK;
}

pt_status pt_dynamic_push(pt_dynamic *d) {
    PT_TRY(d->pushes.count < PT_MAX_SIZE ? PT_RESERVE_ONE_MORE(d->pushes) : PT_NO_MEMORY);
    d->pushes.items[d->pushes.count++] = (pt_push){d->next_id, d->nodes.count, d->saved.count};
    return PT_OK;
}

pt_status pt_dynamic_pop(pt_dynamic *d) {
    if (d->pushes.count == 0) {
        return PT_BAD_ARGUMENT;
    }
    const pt_push push = d->pushes.items[--d->pushes.count];
    while (d->newest != PT_NONE && d->edges.items[d->newest].id >= push.next_id) {
        pt_release_edge(d, d->newest);
    }
    while (d->saved.count > push.num_saved) {
        const pt_saved_weight saved = d->saved.items[--d->saved.count];
        d->edges.items[saved.slot].saved_depth = saved.saved_depth;
        pt_place_weight(d, saved.slot, saved.weight);
    }
    pt_forget_visits(d);
    pt_drop_nodes(d, push.num_nodes);
    return PT_OK;
}

/* A saved graph is the shortest series of calls that builds it, so loading checks as they do. For
 * each depth: its number of nodes, its changed edges, its new edges, and the id to go on from. */
enum {
    CALL,
    ID,
    TAIL,
    HEAD,
    NUMERATOR, /* or the bits of a float */
    DENOMINATOR,
    ROW_SIZE
};

enum {
    ADD_NODES,
    CHANGE,
    ADD_EDGE,
    PUSH,
    END
};

size_t pt_dynamic_saved_size(const pt_dynamic *d) {
    return ROW_SIZE * ((size_t)d->num_records + d->saved.count + 2 * ((size_t)d->pushes.count + 1));
}

/* Rows are written from the last to the first. */
static void write_row(int64_t **end, int64_t call, int64_t id, const pt_node *ends,
                      pt_number weight) {
    int64_t *row = *end -= ROW_SIZE;
    row[CALL] = call;
    row[ID] = id;
    row[TAIL] = ends != NULL ? ends[0] : 0;
    row[HEAD] = ends != NULL ? ends[1] : 0;
    row[NUMERATOR] = weight.numerator;
    row[DENOMINATOR] = weight.denominator;
}

/* Goes back in time, keeping in `weights` what each slot then weighed. */
static pt_status write_rows(const pt_dynamic *d, pt_watch *watch, pt_number *weights,
                            int64_t *end) {
    const pt_edge_record *edges = d->edges.items;
    for (pt_slot slot = 0; slot < d->edges.count; slot++) {
        PT_TRY(pt_watch_step(watch, 1));
        weights[slot] = edges[slot].weight;
    }
    pt_slot slot = d->newest;
    pt_push until = {d->next_id, d->nodes.count, d->saved.count};
    for (uint32_t depth = d->pushes.count + 1; depth-- > 0;) {
        const pt_push since = depth > 0 ? d->pushes.items[depth - 1] : (pt_push){0, 0, 0};
        write_row(&end, depth == d->pushes.count ? END : PUSH, until.next_id, NULL, REMOVED);
        for (; slot != PT_NONE && edges[slot].id >= since.next_id; slot = edges[slot].older) {
            PT_TRY(pt_watch_step(watch, 1));
            write_row(&end, ADD_EDGE, edges[slot].id, edges[slot].ends, weights[slot]);
        }
        for (uint32_t i = until.num_saved; i-- > since.num_saved;) {
            PT_TRY(pt_watch_step(watch, 1));
            const pt_saved_weight saved = d->saved.items[i];
            write_row(&end, CHANGE, edges[saved.slot].id, NULL, weights[saved.slot]);
            weights[saved.slot] = saved.weight;
        }
        write_row(&end, ADD_NODES, until.num_nodes, NULL, REMOVED);
        until = since;
    }
    return PT_OK;
}

pt_status pt_dynamic_save(const pt_dynamic *d, const pt_stop *stop, int64_t *saved) {
    pt_number *weights = pt_allocate(d->edges.count, sizeof *weights);
    if (weights == NULL) {
        return PT_NO_MEMORY;
    }
    pt_watch watch = pt_watch_start(stop);
    const pt_status status = write_rows(d, &watch, weights, saved + pt_dynamic_saved_size(d));
    pt_free(weights);
    return status;
}

static pt_status replay_row(pt_dynamic *d, const int64_t *row) {
    const pt_number weight = {.numerator = row[NUMERATOR], .denominator = row[DENOMINATOR]};
    int64_t id = row[ID];
    if (row[CALL] == ADD_NODES && id >= 0 && id <= PT_MAX_SIZE) {
        return pt_dynamic_add_nodes(d, (int32_t)id);
    }
    if (row[CALL] == CHANGE) {
        return pt_is_removed(weight) ? pt_dynamic_remove_edge(d, id)
                                     : pt_dynamic_set_weight(d, id, weight);
    }
    if (id < d->next_id) {
        return PT_BAD_ARGUMENT;
    }
    d->next_id = id;
    if (row[CALL] == ADD_EDGE && (uint64_t)row[TAIL] < d->nodes.count &&
        (uint64_t)row[HEAD] < d->nodes.count) {
        return pt_dynamic_add_edge(d, (int32_t)row[TAIL], (int32_t)row[HEAD], weight, &id);
    }
    return row[CALL] == PUSH ? pt_dynamic_push(d) : row[CALL] == END ? PT_OK : PT_BAD_ARGUMENT;
}

pt_status pt_dynamic_load(const int64_t *saved, size_t size, bool undirected, double tolerance,
                          const pt_stop *stop, pt_dynamic **dynamic) {
    *dynamic = NULL;
    if (size == 0 || size % ROW_SIZE != 0 || saved[size - ROW_SIZE + CALL] != END) {
        return PT_BAD_ARGUMENT;
    }
    PT_TRY(pt_dynamic_new(undirected, tolerance, dynamic));
    (*dynamic)->misfit = (*dynamic)->cold = true;
    pt_watch watch = pt_watch_start(stop);
    pt_status status = PT_OK;
    for (size_t at = 0; at < size && status == PT_OK; at += ROW_SIZE) {
        status = pt_watch_step(&watch, 4);
        status = status == PT_OK ? replay_row(*dynamic, saved + at) : status;
    }
    if (status != PT_OK) {
        pt_dynamic_free(*dynamic);
        *dynamic = NULL;
    }
    return status == PT_BAD_WEIGHT ? PT_BAD_ARGUMENT : status;
}
