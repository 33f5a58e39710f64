/* A manifest's rows as CSV, in UTF-8. */
#pragma once

#include "base/json.h"
#include "batch/platform.h"

void tables_write_grades(const json_t *manifest, struct buffer *table);

/* In the layout that `target` imports. Stays empty if it could match no student with a score. */
void tables_write_import(const json_t *manifest, const struct platform *target,
                         struct buffer *table);

/* The platform that the class was downloaded from, if that has an import file; or NULL. */
const struct platform *tables_platform(const json_t *manifest);

/* Whether the row has what it takes to be imported, in a class from that platform. */
bool tables_can_match(const json_t *row, const struct platform *origin);
