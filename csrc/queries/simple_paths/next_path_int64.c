/* The enumeration, compiled for exact integers. */
#define PT_FLOAT 0
#define PT_NEXT_PATH pt_next_path_int64
#include "queries/simple_paths/next_path.inc"
