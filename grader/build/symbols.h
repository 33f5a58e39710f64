/* Which names each object defines, and which it needs from others. */
#pragma once

#include "build/objects.h"

struct symbols {
    struct strings defined, needed;
    bool has_policy;
};

/*
 * Fills one zeroed entry for each object. For one that did not compile, it guesses from the text:
 * the file defines the names on its unindented lines, and needs none.
 */
bool symbols_read(const struct provided *provided, const object_list *objects,
                  struct symbols *symbols, struct error *error);

bool symbols_define(const struct symbols *symbols, const char *name);
void symbols_free(struct symbols *symbols);
