/* Lets a call that takes a pt_stop run under its caller's watch, and so to the same deadline. */
#ifndef PT_RELAY_H
#define PT_RELAY_H

#include "base/watch.h"

typedef struct pt_relay {
    pt_watch *watch;
    pt_status status;
} pt_relay;

static inline bool pt_relay_poll(void *context) {
    pt_relay *relay = context;
    relay->status = pt_watch_poll(relay->watch);
    return relay->status != PT_OK;
}

PT_INLINE pt_stop pt_relay_stop(pt_relay *relay) {
    return (pt_stop){0, pt_relay_poll, relay};
}

/* The inner call's status as the caller should see it. Short calls never poll, so this does. */
PT_INLINE pt_status pt_relay_outcome(pt_relay *relay, pt_status status) {
    if (status == PT_OK) {
        return pt_watch_poll(relay->watch);
    }
    return status == PT_INTERRUPTED ? relay->status : status;
}

#endif
