/* For the files that write a format; scripts/check-includes lists them. All text is cleaned. */
#pragma once

#include "base/buffer.h"
#include "base/field.h"

#include <jansson.h>

#define OWNED_JSON json_auto_t *

json_t *json_of_record(const struct field *fields, const void *record);
json_t *json_of_strings(const struct strings *list);
json_t *json_of_hundredths(int64_t hundredths);

void json_set_text(json_t *object, const char *key, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void json_set_count(json_t *object, const char *key, uint64_t count);

/* Appends the value and a line end. */
void json_write(const json_t *value, bool indented, struct buffer *output);
