/* The search, compiled for exact integers. */
#define PT_FLOAT 0
#define PT_DIJKSTRA_KERNEL pt_dijkstra_int64
#include "queries/finder/dijkstra.inc"
