/* Damage to a store: it is named before a batch or a merge starts, and must be gone at the end. */
#pragma once

#include "course/store/inventory.h"

struct repair {
    inventory expected; /* by the last batch that finished */
    inventory damaged;
};

/* Names each damaged file on stderr, and moves damaged results aside so that nobody reads them. */
bool repair_begin(const char *folder, struct repair *repair, struct error *error);

/*
 * Adds the files that are still damaged in their place to `left`. In `files`, the store's new list,
 * they get back the checksum that they should have, so that the next run finds them too.
 */
void repair_end(const char *folder, const struct repair *repair, inventory *files,
                struct strings *left);

void repair_warn(const char *format, ...) __attribute__((format(printf, 1, 2)));
void repair_free(struct repair *repair);
