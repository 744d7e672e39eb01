#include "queries/hierarchy/remaining.h"

#include "base/allocate.h"

/* Set in `other` of a row's first arc while gaps are closed; the rest is then the row's node. */
#define STARTS_ROW 0x80000000u

/* Closing gaps costs the whole block, so it must free this share of it to be worth going on. */
enum {
    LEAST_GAIN = 32
};

/* `newest[v]` is where the last arc to v was put, and `rows` counts the arcs into each node. */
static pt_status copy_out_rows(pt_remaining *graph, const pt_finder *finder, uint32_t *newest) {
    const pt_topology *source = finder->graph->topology;
    for (pt_node u = 0; u < graph->num_nodes; u++) {
        PT_TRY(pt_watch_at(graph->watch, u));
        const uint32_t begin = (uint32_t)graph->used;
        for (pt_arc a = source->first[u]; a < source->first[u + 1]; a++) {
            PT_TRY(pt_watch_step(graph->watch, 4));
            const pt_node v = source->head[a];
            const pt_row_arc arc = {v, PT_ORIGINAL | a, fmax(pt_reduced_weight(finder, u, a), 0)};
            const bool is_parallel = newest[v] >= begin && newest[v] < graph->used;
            if (is_parallel && arc.length < graph->arcs[newest[v]].length) {
                graph->arcs[newest[v]] = arc;
            } else if (!is_parallel && v != u) {
                newest[v] = (uint32_t)graph->used++;
                graph->arcs[newest[v]] = arc;
                pt_row_of(graph, v, PT_IN)->capacity++;
            }
        }
        const uint32_t size = (uint32_t)graph->used - begin;
        *pt_row_of(graph, u, PT_OUT) = (pt_row){begin, size, size};
    }
    return PT_OK;
}

static pt_status mirror_rows(pt_remaining *graph) {
    for (pt_node v = 0; v < graph->num_nodes; v++) {
        PT_TRY(pt_watch_at(graph->watch, v));
        pt_row_of(graph, v, PT_IN)->begin = (uint32_t)graph->used;
        graph->used += pt_row_of(graph, v, PT_IN)->capacity;
    }
    for (pt_node u = 0; u < graph->num_nodes; u++) {
        PT_TRY(pt_watch_at(graph->watch, u));
        const pt_row out = *pt_row_of(graph, u, PT_OUT);
        for (uint32_t a = out.begin; a < out.begin + out.size; a++) {
            PT_TRY(pt_watch_step(graph->watch, 4));
            const pt_row_arc arc = graph->arcs[a];
            pt_row *in = pt_row_of(graph, arc.other, PT_IN);
            graph->arcs[in->begin + in->size++] = (pt_row_arc){u, arc.via, arc.length};
        }
    }
    graph->num_live = graph->used;
    return PT_OK;
}

pt_status pt_remaining_init(pt_remaining *graph, const pt_finder *finder, pt_watch *watch) {
    const size_t num_nodes = finder->graph->topology->num_nodes;
    /* An arc here is as large as one of the graph. */
    const uint64_t capacity = 3 * (uint64_t)finder->graph->topology->num_arcs;
    *graph = (pt_remaining){.num_nodes = (uint32_t)num_nodes,
                            .capacity = capacity < UINT32_MAX ? (size_t)capacity : UINT32_MAX,
                            .watch = watch};
    graph->rows = pt_allocate(num_nodes, 2 * sizeof *graph->rows);
    graph->arcs = pt_allocate(graph->capacity, sizeof *graph->arcs);
    uint32_t *newest = pt_allocate(num_nodes, sizeof *newest);
    pt_status status = graph->rows && graph->arcs && newest ? PT_OK : PT_NO_MEMORY;
    if (status == PT_OK) {
        status = pt_watch_fill(watch, graph->rows, 0, 2 * num_nodes * sizeof *graph->rows);
    }
    if (status == PT_OK) {
        status = pt_watch_fill(watch, newest, 0xff, num_nodes * sizeof *newest);
    }
    if (status == PT_OK) {
        status = copy_out_rows(graph, finder, newest);
    }
    pt_free(newest);
    return status == PT_OK ? mirror_rows(graph) : status;
}

void pt_remaining_free(pt_remaining *graph) {
    pt_free(graph->rows);
    pt_free(graph->arcs);
}

/* In place: each row signs its first arc, and keeps what that held in `capacity` meanwhile. */
static pt_status close_gaps(pt_remaining *graph) {
    pt_row_arc *arcs = graph->arcs;
    for (size_t r = 0; r < 2 * (size_t)graph->num_nodes; r++) {
        PT_TRY(pt_remaining_work(graph, 1));
        pt_row *row = &graph->rows[r];
        if (row->size == 0) {
            *row = (pt_row){0, 0, 0};
            continue;
        }
        row->capacity = arcs[row->begin].other;
        arcs[row->begin].other = STARTS_ROW | (pt_node)(r / 2);
    }
    uint32_t kept = 0;
    for (size_t a = 0; a < graph->used; a++) {
        PT_TRY(pt_remaining_work(graph, 1));
        if (arcs[a].other & STARTS_ROW) {
            pt_row *row = pt_row_of(graph, arcs[a].other & ~STARTS_ROW, PT_OUT);
            row += row->size == 0 || row->begin != a;
            arcs[a].other = row->capacity;
            memmove(arcs + kept, arcs + a, row->size * sizeof *arcs);
            *row = (pt_row){kept, row->size, row->size};
            kept += row->size;
        }
    }
    graph->used = kept;
    return PT_OK;
}

/* The room that a row moves to when it is full, if it may get `more` arcs. */
static size_t grown(const pt_row *row, uint32_t more) {
    return (size_t)row->capacity + row->capacity / 4 + more;
}

static pt_status make_room(pt_remaining *graph, pt_node v) {
    size_t needed = 0;
    for (int side = PT_OUT; side <= PT_IN; side++) {
        const pt_row row = *pt_row_of(graph, v, side);
        for (uint32_t a = row.begin; a < row.begin + row.size; a++) {
            const uint32_t more = pt_row_of(graph, v, !side)->size;
            needed += grown(pt_row_of(graph, graph->arcs[a].other, !side), more);
        }
    }
    if (needed <= graph->capacity - graph->used) {
        return PT_OK;
    }
    const size_t spare = graph->capacity - graph->num_live - graph->num_frozen;
    return needed + graph->capacity / LEAST_GAIN <= spare ? close_gaps(graph) : PT_PAUSED;
}

/* Adds the arc, or shortens the one that the row has to the same node. */
static pt_status put_arc(pt_remaining *graph, pt_row *row, pt_row_arc arc, uint32_t more) {
    pt_row_arc *arcs = graph->arcs + row->begin;
    PT_TRY(pt_remaining_work(graph, row->size));
    for (uint32_t i = 0; i < row->size; i++) {
        if (arcs[i].other == arc.other) {
            arcs[i] = arc.length < arcs[i].length ? arc : arcs[i];
            return PT_OK;
        }
    }
    if (row->size == row->capacity) {
        const size_t capacity = grown(row, more);
        arcs = memcpy(graph->arcs + graph->used, arcs, row->size * sizeof *arcs);
        memset(arcs + row->size, 0, (capacity - row->size) * sizeof *arcs);
        *row = (pt_row){(uint32_t)graph->used, row->size, (uint32_t)capacity};
        graph->used += capacity;
    }
    arcs[row->size++] = arc;
    graph->num_live++;
    return PT_OK;
}

static pt_status drop_arc(pt_remaining *graph, pt_row *row, pt_node other) {
    pt_row_arc *arcs = graph->arcs + row->begin;
    uint32_t i = 0;
    while (arcs[i].other != other) {
        i++;
    }
    arcs[i] = arcs[--row->size];
    return pt_remaining_work(graph, 1 + (size_t)i);
}

pt_status pt_remaining_take_out(pt_remaining *graph, pt_node v, const pt_shortcut *shortcuts,
                                uint32_t num_shortcuts) {
    if (num_shortcuts > 0) {
        PT_TRY(make_room(graph, v));
    }
    const pt_row rows[] = {*pt_row_of(graph, v, PT_OUT), *pt_row_of(graph, v, PT_IN)};
    for (int side = PT_OUT; side <= PT_IN; side++) {
        for (uint32_t a = rows[side].begin; a < rows[side].begin + rows[side].size; a++) {
            PT_TRY(drop_arc(graph, pt_row_of(graph, graph->arcs[a].other, !side), v));
        }
        graph->num_live -= 2 * (size_t)rows[side].size;
        graph->num_frozen += rows[side].size;
    }
    for (const pt_shortcut *s = shortcuts; s < shortcuts + num_shortcuts; s++) {
        const pt_row_arc out = {s->head, v, s->length}, in = {s->tail, v, s->length};
        PT_TRY(put_arc(graph, pt_row_of(graph, s->tail, PT_OUT), out, rows[PT_OUT].size));
        PT_TRY(put_arc(graph, pt_row_of(graph, s->head, PT_IN), in, rows[PT_IN].size));
    }
    return PT_OK;
}
