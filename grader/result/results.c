#include "result/results.h"

#include "base/json.h"
#include "base/record.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

const char *const status_names[] = {"", "pass", "fail", "skip", "error", NULL};
const char *const audience_names[] = {"staff", "student", NULL};
const char *const row_status_names[] = {"",      "graded",  "refused", "review",
                                        "error", "missing", NULL};
const char *const suite_names[] = {"public", "hidden", NULL};

static const struct field difference_fields[] = {
    FIELD(difference, frames),
    LIST(difference, references),
    LIST(difference, faults, .inner = fault_fields),
    LIST(difference, expected_faults, .inner = fault_fields),
    FIELD(difference, index),
    FIELD(difference, reference),
    {0},
};

/* A test's own begins at the second, and a student sees only the first. */
static const struct field ranking_fields[] = {FIELD(ranking, percent),
                                              FIELD(ranking, faults),
                                              FIELD(ranking, baseline_faults),
                                              FIELD(ranking, opt_faults),
                                              {0}};

const struct field test_fields[] = {
    FIELD(test_verdict, name),
    FIELD(test_verdict, part),
    FIELD_AS("suite", test_verdict, is_hidden, .names = suite_names),
    FIELD(test_verdict, about),
    FIELD(test_verdict, score),
    FIELD(test_verdict, max_score),
    FIELD(test_verdict, hash, OPTIONAL),
    FIELD(test_verdict, status, .names = status_names),
    FIELD(test_verdict, rule, .names = rule_names),
    FIELD(test_verdict, message),
    FIELD(test_verdict, location, OPTIONAL),
    FIELD(test_verdict, script, OPTIONAL),
    FIELD(test_verdict, agreeing_script, OPTIONAL),
    FIELD(test_verdict, cause, OPTIONAL),
    FIELD(test_verdict, symptom, .names = symptom_names, OPTIONAL),
    FIELD(test_verdict, fails_alone, OPTIONAL),
    FIELD(test_verdict, blamed, OPTIONAL),
    LIST(test_verdict, excuses, .inner = excuse_fields, OPTIONAL),
    LIST(test_verdict, findings, .inner = finding_fields, OPTIONAL),
    FIELD_AS("checked", test_verdict, is_checked, OPTIONAL),
    FIELD_AS("charged", test_verdict, is_charged, OPTIONAL),
    FIELD(test_verdict, unwritten, OPTIONAL),
    FIELD(test_verdict, line, OPTIONAL),
    LIST(test_verdict, backtrace, OPTIONAL),
    LIST(test_verdict, timeline, .inner = timeline_fields + 1, OPTIONAL),
    FIELD(test_verdict, difference, .inner = difference_fields,
          ONLY_IF(test_verdict, has_difference)),
    FIELD(test_verdict, ranking, .inner = ranking_fields + 1, ONLY_IF(test_verdict, has_ranking)),
    FIELD(test_verdict, ticks, OPTIONAL),
    FIELD(test_verdict, facts, .names = fact_names, .required = FIRST_OPTIONAL_FACT,
          ONLY_IF(test_verdict, was_run)),
    FIELD(test_verdict, schedule, OPTIONAL),
    FIELD(test_verdict, scenario, OPTIONAL),
    FIELD(test_verdict, console, OPTIONAL),
    FIELD(test_verdict, draw, OPTIONAL),
    FIELD(test_verdict, seconds, OPTIONAL),
    FIELD(test_verdict, replay, OPTIONAL),
    {0},
};

static const struct field part_fields[] = {FIELD(part_result, name),
                                           FIELD(part_result, title),
                                           FIELD(part_result, score),
                                           FIELD(part_result, max_score),
                                           {0}};

static const struct field note_fields[] = {
    FIELD(note, kind, .names = note_names),
    FIELD(note, message),
    FIELD(note, file),
    FIELD(note, line),
    FIELD_AS("hidden", note, is_hidden, OPTIONAL),
    {0},
};

static const struct field hash_fields[] = {FIELD(source_hashes, submission),
                                           FIELD(source_hashes, reference),
                                           FIELD(source_hashes, tests),
                                           FIELD(source_hashes, tools),
                                           {0}};

const struct field row_fields[] = {
    FIELD(row, key),
    FIELD(row, name),
    FIELD(row, id),
    FIELD(row, platform),
    FIELD(row, late),
    FIELD(row, status, .names = row_status_names),
    FIELD(row, score, ONLY_IF(row, has_score)),
    FIELD(row, max_score, ONLY_IF(row, has_score)),
    FIELD(row, passed, ONLY_IF(row, has_score)),
    FIELD(row, note),
    FIELD(row, raw_score, ONLY_IF(row, has_terms)),
    FIELD(row, penalty, ONLY_IF(row, has_terms)),
    FIELD(row, adjustment, ONLY_IF(row, has_terms)),
    FIELD(row, reason, OPTIONAL),
    FIELD(row, submitted, OPTIONAL),
    FIELD(row, commit, OPTIONAL),
    FIELD_AS("untimed", row, is_untimed, OPTIONAL),
    FIELD_AS("enrolled", row, is_enrolled, OPTIONAL),
    FIELD(row, login, OPTIONAL),
    FIELD(row, system_id, OPTIONAL),
    FIELD(row, team, OPTIONAL),
    FIELD(row, code, OPTIONAL),
    FIELD(row, ids, .inner = ids_fields, ONLY_IF(row, has_ids)),
    {0},
};

const struct field results_fields[] = {
    VERSION("schema", 1),
    FIELD(results, title),
    FIELD(results, audience, .names = audience_names),
    FIELD(results, seed),
    FIELD(results, score),
    FIELD(results, max_score),
    FIELD(results, hidden_points),
    FIELD(results, penalty, OPTIONAL),
    LIST(results, warnings),
    LIST(results, notes, .inner = note_fields, ONLY_IF(results, has_notes)),
    LIST(results, parts, .inner = part_fields),
    LIST(results, tests, .inner = test_fields),
    FIELD(results, hashes, .inner = hash_fields, ONLY_IF(results, has_hashes)),
    FIELD(results, ranking, .inner = ranking_fields, ONLY_IF(results, has_ranking)),
    LIST(results, unchosen, .inner = test_fields, ONLY_IF(results, has_unchosen)),
    FIELD(results, student, .inner = row_fields, ONLY_IF(results, is_of_batch)),
    LIST(results, remarks, OPTIONAL),
    FIELD(results, basis, ONLY_IF(results, is_of_batch)),
    {0},
};

void results_add_note(struct results *results, enum note_kind kind, const char *message,
                      const char *location, bool is_hidden)
{
    location = or_empty(location);
    size_t length = strcspn(location, ":");
    struct note note = {kind, .is_hidden = is_hidden};
    text_set(&note.message, "%s", message);
    text_set(&note.file, "%.*s", (int)length, location);
    /* Never 0, whatever a kernel's debugging data say: student_view.c relies on that. */
    if (location[length] == ':')
        note.line = (uint32_t)strtoul(location + length + 1, NULL, 10);
    note.line += location[length] == ':' && note.line == 0;
    ARRAY_PUSH(&results->notes, note);
}

enum blame results_blame(const struct results *results)
{
    enum blame blame = results->penalty > 0 ? BLAME_SUBMISSION : BLAME_NOBODY;
    ARRAY_FOR_EACH (note, &results->notes)
        if (note->kind == NOTE_BUILD)
            blame = BLAME_SUBMISSION;
    ARRAY_FOR_EACH (test, &results->tests) {
        if (test->status == STATUS_ERROR)
            return BLAME_HOST;
        if (test->status != STATUS_PASS)
            blame = BLAME_SUBMISSION;
    }
    return blame;
}

void results_write(const struct results *results, struct buffer *output)
{
    OWNED_JSON document = json_of_record(results_fields, results);
    if (results->audience == AUDIENCE_STUDENT) {
        json_object_set_new(document, "seed", json_null());
        for (const struct field *field = ranking_fields + 1; field->key != NULL; field++)
            json_object_del(json_object_get(document, "ranking"), field->key);
    }
    json_write(document, true, output);
}

void results_free(struct results *results)
{
    record_free(results_fields, results);
    *results = (struct results){0};
}
