#define PT_KERNEL "queries/batch/block.inc"
#define PT_WITH_FLOAT64
#include "base/vector/forms.h"

pt_block_fn *pt_block_for(pt_instruction_set set) {
    pt_block_fn *const forms[] = PT_FORMS(block, float64);
    return forms[set];
}
