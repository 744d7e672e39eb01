/* Numbers distinct names in the order they first appear: a hash table in the caller's memory. */
#ifndef POTENTIA_PARSE_NAMES_H
#define POTENTIA_PARSE_NAMES_H

#include "parse/text.h"

typedef struct {
    uint64_t key;  /* 0 in a free slot */
    uint64_t rest; /* more of a name that is its own key, or else where its text starts */
    uint32_t size;
    int32_t id;
} pt_name_slot;

/* Name i is the text from offsets[i] to offsets[i + 1]. Slots and offsets[0] start as zero. */
typedef struct {
    pt_name_slot *slots;
    int slot_bits; /* there are 2^slot_bits slots, from 2 up */
    uint64_t seed; /* random, so that no file can be made to collide */
    char *text;
    int64_t *offsets;
    int64_t count;
} pt_name_table;

/* Sets ids[i] to the id of the name from offsets[i] to offsets[i + 1], adding it if it is new.
 * The table must have room for all count names to be new, with a slot to spare. A name is
 * shorter than 4 GiB. */
void pt_names_intern(pt_name_table *table, const char *text, const int64_t *offsets, size_t count,
                     int32_t *ids);

/* Enters slots of a smaller table with the same seed. Growing a part at a time lets the caller
 * look for interrupts. */
void pt_names_rehash(pt_name_table *table, const pt_name_slot *slots, size_t count);

/* Sets the values of the names, and returns true, if each is an integer of up to eight digits
 * without a sign or a leading zero. */
bool pt_names_to_small_integers(pt_span text, const int64_t *offsets, size_t count,
                                int32_t *values);

/* Whether the name is an int64 spelled the one way it would be printed: not "007", "+7" or "-0". */
bool pt_name_to_integer(pt_span name, int64_t *value);

#endif
