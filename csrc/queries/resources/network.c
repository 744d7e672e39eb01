#include "queries/resources/network.h"

#include "base/allocate.h"
#include "heaps/node_queue.h"

/* Values stay below this in magnitude, so a value and a use can be added. */
#define LARGEST (INT64_C(1) << 62)

typedef struct builder {
    pt_limits *limits;
    const pt_resource *resources;
    pt_node source;
    uint32_t *chosen; /* the resources that can bind */
    int64_t *horizon; /* of each of those: no simple path gets beyond it */
    int64_t *value;   /* by node */
    pt_node_queue queue;
    pt_watch *watch;
} builder;

static pt_node given_node(const builder *b, pt_node v) {
    return v < b->limits->structure->num_nodes ? v : b->source;
}

static int64_t earliest_of(const builder *b, const pt_resource *resource, pt_node v) {
    const int64_t start = resource->earliest ? resource->earliest[b->source] : 0;
    const int64_t own = resource->earliest ? resource->earliest[given_node(b, v)] : 0;
    return own > start ? own : start;
}

static int64_t latest_of(const builder *b, const pt_resource *resource, pt_node v) {
    const int64_t own = resource->latest ? resource->latest[given_node(b, v)] : INT64_MAX;
    return own < resource->limit ? own : resource->limit;
}

static int64_t use_of(const builder *b, const pt_resource *resource, pt_arc arc) {
    return resource->use[pt_edge_of(b->limits->structure, b->limits->original[arc])];
}

/* All but those that no simple path from the source to the target takes. */
static pt_status list_arcs(builder *b, pt_node target, int32_t num_resources) {
    pt_limits *limits = b->limits;
    const pt_topology *rows = limits->structure;
    pt_direction *forward = &limits->directions[0];
    for (pt_node u = 0; u < rows->num_nodes; u++) {
        PT_TRY(pt_watch_step(b->watch, 1));
        for (pt_arc a = rows->first[u]; a < rows->first[u + 1] && u != forward->end; a++) {
            PT_TRY(pt_watch_step(b->watch, num_resources + 1));
            const pt_node v = rows->head[a] == target ? forward->end : rows->head[a];
            bool is_open = v != u && v != b->source;
            for (const pt_resource *r = b->resources; r < b->resources + num_resources; r++) {
                const int64_t use = r->use[pt_edge_of(rows, a)];
                if (use < 0) {
                    return PT_BAD_ARGUMENT;
                }
                const int64_t earliest = earliest_of(b, r, u), latest = latest_of(b, r, v);
                is_open &=
                    use < INT64_MAX && earliest <= latest && earliest_of(b, r, v) <= latest &&
                    earliest <= latest_of(b, r, u) &&
                    (latest == INT64_MAX || (uint64_t)use <= (uint64_t)latest - (uint64_t)earliest);
            }
            if (is_open) {
                forward->tail[limits->num_arcs] = u;
                forward->head[limits->num_arcs] = v;
                limits->original[limits->num_arcs++] = a;
            }
        }
    }
    return PT_OK;
}

/* Sets `*horizon`, and `*stops` to about how many arcs fit into a window: infinity if none binds.
 */
static pt_status measure(builder *b, const pt_resource *resource, int64_t *horizon, double *stops) {
    const pt_limits *limits = b->limits;
    const pt_direction *forward = &limits->directions[0];
    const int64_t start = earliest_of(b, resource, b->source);
    int64_t reach = 0, most = 0, opening = start, least_latest = INT64_MAX, last = start;
    double total_use = 1, total_width = 0;
    for (pt_arc a = 0; a < limits->num_arcs; a++) {
        PT_TRY(pt_watch_at(b->watch, a));
        const int64_t use = use_of(b, resource, a),
                      latest = latest_of(b, resource, forward->head[a]);
        const int64_t earliest = earliest_of(b, resource, forward->head[a]);
        most = a > 0 && forward->tail[a] == forward->tail[a - 1] ? most : 0;
        if (use > most) {
            reach = use - most < INT64_MAX - reach ? reach + (use - most) : INT64_MAX;
            most = use;
        }
        opening = earliest > opening ? earliest : opening;
        least_latest = latest < least_latest ? latest : least_latest;
        last = latest > last ? latest : last;
        total_use += (double)use;
        total_width += (double)latest - (double)earliest;
    }
    *horizon = reach < INT64_MAX && opening <= INT64_MAX - reach ? opening + reach : INT64_MAX;
    *stops = least_latest >= *horizon ? (double)INFINITY : total_width / total_use;
    *horizon = last < *horizon ? last : *horizon;
    return isinf(*stops) || (start > -LARGEST && *horizon < LARGEST) ? PT_OK : PT_OVERFLOW;
}

static pt_status choose_resources(builder *b, int32_t num_resources) {
    uint32_t count = 0;
    double fewest = INFINITY;
    for (uint32_t r = 0; r < (uint32_t)num_resources; r++) {
        int64_t horizon;
        double stops;
        PT_TRY(measure(b, &b->resources[r], &horizon, &stops));
        if (!isinf(stops)) {
            const uint32_t place = stops < fewest ? 0 : count;
            fewest = stops < fewest ? stops : fewest;
            b->chosen[count] = b->chosen[0];
            b->horizon[count++] = b->horizon[0];
            b->chosen[place] = r;
            b->horizon[place] = horizon;
        }
    }
    b->limits->num_resources = count > 0 ? count : 1;
    return PT_OK;
}

static pt_status load_resources(builder *b) {
    pt_limits *limits = b->limits;
    const size_t count = limits->num_resources;
    for (size_t r = 0; r < count; r++) {
        const pt_resource *resource = b->chosen[r] == PT_NONE ? NULL : &b->resources[b->chosen[r]];
        for (pt_arc a = 0; a < limits->num_arcs; a++) {
            PT_TRY(pt_watch_at(b->watch, a));
            const int64_t use = resource ? use_of(b, resource, a) : 0;
            if (use > LARGEST) {
                return PT_OVERFLOW;
            }
            limits->use[a * count + r] = use;
        }
        for (pt_node v = 0; v < limits->num_nodes; v++) {
            PT_TRY(pt_watch_at(b->watch, v));
            int64_t low = resource ? earliest_of(b, resource, v) : 0;
            int64_t high = resource ? latest_of(b, resource, v) : 0;
            low = low < LARGEST ? low : LARGEST;
            high = high > b->horizon[r] ? b->horizon[r] : high > -LARGEST ? high : -LARGEST;
            limits->directions[0].low[v * count + r] = low;
            limits->directions[0].high[v * count + r] = high;
            limits->directions[1].low[v * count + r] = -high;
            limits->directions[1].high[v * count + r] = -low;
        }
    }
    return PT_OK;
}

static pt_status sort_into_rows(builder *b) {
    const pt_limits *limits = b->limits;
    for (const pt_direction *d = limits->directions; d < limits->directions + 2; d++) {
        PT_TRY(pt_watch_fill(b->watch, d->first, 0, (limits->num_nodes + (size_t)2) * 4));
        for (pt_arc a = 0; a < limits->num_arcs; a++) {
            PT_TRY(pt_watch_at(b->watch, a));
            d->first[d->tail[a] + 2]++;
        }
        for (pt_node v = 0; v < limits->num_nodes; v++) {
            PT_TRY(pt_watch_at(b->watch, v));
            d->first[v + 2] += d->first[v + 1];
        }
        for (pt_arc a = 0; a < limits->num_arcs; a++) {
            PT_TRY(pt_watch_at(b->watch, a));
            d->arcs[d->first[d->tail[a] + 1]++] = a;
        }
    }
    return PT_OK;
}

/* Raises `low` to the least value with which each node is reached, by Dijkstra's algorithm. A node
 * that is not reached gets an empty window. */
static pt_status tighten(builder *b, int direction, size_t r) {
    const pt_limits *limits = b->limits;
    const pt_direction *d = &limits->directions[direction],
                       *other = &limits->directions[!direction];
    const size_t count = limits->num_resources;
    for (pt_node v = 0; v < limits->num_nodes; v++) {
        PT_TRY(pt_watch_at(b->watch, v));
        b->value[v] = INT64_MAX;
    }
    b->value[d->start] = d->low[d->start * count + r];
    pt_queue_offer(&b->queue, d->start, 0, true);
    while (b->queue.size > 0) {
        const pt_node u = pt_queue_pop(&b->queue);
        PT_TRY(pt_watch_step(b->watch, 8 + d->first[u + 1] - d->first[u]));
        for (pt_arc i = d->first[u]; i < d->first[u + 1] && b->value[u] < LARGEST; i++) {
            const pt_node v = d->head[d->arcs[i]];
            int64_t value = b->value[u] + limits->use[d->arcs[i] * count + r];
            value = value > d->low[v * count + r] ? value : d->low[v * count + r];
            if (value <= d->high[v * count + r] && value < b->value[v]) {
                pt_queue_offer(&b->queue, v, value, b->value[v] == INT64_MAX);
                b->value[v] = value;
            }
        }
    }
    for (pt_node v = 0; v < limits->num_nodes; v++) {
        PT_TRY(pt_watch_at(b->watch, v));
        d->low[v * count + r] = b->value[v] < LARGEST ? b->value[v] : LARGEST;
        other->high[v * count + r] = -d->low[v * count + r];
    }
    return PT_OK;
}

static pt_status drop_infeasible_arcs(builder *b) {
    pt_limits *limits = b->limits;
    const pt_direction *d = &limits->directions[0];
    const size_t count = limits->num_resources;
    pt_arc kept = 0;
    for (pt_arc a = 0; a < limits->num_arcs; a++) {
        PT_TRY(pt_watch_step(b->watch, (int64_t)count));
        const size_t u = d->tail[a] * count, v = d->head[a] * count;
        bool is_open = true;
        for (size_t r = 0; r < count; r++) {
            const int64_t use = limits->use[kept * count + r] = limits->use[a * count + r];
            is_open = is_open && d->low[u + r] <= d->high[u + r] &&
                      d->low[v + r] <= d->high[v + r] && d->low[u + r] + use <= d->high[v + r];
        }
        d->tail[kept] = d->tail[a];
        d->head[kept] = d->head[a];
        limits->original[kept] = limits->original[a];
        kept += is_open;
    }
    limits->num_arcs = kept;
    return sort_into_rows(b);
}

static pt_status build(builder *b, pt_node target, int32_t num_resources) {
    pt_limits *limits = b->limits;
    pt_direction *forward = &limits->directions[0], *backward = &limits->directions[1];
    const size_t n = limits->num_nodes, m = limits->structure->num_arcs;
    forward->tail = backward->head = pt_allocate(m, sizeof(pt_node));
    forward->head = backward->tail = pt_allocate(m, sizeof(pt_node));
    limits->original = pt_allocate(m, sizeof(pt_arc));
    b->chosen = pt_allocate((size_t)num_resources + 1, sizeof(uint32_t));
    b->horizon = pt_allocate((size_t)num_resources + 1, sizeof(int64_t));
    b->value = pt_allocate(n, sizeof(int64_t));
    if (!(forward->tail && forward->head && limits->original && b->chosen && b->horizon &&
          b->value)) {
        return PT_NO_MEMORY;
    }
    b->chosen[0] = PT_NONE;
    b->horizon[0] = 0;
    PT_TRY(pt_queue_init(&b->queue, limits->num_nodes));
    PT_TRY(list_arcs(b, target, num_resources));
    PT_TRY(choose_resources(b, num_resources));

    const size_t row = limits->num_resources * sizeof(int64_t);
    limits->use = pt_allocate(limits->num_arcs, row);
    for (pt_direction *d = forward; d <= backward; d++) {
        d->first = pt_allocate(n + 2, sizeof(pt_arc));
        d->arcs = pt_allocate(limits->num_arcs, sizeof(pt_arc));
        d->low = pt_allocate(n, row);
        d->high = pt_allocate(n, row);
        if (!(limits->use && d->first && d->arcs && d->low && d->high)) {
            return PT_NO_MEMORY;
        }
    }
    PT_TRY(load_resources(b));
    PT_TRY(sort_into_rows(b));
    for (size_t r = 0; r < limits->num_resources; r++) {
        PT_TRY(tighten(b, 0, r));
        PT_TRY(tighten(b, 1, r));
    }
    PT_TRY(drop_infeasible_arcs(b));
    const pt_edge_list arcs = {.num_nodes = limits->num_nodes,
                               .num_edges = limits->num_arcs,
                               .node_type = PT_INT32,
                               .tails = backward->tail,
                               .heads = backward->head,
                               .weight_type = PT_INT64,
                               .weights = limits->use}; /* any will do */
    return pt_graph_new_watched(&arcs, b->watch, &limits->reversed, NULL);
}

pt_status pt_limits_new(const pt_graph *graph, int32_t source, int32_t target,
                        const pt_resource *resources, int32_t num_resources, const pt_stop *stop,
                        pt_limits **limits) {
    const uint32_t n = graph->structure->num_nodes;
    *limits = NULL;
    if ((uint32_t)source >= n || (uint32_t)target >= n) {
        return PT_BAD_NODE;
    }
    if (num_resources < 0) {
        return PT_BAD_ARGUMENT;
    }
    pt_watch watch = pt_watch_start(stop);
    builder b = {.limits = pt_allocate(1, sizeof(pt_limits)),
                 .resources = resources,
                 .source = (pt_node)source,
                 .watch = &watch};
    if (b.limits == NULL) {
        return PT_NO_MEMORY;
    }
    const pt_node end = source == target ? n : (pt_node)target;
    *b.limits = (pt_limits){
        .structure = pt_share_rows(graph->structure),
        .num_nodes = n + (source == target),
        .directions = {{.start = b.source, .end = end}, {.start = end, .end = b.source}}};
    const pt_status status = build(&b, (pt_node)target, num_resources);
    pt_queue_free(&b.queue);
    pt_free(b.chosen);
    pt_free(b.horizon);
    pt_free(b.value);
    if (status != PT_OK) {
        pt_limits_free(b.limits);
        return status;
    }
    *limits = b.limits;
    return PT_OK;
}

bool pt_limits_fit(const pt_limits *limits, const pt_graph *graph) {
    return limits->structure == graph->structure;
}

void pt_limits_free(pt_limits *limits) {
    if (limits == NULL) {
        return;
    }
    for (pt_direction *d = limits->directions; d < limits->directions + 2; d++) {
        pt_free(d->tail);
        pt_free(d->first);
        pt_free(d->arcs);
        pt_free(d->low);
        pt_free(d->high);
    }
    pt_free(limits->original);
    pt_free(limits->use);
    pt_graph_free(limits->reversed);
    pt_release_rows(limits->structure);
    pt_free(limits);
}
