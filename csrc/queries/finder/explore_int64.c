/* The search, compiled for exact integers. */
#define PT_FLOAT 0
#define PT_EXPLORE pt_explore_int64
#include "queries/finder/explore.inc"
