/* The enumeration, compiled for floats. */
#define PT_FLOAT 1
#define PT_NEXT_PATH pt_next_path_float64
#include "queries/simple_paths/next_path.inc"
