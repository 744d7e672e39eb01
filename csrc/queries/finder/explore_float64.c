/* The search, compiled for floats. */
#define PT_FLOAT 1
#define PT_EXPLORE pt_explore_float64
#include "queries/finder/explore.inc"
