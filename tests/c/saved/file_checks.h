/* Sample files, and what must hold of any file that loads. */
#ifndef TESTS_FILE_CHECKS_H
#define TESTS_FILE_CHECKS_H

#include "potentia.h"

enum {
    NUM_SAMPLES = 16
};

typedef struct file {
    size_t size;
    uint64_t words[1 << 12];
} file;

/* Saves a finder on a small graph. `kind` chooses weights, direction and whether it has an index.
 */
pt_status save_sample(int kind, const pt_stop *stop, file *out);

void mend_checksum(file *f);

/* Loads, asks every question, and frees. Unless the index is forged, answers must be a solve's. */
pt_status load_and_ask(const file *f, bool may_be_forged, const pt_stop *stop);

#endif
