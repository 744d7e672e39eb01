/* The search, compiled for floats. */
#define PT_FLOAT 1
#define PT_DIJKSTRA_KERNEL pt_dijkstra_float64
#include "queries/finder/dijkstra.inc"
