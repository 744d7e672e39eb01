/* Timeouts and interrupts: long loops poll a watch. */
#ifndef PT_WATCH_H
#define PT_WATCH_H

#include "base/platform.h"
#include "potentia.h"

/* Steps between polls: a few milliseconds even if each step misses the cache. */
#define PT_POLL_STEPS 32768

typedef struct pt_watch {
    pt_stop stop;
    double deadline;
    double next_call; /* of stop.interrupted; zero before the first poll */
    int64_t steps;    /* since pt_watch_step last polled */
} pt_watch;

/* On a clock that never goes back. */
double pt_seconds(void);

/* `stop` may be NULL. */
pt_watch pt_watch_start(const pt_stop *stop);

/* PT_OK, PT_TIMEOUT or PT_INTERRUPTED. */
pt_status pt_watch_poll(pt_watch *watch);

/* For loops whose turns differ in cost. */
PT_INLINE pt_status pt_watch_step(pt_watch *watch, int64_t steps) {
    watch->steps += steps;
    if (PT_UNLIKELY(watch->steps >= PT_POLL_STEPS)) {
        watch->steps = 0;
        return pt_watch_poll(watch);
    }
    return PT_OK;
}

/* For loops that count `index` up from zero. */
PT_INLINE pt_status pt_watch_at(pt_watch *watch, size_t index) {
    return PT_UNLIKELY(index % PT_POLL_STEPS == PT_POLL_STEPS - 1) ? pt_watch_poll(watch) : PT_OK;
}

/* memset and memcpy, polled: first touching gigabytes takes seconds. */
pt_status pt_watch_fill(pt_watch *watch, void *block, int byte, size_t size);
pt_status pt_watch_copy(pt_watch *watch, void *to, const void *from, size_t size);

#endif
