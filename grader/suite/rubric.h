/* rubric.ini: the parts of the assignment and what they are worth. */
#pragma once

#include "result/results.h"

#define RUBRIC_FORMAT 1

struct part {
    char *name, *title;
    points_t public_points, hidden_points;
    bool dropped;
    uint32_t line;
};

enum marking_scheme {
    MARKING_CARRY, /* a mistake costs once, in the tests that are about it */
    MARKING_SKIP,  /* any mistake fails any test, and the tests that need that one are skipped */
};

struct rubric {
    char *title;
    enum marking_scheme marking;
    points_t note_penalty;  /* once for each kind */
    uint32_t charged_notes; /* a bit for each such kind */
    ARRAY(struct part) parts;
    struct digest hash; /* of every setting that may move a point, whatever their order */
};

bool rubric_read(const char *path, struct rubric *rubric, struct error *error);
struct part *rubric_find_part(const struct rubric *rubric, const char *name);
