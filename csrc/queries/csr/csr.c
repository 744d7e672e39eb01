#include "queries/csr/csr.h"

#include "base/status.h"
#include "heaps/node_queue.h"

/* No finite weight carries a distance up to this beyond the range of a double. */
static const double SAFE_DISTANCE = 1e290;

typedef struct row_search {
    const pt_csr_search *request;
    pt_node_queue queue;
    double *distance;
    int32_t *parent, *origin;
    pt_watch watch;
} row_search;

PT_INLINE void relax(row_search *s, pt_node v, double distance, int32_t parent) {
    const bool is_new = s->distance[v] == INFINITY;
    s->distance[v] = distance;
    if (s->parent != NULL) {
        s->parent[v] = parent;
    }
    if (s->origin != NULL) {
        s->origin[v] = parent == s->request->none ? (int32_t)v : s->origin[parent];
    }
    pt_queue_offer(&s->queue, v, pt_heap_key_of_double(distance), is_new);
}

PT_INLINE pt_status scan(row_search *s, const pt_csr part, pt_node u) {
    const uint32_t num_nodes = (uint32_t)s->request->num_nodes;
    const double *distance = s->distance, from = distance[u], limit = s->request->limit;
    const int64_t end = part.first[u + 1];
    int64_t entry = part.first[u];
    if (entry < 0 || end > part.num_entries) {
        return PT_BAD_NODE;
    }
    while (entry < end) {
        const int64_t pause = end - entry < PT_POLL_STEPS ? end : entry + PT_POLL_STEPS;
        PT_TRY(pt_watch_step(&s->watch, 4 + pause - entry));
        for (; entry < pause; entry++) {
            const pt_node v = (pt_node)part.head[entry];
            const double offer = from + part.weight[entry];
            if (PT_UNLIKELY(v >= num_nodes)) {
                return PT_BAD_NODE;
            }
            if (offer <= limit && offer < distance[v]) {
                PT_PREFETCH(&part.first[v]);
                relax(s, v, offer, (int32_t)u);
            }
        }
    }
    return PT_OK;
}

static pt_status clear_row(row_search *s) {
    const int64_t num_nodes = s->request->num_nodes;
    const int32_t none = s->request->none;
    for (int64_t begin = 0; begin < num_nodes; begin += PT_POLL_STEPS) {
        const int64_t end = num_nodes - begin < PT_POLL_STEPS ? num_nodes : begin + PT_POLL_STEPS;
        for (int64_t v = begin; v < end; v++) {
            s->distance[v] = INFINITY;
        }
        for (int64_t v = begin; s->parent != NULL && v < end; v++) {
            s->parent[v] = none;
        }
        for (int64_t v = begin; s->origin != NULL && v < end; v++) {
            s->origin[v] = none;
        }
        PT_TRY(pt_watch_step(&s->watch, end - begin));
    }
    return PT_OK;
}

static pt_status search_row(row_search *s, const int32_t *sources) {
    const pt_csr_search *request = s->request;
    PT_TRY(clear_row(s));
    for (int64_t i = 0; i < request->sources_per_row; i++) {
        if ((uint32_t)sources[i] >= (uint32_t)request->num_nodes) {
            return PT_BAD_NODE;
        }
        PT_TRY(pt_watch_step(&s->watch, 1));
        relax(s, (pt_node)sources[i], 0, request->none);
    }
    while (s->queue.size > 0) {
        const pt_node u = pt_queue_top(&s->queue);
        if (s->distance[u] > SAFE_DISTANCE) {
            return PT_IN_DOUBT;
        }
        PT_PREFETCH_AHEAD(request->parts[0].head, 4 * (uintptr_t)request->parts[0].first[u]);
        PT_PREFETCH_AHEAD(request->parts[0].weight, 8 * (uintptr_t)request->parts[0].first[u]);
        pt_queue_pop(&s->queue);
        PT_TRY(pt_watch_step(&s->watch, 4));
        for (int32_t part = 0; part < request->num_parts; part++) {
            PT_TRY(scan(s, request->parts[part], u));
        }
    }
    return PT_OK;
}

pt_status pt_search_csr(pt_csr_search *search, const pt_stop *stop) {
    row_search s = {.request = search, .watch = pt_watch_start(stop)};
    pt_status status = pt_queue_init(&s.queue, (uint32_t)search->num_nodes);
    for (int64_t row = 0; row < search->num_rows && status == PT_OK; row++) {
        const int64_t offset = row * search->num_nodes;
        s.distance = search->distances + offset;
        s.parent = search->predecessors != NULL ? search->predecessors + offset : NULL;
        s.origin = search->origins != NULL ? search->origins + offset : NULL;
        status = search_row(&s, search->sources + row * search->sources_per_row);
    }
    pt_queue_free(&s.queue);
    search->finished = status == PT_OK;
    return status == PT_IN_DOUBT ? PT_OK : status;
}
