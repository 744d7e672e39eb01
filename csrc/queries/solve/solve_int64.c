/* The kernels, compiled for exact integers. */
#define PT_FLOAT 0
#define PT_SOLVE pt_solve_int64
#include "queries/solve/driver.inc"
