/* Outcomes that never leave the library. They lie far above the public ones, which may grow. */
#ifndef PT_STATUS_H
#define PT_STATUS_H

#include "potentia.h"

/* The running method does not suit this graph. */
#define PT_STALLED ((pt_status)100)
/* The work budget is spent. */
#define PT_PAUSED ((pt_status)101)
/* The parent arcs closed a cycle that is not really negative. */
#define PT_TOLERATED_CYCLE ((pt_status)102)
/* A search met overflow or round-off that it cannot answer for; pt_solve takes over. */
#define PT_IN_DOUBT ((pt_status)103)

#endif
