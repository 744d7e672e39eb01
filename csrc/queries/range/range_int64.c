/* The range search, compiled for exact integers. */
#define PT_FLOAT 0
#define PT_SEARCH_RANGE pt_search_range_int64
#include "queries/range/answer_range.inc"
