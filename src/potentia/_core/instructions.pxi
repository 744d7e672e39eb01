# Which vector kernels run.

cdef extern from "base/vector/instruction_set.h":
    int pt_best_instruction_set()
    const char *pt_instruction_set_name(int chosen)


def instruction_set():
    return pt_instruction_set_name(pt_best_instruction_set()).decode()
