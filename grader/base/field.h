/*
 * A table of fields says how a struct is stored. The one table serves to write it, to read it and
 * to free it, so the three cannot disagree. A table ends with a zeroed field.
 */
#pragma once

#include "base/hash.h"
#include "base/memory.h"

#include <stdbool.h>

enum field_kind {
    FIELD_TEXT,  /* owned, and NULL while it is not there */
    FIELD_CHARS, /* an array */
    FIELD_BOOL,
    FIELD_COUNT,
    FIELD_INTEGER,
    FIELD_HUNDREDTHS,
    FIELD_REAL,
    FIELD_COUNTS, /* an array, with one for each of `names` */
    FIELD_RECORD,
    FIELD_LIST,    /* an ARRAY of records, or with no `inner` a struct strings */
    FIELD_VERSION, /* no member: `size` is the newest format that can be read */
};

struct field {
    const char *key;
    size_t offset, size;      /* of the member; the size of a list is that of an item */
    const char *const *names; /* an enum or a bool is stored as one of these */
    const struct field *inner;
    size_t flag;     /* see ONLY_IF */
    size_t required; /* so many counts are always there, and the later ones are optional */
    enum field_kind kind;
    bool is_optional; /* it is left out while it is zero or empty */
};

#define MEMBER(type, member) (((struct type *)NULL)->member)

/* clang-format off */
#define KIND_OF(address) _Generic(address, \
    char **: FIELD_TEXT, char (*)[]: FIELD_CHARS, struct digest *: FIELD_CHARS, bool *: FIELD_BOOL, \
    uint32_t *: FIELD_COUNT, uint64_t *: FIELD_COUNT, int32_t *: FIELD_INTEGER, \
    int64_t *: FIELD_HUNDREDTHS, double *: FIELD_REAL, uint64_t (*)[]: FIELD_COUNTS, \
    default: FIELD_RECORD)
#define FIELD_AS(name, type, member, ...) {name, offsetof(struct type, member), \
    sizeof MEMBER(type, member), .kind = KIND_OF(&MEMBER(type, member)), __VA_ARGS__}
#define FIELD(type, member, ...) FIELD_AS(#member, type, member, __VA_ARGS__)
#define LIST(type, member, ...) {#member, offsetof(struct type, member), \
    sizeof(__typeof__(*MEMBER(type, member).items)), .kind = FIELD_LIST, __VA_ARGS__}
#define VERSION(name, number) {name, .size = (number), .kind = FIELD_VERSION}
/* clang-format on */

#define OPTIONAL .is_optional = true

/* The field is there if this bool is set. Fields that share one are all there, or none. */
#define ONLY_IF(type, member) .flag = offsetof(struct type, member) + 1

/* How any ARRAY lies in memory. */
typedef ARRAY(char) any_list;
