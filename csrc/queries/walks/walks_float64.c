/* The walks, compiled for floats. */
#define PT_FLOAT 1
#define PT_WALK pt_walk_float64
#include "queries/walks/walks.inc"
