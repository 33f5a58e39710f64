/* A rubric and its tests, as they are after reading. */
#pragma once

#include "suite/parts.h"
#include "suite/rubric.h"
#include "suite/test_file.h"

struct suite_entry {
    struct test test;
    const struct part *part;
    points_t points;
    uint32_t features; /* a bit for each that the test uses */
    bool is_dropped;   /* its part is, or one whose hooks it uses */
};

struct suite {
    const struct parts *parts;
    struct rubric rubric;
    ARRAY(struct suite_entry) entries; /* by part, public before hidden, then by name */
    bool has_hidden;                   /* the folder hidden/ is there */
    const char *culprit; /* after a failure, the path of the test that is at fault; or NULL */
};
