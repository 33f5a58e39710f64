/*
 * The names and types of a kernel's variables, from its DWARF entries. A submission can forge
 * those, so readelf reads them in the sandbox, and no library does in the grader's own process.
 */
#pragma once

#include "build/kernel.h"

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
    const char *name;   /* "" if it has none */
    uint64_t type;      /* the id of its type, or of its earlier declaration; or 0 */
    uint64_t address;   /* of a static variable, or 0 */
    uint64_t first_bit; /* of a member */
    uint64_t bits;      /* 0 if the size is that of its type */
    bool has_length;
    uint64_t length; /* of a dimension */
};

typedef ARRAY(struct debug_entry) entry_list;

/* Set the first two. The rest is read when it is first needed. */
struct debug_info {
    const struct workspace *workspace;
    const struct kernel *kernel;
    bool is_read;
    struct buffer listing; /* the names point into it */
    entry_list entries;
    bool has_failed; /* a tool has failed, so no answer counts */
    struct error error;
};

#define OWNED_DEBUG_INFO __attribute__((cleanup(debug_info_free))) struct debug_info

/* What a tool prints of the file kernel.elf. The caller frees it. */
struct buffer debug_info_ask(struct debug_info *info, const char *const *argv);

/* Such as "states[3].busy". The caller frees it. */
char *debug_info_name(struct debug_info *info, uint64_t address);

/* Whether a part of the byte is declared volatile. */
bool debug_info_is_volatile(struct debug_info *info, uint64_t address);

/* The CHECKED_OPEN_ bits of abi/journal.h for the arrays that may be longer than declared. */
uint32_t debug_info_open_arrays(struct debug_info *info);

void debug_info_free(struct debug_info *info);
