/* Floyd and Warshall's algorithm, compiled for narrow lanes. */
#define lane_t int32_t
#define NO_PATH PT_NARROW_NONE
#define RELAX relax_int32
#define TRACE trace_int32
#define PT_FLOYD_WARSHALL pt_floyd_warshall_int32
#include "queries/dense/floyd_warshall.inc"
