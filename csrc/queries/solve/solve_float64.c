/* The kernels, compiled for doubles. */
#define PT_FLOAT 1
#define PT_SOLVE pt_solve_float64
#include "queries/solve/driver.inc"
