/* Gabow's path-based search finds the components. It knows at every step how large the open
 * component is, so it can give up early on a giant one. A search that has met no cycle for a while
 * tries Kahn's peeling, which is about twice as fast on an acyclic graph. Both are O(V + E). */
#include "graph/components.h"

#include "base/allocate.h"

#define FINISHED UINT32_MAX

/* About as many heads as stay in a core's own cache. */
#define CACHED_ARCS (1u << 19)

typedef struct frame {
    pt_node node;
    pt_arc next_arc;
} frame;

typedef struct search {
    pt_topology *topology;
    pt_watch *watch;
    pt_components *found; /* its order grows from the back; the front is the stack of open nodes */
    uint32_t *place;      /* on that stack, from one; zero if unvisited; or FINISHED */
    uint32_t *boundaries; /* the places at which open components begin */
    frame *frames;
    bool stop_at_giant, met_giant;
} search;

/* A component of this size is giant, and a search this long without a cycle suggests none. */
static uint32_t telling_size(const pt_topology *topology) {
    const uint64_t nodes = topology->num_nodes;
    return (uint32_t)(2 + nodes / 128 + 1024 * nodes / (nodes + topology->num_arcs + 1));
}

static pt_status peel_into(const pt_topology *topology, pt_watch *watch, uint32_t *waiting,
                           pt_components *found) {
    const uint32_t num_nodes = topology->num_nodes, num_arcs = topology->num_arcs;
    const pt_arc *first = topology->first;
    const pt_node *head = topology->head;
    pt_node *order = found->order;
    PT_TRY(pt_watch_fill(watch, waiting, 0, num_nodes * sizeof *waiting));
    for (size_t a = 0; a < num_arcs;) {
        const size_t end = num_arcs - a < PT_POLL_STEPS ? num_arcs : a + PT_POLL_STEPS;
        PT_TRY(pt_watch_step(watch, (int64_t)(end - a)));
        for (; a < end; a++) {
            waiting[head[a]]++;
        }
    }
    uint32_t count = 0;
    for (pt_node u = 0; u < num_nodes; u++) {
        PT_TRY(pt_watch_at(watch, u));
        order[count] = u;
        count += waiting[u] == 0;
    }
    for (uint32_t i = 0; i < count; i++) {
        if (i + 8 < count) {
            PT_PREFETCH(&first[order[i + 8]]);
            PT_PREFETCH(&head[first[order[i + 4]]]);
        }
        const pt_arc begin = first[order[i]], end = first[order[i] + 1];
        PT_TRY(pt_watch_step(watch, 1 + (int64_t)(end - begin)));
        if (end - begin > PT_POLL_STEPS || i + 8 < count) {
            for (pt_arc a = begin; a < end; a++) {
                PT_TRY(pt_watch_at(watch, a));
                if (--waiting[head[a]] == 0) {
                    order[count++] = head[a];
                }
            }
            continue;
        }
        /* The queue is too short to look ahead in, so fetch the rows that are nearly ready. */
        for (pt_arc a = begin; a < end; a++) {
            const pt_node v = head[a];
            const uint32_t left = --waiting[v];
            if (num_arcs <= CACHED_ARCS) { /* where a branch costs more than a needless fetch */
                PT_PREFETCH(&head[first[v & (0 - (uint32_t)(left <= 1))]]);
                order[count] = v;
                count += left == 0;
            } else if (left <= 1) {
                PT_PREFETCH(&head[first[v]]);
                PT_PREFETCH(&head[first[v + 1]]);
                order[count] = v;
                count += left == 0;
            }
        }
    }
    found->acyclic = count == num_nodes;
    return PT_OK;
}

static pt_components *allocate_components(const pt_topology *topology) {
    /* The header, and one spare place for peeling's unconditional writes. */
    pt_components *components = pt_allocate((size_t)topology->num_nodes + 2, sizeof(pt_node));
    if (components != NULL) {
        components->acyclic = false;
    }
    return components;
}

/* Replaces the search's answer if the graph is acyclic. */
static pt_status try_peeling(search *s) {
    pt_components *peeled = allocate_components(s->topology);
    uint32_t *waiting = pt_allocate(s->topology->num_nodes, sizeof *waiting);
    pt_status status =
        peeled && waiting ? peel_into(s->topology, s->watch, waiting, peeled) : PT_NO_MEMORY;
    if (status == PT_OK && peeled->acyclic) {
        pt_free(s->found);
        s->found = peeled;
    } else {
        pt_free(peeled);
    }
    pt_free(waiting);
    return status;
}

/* Lowers `*lowest` to the places of a row's heads. Looking at them all before descending lets
 * their cache misses overlap, and shows a giant component sooner. */
PT_INLINE pt_status survey_heads(const search *s, pt_arc begin, pt_arc end, uint32_t *lowest) {
    const pt_arc *first = s->topology->first;
    const pt_node *head = s->topology->head;
    for (pt_arc a = begin; a < end; a++) {
        PT_TRY(pt_watch_at(s->watch, a));
        const uint32_t seen_at = s->place[head[a]];
        PT_PREFETCH(&head[first[seen_at == 0 ? head[a] : 0]]);
        *lowest = seen_at != 0 && seen_at < *lowest ? seen_at : *lowest;
    }
    return PT_OK;
}

static pt_status run_search(search *s) {
    const uint32_t num_nodes = s->topology->num_nodes, telling = telling_size(s->topology);
    const pt_arc *first = s->topology->first;
    const pt_node *head = s->topology->head;
    pt_node *order = s->found->order;
    uint32_t *place = s->place, *boundaries = s->boundaries;
    uint32_t num_open = 0, num_boundaries = 0, depth = 0, unfilled = num_nodes, visited = 0;
    bool met_cycle = false;
    PT_TRY(pt_watch_fill(s->watch, place, 0, num_nodes * sizeof *place));

    for (pt_node root = 0; root < num_nodes; root++) {
        PT_TRY(pt_watch_at(s->watch, root));
        pt_node entering = place[root] == 0 ? root : PT_NONE;
        while (entering != PT_NONE || depth > 0) {
            if (entering != PT_NONE) {
                if (++visited == telling && !met_cycle) {
                    PT_TRY(try_peeling(s));
                    if (s->found->acyclic) {
                        return PT_OK;
                    }
                }
                const pt_arc begin = first[entering], end = first[entering + 1];
                PT_TRY(pt_watch_step(s->watch, 1 + (int64_t)(end - begin)));
                order[num_open++] = entering;
                boundaries[num_boundaries++] = place[entering] = num_open;
                s->frames[depth++] = (frame){entering, begin};
                entering = PT_NONE;
            }
            frame *top = &s->frames[depth - 1];
            const pt_arc end = first[top->node + 1];
            uint32_t lowest = FINISHED;
            if (top->next_arc == first[top->node]) {
                PT_TRY(survey_heads(s, top->next_arc, end, &lowest));
            }
            /* A head that was opened since the survey descends from this node: nothing new. */
            while (top->next_arc < end && entering == PT_NONE) {
                PT_TRY(pt_watch_at(s->watch, top->next_arc));
                const pt_node v = head[top->next_arc++];
                entering = place[v] == 0 ? v : PT_NONE;
            }
            if (lowest != FINISHED) {
                met_cycle = true;
                while (lowest < boundaries[num_boundaries - 1]) {
                    num_boundaries--;
                }
                if (num_open - boundaries[num_boundaries - 1] >= telling) {
                    s->met_giant = true;
                    if (s->stop_at_giant) {
                        return PT_OK;
                    }
                }
            }
            if (entering != PT_NONE) {
                continue;
            }
            depth--;
            PT_TRY(pt_watch_step(s->watch, 4));
            const uint32_t begins_at = place[top->node];
            if (begins_at == boundaries[num_boundaries - 1]) {
                num_boundaries--;
                for (uint32_t flag = 0; num_open >= begins_at; flag = PT_CONTINUES) {
                    PT_TRY(pt_watch_at(s->watch, num_open));
                    pt_node member = order[--num_open];
                    place[member] = FINISHED;
                    order[--unfilled] = member | flag;
                }
            }
        }
    }
    s->found->acyclic = !met_cycle;
    return PT_OK;
}

/* Many acyclic graphs come numbered in topological order. Others show at once that they do not. */
static pt_status find_order(search *s) {
    const pt_arc *first = s->topology->first;
    const pt_node *head = s->topology->head;
    for (pt_node u = 0; u < s->topology->num_nodes; u++) {
        PT_TRY(pt_watch_step(s->watch, 1 + (int64_t)(first[u + 1] - first[u])));
        for (pt_arc a = first[u], end = first[u + 1]; a < end && !s->topology->ascends; a++) {
            if (head[a] <= u) {
                return run_search(s);
            }
        }
        s->found->order[u] = u;
    }
    s->found->acyclic = true;
    return PT_OK;
}

static pt_status find_components(pt_topology *topology, pt_watch *watch, bool stop_at_giant) {
    search s = {.topology = topology, .watch = watch, .stop_at_giant = stop_at_giant};
    s.found = allocate_components(topology);
    s.place = pt_allocate(topology->num_nodes, sizeof *s.place);
    s.boundaries = pt_allocate(topology->num_nodes, sizeof *s.boundaries);
    s.frames = pt_allocate(topology->num_nodes, sizeof *s.frames);
    pt_status status =
        s.found && s.place && s.boundaries && s.frames ? find_order(&s) : PT_NO_MEMORY;
    if (status == PT_OK) {
        /* The flag goes first: whoever sees the components must see it too. */
        if (s.met_giant) {
            pt_atomic_publish(&topology->giant_component_seen, topology);
        }
        bool complete = !(s.met_giant && stop_at_giant);
        if (complete && pt_atomic_publish(&topology->components, s.found)) {
            s.found = NULL;
        }
    }
    pt_free(s.found);
    pt_free(s.place);
    pt_free(s.boundaries);
    pt_free(s.frames);
    return status;
}

pt_status pt_components_of(pt_topology *topology, pt_watch *watch,
                           const pt_components **components) {
    if (pt_atomic_load(&topology->components) == NULL) {
        PT_TRY(find_components(topology, watch, false));
    }
    *components = pt_atomic_load(&topology->components);
    return PT_OK;
}

pt_status pt_components_unless_giant(pt_topology *topology, pt_watch *watch,
                                     const pt_components **components) {
    if (pt_atomic_load(&topology->components) == NULL &&
        pt_atomic_load(&topology->giant_component_seen) == NULL) {
        PT_TRY(find_components(topology, watch, true));
    }
    *components = pt_atomic_load(&topology->components);
    if (pt_atomic_load(&topology->giant_component_seen) != NULL) {
        *components = NULL;
    }
    return PT_OK;
}
