/* Floyd and Warshall's algorithm, compiled for wide lanes. */
#define lane_t double
#define NO_PATH ((double)INFINITY)
#define RELAX relax_float64
#define TRACE trace_float64
#define PT_FLOYD_WARSHALL pt_floyd_warshall_float64
#include "queries/dense/floyd_warshall.inc"
