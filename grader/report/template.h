/*
 * Fills a file of grader/report/templates/ from JSON. The syntax is a part of Mustache's:
 *
 *   {{key}}               a string or number, always escaped for HTML and XML; {{.}} is the item
 *   {{#key}}...{{/key}}   once per item of a list, once for any other value that is not empty
 *   {{^key}}...{{/key}}   only if the value is missing, null, false, 0, "" or []
 *   {{>file}}             another template
 *
 * A key that the innermost item lacks is looked up in those around it.
 */
#pragma once

#include "base/error.h"
#include "base/json.h"

/* A template that is missing or malformed is the host's error. */
bool template_write(const char *home, const char *name, const json_t *view, struct buffer *output,
                    struct error *error);
