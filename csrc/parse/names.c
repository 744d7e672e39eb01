#include "parse/names.h"

#include "parse/words.h"
#include "base/platform.h"

#include <string.h>

/* Look-ups miss the cache, so this many are started before the first is finished. */
#define BATCH 64

/* A name of up to 15 bytes, or an integer, is its own key, and finding it never touches the stored
 * text. */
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

/* The slot that a name would fill, but for its id and the place of its text. */
static pt_name_slot slot_for(pt_span name, const char *end, uint64_t seed) {
    pt_name_slot slot = {.size = (uint32_t)pt_span_size(name)};
    int64_t integer;
    if (slot.size < 2 * PT_WORD_SIZE) {
        if (slot.size >= PT_WORD_SIZE) {
            slot.rest = pt_load_word(name.begin);
            name.begin += PT_WORD_SIZE;
        }
        slot.key = KEY_SHORT | pack(name, end);
    } else if (pt_is_digit(*name.begin) && pt_name_to_integer(name, &integer) &&
               (uint64_t)integer < KEY_INTEGER) {
        slot.key = KEY_INTEGER | (uint64_t)integer;
    } else {
        uint64_t hash = seed;
        for (; pt_span_size(name) >= PT_WORD_SIZE; name.begin += PT_WORD_SIZE) {
            hash = mix(hash ^ pt_load_word(name.begin));
        }
        slot.key = KEY_HASHED | mix(hash ^ pack(name, end));
    }
    return slot;
}

/* The top bits choose the slot, so growing the table writes it from front to back. */
static size_t home_slot(const pt_name_table *table, const pt_name_slot *slot) {
    uint64_t start = slot->key < KEY_HASHED ? mix(slot->rest ^ table->seed) : 0;
    return (size_t)(mix(start ^ slot->key) >> (64 - table->slot_bits));
}

static size_t next_slot(const pt_name_table *table, size_t slot) {
    return (slot + 1) & (((size_t)1 << table->slot_bits) - 1);
}

/* Needs at least a word. The last word may overlap the one before it. */
static bool same_text(const char *a, const char *b, size_t size) {
    size_t last = size - PT_WORD_SIZE;
    uint64_t difference = pt_load_word(a + last) ^ pt_load_word(b + last);
    for (size_t at = 0; at < last; at += PT_WORD_SIZE) {
        difference |= pt_load_word(a + at) ^ pt_load_word(b + at);
    }
    return difference == 0;
}

/* A long name is compared with its stored text, which takes another miss after the slot's. */
static void prefetch_texts(const pt_name_table *table, const pt_name_slot *wanted,
                           const size_t *homes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (wanted[i].key >= KEY_HASHED) {
            size_t missed = table->slots[homes[i]].key != wanted[i].key;
            const pt_name_slot *slot = &table->slots[next_slot(table, homes[i] + missed - 1)];
            PT_PREFETCH(table->text + (slot->key == wanted[i].key ? slot->rest : 0));
        }
    }
}

static int32_t find_or_add(pt_name_table *table, const char *name, pt_name_slot wanted, size_t at) {
    const bool is_hashed = wanted.key >= KEY_HASHED;
    for (; table->slots[at].key != 0; at = next_slot(table, at)) {
        const pt_name_slot *slot = &table->slots[at];
        if (slot->key == wanted.key && slot->size == wanted.size &&
            (is_hashed ? same_text(table->text + slot->rest, name, wanted.size)
                       : slot->rest == wanted.rest)) {
            return slot->id;
        }
    }
    const int64_t start = table->offsets[table->count];
    memcpy(table->text + start, name, wanted.size);
    wanted.id = (int32_t)table->count++;
    wanted.rest = is_hashed ? (uint64_t)start : wanted.rest;
    table->offsets[table->count] = start + wanted.size;
    table->slots[at] = wanted;
    return wanted.id;
}

void pt_names_intern(pt_name_table *table, const char *text, const int64_t *offsets, size_t count,
                     int32_t *ids) {
    for (size_t first = 0; first < count; first += BATCH) {
        size_t size = count - first < BATCH ? count - first : BATCH;
        const int64_t *starts = offsets + first;
        pt_name_slot wanted[BATCH];
        size_t homes[BATCH];
        for (size_t i = 0; i < size; i++) {
            pt_span name = {text + starts[i], text + starts[i + 1]};
            wanted[i] = slot_for(name, text + offsets[count], table->seed);
            homes[i] = home_slot(table, &wanted[i]);
            PT_PREFETCH(&table->slots[homes[i]]);
            PT_PREFETCH(&table->slots[next_slot(table, homes[i])].id);
        }
        prefetch_texts(table, wanted, homes, size);
        for (size_t i = 0; i < size; i++) {
            ids[first + i] = find_or_add(table, text + starts[i], wanted[i], homes[i]);
        }
    }
}

void pt_names_rehash(pt_name_table *table, const pt_name_slot *slots, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (slots[i].key != 0) {
            size_t at = home_slot(table, &slots[i]);
            while (table->slots[at].key != 0) {
                at = next_slot(table, at);
            }
            table->slots[at] = slots[i];
        }
    }
}
