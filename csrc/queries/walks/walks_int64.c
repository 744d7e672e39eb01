/* The walks, compiled for exact integers. */
#define PT_FLOAT 0
#define PT_WALK pt_walk_int64
#include "queries/walks/walks.inc"
