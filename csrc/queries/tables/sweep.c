#define PT_KERNEL "queries/tables/sweep.inc"
#define PT_WITH_INT32
#define PT_WITH_INT64
#define PT_WITH_FLOAT64
#include "base/vector/forms.h"

pt_sweep_fn *pt_sweep_for(pt_instruction_set set, pt_type lane_type) {
    pt_sweep_fn *const forms[][PT_NUM_INSTRUCTION_SETS] = {[PT_INT32] = PT_FORMS(sweep, int32),
                                                           [PT_INT64] = PT_FORMS(sweep, int64),
                                                           [PT_FLOAT64] = PT_FORMS(sweep, float64)};
    return forms[lane_type][set];
}
