/* Draws a class whose true grades are known, and writes its download and its roster. */
#pragma once

#include "course/terms/terms.h"

#define DRAWN_MAX 12
#define DRAWN_PENALTY 5 /* percent for each hour begun */

struct person {
    char first[16], last[16], login[40], email[64], number[16], git[48];
    uint32_t system_id;            /* in the course system of the download */
    size_t team;                   /* from 1; or 0 */
    time_t due;                    /* an extension, or 0 */
    const struct person *uploader; /* whose upload counts for this person, or NULL */

    /* Of this person's own upload. */
    time_t time;
    points_t raw_score;
};

enum drawn_layout {
    BY_LOGIN,
    BY_NUMBER,
    BY_NAME,
    BY_CLASSROOM,
    BY_MOODLE,
    BY_CANVAS,
    BY_BLACKBOARD,
    BY_BRIGHTSPACE,
    BY_BRIGHTSPACE_NUMBER,
    LAYOUT_COUNT
};

struct drawn_class {
    uint64_t random;
    enum drawn_layout layout;
    struct person people[DRAWN_MAX];
    size_t count;    /* of people */
    size_t enrolled; /* the first so many are on the roster */
    bool has_teams;
    time_t due;
    char *download, *roster; /* paths; the caller frees them */
};

/* The time zone must be one with daylight saving time, as in Central Europe. */
void class_draw(uint64_t seed, struct drawn_class *class);
points_t class_true_score(const struct drawn_class *class, const struct person *person);
