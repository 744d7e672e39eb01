/* Dijkstra's algorithm in the core: from one end, or from both and guided by landmarks. */
#ifndef PT_CORE_SEARCH_INC
#define PT_CORE_SEARCH_INC

#include "queries/index/climb.inc"

PT_INLINE void meet_at(pt_index_search *search, pt_node v) {
    const weight_t there = weight_of(search->sides[PT_UP].distance[v]);
    const weight_t onward = weight_of(search->sides[PT_DOWN].distance[v]);
    const weight_t length = add(there, onward);
    if (length < weight_of(search->best) && is_path(length)) {
        *lengths_in(&search->best) = length;
        search->meeting = v;
    }
}

/* The mean of two potentials: the best for reaching the target, and the best for the source. */
PT_INLINE weight_t guided_potential(const pt_index_search *search, pt_node v) {
    const weight_t *row = lengths_in(search->landmarks) +
                          (size_t)(v - search->index->hierarchy->core_begin) * PT_LANDMARKS;
    weight_t highest = -NO_PATH, lowest = NO_PATH;
    for (size_t i = 0; i < PT_LANDMARKS; i++) {
        const weight_t since = row[i] - weight_of(search->sides[PT_UP].offset[i]);
        const weight_t until = row[i] - weight_of(search->sides[PT_DOWN].offset[i]);
        highest = since > highest ? since : highest;
        lowest = until < lowest ? until : lowest;
    }
    const weight_t sum = highest + lowest;
#if PT_FLOAT
    return sum / 2;
#else
    return (sum - (sum & 1)) / 2; /* rounded down, it is still a potential */
#endif
}

PT_INLINE weight_t potential_of(const pt_index *index, pt_node v) {
    return weight_of(index->finder->potentials->distance[index->hierarchy->node_of[v]]);
}

/* No arc lowers it, and the two sides' add up to the length of a way through the node. */
PT_INLINE weight_t key_at(const pt_index_search *search, int side, pt_node v) {
    const pt_search_side *own = &search->sides[side];
    const weight_t potential = weight_of(own->potential[v - search->index->hierarchy->core_begin]);
    return add(weight_of(own->distance[v]), side == PT_UP ? -potential : potential);
}

PT_INLINE void enqueue(pt_index_search *search, int side, pt_node v, bool is_new) {
    pt_search_side *own = &search->sides[side];
    const pt_node item = v - search->index->hierarchy->core_begin;
    if (is_new) {
        lengths_in(own->potential)[item] = search->landmarks != NULL
                                               ? guided_potential(search, v)
                                               : potential_of(search->index, v);
    }
    pt_queue_offer(&own->queue, item, key_of(key_at(search, side, v)), !own->queued[item]);
    own->queued[item] = true;
}

/* Queues the nodes at which a climb entered the core. */
static void start_in_core(pt_index_search *search, int side) {
    pt_search_side *own = &search->sides[side];
    while (own->queue.size > 0) {
        own->queued[own->queue.heap.nodes[--own->queue.size]] = false;
    }
    uint32_t count = own->num_climbed;
    for (uint32_t i = count; i < own->num_reached; i++) {
        const pt_node v = own->reached[i];
        if (is_path(weight_of(own->distance[v]))) {
            enqueue(search, side, own->reached[count++] = v, true);
        } else {
            lengths_in(own->distance)[v] = NO_PATH;
        }
    }
    own->num_reached = count;
}

PT_INLINE void relax(pt_index_search *search, int side, pt_node u, weight_t from, pt_node v,
                     size_t arc, bool both_ends) {
    pt_search_side *own = &search->sides[side];
    weight_t *distance = lengths_in(own->distance);
    const weight_t offer = add(from, weight_of(search->index->length[arc]));
    if (offer < distance[v] && is_path(offer)) {
        /* Round-off must not send a distance round a cycle, back to a node that has been settled.
         */
        if (PT_FLOAT && distance[v] != NO_PATH &&
            !own->queued[v - search->index->hierarchy->core_begin] &&
            (double)(distance[v] - offer) <= 0x1p-48 * fabs((double)from)) {
            return;
        }
        own->reached[own->num_reached] = v;
        const bool is_new = distance[v] == NO_PATH;
        own->num_reached += is_new;
        distance[v] = offer;
        own->hop[v] = (pt_hop){u, (uint32_t)arc};
        enqueue(search, side, v, is_new);
        if (both_ends) {
            meet_at(search, v);
        }
    }
}

PT_INLINE void prefetch_rows(const pt_index *index, pt_node v) {
    const pt_hierarchy *h = index->hierarchy;
    const size_t first = h->first[v], end = h->first[v + 1], last = h->first_lower[v + 1];
    for (size_t p = first; p < end; p += 4) {
        PT_PREFETCH(&index->length[2 * p]);
    }
    for (size_t line = 0; line < 3; line++) {
        PT_PREFETCH_AHEAD(&h->upper[first], 64 * line);
        PT_PREFETCH_AHEAD(&h->lower[last], 0 - 64 * line);
    }
}

/* Returns the work done. */
PT_INLINE int64_t settle_top(pt_index_search *search, int side, bool both_ends) {
    const pt_hierarchy *h = search->index->hierarchy;
    pt_search_side *own = &search->sides[side];
    const pt_node item = pt_queue_pop(&own->queue), u = h->core_begin + item;
    const weight_t from = weight_of(own->distance[u]);
    own->queued[item] = false;
    if (own->queue.size > 0) {
        prefetch_rows(search->index, h->core_begin + pt_queue_top(&own->queue));
    }
    const weight_t *length = lengths_in(search->index->length),
                   *distance = lengths_in(own->distance);
    const size_t first = h->first[u], num_upper = h->first[u + 1] - first;
    const pt_lower *last = h->lower + h->first_lower[u + 1];
    size_t num_lower = 0;
    for (size_t most = h->first_lower[u + 1] - h->first_lower[u];
         num_lower < most && (last - num_lower)[-1].node >= h->core_begin; num_lower++) {
        PT_PREFETCH(&length[2 * (size_t)(last - num_lower)[-1].pair]);
    }
    /* Gains are gathered as bits, so that the misses of the cache overlap. */
    for (size_t begin = first, end = first + num_upper; begin < end; begin += 64) {
        uint64_t gains = 0;
        for (size_t p = end - begin > 64 ? begin + 64 : end; p-- > begin;) {
            gains = 2 * gains + (add(from, length[2 * p + (size_t)side]) < distance[h->upper[p]]);
        }
        for (; gains != 0; gains &= gains - 1) {
            const size_t p = begin + pt_lowest_bit(gains);
            relax(search, side, u, from, h->upper[p], 2 * p + (size_t)side, both_ends);
        }
    }
    for (const pt_lower *below = last - num_lower; below < last;
         below += last - below > 64 ? 64 : last - below) {
        uint64_t gains = 0;
        for (size_t i = last - below > 64 ? 64 : (size_t)(last - below); i-- > 0;) {
            gains = 2 * gains + (add(from, length[2 * (size_t)below[i].pair + !side]) <
                                 distance[below[i].node]);
        }
        for (; gains != 0; gains &= gains - 1) {
            const pt_lower gain = below[pt_lowest_bit(gains)];
            relax(search, side, u, from, gain.node, 2 * (size_t)gain.pair + !side, both_ends);
        }
    }
    const int64_t work = 8 + (int64_t)(num_upper + num_lower);
    return work;
}

PT_INLINE weight_t top_key(const pt_index_search *search, int side) {
    const pt_node item = pt_queue_top(&search->sides[side].queue);
    return key_at(search, side, search->index->hierarchy->core_begin + item);
}

/* Where float potentials are too coarse to order the search, nodes are settled again and again. */
static int64_t most_work(const pt_hierarchy *h) {
    return 8 * ((int64_t)(h->num_pairs - h->first[h->core_begin]) + 4 * (int64_t)pt_core_size(h));
}

/* Goes on from a climb until the whole core is settled. */
static pt_status settle_core(pt_index_search *search, int side, pt_watch *watch) {
    search->landmarks = NULL;
    start_in_core(search, side);
    for (int64_t work = 0; search->sides[side].queue.size > 0;) {
        const int64_t done = settle_top(search, side, false);
        PT_TRY((work += done) > most_work(search->index->hierarchy) ? PT_IN_DOUBT
                                                                    : pt_watch_step(watch, done));
    }
    return PT_OK;
}

/* Shifts each landmark's potentials to be zero at the side's own end, and returns the largest
 * shift. Any shifts would be right; these make the bounds tight. */
static double aim(pt_index_search *search, int side) {
    pt_search_side *own = &search->sides[side];
    double largest = 0;
    for (size_t i = 0; i < PT_LANDMARKS; i++) {
        weight_t least = NO_PATH;
        for (uint32_t j = own->num_climbed; j < own->num_reached; j++) {
            const size_t item = own->reached[j] - search->index->hierarchy->core_begin;
            const weight_t potential = weight_of(search->landmarks[item * PT_LANDMARKS + i]);
            const weight_t sum = weight_of(own->distance[own->reached[j]]) +
                                 (side == PT_UP ? -potential : potential);
            least = sum < least ? sum : least;
        }
        least = is_path(least) ? least : 0;
        lengths_in(own->offset)[i] = side == PT_UP ? -least : least;
        largest = fmax(largest, fabs((double)least));
    }
    return largest;
}

/* `landmarks` may be NULL. */
static pt_status cross_core(pt_index_search *search, const pt_value *landmarks, pt_watch *watch) {
    const pt_finder *finder = search->index->finder;
    const pt_hierarchy *h = search->index->hierarchy;
    double magnitude = finder->largest_potential;
    search->landmarks = (pt_value *)landmarks;
    if (landmarks != NULL) {
        magnitude += aim(search, PT_UP) + aim(search, PT_DOWN) +
                     (double)weight_of(landmarks[(size_t)pt_core_size(h) * PT_LANDMARKS]);
    }
    /* Float potentials may miss by a few roundings on each arc of a path. */
    const weight_t doubt =
        PT_FLOAT ? (weight_t)(2 * finder->violation + 0x1p-50 * pt_core_size(h) * magnitude) : 0;
    int64_t work[2] = {0, 0};
    start_in_core(search, PT_UP);
    start_in_core(search, PT_DOWN);
    while (search->sides[PT_UP].queue.size > 0 && search->sides[PT_DOWN].queue.size > 0 &&
           add(top_key(search, PT_UP), top_key(search, PT_DOWN)) - doubt <
               weight_of(search->best)) {
        const bool goes_back = work[PT_DOWN] < work[PT_UP];
        const int64_t done =
            goes_back ? settle_top(search, PT_DOWN, true) : settle_top(search, PT_UP, true);
        work[goes_back] += done;
        PT_TRY(work[goes_back] > most_work(search->index->hierarchy) ? PT_IN_DOUBT
                                                                     : pt_watch_step(watch, done));
    }
    return PT_OK;
}

#endif
