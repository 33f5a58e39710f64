/* One attempt or commit of a student, graded with as few boots as the stored runs allow. */
#pragma once

#include "course/store/manifest.h"
#include "course/terms/candidates.h"
#include "grade/grading.h"

struct class_grading {
    struct assignment *assignment;
    struct grade_request request;
    const struct handins *handins;
    const struct terms *terms;
    const struct manifest *manifest;
    const char *folder; /* of the store */
    bool may_boot;
};

struct trial {
    /* Of two trials, the later state decides the row. */
    enum trial_state {
        TRIAL_REFUSED,
        TRIAL_GRADED,
        TRIAL_WAITS,
        TRIAL_FAILED,
        TRIAL_UNSAVED, /* the store cannot be written */
    } state;
    const struct candidate *candidate;
    struct submission submission;
    struct results results;
    points_t worth;     /* its score after the late penalty */
    struct error error; /* if it was refused, or the grader failed */
};

#define OWNED_TRIAL __attribute__((cleanup(trial_free))) struct trial

/* It waits if tests must run and `may_boot` is off. */
struct trial trial_run(const struct class_grading *class, const struct student *student,
                       const struct candidates *candidates, const struct candidate *candidate);
void trial_free(struct trial *trial);
