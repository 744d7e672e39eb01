/* Floyd and Warshall's algorithm, compiled for narrow lanes. */
#define lane_t int32_t
#define NO_PATH PT_NARROW_NONE
#define RELAX relax_int32
#define TRACE trace_int32
#define PT_CLOSE pt_close_int32
#include "queries/dense/closure.inc"
