/* The few thread calls that a pool needs, from Windows or from POSIX. */
#ifndef PT_THREADS_H
#define PT_THREADS_H

#include "base/platform.h"

#if defined(_WIN32)

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

typedef HANDLE pt_thread;
#define PT_THREAD_MAIN DWORD WINAPI

/* A lock, and a condition to wait for under it. */
typedef struct pt_monitor {
    SRWLOCK lock;
    CONDITION_VARIABLE changed;
} pt_monitor;

PT_INLINE bool pt_thread_start(pt_thread *thread, LPTHREAD_START_ROUTINE entry, void *argument) {
    return (*thread = CreateThread(NULL, 0, entry, argument, 0, NULL)) != NULL;
}

PT_INLINE void pt_thread_join(pt_thread thread) {
    WaitForSingleObject(thread, INFINITE);
    CloseHandle(thread);
}

PT_INLINE bool pt_monitor_init(pt_monitor *monitor) {
    InitializeSRWLock(&monitor->lock);
    InitializeConditionVariable(&monitor->changed);
    return true;
}

#define pt_monitor_free(monitor) ((void)(monitor))
#define pt_monitor_enter(monitor) AcquireSRWLockExclusive(&(monitor)->lock)
#define pt_monitor_leave(monitor) ReleaseSRWLockExclusive(&(monitor)->lock)
#define pt_monitor_wait(monitor)                                                                   \
    SleepConditionVariableSRW(&(monitor)->changed, &(monitor)->lock, INFINITE, 0)
#define pt_monitor_wake_all(monitor) WakeAllConditionVariable(&(monitor)->changed)

#else

#include <pthread.h>
#include <signal.h>

typedef pthread_t pt_thread;
#define PT_THREAD_MAIN void *

typedef struct pt_monitor {
    pthread_mutex_t lock;
    pthread_cond_t changed;
} pt_monitor;

/* The new thread takes no signals: they are the host program's. */
PT_INLINE bool pt_thread_start(pt_thread *thread, void *(*entry)(void *), void *argument) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const bool started = pthread_create(thread, NULL, entry, argument) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}

PT_INLINE void pt_thread_join(pt_thread thread) {
    pthread_join(thread, NULL);
}

PT_INLINE bool pt_monitor_init(pt_monitor *monitor) {
    if (pthread_mutex_init(&monitor->lock, NULL) != 0) {
        return false;
    }
    if (pthread_cond_init(&monitor->changed, NULL) != 0) {
        pthread_mutex_destroy(&monitor->lock);
        return false;
    }
    return true;
}

PT_INLINE void pt_monitor_free(pt_monitor *monitor) {
    pthread_cond_destroy(&monitor->changed);
    pthread_mutex_destroy(&monitor->lock);
}

#define pt_monitor_enter(monitor) pthread_mutex_lock(&(monitor)->lock)
#define pt_monitor_leave(monitor) pthread_mutex_unlock(&(monitor)->lock)
#define pt_monitor_wait(monitor) pthread_cond_wait(&(monitor)->changed, &(monitor)->lock)
#define pt_monitor_wake_all(monitor) pthread_cond_broadcast(&(monitor)->changed)

#endif

#endif
