#include "batch/summary.h"

#include "base/files.h"
#include "batch/class_page.h"
#include "batch/roster.h"
#include "batch/store.h"
#include "batch/tables.h"

#include <string.h>
#include <unistd.h>

/* A table that has nobody to list is not left over from an earlier run, either. */
static bool save_import(const char *folder, const json_t *manifest, const struct platform *target,
                        struct error *error)
{
    if (!store_owns_imports(manifest))
        return true;
    OWNED char *name = format_string("%s.csv", target->name);
    OWNED char *path = format_string("%s/%s", folder, name);
    OWNED_BUFFER table = {0};
    tables_write_import(manifest, target, &table);
    if (table.size > 0)
        return store_save(folder, name, &table, error);
    unlink(path);
    return true;
}

static void withdraw_reports(const char *folder, const json_t *manifest)
{
    size_t index;
    json_t *row;
    json_array_foreach (json_object_get(manifest, "students"), index, row) {
        OWNED char *reports = store_student_folder(folder, json_text_at(row, "key"));
        if (!store_has_score(row))
            folder_remove(reports);
    }
}

bool summary_write(const char *folder, const char *home, const json_t *manifest,
                   struct error *error)
{
    OWNED_BUFFER grades = {0};
    OWNED_BUFFER page = {0};
    withdraw_reports(folder, manifest);
    tables_write_grades(manifest, &grades);
    return store_save(folder, "grades.csv", &grades, error) &&
           save_import(folder, manifest, &platform_moodle, error) &&
           save_import(folder, manifest, &platform_canvas, error) &&
           class_page_write(folder, home, manifest, &page, error) &&
           store_save(folder, "class.html", &page, error);
}

/* Results that an earlier run left, of students who are not in this download. */
static size_t count_absent(const char *folder, const json_t *rows)
{
    OWNED char *staff = store_staff_folder(folder, "");
    OWNED_STRINGS keys = {0};
    struct error ignored;
    folder_list(staff, "*", &keys, &ignored);
    size_t absent = keys.count > 0 ? keys.count - 1 : 0; /* one is the manifest */
    size_t index;
    json_t *row;
    json_array_foreach (rows, index, row) {
        OWNED char *own = store_staff_folder(folder, json_text_at(row, "key"));
        absent -= absent > 0 && folder_exists(own);
    }
    return absent;
}

enum blame summary_describe(const char *folder, const json_t *manifest, struct buffer *text)
{
    const json_t *rows = json_object_get(manifest, "students");
    const struct platform *platform = tables_platform(manifest);
    size_t refused = 0;
    size_t reviews = 0;
    size_t errors = 0;
    size_t unmatched = 0;
    bool all_passed = true;
    size_t index;
    json_t *row;
    json_array_foreach (rows, index, row) {
        refused += json_text_is(row, "status", "refused");
        reviews += json_text_is(row, "status", "review");
        errors += json_text_is(row, "status", "error");
        unmatched += !tables_can_match(row, platform);
        all_passed &= json_is_true(json_object_get(row, "passed"));
    }
    size_t absent = count_absent(folder, rows);
    buffer_format(text, "Graded: %zu of %zu\n", json_array_size(rows) - refused - reviews - errors,
                  json_array_size(rows));
    if (refused > 0)
        buffer_format(text, "Refused, with 0 points: %zu; see the column `note`\n", refused);
    if (reviews > 0)
        buffer_format(text, "For review, and in no import file: %zu; see the column `note`\n",
                      reviews);
    if (errors > 0)
        buffer_format(text, "With no score, because the grader failed: %zu; run batch again\n",
                      errors);
    if (platform != NULL && unmatched > 0)
        buffer_format(text, "Not in %s.csv, for want of an id: %zu\n", platform->name, unmatched);
    if (absent > 0)
        buffer_format(text, "From an earlier run, and now in no table: %zu\n", absent);
    if (!store_owns_imports(manifest))
        buffer_add_text(text, "The import files are left alone: this run counts only some tests\n");
    buffer_format(text, "Grades: %s/grades.csv\nClass page: %s/class.html\n", folder, folder);
    return errors > 0 ? BLAME_HOST : all_passed && reviews == 0 ? BLAME_NOBODY : BLAME_SUBMISSION;
}
