#if defined(_WIN32)
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
#else
#define _POSIX_C_SOURCE 200809L
#include <time.h>
#endif

#include "base/watch.h"

#include <string.h>

/* The callback may have to wait for a lock, such as Python's, so it is called sparingly. */
static const double CALL_INTERVAL = 0.02;

double pt_seconds(void) {
#if defined(_WIN32)
    LARGE_INTEGER ticks, frequency;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&frequency);
    return (double)ticks.QuadPart / (double)frequency.QuadPart;
#else
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
#endif
}

pt_watch pt_watch_start(const pt_stop *stop) {
    pt_watch watch = {{0, NULL, NULL}, 0, 0, 0};
    if (stop != NULL) {
        watch.stop = *stop;
    }
    if (watch.stop.timeout > 0) {
        watch.deadline = pt_seconds() + watch.stop.timeout;
    }
    return watch;
}

pt_status pt_watch_poll(pt_watch *watch) {
    bool has_deadline = watch->stop.timeout > 0;
    if (!has_deadline && watch->stop.interrupted == NULL) {
        return PT_OK;
    }
    double now = pt_seconds();
    if (has_deadline && now >= watch->deadline) {
        return PT_TIMEOUT;
    }
    if (watch->stop.interrupted == NULL || now < watch->next_call) {
        return PT_OK;
    }
    bool first_poll = watch->next_call == 0;
    watch->next_call = now + CALL_INTERVAL;
    return !first_poll && watch->stop.interrupted(watch->stop.context) ? PT_INTERRUPTED : PT_OK;
}

static const size_t CHUNK = (size_t)1 << 21;

pt_status pt_watch_fill(pt_watch *watch, void *block, int byte, size_t size) {
    char *rest = block;
    for (; size > CHUNK; size -= CHUNK, rest += CHUNK) {
        memset(rest, byte, CHUNK);
        PT_TRY(pt_watch_poll(watch));
    }
    memset(rest, byte, size);
    return PT_OK;
}

pt_status pt_watch_copy(pt_watch *watch, void *to, const void *from, size_t size) {
    for (size_t done = 0; done < size; done += CHUNK) {
        PT_TRY(done > 0 ? pt_watch_poll(watch) : PT_OK);
        memcpy((char *)to + done, (const char *)from + done,
               size - done < CHUNK ? size - done : CHUNK);
    }
    return PT_OK;
}
