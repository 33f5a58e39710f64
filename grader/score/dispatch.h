/* The state of one grading. grade.c sets it up; dispatch.c runs the trials. Private to score/. */
#pragma once

#include "score/grade.h"
#include "score/seats.h"
#include "score/verdict.h"

struct exam {
    const struct test *test;
    uint32_t draw;
    uint64_t seed;  /* of that draw */
    json_t *result; /* the exam is decided once this has a status */
    json_t *observations[ROLE_COUNT];
    bool wanted[ROLE_COUNT], started[ROLE_COUNT];
    char *first_errors[ROLE_COUNT]; /* after one, the trial is tried once more */
    bool is_open;                   /* what it needs has passed */
};

struct grading {
    struct grader *grader;
    const struct submission *submission;
    const struct grade_request *request;
    struct kernel kernel;
    ARRAY(struct exam) exams;
    size_t decided;
    struct seats seats;
};

static inline bool exam_is_decided(const struct exam *exam)
{
    return !json_text_is(exam->result, "status", "");
}

/* Decides every exam that is not decided yet. */
bool dispatch_exams(struct grading *grading, struct error *error);
