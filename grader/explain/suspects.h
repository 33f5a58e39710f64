/*
 * Where to send a student when no single line broke the rule. Each function returns a place such as
 * "student/clock.c:7 in choose", or "".
 */
#pragma once

#include "intake/submission.h"
#include "suite/test_file.h"

/* The function that makes the choices which the test counts. */
char *suspect_of_count(const struct test *test, const struct submission *submission);

char *suspect_function(const char *name, const struct submission *submission);
