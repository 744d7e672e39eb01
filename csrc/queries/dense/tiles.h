/* The innermost loops of all pairs, once for each instruction set. All forms give the same bits. */
#ifndef PT_TILES_H
#define PT_TILES_H

#include "base/vector/instruction_set.h"

#include <stddef.h>

/* A tile has this many rows, each as wide as a cache line, and stays in registers. */
#define PT_TILE_ROWS 4

/* `into`, `onward` and `marks` have `depth` rows of PT_LINE_BYTES.
 *
 * relax: tile[r][c] = min(tile[r][c], into[k][r] + onward[k][c]), for every k. The tile's rows are
 * `stride` items apart.
 * trace: the same for one row, with r = 0. Each k that lowers row[c] sets mark[c] to marks[k][c].
 */
typedef void pt_relax_int32(int32_t *tile, size_t stride, const int32_t *into,
                            const int32_t *onward, size_t depth);
typedef void pt_trace_int32(int32_t *row, int32_t *mark, const int32_t *into, const int32_t *onward,
                            const int32_t *marks, size_t depth);
typedef void pt_relax_float64(double *tile, size_t stride, const double *into, const double *onward,
                              size_t depth);
typedef void pt_trace_float64(double *row, double *mark, const double *into, const double *onward,
                              const double *marks, size_t depth);

typedef struct pt_tile_kernels {
    pt_relax_int32 *relax_int32;
    pt_trace_int32 *trace_int32;
    pt_relax_float64 *relax_float64;
    pt_trace_float64 *trace_float64;
} pt_tile_kernels;

pt_tile_kernels pt_tile_kernels_for(pt_instruction_set set);

#endif
