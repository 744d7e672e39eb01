/* Floyd and Warshall's algorithm in O(V^3), a block of pivots at a time.
 *
 * The textbook loop offers each pair d[i][k] + d[k][j], with column k and row k as they are once
 * the pivots before k are done. A round first works out those columns and rows for its pivots, in
 * two panels, much as a blocked LU factorisation does. Each tile of the matrix then takes all the
 * round's offers while it sits in registers. The offers are the textbook's, so distances and
 * predecessors are too, to the last bit, however the work is shared out. */
#include "base/allocate.h"
#include "queries/dense/floyd_warshall.h"

#include <math.h>
#include <string.h>

enum {
    WIDTH = PT_LINE_BYTES / sizeof(lane_t), /* nodes in a strip */
    BLOCK = 64,                             /* pivots in a round */
    BAND = 16,                              /* rows in a task */
    /* Offers that one thread makes between polls: a few milliseconds. */
    RUN_OFFERS = 1 << 24
};

/* The two panels: distances into the round's pivots, and onward from them. */
enum {
    INTO,
    ONWARD
};

typedef struct round {
    const pt_floyd_run *run;
    lane_t *cells;
    size_t stride;
    size_t first, depth; /* the pivots */
    /* In strips of WIDTH nodes, each with a row for each pivot; see slot(). */
    lane_t *panel[2];
    bool *has_path[2];    /* by strip */
    lane_t *predecessors; /* of the ONWARD panel, or NULL */
    size_t first_task;
} round_t;

PT_INLINE size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Where a panel keeps the distance between `node` and the round's pivot k. */
PT_INLINE size_t slot(size_t k, size_t node) {
    return (node / WIDTH * BLOCK + k) * WIDTH + node % WIDTH;
}

static void copy_strips(const round_t *round, size_t begin) {
    const size_t width = least(WIDTH, round->run->num_nodes - begin);
    lane_t *into = round->panel[INTO] + slot(0, begin);
    lane_t *onward = round->panel[ONWARD] + slot(0, begin);
    const size_t rows = (round->depth + PT_TILE_ROWS - 1) / PT_TILE_ROWS * PT_TILE_ROWS;
    for (size_t i = width < WIDTH ? 0 : round->depth * WIDTH; i < rows * WIDTH; i++) {
        into[i] = onward[i] = NO_PATH;
    }
    const lane_t *column = round->cells + begin * round->stride + round->first;
    const lane_t *row = round->cells + round->first * round->stride + begin;
    for (size_t k = 0; k < round->depth; k++) {
        for (size_t c = 0; c < width; c++) {
            into[k * WIDTH + c] = column[c * round->stride + k];
            onward[k * WIDTH + c] = row[k * round->stride + c];
        }
    }
}

/* Rows of a panel are worked out a tile at a time. Before row k is read, its tile gets the offers
 * of all earlier tiles, if k is its first row, and else from row k - 1 to the rows below that. */
static void catch_up(const round_t *round, int side, size_t k, size_t begin, size_t end) {
    const size_t top = k - k % PT_TILE_ROWS, since = k == top ? 0 : k - 1;
    const lane_t *between = round->panel[!side] + slot(since, round->first + top);
    lane_t *panel = round->panel[side], below[PT_TILE_ROWS];
    for (size_t r = 0; k > top && r < PT_TILE_ROWS; r++) {
        below[r] = top + r >= k ? between[r] : NO_PATH;
    }
    for (size_t strip = begin; strip < end; strip += WIDTH) {
        round->run->kernels.RELAX(panel + slot(top, strip), WIDTH, k > top ? below : between,
                                  panel + slot(since, strip), k - since);
    }
}

/* Row i of the strip at j, with its predecessors, after the first `depth` of the round's pivots. */
static void trace_row(const round_t *round, size_t i, size_t j, size_t depth, lane_t *row,
                      lane_t *parents) {
    const pt_floyd_run *run = round->run;
    const lane_t *cells = round->cells + i * round->stride + j;
    const int32_t *predecessors = run->matrix->predecessors + i * run->num_nodes + j;
    const size_t width = least(WIDTH, run->num_nodes - j);
    for (size_t c = 0; c < width; c++) {
        row[c] = cells[c];
        parents[c] = predecessors[c];
    }
    for (size_t c = width; c < WIDTH; c++) {
        row[c] = parents[c] = 0;
    }
    run->kernels.TRACE(row, parents, round->panel[INTO] + slot(0, i),
                       round->panel[ONWARD] + slot(0, j), round->predecessors + slot(0, j), depth);
}

static bool holds_a_path(const lane_t *strip, size_t depth) {
    size_t i = 0;
    while (i < depth * WIDTH && strip[i] == NO_PATH) {
        i++;
    }
    return i < depth * WIDTH;
}

/* Works out both panels for one block of nodes. It reads the pivots' block, which comes first. */
static void fill_panels(const round_t *round, size_t begin) {
    const size_t end = least(begin + BLOCK, round->run->num_nodes);
    for (size_t strip = begin; strip < end; strip += WIDTH) {
        copy_strips(round, strip);
    }
    for (size_t k = 1; k < round->depth; k++) {
        catch_up(round, INTO, k, begin, end);
        catch_up(round, ONWARD, k, begin, end);
    }
    for (size_t strip = begin; strip < end; strip += WIDTH) {
        for (int side = INTO; side <= ONWARD; side++) {
            round->has_path[side][strip / WIDTH] =
                holds_a_path(round->panel[side] + slot(0, strip), round->depth);
        }
        for (size_t k = 0; round->predecessors != NULL && k < round->depth; k++) {
            lane_t row[WIDTH];
            trace_row(round, round->first + k, strip, k, row, round->predecessors + slot(k, strip));
        }
    }
}

static void fill_other_panels(void *context, uint32_t task) {
    const round_t *round = context;
    const size_t begin = (round->first_task + task) * BLOCK;
    if (begin != round->first) {
        fill_panels(round, begin);
    }
}

static void trace_tile(const round_t *round, size_t top, size_t j) {
    const size_t n = round->run->num_nodes, width = least(WIDTH, n - j);
    for (size_t i = top; i < least(top + PT_TILE_ROWS, n); i++) {
        lane_t *cells = round->cells + i * round->stride + j, row[WIDTH], parents[WIDTH];
        int32_t *predecessors = round->run->matrix->predecessors + i * n + j;
        trace_row(round, i, j, round->depth, row, parents);
        for (size_t c = 0; c < width; c++) {
            cells[c] = row[c];
            predecessors[c] = (int32_t)parents[c];
        }
    }
}

PT_INLINE void relax_tile(const round_t *round, size_t i, size_t j, lane_t *tile, size_t stride) {
    round->run->kernels.RELAX(tile, stride, round->panel[INTO] + slot(0, i),
                              round->panel[ONWARD] + slot(0, j), round->depth);
}

/* For a tile that juts out of the matrix. */
static void relax_a_copy(const round_t *round, size_t i, size_t j) {
    const size_t n = round->run->num_nodes;
    const size_t height = least(PT_TILE_ROWS, n - i), width = least(WIDTH, n - j);
    lane_t *tile = round->cells + i * round->stride + j, copy[PT_TILE_ROWS * WIDTH] = {0};
    for (size_t r = 0; r < height; r++) {
        memcpy(copy + r * WIDTH, tile + r * round->stride, width * sizeof *tile);
    }
    relax_tile(round, i, j, copy, WIDTH);
    for (size_t r = 0; r < height; r++) {
        memcpy(tile + r * round->stride, copy + r * WIDTH, width * sizeof *tile);
    }
}

static void relax_band(void *context, uint32_t task) {
    const round_t *round = context;
    const size_t n = round->run->num_nodes, begin = (round->first_task + task) * BAND;
    for (size_t j = 0; j < n; j += WIDTH) {
        for (size_t i = begin; i < least(begin + BAND, n); i += PT_TILE_ROWS) {
            if (!round->has_path[INTO][i / WIDTH] || !round->has_path[ONWARD][j / WIDTH]) {
                continue;
            }
            lane_t *tile = round->cells + i * round->stride + j;
            for (size_t r = 0; r < PT_TILE_ROWS; r++) {
                PT_PREFETCH_AHEAD(tile, r * round->stride * sizeof *tile + 2 * PT_LINE_BYTES);
            }
            if (round->predecessors != NULL) {
                trace_tile(round, i, j);
            } else if (i + PT_TILE_ROWS > n || j + WIDTH > n) {
                relax_a_copy(round, i, j);
            } else {
                relax_tile(round, i, j, tile, round->stride);
            }
        }
    }
}

/* Runs `task` for every group of `size` nodes, for each of which it makes about `offers`. */
static pt_status for_each_group(round_t *round, pt_task_fn task, size_t size, size_t offers) {
    const pt_floyd_run *run = round->run;
    const size_t count = (run->num_nodes + size - 1) / size;
    const size_t most = run->workers * (1 + RUN_OFFERS / size / offers);
    for (round->first_task = 0; round->first_task < count; round->first_task += most) {
        const size_t tasks = least(most, count - round->first_task);
        pt_thread_pool_run(run->pool, task, round, (uint32_t)tasks);
        PT_TRY(pt_watch_step(run->watch, (int64_t)(tasks * size * offers / WIDTH)));
    }
    return PT_OK;
}

static pt_status run_rounds(round_t *round) {
    const size_t n = round->run->num_nodes;
    for (round->first = 0; round->first < n; round->first += BLOCK) {
        round->depth = least(BLOCK, n - round->first);
        fill_panels(round, round->first);
        PT_TRY(for_each_group(round, fill_other_panels, BLOCK, BLOCK * BLOCK));
        PT_TRY(for_each_group(round, relax_band, BAND, BLOCK * n));
        /* Each further pivot could multiply a cycle's loss, however small it is now. */
        for (size_t v = 0; v < n; v++) {
            if (round->cells[v * round->stride + v] < 0) {
                return PT_IN_DOUBT;
            }
        }
        round->run->matrix->progress = (int32_t)(round->first + round->depth);
    }
    return PT_OK;
}

pt_status PT_FLOYD_WARSHALL(const pt_floyd_run *run) {
    const size_t num_strips = (run->num_nodes + WIDTH - 1) / WIDTH;
    const size_t panel_size = num_strips * BLOCK * WIDTH;
    const bool traces = run->matrix->predecessors != NULL;
    lane_t *panels = pt_allocate(2 * panel_size + WIDTH, sizeof *panels);
    bool *has_path = pt_allocate(num_strips, 2 * sizeof *has_path);
    lane_t *predecessors = traces ? pt_allocate(panel_size, sizeof *predecessors) : NULL;
    pt_status status = PT_NO_MEMORY;
    if (panels != NULL && has_path != NULL && (predecessors != NULL || !traces)) {
        lane_t *aligned = panels + (WIDTH - (uintptr_t)panels / sizeof *panels % WIDTH);
        round_t round = {.run = run,
                         .cells = run->matrix->distances,
                         .stride = run->num_nodes * (sizeof(double) / sizeof(lane_t)),
                         .panel = {aligned, aligned + panel_size},
                         .has_path = {has_path, has_path + num_strips},
                         .predecessors = predecessors};
        status = run_rounds(&round);
    }
    pt_free(panels);
    pt_free(has_path);
    pt_free(predecessors);
    return status;
}
