/* Failed allocations and interruptions on demand. Include it in one file of a test program. */
#ifndef TESTS_FAULTS_H
#define TESTS_FAULTS_H

#include "base/allocate.h"
#include "check.h"
#include "potentia.h"

#include <string.h>

/* The fault is the status that it should cause; it strikes when the countdown reaches zero. */
static pt_status fault;
static long countdown, live_blocks, num_strikes;
static bool struck;

static bool strikes(pt_status kind) {
    const bool now = kind == fault && countdown > 0 && --countdown == 0;
    struck = struck || now;
    return now;
}

/* These two keep the linker from taking the library's own. */
void *pt_allocate(size_t count, size_t item_size) {
    if (strikes(PT_NO_MEMORY)) {
        return NULL;
    }
    live_blocks++;
    return memset(allocate(count, item_size), 0xA5, count * item_size);
}

void pt_free(void *block) {
    live_blocks -= block != NULL;
    free(block);
}

static bool interrupted(void *context) {
    (void)context;
    return strikes(PT_INTERRUPTED);
}

static const pt_stop STOP = {0, interrupted, NULL};

/* Whether the fault ended the call, which must not have claimed one otherwise. */
static inline bool failed(pt_status status, const void *output) {
    CHECK(status != fault || (struck && output == NULL));
    CHECK(status == fault || !struck || fault == PT_NO_MEMORY);
    return status == fault;
}

#if defined(WRAPS_CLOCK)
#include <time.h>

/* A second passes at each reading, so that every poll calls `interrupted`. */
int __wrap_clock_gettime(int clock, struct timespec *now) {
    static time_t seconds;
    (void)clock;
    *now = (struct timespec){.tv_sec = ++seconds};
    return 0;
}
#endif

#endif
