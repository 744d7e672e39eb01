/* The nearest targets of each source: a few rows at a time, and a heap of the best so far. */
#include "base/allocate.h"
#include "queries/tables/table.h"

typedef struct candidate {
    int64_t key;
    int64_t column;
} candidate;

PT_INLINE bool is_worse(candidate a, candidate b) {
    return a.key > b.key || (a.key == b.key && a.column > b.column);
}

/* Puts `item` in the hole at `at` of a heap that has the worst on top. */
static void sift_down(candidate *heap, size_t size, size_t at, candidate item) {
    for (size_t child; (child = 2 * at + 1) < size; at = child) {
        child += child + 1 < size && is_worse(heap[child + 1], heap[child]);
        if (!is_worse(heap[child], item)) {
            break;
        }
        heap[at] = heap[child];
    }
    heap[at] = item;
}

static pt_status pick(const pt_table *table, const pt_value *row, size_t k, candidate *heap,
                      pt_watch *watch, pt_value *distances, int64_t *places) {
    const bool is_real = !table->graph->exact || table->options.as_doubles;
    const pt_value none =
        is_real ? (pt_value){.real = INFINITY} : (pt_value){.integer = PT_INT_UNREACHED};
    const size_t size = k < table->num_columns ? k : table->num_columns;
    for (size_t i = 0; i < k; i++) {
        PT_TRY(pt_watch_at(watch, i));
        distances[i] = none;
        places[i] = -1;
        if (i < size) {
            heap[i] = (candidate){is_real ? pt_heap_key_of_double(INFINITY) : PT_INT_UNREACHED, -1};
        }
    }
    for (uint32_t column = 0; size > 0 && column < table->num_columns; column++) {
        const int64_t key = is_real ? pt_heap_key_of_double(row[column].real) : row[column].integer;
        if (key < heap[0].key) {
            sift_down(heap, size, 0, (candidate){key, column});
        }
        PT_TRY(pt_watch_at(watch, column));
    }
    for (size_t left = size; left-- > 0;) {
        places[left] = heap[0].column;
        distances[left] = heap[0].column >= 0 ? row[heap[0].column] : none;
        sift_down(heap, left, 0, heap[left]);
        PT_TRY(pt_watch_step(watch, 16));
    }
    return pt_watch_step(watch, table->num_columns);
}

pt_status pt_table_nearest(const pt_table *table, pt_table_rows *rows, int32_t k, int64_t *columns,
                           const pt_stop *stop, pt_result **failure) {
    if (failure != NULL) {
        *failure = NULL;
    }
    if (k < 0 || rows->num_sources < 0 || rows->predecessors != NULL ||
        table->options.along != NULL) {
        return PT_BAD_ARGUMENT;
    }
    pt_watch watch = pt_watch_start(stop);
    /* Enough rows that setting up their workspace costs little, in about 8 MB. */
    const size_t width = (size_t)table->num_columns + 1;
    const size_t most = PT_BLOCK_SIZE * (1 + (1 << 16) / width), total = (size_t)rows->num_sources;
    pt_value *block = pt_allocate(most < total ? most : total, width * sizeof *block);
    candidate *heap = pt_allocate((size_t)k < width ? (size_t)k : width, sizeof *heap);
    pt_status status = block != NULL && heap != NULL ? PT_OK : PT_NO_MEMORY;
    for (size_t done = 0; done < total && status == PT_OK; done += most) {
        pt_table_rows part = {.sources = rows->sources + done,
                              .num_sources = (int32_t)(total - done < most ? total - done : most),
                              .distances = block};
        status = pt_fill_table(table, &part, &watch, failure);
        rows->rounded = rows->rounded || part.rounded;
        rows->work += part.work;
        for (size_t i = 0; i < (size_t)part.num_sources && status == PT_OK; i++) {
            const size_t at =
                (rows->places != NULL ? (size_t)rows->places[done + i] : done + i) * (size_t)k;
            status = pick(table, block + i * table->num_columns, (size_t)k, heap, &watch,
                          (pt_value *)rows->distances + at, columns + at);
        }
    }
    pt_free(block);
    pt_free(heap);
    return status;
}
