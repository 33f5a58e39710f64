/* One test that did not pass, in plain text: for the terminal, JUnit and Gradescope. */
#pragma once

#include "report/printer.h"
#include "result/results.h"

/* Without `with_evidence` it leaves out the timeline, the frame table and the console. */
void failure_print(struct printer *printer, const struct test_verdict *test, bool with_evidence);

/* All of it, with no colour and no breaks. Empty for a test that passed. The caller frees it. */
char *failure_text(const struct test_verdict *test);

/* The file of a generated scenario, with the numbers of its lines. */
void failure_print_scenario(struct printer *printer, const char *file);
