/* Fuzzes graphs that change: every answer in a history must be that of a solve from scratch. */
#include "dynamic/history.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    play_history(data, size, NULL, NULL);
    return 0;
}
