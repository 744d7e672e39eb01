/* The innermost loops of all pairs, once for each instruction set. All forms give the same bits. */
#ifndef PT_TILES_H
#define PT_TILES_H

#include <stddef.h>
#include <stdint.h>

/* A tile has this many rows, each as wide as a cache line, and stays in registers. */
#define PT_TILE_ROWS 4
#define PT_TILE_BYTES 64

/* `into`, `onward` and `marks` have `depth` rows of PT_TILE_BYTES.
 *
 * relax: tile[r][c] = min(tile[r][c], into[k][r] + onward[k][c]), for every k. The tile's rows are
 * `stride` items apart.
 * trace: the same for one row, with r = 0. Each k that lowers row[c] sets mark[c] to marks[k][c].
 */
typedef struct pt_tile_kernels {
    void (*relax_int32)(int32_t *tile, size_t stride, const int32_t *into, const int32_t *onward,
                        size_t depth);
    void (*trace_int32)(int32_t *row, int32_t *mark, const int32_t *into, const int32_t *onward,
                        const int32_t *marks, size_t depth);
    void (*relax_float64)(double *tile, size_t stride, const double *into, const double *onward,
                          size_t depth);
    void (*trace_float64)(double *row, double *mark, const double *into, const double *onward,
                          const double *marks, size_t depth);
} pt_tile_kernels;

typedef enum pt_instruction_set {
    PT_PORTABLE,
    PT_AVX2,
    PT_AVX512
} pt_instruction_set;

/* The processor runs this one, and all before it. */
pt_instruction_set pt_best_instruction_set(void);

pt_tile_kernels pt_tile_kernels_for(pt_instruction_set set);

#endif
