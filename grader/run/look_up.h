/* Finds the files that a test names: those that it is about, and its scripts. */
#pragma once

#include "intake/submission.h"
#include "suite/test_file.h"

struct test_sources {
    const char *home;
    const struct submission *stubs, *optional_stubs, *reference;
};

bool test_look_up(struct test *test, const struct test_sources *sources, struct error *error);
