/* The range search, compiled for floats. */
#define PT_FLOAT 1
#define PT_SEARCH_RANGE pt_search_range_float64
#include "queries/range/answer_range.inc"
