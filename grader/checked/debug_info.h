/* The types of a kernel's variables, from what readelf prints of its DWARF entries. */
#pragma once

#include "base/memory.h"

#include <stdbool.h>
#include <stdint.h>

enum entry_tag {
    TAG_OTHER,
    TAG_VARIABLE,
    TAG_VOLATILE,
    TAG_ARRAY,
    TAG_DIMENSION,
    TAG_STRUCT,
    TAG_UNION,
    TAG_MEMBER,
    TAG_POINTER,
};

/* An entry's children follow it, one level deeper. */
struct debug_entry {
    uint64_t id, depth;
    enum entry_tag tag;
    uint64_t type;      /* the id of its type, or of its earlier declaration; or 0 */
    uint64_t address;   /* of a static variable, or 0 */
    uint64_t first_bit; /* of a member */
    uint64_t bits;      /* 0 if the size is that of its type */
    bool has_length;
    uint64_t length; /* of a dimension */
};

typedef ARRAY(struct debug_entry) entry_list;

/* Cuts `listing` up, which may be NULL. */
void debug_info_read(char *listing, entry_list *entries);

/* Whether a part of the byte is declared volatile. */
bool debug_info_is_volatile(const entry_list *entries, uint64_t address);

/* The CHECKED_OPEN_ bits of abi/journal.h for the arrays that may be longer than declared. */
uint32_t debug_info_open_arrays(const entry_list *entries);
