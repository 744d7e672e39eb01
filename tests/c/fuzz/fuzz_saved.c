/* Fuzzes the loader past its checksum: the input chooses a sample file, and bytes to overwrite. */
#include "check.h"
#include "fuzz.h"
#include "saved/file_checks.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static file samples[NUM_SAMPLES], forged;
    const int kind = size > 0 ? data[0] % NUM_SAMPLES : 0;
    CHECK(samples[kind].size > 0 || save_sample(kind, NULL, &samples[kind]) == PT_OK);
    forged = samples[kind];
    for (size_t at = 1; at + 3 <= size; at += 3) {
        ((uint8_t *)forged.words)[(size_t)(data[at] << 8 | data[at + 1]) % forged.size] =
            data[at + 2];
    }
    mend_checksum(&forged);
    load_and_ask(&forged, true, NULL);
    return 0;
}
