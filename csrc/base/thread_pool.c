#if !defined(_WIN32)
#define _POSIX_C_SOURCE 200809L
#endif

#include "base/thread_pool.h"

#include "base/allocate.h"
#include "base/threads.h"
#include "base/watch.h"

/* Looks at a counter before going to sleep on it: about 100 us, which bridges the gap between two
 * runs. Waking a thread takes as long as a task. */
enum {
    SPINS = 4000
};

/* A thread that loses its core in mid-task holds the caller up. If that has cost more than the help
 * was worth over a trial of this many seconds, the caller goes on alone for a while. */
static const double TRIAL = 0.01, REST = 0.2;

struct pt_thread_pool {
    pt_monitor monitor; /* guards the plain fields, and is held to change the two counters */
    long runs_begun, runs_ended;
    pt_task_fn run; /* NULL tells the threads to end */
    void *context;
    uint32_t count, taken, done;
    /* The caller's own: */
    double spent, spared; /* in this trial; what the runs would have taken alone */
    double rest_until;
    uint32_t num_threads;
    pt_thread threads[PT_MOST_WORKERS];
};

/* Enters the monitor once `*counter` is no longer `old`. */
static void enter_after_change(pt_thread_pool *pool, long *counter, long old) {
    for (int spins = 0; spins < SPINS && pt_atomic_read(counter) == old; spins++) {
        PT_PAUSE();
    }
    pt_monitor_enter(&pool->monitor);
    while (pt_atomic_read(counter) == old) {
        pt_monitor_wait(&pool->monitor);
    }
}

static void announce(pt_thread_pool *pool, long *counter) {
    pt_atomic_add(counter, 1);
    pt_monitor_wake_all(&pool->monitor);
}

/* Called inside the monitor, and leaves it. Returns how many it ran. */
static uint32_t take_tasks(pt_thread_pool *pool) {
    uint32_t own = 0;
    for (; pool->taken < pool->count; own++) {
        const uint32_t task = pool->taken++;
        pt_monitor_leave(&pool->monitor);
        pool->run(pool->context, task);
        pt_monitor_enter(&pool->monitor);
        if (++pool->done == pool->count) {
            announce(pool, &pool->runs_ended);
        }
    }
    pt_monitor_leave(&pool->monitor);
    return own;
}

static PT_THREAD_MAIN serve(void *argument) {
    pt_thread_pool *pool = argument;
    for (long seen = 0;;) {
        enter_after_change(pool, &pool->runs_begun, seen);
        seen = pt_atomic_read(&pool->runs_begun);
        const bool dismissed = pool->run == NULL;
        take_tasks(pool);
        if (dismissed) {
            return 0;
        }
    }
}

static uint32_t begin_run(pt_thread_pool *pool, pt_task_fn run, void *context, uint32_t count) {
    pt_monitor_enter(&pool->monitor);
    pool->run = run;
    pool->context = context;
    pool->count = count;
    pool->taken = pool->done = 0;
    announce(pool, &pool->runs_begun);
    return take_tasks(pool);
}

pt_thread_pool *pt_thread_pool_new(uint32_t workers) {
    pt_thread_pool *pool = workers > 1 ? pt_allocate(1, sizeof *pool) : NULL;
    if (pool == NULL) {
        return NULL;
    }
    *pool = (pt_thread_pool){.run = NULL};
    if (!pt_monitor_init(&pool->monitor)) {
        pt_free(pool);
        return NULL;
    }
    while (pool->num_threads + 1 < workers && pool->num_threads + 1 < PT_MOST_WORKERS &&
           pt_thread_start(&pool->threads[pool->num_threads], serve, pool)) {
        pool->num_threads++;
    }
    if (pool->num_threads == 0) {
        pt_thread_pool_free(pool);
        return NULL;
    }
    return pool;
}

void pt_thread_pool_run(pt_thread_pool *pool, pt_task_fn run, void *context, uint32_t count) {
    const double start = pool != NULL && count > 1 ? pt_seconds() : 0;
    if (pool == NULL || count < 2 || start < pool->rest_until) {
        for (uint32_t task = 0; task < count; task++) {
            run(context, task);
        }
        return;
    }
    const long ended = pt_atomic_read(&pool->runs_ended);
    const uint32_t own = begin_run(pool, run, context, count);
    const double busy = pt_seconds() - start;
    enter_after_change(pool, &pool->runs_ended, ended);
    pt_monitor_leave(&pool->monitor);
    const double end = pt_seconds();
    pool->spent += end - start;
    pool->spared += busy * count / (own > 0 ? own : 1);
    if (pool->spent > TRIAL) {
        pool->rest_until = pool->spared < 1.15 * pool->spent ? end + REST : 0;
        pool->spent = pool->spared = 0;
    }
}

void pt_thread_pool_free(pt_thread_pool *pool) {
    if (pool != NULL) {
        begin_run(pool, NULL, NULL, 0);
        for (uint32_t i = 0; i < pool->num_threads; i++) {
            pt_thread_join(pool->threads[i]);
        }
        pt_monitor_free(&pool->monitor);
        pt_free(pool);
    }
}
