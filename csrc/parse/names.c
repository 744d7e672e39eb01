#include "parse/names.h"

#include "parse/words.h"
#include "base/platform.h"

#include <string.h>

/* Look-ups miss the cache, so this many are started before the first is finished. */
#define BATCH 64

/* A short name or an integer is its own key, and finding it never touches the stored text. */
#define KEY_SHORT (UINT64_C(1) << 61)
#define KEY_INTEGER (UINT64_C(1) << 62)
#define KEY_HASHED (UINT64_C(1) << 63)

bool pt_name_to_integer(pt_span name, int64_t *value) {
    bool negative = name.begin < name.end && *name.begin == '-';
    name.begin += negative;
    size_t digits = pt_span_size(name);
    if (digits == 0 || digits > 19 || (*name.begin == '0' && (negative || digits > 1))) {
        return false;
    }
    uint64_t magnitude = 0;
    for (const char *p = name.begin; p < name.end; p++) {
        if (!pt_is_digit(*p)) {
            return false;
        }
        magnitude = magnitude * 10 + (uint64_t)(*p - '0');
    }
    if (magnitude > (uint64_t)INT64_MAX + (negative ? 1u : 0u)) {
        return false;
    }
    *value = negative ? -(int64_t)(magnitude - 1) - 1 : (int64_t)magnitude;
    return true;
}

bool pt_names_to_small_integers(pt_span text, const int64_t *offsets, size_t count,
                                int32_t *values) {
    for (size_t i = 0; i < count; i++) {
        pt_span name = {text.begin + offsets[i], text.begin + offsets[i + 1]};
        int64_t value = pt_short_number(name, text.end);
        if ((value < 0 || *name.begin == '0') &&
            (!pt_name_to_integer(name, &value) || value < 0 || pt_span_size(name) > PT_WORD_SIZE)) {
            return false;
        }
        values[i] = (int32_t)value;
    }
    return true;
}

static uint64_t mix(uint64_t x) {
    x *= UINT64_C(0x9E3779B97F4A7C15);
    x ^= x >> 32;
    x *= UINT64_C(0xD6E8FEB86659FD93);
    return x ^ (x >> 32);
}

/* At most seven bytes and their number, as one value below 2^59. Reads nothing at or past end. */
static uint64_t pack(pt_span text, const char *end) {
    size_t size = pt_span_size(text);
    uint64_t packed = 0;
    if (end - text.begin >= PT_WORD_SIZE) {
        packed = pt_load_word(text.begin) & ((UINT64_C(1) << 8 * size) - 1);
    } else {
        for (size_t i = 0; i < size; i++) {
            packed |= (uint64_t)(unsigned char)text.begin[i] << 8 * i;
        }
    }
    return packed | (uint64_t)size << 56;
}

static uint64_t key_of(pt_span name, const char *end, uint64_t seed) {
    if (pt_span_size(name) < PT_WORD_SIZE) {
        return KEY_SHORT | pack(name, end);
    }
    int64_t integer;
    if (pt_is_digit(*name.begin) && pt_name_to_integer(name, &integer) &&
        (uint64_t)integer < KEY_INTEGER) {
        return KEY_INTEGER | (uint64_t)integer;
    }
    uint64_t hash = seed;
    for (; pt_span_size(name) >= PT_WORD_SIZE; name.begin += PT_WORD_SIZE) {
        hash = mix(hash ^ pt_load_word(name.begin));
    }
    return KEY_HASHED | mix(hash ^ pack(name, end));
}

/* The top bits choose the slot, so growing the table writes it from front to back. */
static size_t home_slot(const pt_name_table *table, uint64_t key) {
    return (size_t)(mix(key ^ table->seed) >> (64 - table->slot_bits));
}

static size_t next_slot(const pt_name_table *table, size_t slot) {
    return (slot + 1) & (((size_t)1 << table->slot_bits) - 1);
}

/* Needs a name of at least a word. The last word may overlap the one before it. */
static bool has_text(const pt_name_table *table, int64_t id, pt_span name) {
    size_t size = pt_span_size(name), last = size - PT_WORD_SIZE;
    if ((size_t)(table->offsets[id + 1] - table->offsets[id]) != size) {
        return false;
    }
    const char *stored = table->text + table->offsets[id];
    uint64_t difference = pt_load_word(stored + last) ^ pt_load_word(name.begin + last);
    for (size_t at = 0; at < last; at += PT_WORD_SIZE) {
        difference |= pt_load_word(stored + at) ^ pt_load_word(name.begin + at);
    }
    return difference == 0;
}

/* A long name is compared with its stored text, which takes two more misses after the slot's. */
static void prefetch_texts(const pt_name_table *table, const uint64_t *keys, const size_t *homes,
                           size_t count) {
    int64_t ids[BATCH];
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        if (keys[i] >= KEY_HASHED) {
            size_t missed = table->slots[homes[i]].key != keys[i];
            ids[found] = table->slots[next_slot(table, homes[i] + missed - 1)].id;
            PT_PREFETCH(&table->offsets[ids[found]]);
            found++;
        }
    }
    for (size_t i = 0; i < found; i++) {
        PT_PREFETCH(table->text + table->offsets[ids[i]]);
    }
}

static int64_t find_or_add(pt_name_table *table, pt_span name, uint64_t key, size_t at) {
    for (; table->slots[at].key != 0; at = next_slot(table, at)) {
        pt_name_slot slot = table->slots[at];
        if (slot.key == key && (key < KEY_HASHED || has_text(table, slot.id, name))) {
            return slot.id;
        }
    }
    int64_t id = table->count++;
    memcpy(table->text + table->offsets[id], name.begin, pt_span_size(name));
    table->offsets[id + 1] = table->offsets[id] + (int64_t)pt_span_size(name);
    table->slots[at] = (pt_name_slot){key, id};
    return id;
}

void pt_names_intern(pt_name_table *table, const char *text, const int64_t *offsets, size_t count,
                     int32_t *ids) {
    for (size_t first = 0; first < count; first += BATCH) {
        size_t size = count - first < BATCH ? count - first : BATCH;
        pt_span names[BATCH];
        uint64_t keys[BATCH];
        size_t homes[BATCH];
        for (size_t i = 0; i < size; i++) {
            names[i] = (pt_span){text + offsets[first + i], text + offsets[first + i + 1]};
            keys[i] = key_of(names[i], text + offsets[count], table->seed);
            homes[i] = home_slot(table, keys[i]);
            PT_PREFETCH(&table->slots[homes[i]]);
            PT_PREFETCH(&table->slots[next_slot(table, homes[i])]);
        }
        prefetch_texts(table, keys, homes, size);
        for (size_t i = 0; i < size; i++) {
            ids[first + i] = (int32_t)find_or_add(table, names[i], keys[i], homes[i]);
        }
    }
}

void pt_names_rehash(pt_name_table *table, const pt_name_slot *slots, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (slots[i].key != 0) {
            size_t at = home_slot(table, slots[i].key);
            while (table->slots[at].key != 0) {
                at = next_slot(table, at);
            }
            table->slots[at] = slots[i];
        }
    }
}
