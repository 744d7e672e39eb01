/* Threads that live for one call, so there is no global state and fork() finds nothing to break. */
#ifndef PT_THREAD_POOL_H
#define PT_THREAD_POOL_H

#include <stdint.h>

#define PT_MOST_WORKERS 64

typedef struct pt_thread_pool pt_thread_pool;

typedef void (*pt_task_fn)(void *context, uint32_t task);

/* Up to `workers` threads, the caller's among them. NULL, if no other can be started, is a pool of
 * the caller alone. */
pt_thread_pool *pt_thread_pool_new(uint32_t workers);

/* Runs tasks 0..count-1, each once and in no order, and returns when all are done. Whoever is free
 * takes the next, and the caller takes all while the machine is too busy for help to pay. Nothing
 * polls a watch meanwhile: keep a run to milliseconds. */
void pt_thread_pool_run(pt_thread_pool *pool, pt_task_fn run, void *context, uint32_t count);

void pt_thread_pool_free(pt_thread_pool *pool);

#endif
