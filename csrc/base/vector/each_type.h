/* Compiles PT_KERNEL for each type of lane that was asked for, in one instruction set. */
#if defined(PT_WITH_INT32)
#define PT_LANE int32
#define LANE_BITS 32
#define LANE_IS_FLOAT 0
#include PT_KERNEL
#undef PT_LANE
#undef LANE_BITS
#undef LANE_IS_FLOAT
#endif

#if defined(PT_WITH_INT64)
#define PT_LANE int64
#define LANE_BITS 64
#define LANE_IS_FLOAT 0
#include PT_KERNEL
#undef PT_LANE
#undef LANE_BITS
#undef LANE_IS_FLOAT
#endif

#if defined(PT_WITH_FLOAT64)
#define PT_LANE float64
#define LANE_BITS 64
#define LANE_IS_FLOAT 1
#include PT_KERNEL
#undef PT_LANE
#undef LANE_BITS
#undef LANE_IS_FLOAT
#endif

#undef PT_SET
