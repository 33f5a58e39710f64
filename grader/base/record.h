/* Structs as JSON text, by their tables of fields. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "base/field.h"

void record_write(const struct field *fields, const void *record, bool indented,
                  struct buffer *output);
bool record_save(const struct field *fields, const void *record, const char *path,
                 struct error *error);

/*
 * These fill a zeroed record, which must be freed either way. A field that is missing or of another
 * type is BLAME_INPUT, and is named. One that the table does not know is passed over.
 */
bool record_parse(const struct field *fields, const struct buffer *text, const char *name,
                  void *record, struct error *error);
bool record_load(const struct field *fields, const char *path, void *record, struct error *error);

/* Copies these fields, with all that they own, into a zeroed record. */
void record_copy(const struct field *fields, const void *record, void *copy);

/* Frees and zeroes each text and list. */
void record_free(const struct field *fields, void *record);
