#include "course/store/changes.h"

#include "base/files.h"
#include "base/record.h"
#include "course/store/store.h"
#include "course/tables/csv.h"
#include "explain/words.h"

#include <inttypes.h>
#include <stdlib.h>

#define SHOWN_MAX 8

struct change {
    const char *what;
    points_t before, after;
    bool is_weight; /* the verdict is the same */
};

typedef ARRAY(struct change) change_list;

static const struct test_verdict *find_test(const test_list *tests, const char *name)
{
    ARRAY_FOR_EACH (test, tests)
        if (strcmp(test->name, name) == 0)
            return test;
    return NULL;
}

static void add_change(change_list *changes, struct change change)
{
    if (change.before != change.after)
        ARRAY_PUSH(changes, change);
}

/* True if the student has moved: shares of points that shift and add up to the same do not count.
 */
static bool compare(const struct results *old, const struct results *new, change_list *changes)
{
    bool has_moved =
        old->student.score != new->student.score || old->student.status != new->student.status;
    ARRAY_FOR_EACH (test, &new->tests) {
        const struct test_verdict *was = find_test(&old->tests, test->name);
        bool is_weight = was != NULL && was->status == test->status;
        add_change(changes, (struct change){test->name, was != NULL ? was->score : 0, test->score,
                                            is_weight});
        has_moved |= was != NULL && was->score != test->score && !is_weight;
    }
    ARRAY_FOR_EACH (was, &old->tests)
        if (find_test(&new->tests, was->name) == NULL)
            add_change(changes, (struct change){was->name, was->score, 0, false});
    add_change(changes, (struct change){"(notes)", -old->penalty, -new->penalty, false});
    add_change(changes, (struct change){"(late penalty)", -old->student.penalty,
                                        -new->student.penalty, false});
    add_change(changes, (struct change){"(adjustment)", old->student.adjustment,
                                        new->student.adjustment, false});
    return has_moved;
}

static char *earlier_path(const char *folder, const struct manifest *manifest, const char *key)
{
    return format_string("%s/staff/%s/" STORE_EARLIER "/%" PRIu64 ".json", folder, key,
                         manifest->regrades + 1);
}

bool changes_keep(const char *folder, const struct manifest *manifest,
                  const struct results *results, struct error *error)
{
    const char *key = results->student.key;
    OWNED char *path = earlier_path(folder, manifest, key);
    OWNED char *stored = format_string("%s/staff/%s/results.json", folder, key);
    OWNED char *earlier = format_string("%s/staff/%s/" STORE_EARLIER, folder, key);
    OWNED_RESULTS old = {0};
    change_list changes = {0};
    struct error ignored;
    bool is_due = !file_exists(path) && store_read_results(folder, key, &old, &ignored) &&
                  old.student.has_score &&
                  (compare(&old, results, &changes) ||
                   !digests_agree(old.hashes.submission, results->hashes.submission));
    free(changes.items);
    return !is_due || (folder_create(earlier, error) && file_copy(stored, path, error));
}

static void add_line(struct buffer *table, const struct row *row, const struct change *change)
{
    csv_add_text(table, row->name, ",");
    csv_add_id(table, row->id, ",");
    csv_add_text(table, change->what, ",");
    buffer_format(table, POINTS "," POINTS "," POINTS "\n", IN_POINTS(change->before),
                  IN_POINTS(change->after), IN_POINTS(change->after - change->before));
}

/* Changed verdicts before changed weights. */
static void add_student(const struct row *old, const struct row *row, const change_list *changes,
                        struct buffer *table, struct buffer *text)
{
    size_t shown = 0;
    add_line(table, row, &(struct change){"(score)", old->score, row->score, false});
    buffer_format(text, "  %s: " POINTS " to " POINTS " (%+.10g)", row->key, IN_POINTS(old->score),
                  IN_POINTS(row->score), IN_POINTS(row->score - old->score));
    if (old->status != row->status)
        buffer_format(text, ", was %s, is %s", row_status_names[old->status],
                      row_status_names[row->status]);
    for (int is_weight = 0; is_weight <= 1; is_weight++) {
        ARRAY_FOR_EACH (change, changes) {
            if (change->is_weight != is_weight)
                continue;
            add_line(table, row, change);
            if (shown++ < SHOWN_MAX)
                buffer_format(text, "%s %s %+.10g", shown == 1 ? ":" : ",", change->what,
                              IN_POINTS(change->after - change->before));
        }
    }
    buffer_format(text, shown > SHOWN_MAX ? ", and %zu more\n" : "\n", shown - SHOWN_MAX);
}

bool changes_tell(const char *folder, struct manifest *manifest, struct buffer *text,
                  struct error *error)
{
    OWNED_BUFFER table = {0};
    OWNED_BUFFER lines = {0};
    size_t kept = 0;
    size_t moved = 0;
    bool has_errors = false;
    buffer_add_text(&table, "student,id,test,before,after,change\n");
    ARRAY_FOR_EACH (row, &manifest->students) {
        OWNED char *path = earlier_path(folder, manifest, row->key);
        OWNED_RESULTS old = {0};
        OWNED_RESULTS new = {0};
        change_list changes = {0};
        has_errors |= row->status == ROW_ERROR;
        kept += file_exists(path);
        if (!row->has_score || !file_exists(path))
            continue;
        if (!record_load(results_fields, path, &old, error) ||
            !store_read_results(folder, row->key, &new, error))
            return false;
        if (compare(&old, &new, &changes)) {
            add_student(&old.student, row, &changes, &table, &lines);
            moved++;
        }
        free(changes.items);
    }
    manifest->regrades += kept > 0 && !has_errors;
    if (moved == 0)
        return true;
    buffer_format(text, "Changed since the last run: %s; all of it is in %s/changes.csv\n%s",
                  words_amount(moved, "student").text, folder, buffer_text(&lines));
    csv_mark_encoding(&table);
    return store_save(folder, "changes.csv", &table, error);
}
