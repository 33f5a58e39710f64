/* Errors carry their cause up to the one place that prints them. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Who is at fault. The values are the exit statuses of the command line. */
enum blame {
    BLAME_NOBODY = 0,
    BLAME_SUBMISSION = 1, /* costs the student points */
    BLAME_INPUT = 2,      /* wrong usage or unreadable input */
    BLAME_HOST = 3,       /* the grader or its host; never charged to a student */
};

struct error {
    enum blame blame;
    char message[2048];
    size_t context_length; /* of the message's start, which says where the error lies */
    bool is_secret;        /* the rest may quote a hidden test, the reference or the seed */
};

/* All of these return false, so that a caller can write `return fail(...)`. */
bool fail(struct error *error, enum blame blame, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Appends ": " and the text of errno. */
bool fail_errno(struct error *error, enum blame blame, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* For a mistake in a file that the user wrote. */
bool fail_at(struct error *error, const char *path, uint32_t line, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* Marks an error that is already set: a student sees only its context. */
bool fail_secretly(struct error *error);

/* Puts context in front of an error that is already set. */
bool fail_within(struct error *error, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
