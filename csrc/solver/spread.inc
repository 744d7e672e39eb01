/* Spreading a loop over the solve's threads. Nothing that a solve returns depends on their number.
 */
#ifndef PT_SPREAD_INC
#define PT_SPREAD_INC

#include "solver/state.inc"

/* Whether the scope is worth the threads' hand-overs. */
PT_INLINE bool is_large(const solver *s) {
    return s->size > tunable(s, LARGE_SCOPE);
}

/* NULL for the caller alone. */
static pt_thread_pool *pool_of(solver *s) {
    if (is_large(s) && s->workers > 1 && s->pool == NULL) {
        s->pool = pt_thread_pool_new(s->workers);
        s->workers = s->pool != NULL ? s->workers : 1;
    }
    return is_large(s) ? s->pool : NULL;
}

/* Is given at most TASK_ITEMS at a time. */
typedef void (*range_fn)(void *context, uint32_t begin, uint32_t end);

typedef struct spread_run {
    range_fn run;
    void *context;
    uint32_t begin, end, step;
} spread_run;

static void run_range(void *context, uint32_t task) {
    const spread_run *r = context;
    const uint32_t begin = r->begin + task * r->step;
    r->run(r->context, begin, r->end - begin < r->step ? r->end : begin + r->step);
}

PT_INLINE uint32_t task_items(const solver *s) {
    return s->tuning->budget > 0 ? 16 : TASK_ITEMS;
}

static pt_status spread(solver *s, range_fn run, void *context, uint32_t begin, uint32_t end) {
    spread_run r = {run, context, begin, end, task_items(s)};
    for (uint32_t tasks; r.begin < end; r.begin += tasks * r.step) {
        tasks = (end - r.begin + r.step - 1) / r.step;
        tasks = tasks < TASKS_PER_RUN ? tasks : TASKS_PER_RUN;
        pt_thread_pool_run(pool_of(s), run_range, &r, tasks);
        PT_TRY(pt_watch_step(s->watch, 4 * (int64_t)(tasks > 1 ? tasks * r.step : end - r.begin)));
    }
    return PT_OK;
}

#endif
