#include "mark/points.h"

#include "base/text.h"

#include <stdlib.h>

/* How much of the way from the baseline's faults to OPT's the submission's policy goes. */
static bool rank(struct results *results, const struct suite *suite)
{
    struct ranking *sum = &results->ranking;
    ARRAY_FOR_EACH (test, &results->tests) {
        if (suite_find(suite, test->name)->test.is_ranked && !test->has_ranking)
            return false;
        sum->faults += test->ranking.faults;
        sum->baseline_faults += test->ranking.baseline_faults;
        sum->opt_faults += test->ranking.opt_faults;
    }
    double baseline = (double)sum->baseline_faults;
    if (sum->baseline_faults > sum->opt_faults)
        sum->percent = (int32_t)(100 * (baseline - (double)sum->faults) /
                                 (baseline - (double)sum->opt_faults));
    return sum->baseline_faults > sum->opt_faults;
}

static void score_part(struct results *results, const struct suite *suite, const struct part *part)
{
    struct part_result sum = {0};
    ARRAY_FOR_EACH (test, &results->tests) {
        const struct suite_entry *entry = suite_find(suite, test->name);
        if (entry->part != part)
            continue;
        test->max_score = entry->points;
        test->score = test->status == STATUS_PASS ? entry->points : 0;
        sum.score += test->score;
        sum.max_score += test->max_score;
        text_set(&sum.name, "%s", part->name);
    }
    results->score += sum.score;
    results->max_score += sum.max_score;
    results->hidden_points += part->hidden_points;
    if (sum.name != NULL) {
        sum.title = copy_string(part->title);
        ARRAY_PUSH(&results->parts, sum);
    }
}

/* One slip can lead to many notes, so each kind costs once. */
static void charge_notes(struct results *results, const struct rubric *rubric)
{
    uint32_t kinds = 0;
    ARRAY_FOR_EACH (note, &results->notes)
        kinds |= 1U << note->kind;
    results->penalty = rubric->note_penalty * __builtin_popcount(kinds & rubric->charged_notes);
    if (results->penalty > results->score)
        results->penalty = results->score;
    results->score -= results->penalty;
}

void points_give(struct results *results, const struct suite *suite)
{
    text_set(&results->title, "%s", suite->rubric.title);
    ARRAY_FOR_EACH (part, &suite->rubric.parts)
        if (!part->dropped)
            score_part(results, suite, part);
    ARRAY_FOR_EACH (test, &results->tests)
        if (test->is_hidden)
            results->hidden_points = 0; /* they are part of the score */
    charge_notes(results, &suite->rubric);
    results->has_ranking = rank(results, suite);
}
