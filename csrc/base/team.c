#if !defined(_WIN32)
#define _POSIX_C_SOURCE 200809L
#endif

#include "base/team.h"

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

struct pt_team {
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
static void enter_after_change(pt_team *team, long *counter, long old) {
    for (int spins = 0; spins < SPINS && pt_atomic_read(counter) == old; spins++) {
        PT_PAUSE();
    }
    pt_monitor_enter(&team->monitor);
    while (pt_atomic_read(counter) == old) {
        pt_monitor_wait(&team->monitor);
    }
}

static void announce(pt_team *team, long *counter) {
    pt_atomic_add(counter, 1);
    pt_monitor_wake_all(&team->monitor);
}

/* Called inside the monitor, and leaves it. Returns how many it ran. */
static uint32_t take_tasks(pt_team *team) {
    uint32_t own = 0;
    for (; team->taken < team->count; own++) {
        const uint32_t task = team->taken++;
        pt_monitor_leave(&team->monitor);
        team->run(team->context, task);
        pt_monitor_enter(&team->monitor);
        if (++team->done == team->count) {
            announce(team, &team->runs_ended);
        }
    }
    pt_monitor_leave(&team->monitor);
    return own;
}

static PT_THREAD_MAIN serve(void *argument) {
    pt_team *team = argument;
    for (long seen = 0;;) {
        enter_after_change(team, &team->runs_begun, seen);
        seen = pt_atomic_read(&team->runs_begun);
        const bool dismissed = team->run == NULL;
        take_tasks(team);
        if (dismissed) {
            return 0;
        }
    }
}

static uint32_t begin_run(pt_team *team, pt_task_fn run, void *context, uint32_t count) {
    pt_monitor_enter(&team->monitor);
    team->run = run;
    team->context = context;
    team->count = count;
    team->taken = team->done = 0;
    announce(team, &team->runs_begun);
    return take_tasks(team);
}

pt_team *pt_team_new(uint32_t workers) {
    pt_team *team = workers > 1 ? pt_allocate(1, sizeof *team) : NULL;
    if (team == NULL) {
        return NULL;
    }
    *team = (pt_team){.run = NULL};
    if (!pt_monitor_init(&team->monitor)) {
        pt_free(team);
        return NULL;
    }
    while (team->num_threads + 1 < workers && team->num_threads + 1 < PT_MOST_WORKERS &&
           pt_thread_start(&team->threads[team->num_threads], serve, team)) {
        team->num_threads++;
    }
    if (team->num_threads == 0) {
        pt_team_free(team);
        return NULL;
    }
    return team;
}

void pt_team_run(pt_team *team, pt_task_fn run, void *context, uint32_t count) {
    const double start = team != NULL && count > 1 ? pt_seconds() : 0;
    if (team == NULL || count < 2 || start < team->rest_until) {
        for (uint32_t task = 0; task < count; task++) {
            run(context, task);
        }
        return;
    }
    const long ended = pt_atomic_read(&team->runs_ended);
    const uint32_t own = begin_run(team, run, context, count);
    const double busy = pt_seconds() - start;
    enter_after_change(team, &team->runs_ended, ended);
    pt_monitor_leave(&team->monitor);
    const double end = pt_seconds();
    team->spent += end - start;
    team->spared += busy * count / (own > 0 ? own : 1);
    if (team->spent > TRIAL) {
        team->rest_until = team->spared < 1.15 * team->spent ? end + REST : 0;
        team->spent = team->spared = 0;
    }
}

void pt_team_free(pt_team *team) {
    if (team != NULL) {
        begin_run(team, NULL, NULL, 0);
        for (uint32_t i = 0; i < team->num_threads; i++) {
            pt_thread_join(team->threads[i]);
        }
        pt_monitor_free(&team->monitor);
        pt_free(team);
    }
}
