/* skeleton/parts.ini: what each part of the assignment consists of. That file explains its keys. */
#pragma once

#include "base/error.h"
#include "base/memory.h"
#include "evidence/vocabulary.h"

/* What a test can do that only some parts' hooks serve. */
enum feature {
    FEATURE_PIN,
    FEATURE_READ,
    FEATURE_SHARED_MAPPING,
    FEATURE_FORK,
    FEATURE_DAEMON,
    FEATURE_QUOTAS,
    FEATURE_SUPERPAGES,
    FEATURE_TAGS,
};

struct part_contents {
    char *name;
    bool is_required, is_optional, takes_other_policies;
    struct strings stubs;
    uint32_t features; /* a bit for each */
};

/* A function by which the provided kernel or another piece calls a piece. */
struct hook_entry {
    char *name;
    enum piece_kind piece;
    bool is_called_directly; /* for a step of the test, whatever the policy and the bitmap do */
};

/* A stub of skeleton/shorter/, which a handout gets if it lacks certain parts. */
struct shorter_stub {
    char *file;
    struct strings with_any, without_all; /* names of parts */
};

struct parts {
    ARRAY(struct part_contents) all;
    ARRAY(struct hook_entry) hooks;
    ARRAY(struct shorter_stub) shorter_stubs;
};

/* Fills zeroed parts, which must be freed either way. */
bool parts_read(const char *path, struct parts *parts, struct error *error);
void parts_free(struct parts *parts);

/* Each returns NULL if there is none of that name. */
const struct part_contents *parts_find(const struct parts *parts, const char *name);
const struct hook_entry *parts_find_hook(const struct parts *parts, const char *name);
