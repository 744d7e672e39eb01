/* Plays a history of changes and questions, and checks each answer against a plain model that is
 * solved from scratch. */
#ifndef TESTS_HISTORY_H
#define TESTS_HISTORY_H

#include "potentia.h"

static inline pt_number integer(int64_t value) {
    return (pt_number){.numerator = value, .denominator = 1};
}

static inline pt_number real(double value) {
    return (pt_number){.real = value};
}

static inline double real_of(pt_number n) {
    return n.denominator == 0 ? n.real : (double)n.numerator / (double)n.denominator;
}

/* The bytes are two of settings, then four for each step. A call that fails with PT_NO_MEMORY or
 * PT_INTERRUPTED must change nothing, and is made again; the number of those is returned.
 * `pause_faults`, unless NULL, is told when the model starts and stops calling the library. */
long play_history(const uint8_t *bytes, size_t size, const pt_stop *stop,
                  void (*pause_faults)(bool paused));

#endif
