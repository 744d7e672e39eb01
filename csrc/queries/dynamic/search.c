/* Dijkstra's algorithm on reduced costs, from both ends at once.
 *
 * To repair an edge that is violated by some amount, search from its head and towards its tail
 * until the two radii add up to that amount. A lighter path between them closes a cycle of negative
 * cost. Otherwise lower each node near the head, and raise each near the tail, by how far it lies
 * inside its radius: no other edge becomes violated. The side that has done less work goes next, so
 * a repair costs about twice the cheaper of lowering alone and raising alone. */
#include "queries/dynamic/dynamic.h"

enum {
    PROBE_ARCS = 8,
    MOST_PROBED = 16
};

/* NULL if that side has not reached the node. */
static pt_visit *visit_of(const pt_dynamic *d, pt_side side, pt_node node) {
    const uint32_t place = d->nodes.items[node].visits[side];
    return place == PT_NONE ? NULL : &d->fronts[side].visits.items[place];
}

pt_status pt_add_visit(pt_dynamic *d, pt_side side, pt_visit visit) {
    pt_front *front = &d->fronts[side];
    PT_TRY(PT_RESERVE_ONE_MORE(front->visits));
    d->nodes.items[visit.node].visits[side] = front->visits.count;
    front->visits.items[front->visits.count++] = visit;
    return PT_OK;
}

void pt_forget_visits(pt_dynamic *d) {
    for (int side = FORWARD; side <= BACKWARD; side++) {
        pt_front *front = &d->fronts[side];
        for (uint32_t i = 0; i < front->visits.count; i++) {
            d->nodes.items[front->visits.items[i].node].visits[side] = PT_NONE;
        }
        front->visits.count = front->heap.count = 0;
    }
}

/* Takes a distance if it is the node's lowest yet. Only a strictly lighter meeting replaces the one
 * in hand, so its two halves share no other node. */
static pt_status offer(pt_dynamic *d, pt_side side, pt_visit visit, pt_meeting *meeting) {
    pt_visit *known = visit_of(d, side, visit.node);
    if (known == NULL) {
        PT_TRY(pt_add_visit(d, side, visit));
    } else if (wide_less(visit.distance, known->distance)) {
        *known = visit;
    } else {
        return PT_OK;
    }
    const pt_visit *other = visit_of(d, !side, visit.node);
    if (other != NULL && wide_less(wide_add(visit.distance, other->distance), meeting->length)) {
        meeting->node = visit.node;
        meeting->length = wide_add(visit.distance, other->distance);
    }
    PT_TRY(PT_RESERVE_ONE_MORE(d->fronts[side].heap));
    pt_visit_heap_push(&d->fronts[side].heap, visit);
    return PT_OK;
}

/* Sets `*next` to the visit by way of this arc, and says whether that could improve the meeting. */
PT_INLINE bool may_step(const pt_dynamic *d, pt_side side, pt_visit from, pt_neighbour neighbour,
                        const pt_meeting *meeting, pt_visit *next) {
    const pt_node_record *nodes = d->nodes.items;
    const pt_edge_record *edge = &d->edges.items[neighbour.slot];
    const pt_int128 drop =
        wide_subtract(nodes[from.node].potential, nodes[neighbour.other].potential);
    const pt_int128 reduced =
        side == FORWARD ? wide_add(edge->cost, drop) : wide_subtract(edge->cost, drop);
    const pt_int128 distance = wide_min(wide_add(from.distance, reduced), wide_power(CAP_BITS));
    *next = (pt_visit){distance, neighbour.other, neighbour.slot};
    return wide_less(distance, meeting->length) && !wide_is_negative(reduced) &&
           !pt_has_no_cost(edge);
}

static pt_status scan_neighbours(pt_dynamic *d, pt_watch *watch, pt_side side, pt_visit from,
                                 pt_neighbours neighbours, pt_meeting *meeting) {
    for (uint32_t i = 0; i < neighbours.count; i++) {
        PT_TRY(pt_watch_at(watch, i));
        pt_visit next;
        if (may_step(d, side, from, neighbours.items[i], meeting, &next)) {
            PT_TRY(offer(d, side, next, meeting));
        }
    }
    return pt_spend(d, watch, 1 + (int64_t)neighbours.count);
}

/* Follows the hub's next few arcs, and the arcs of the small nodes that they lead to. */
static pt_status probe(pt_dynamic *d, pt_watch *watch, pt_side side, pt_visit hub,
                       pt_meeting *meeting) {
    const pt_neighbours arcs = d->nodes.items[hub.node].neighbours[side];
    uint32_t *cursor = &d->cursors[side][hub.node % NUM_CURSORS];
    for (uint32_t i = 0; i < PROBE_ARCS && i < arcs.count && meeting->node == PT_NONE; i++) {
        *cursor = *cursor < arcs.count ? *cursor : 0;
        pt_visit next;
        if (may_step(d, side, hub, arcs.items[*cursor], meeting, &next)) {
            PT_TRY(offer(d, side, next, meeting));
            const pt_neighbours beyond = d->nodes.items[next.node].neighbours[side];
            if (beyond.count <= HUB_DEGREE && meeting->node == PT_NONE) {
                PT_TRY(scan_neighbours(d, watch, side, *visit_of(d, side, next.node), beyond,
                                       meeting));
            }
        }
        *cursor += meeting->node == PT_NONE;
    }
    return pt_spend(d, watch, PROBE_ARCS);
}

/* Before a hub is scanned, spends a share of that on the hubs that either side has reached. Each
 * goes on where it last found a path, so listing many paths through one costs about a scan in all.
 */
static pt_status probe_hubs(pt_dynamic *d, pt_watch *watch, int64_t budget, pt_meeting *meeting) {
    const int64_t limit = d->work + budget;
    struct {
        pt_side side;
        pt_node node;
    } hubs[MOST_PROBED];
    uint32_t num_hubs = 0, num_seen[2] = {0, 0};
    do {
        for (int side = FORWARD; side <= BACKWARD; side++) {
            const pt_front *front = &d->fronts[side];
            for (; num_seen[side] < front->visits.count && num_hubs < MOST_PROBED; d->work++) {
                const pt_node node = front->visits.items[num_seen[side]++].node;
                if (d->nodes.items[node].neighbours[side].count > HUB_DEGREE) {
                    hubs[num_hubs].side = (pt_side)side;
                    hubs[num_hubs++].node = node;
                }
            }
        }
        for (uint32_t i = 0; i < num_hubs; i++) {
            PT_TRY(
                probe(d, watch, hubs[i].side, *visit_of(d, hubs[i].side, hubs[i].node), meeting));
        }
    } while (num_hubs > 0 && meeting->node == PT_NONE && d->work < limit);
    d->triage.dear_work += d->work - (limit - budget);
    return PT_OK;
}

/* Scans the nearest node, and leaves the next one at the top of the heap. */
static pt_status scan_next(pt_dynamic *d, pt_watch *watch, pt_side side, pt_meeting *meeting) {
    pt_front *front = &d->fronts[side];
    const pt_visit from = front->heap.items[0];
    const pt_neighbours *neighbours = d->nodes.items[from.node].neighbours;
    pt_visit_heap_pop(&front->heap);
    PT_TRY(scan_neighbours(d, watch, side, from, neighbours[side], meeting));
    if (d->undirected) {
        PT_TRY(scan_neighbours(d, watch, side, from, neighbours[!side], meeting));
    }
    while (front->heap.count > 0 &&
           wide_less(visit_of(d, side, front->heap.items[0].node)->distance,
                     front->heap.items[0].distance)) {
        PT_TRY(pt_watch_step(watch, 1));
        pt_visit_heap_pop(&front->heap);
    }
    return PT_OK;
}

/* Every node nearer than this has been scanned. */
static pt_int128 radius_of(const pt_front *front, pt_int128 bound) {
    return front->heap.count > 0 ? wide_min(front->heap.items[0].distance, bound) : bound;
}

static int64_t cost_of_next_scan(const pt_dynamic *d, pt_side side) {
    return 1 + (int64_t)d->nodes.items[d->fronts[side].heap.items[0].node].neighbours[side].count;
}

pt_status pt_meet(pt_dynamic *d, pt_watch *watch, pt_node source, pt_node target, pt_int128 bound,
                  pt_haste haste, pt_meeting *meeting) {
    pt_forget_visits(d);
    *meeting = (pt_meeting){PT_NONE, bound, WIDE_ZERO, false};
    PT_TRY(offer(d, FORWARD, (pt_visit){WIDE_ZERO, source, PT_NONE}, meeting));
    PT_TRY(offer(d, BACKWARD, (pt_visit){WIDE_ZERO, target, PT_NONE}, meeting));
    /* A tie goes to the side whose move is towards zero. */
    const bool low = wide_is_negative(
        wide_add(d->nodes.items[source].potential, d->nodes.items[target].potential));
    int64_t lead = low; /* of the forward side's work */
    const int64_t work_before = d->work;
    bool may_probe = haste == PROBE_HUBS;
    while (wide_less(
        radius_of(&d->fronts[FORWARD], meeting->length),
        wide_subtract(meeting->length, radius_of(&d->fronts[BACKWARD], meeting->length)))) {
        const int64_t forward = cost_of_next_scan(d, FORWARD);
        const int64_t backward = cost_of_next_scan(d, BACKWARD);
        const pt_side side = lead + forward <= backward ? FORWARD : BACKWARD;
        const int64_t cost = side == FORWARD ? forward : backward;
        const bool is_dear = haste != SCAN_HUBS && cost > HUB_DEGREE + d->work - work_before;
        if (is_dear && meeting->node == PT_NONE && may_probe) {
            PT_TRY(probe_hubs(d, watch, 2 * cost, meeting));
            may_probe = false;
            if (meeting->node == PT_NONE) {
                continue;
            }
        }
        if (is_dear && (meeting->node != PT_NONE || haste == SHUN_HUBS)) {
            meeting->gap = wide_subtract(bound, wide_add(radius_of(&d->fronts[FORWARD], bound),
                                                         radius_of(&d->fronts[BACKWARD], bound)));
            meeting->was_hasty = true;
            break;
        }
        lead += side == FORWARD ? forward : -backward;
        PT_TRY(scan_next(d, watch, side, meeting));
    }
    return PT_OK;
}

/* Counts the edges from `node` to that side's start, and writes them unless `steps` is NULL. */
static uint32_t trace_side(const pt_dynamic *d, pt_side side, pt_node node,
                           pt_dynamic_edge *steps) {
    uint32_t count = 0;
    for (pt_slot via; (via = visit_of(d, side, node)->via) != PT_NONE; count++) {
        const pt_edge_record *edge = &d->edges.items[via];
        const pt_node next = edge->ends[edge->ends[0] == node];
        if (steps != NULL && side == FORWARD) {
            *--steps = pt_step_from(edge, next);
        } else if (steps != NULL) {
            *steps++ = pt_step_from(edge, node);
        }
        node = next;
    }
    return count;
}

pt_status pt_trace(pt_dynamic *d, pt_node meeting, pt_steps *steps) {
    const uint32_t before = trace_side(d, FORWARD, meeting, NULL);
    const uint32_t count = before + trace_side(d, BACKWARD, meeting, NULL);
    steps->count = 0;
    PT_TRY(PT_RESERVE(*steps, (size_t)count + 1));
    trace_side(d, FORWARD, meeting, steps->items + before);
    trace_side(d, BACKWARD, meeting, steps->items + before);
    steps->count = count;
    return PT_OK;
}

void pt_move_apart(pt_dynamic *d, pt_int128 length) {
    const pt_int128 forward = radius_of(&d->fronts[FORWARD], length);
    const pt_int128 radii[2] = {forward, wide_subtract(length, forward)};
    for (int side = FORWARD; side <= BACKWARD; side++) {
        const pt_front *front = &d->fronts[side];
        for (uint32_t i = 0; i < front->visits.count; i++) {
            const pt_visit *visit = &front->visits.items[i];
            if (wide_less(visit->distance, radii[side])) {
                const pt_int128 move = wide_subtract(radii[side], visit->distance);
                const pt_int128 old = d->nodes.items[visit->node].potential;
                pt_set_potential(d, visit->node,
                                 side == FORWARD ? wide_subtract(old, move) : wide_add(old, move));
            }
        }
    }
}

pt_status pt_centre(pt_dynamic *d, pt_watch *watch) {
    pt_forget_visits(d);
    PT_TRY(PT_RESERVE(d->fronts[FORWARD].visits, d->nodes.count));
    PT_TRY(PT_RESERVE(d->fronts[FORWARD].heap, d->nodes.count));
    const pt_int128 top = d->extreme;
    pt_meeting none = {PT_NONE, wide_power(FAR_BITS), WIDE_ZERO, false};
    for (pt_node node = 0; node < d->nodes.count; node++) {
        PT_TRY(pt_spend(d, watch, 1));
        const pt_int128 distance = wide_subtract(top, d->nodes.items[node].potential);
        PT_TRY(offer(d, FORWARD, (pt_visit){distance, node, PT_NONE}, &none));
    }
    while (d->fronts[FORWARD].heap.count > 0) {
        PT_TRY(scan_next(d, watch, FORWARD, &none));
    }
    d->extreme = WIDE_ZERO;
    for (pt_node node = 0; node < d->nodes.count; node++) {
        const pt_int128 move = wide_subtract(visit_of(d, FORWARD, node)->distance, top);
        pt_set_potential(d, node, wide_add(d->nodes.items[node].potential, move));
    }
    d->work_when_centred = d->work;
    return PT_OK;
}
