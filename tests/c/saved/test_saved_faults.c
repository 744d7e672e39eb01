/* Saved files: under failed allocations, with each byte changed, and with the checksum mended. */
#include "faults.h"
#include "saved/file_checks.h"

static file whole, changed;

static void test_every_allocation_may_fail(int kind) {
    fault = PT_NO_MEMORY;
    struck = true;
    for (long nth = 1; struck; nth++) {
        struck = false;
        countdown = nth;
        pt_status status = save_sample(kind, &STOP, &whole);
        status = status == PT_OK ? load_and_ask(&whole, false, &STOP) : status;
        num_strikes += status == fault;
        CHECK((status == PT_OK || (struck && status == fault)) && live_blocks == 0);
    }
    fault = PT_OK;
}

static void test_no_change_is_missed_or_unsafe(void) {
    for (size_t at = 0; at < whole.size; at++) {
        changed = whole;
        ((uint8_t *)changed.words)[at] ^= (uint8_t)(1 << at % 3);
        CHECK(load_and_ask(&changed, false, NULL) == PT_BAD_ARGUMENT);
        mend_checksum(&changed);
        load_and_ask(&changed, true, NULL);
        changed.size = at;
        CHECK(load_and_ask(&changed, false, NULL) == PT_BAD_ARGUMENT && live_blocks == 0);
    }
}

int main(void) {
    for (int kind = 0; kind < NUM_SAMPLES; kind++) {
        test_every_allocation_may_fail(kind);
        test_no_change_is_missed_or_unsafe();
    }
    CHECK(num_strikes > 100);
    return 0;
}
