/* What the templates of one grading see besides the fields of its results. */
#pragma once

#include "base/json.h"
#include "result/results.h"

/* With `notes`, and a tally of the tests for the whole and for each part. */
json_t *view_of_results(const struct results *results);
