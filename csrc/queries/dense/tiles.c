#define PT_KERNEL "queries/dense/tiles.inc"
#define PT_WITH_INT32
#define PT_WITH_FLOAT64
#include "base/vector/forms.h"

pt_tile_kernels pt_tile_kernels_for(pt_instruction_set set) {
    pt_relax_int32 *const relax_int32[] = PT_FORMS(relax, int32);
    pt_trace_int32 *const trace_int32[] = PT_FORMS(trace, int32);
    pt_relax_float64 *const relax_float64[] = PT_FORMS(relax, float64);
    pt_trace_float64 *const trace_float64[] = PT_FORMS(trace, float64);
    return (pt_tile_kernels){relax_int32[set], trace_int32[set], relax_float64[set],
                             trace_float64[set]};
}
