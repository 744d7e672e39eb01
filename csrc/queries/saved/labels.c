/* Labels that are looked up where they lie, by bisection. */
#include "queries/saved/format.h"

#include "base/allocate.h"

#include <string.h>

enum {
    MOST_DIGITS = 640, /* that Python always converts */
    LOOK_AHEAD = 16
};

typedef struct label {
    const unsigned char *bytes;
    size_t size;
} label;

PT_INLINE label label_of(const pt_labels *labels, int32_t node) {
    const int64_t *begin = labels->begins + node;
    return (label){(const unsigned char *)labels->text + begin[0], (size_t)(begin[1] - begin[0])};
}

PT_INLINE int compare(label a, label b) {
    const int order = memcmp(a.bytes, b.bytes, a.size < b.size ? a.size : b.size);
    return order != 0 ? order : (a.size > b.size) - (a.size < b.size);
}

int32_t pt_labels_find(const pt_labels *labels, int32_t num_nodes, const char *text, size_t size) {
    const label wanted = {(const unsigned char *)text, size};
    for (int32_t low = 0, high = labels->order != NULL && size > 0 ? num_nodes : 0; low < high;) {
        const int32_t middle = low + (high - low) / 2;
        const int order = compare(label_of(labels, labels->order[middle]), wanted);
        if (order == 0) {
            return labels->order[middle];
        }
        low = order < 0 ? middle + 1 : low;
        high = order < 0 ? high : middle;
    }
    return -1;
}

static pt_status merge_runs(const pt_labels *labels, const int32_t *from, size_t count, size_t run,
                            pt_watch *watch, int32_t *to) {
    for (size_t at = 0; at < count;) {
        const size_t middle = count - at > run ? at + run : count;
        const size_t end = count - middle > run ? middle + run : count;
        for (size_t a = at, b = middle; at < end; at++) {
            PT_TRY(pt_watch_step(watch, 2));
            const bool takes_first =
                b == end ||
                (a < middle && compare(label_of(labels, from[a]), label_of(labels, from[b])) < 0);
            to[at] = from[takes_first ? a++ : b++];
        }
    }
    return PT_OK;
}

pt_status pt_sort_labels(const pt_labels *labels, uint32_t count, pt_watch *watch, int32_t *order) {
    int32_t *spare = pt_allocate(count, sizeof *spare);
    pt_status status = spare != NULL ? PT_OK : PT_NO_MEMORY;
    for (uint32_t v = 0; v < count; v++) {
        order[v] = (int32_t)v;
    }
    for (uint64_t run = 1; run < count && status == PT_OK; run *= 4) {
        status = merge_runs(labels, order, count, (size_t)run, watch, spare);
        status = status == PT_OK ? merge_runs(labels, spare, count, (size_t)(2 * run), watch, order)
                                 : status;
    }
    pt_free(spare);
    return status;
}

static bool is_integer(const unsigned char *digits, size_t size) {
    const size_t first = size > 0 && digits[0] == '-';
    bool is_sound = size > first && size <= MOST_DIGITS && (digits[first] != '0' || size == 1);
    for (size_t i = first; i < size; i++) {
        is_sound &= digits[i] >= '0' && digits[i] <= '9';
    }
    return is_sound;
}

/* Surrogates pass, since a Python string may hold them. */
static bool is_utf8(const unsigned char *bytes, size_t size) {
    static const uint32_t LEAST[] = {0, 0x80, 0x800, 0x10000};
    for (size_t at = 0; at < size;) {
        const uint32_t lead = bytes[at++];
        if (lead < 0x80) {
            continue;
        }
        const size_t more = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
        bool is_sound = lead >= 0xC0 && lead < 0xF8 && more <= size - at;
        uint32_t point = lead & (0x3Fu >> more);
        for (size_t i = 0; i < more && is_sound; i++, at++) {
            is_sound = bytes[at] >> 6 == 2;
            point = point << 6 | (bytes[at] & 0x3Fu);
        }
        if (!is_sound || point < LEAST[more] || point > 0x10FFFF) {
            return false;
        }
    }
    return true;
}

pt_status pt_check_label_text(const pt_labels *labels, uint32_t count, uint64_t text_size,
                              pt_watch *watch) {
    const int64_t *begins = labels->begins;
    if (begins[0] != 0 || (uint64_t)begins[count] != text_size) {
        return PT_BAD_ARGUMENT;
    }
    for (uint32_t v = 0; v < count; v++) {
        if (begins[v] >= begins[v + 1] || begins[v + 1] > begins[count]) {
            return PT_BAD_ARGUMENT;
        }
        const label own = label_of(labels, (int32_t)v);
        const bool is_sound = own.bytes[0] == 's'
                                  ? is_utf8(own.bytes + 1, own.size - 1)
                                  : own.bytes[0] == 'i' && is_integer(own.bytes + 1, own.size - 1);
        PT_TRY(is_sound ? pt_watch_step(watch, 1 + (int64_t)(own.size / 16)) : PT_BAD_ARGUMENT);
    }
    return PT_OK;
}

pt_status pt_check_label_order(const pt_labels *labels, uint32_t count, pt_watch *watch) {
    const int32_t *order = labels->order;
    for (uint32_t i = 0; i < count; i++) {
        PT_TRY((uint32_t)order[i] < count ? pt_watch_at(watch, i) : PT_BAD_ARGUMENT);
    }
    for (uint32_t i = 1; i < count; i++) {
        if (count - i > 2 * LOOK_AHEAD) {
            PT_PREFETCH(labels->begins + order[i + 2 * LOOK_AHEAD]);
            PT_PREFETCH(labels->text + labels->begins[order[i + LOOK_AHEAD]]);
        }
        const bool ascends =
            compare(label_of(labels, order[i - 1]), label_of(labels, order[i])) < 0;
        PT_TRY(ascends ? pt_watch_step(watch, 2) : PT_BAD_ARGUMENT);
    }
    return PT_OK;
}
