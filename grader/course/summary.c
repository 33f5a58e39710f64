#include "course/summary.h"

#include "base/files.h"
#include "base/text.h"
#include "course/class_page.h"
#include "course/copies.h"
#include "course/platforms/imports.h"
#include "course/store/store.h"
#include "course/tables/csv.h"

#include <unistd.h>

/* These stand last, and only where they apply, so that older readers find their columns. */
static void add_terms(const struct row *row, struct buffer *table)
{
    buffer_format(table, row->has_score ? POINTS "," POINTS "," POINTS "," : ",,,",
                  IN_POINTS(row->has_terms ? row->raw_score : row->score), IN_POINTS(row->penalty),
                  IN_POINTS(row->adjustment));
    csv_add_text(table, or_empty(row->reason), ",");
    csv_add_text(table, or_empty(row->submitted), ",");
    csv_add_text(table, or_empty(row->commit), ",");
    csv_add_text(table, or_empty(row->team), "\n");
}

void summary_add_grades(const struct manifest *manifest, struct buffer *table)
{
    bool has_terms = manifest->has_terms;
    ARRAY_FOR_EACH (row, &manifest->students)
        has_terms |= row->commit != NULL;
    buffer_format(table, "student,id,score,max_score,status,late,note,folder%s\n",
                  has_terms ? ",raw_score,penalty,adjustment,reason,submitted,commit,team" : "");
    ARRAY_FOR_EACH (row, &manifest->students) {
        csv_add_text(table, row->name, ",");
        csv_add_id(table, row->id, ",");
        buffer_format(table, row->has_score ? POINTS "," POINTS "," : ",,", IN_POINTS(row->score),
                      IN_POINTS(row->max_score));
        buffer_format(table, "%s,%s,", row_status_names[row->status], row->late ? "late" : "");
        csv_add_text(table, row->note, ",");
        csv_add_text(table, row->key, has_terms ? "," : "\n");
        if (has_terms)
            add_terms(row, table);
    }
    csv_mark_encoding(table);
}

/* A table that has nobody to list is not left over from an earlier run, either. */
static bool save_import(const char *folder, const struct manifest *manifest,
                        const struct platform *target, struct error *error)
{
    OWNED char *name = format_string("%s.csv", target->name);
    OWNED char *path = format_string("%s/%s", folder, name);
    OWNED_BUFFER table = {0};
    OWNED_BUFFER account = {0};
    import_make(manifest, target, &table, &account);
    if (table.size > 0)
        return store_save(folder, name, &table, error);
    unlink(path);
    return true;
}

bool summary_write(const char *folder, const char *home, const struct manifest *manifest,
                   struct error *error)
{
    OWNED_BUFFER grades = {0};
    OWNED_BUFFER page = {0};
    ARRAY_FOR_EACH (row, &manifest->students) {
        OWNED char *reports = store_student_folder(folder, row->key);
        if (!row->has_score)
            folder_remove(reports);
    }
    summary_add_grades(manifest, &grades);
    bool ok = store_save(folder, "grades.csv", &grades, error);
    for (size_t i = 0; ok && platforms[i] != NULL && manifest_owns_imports(manifest); i++)
        ok = platforms[i]->import.add_row == NULL ||
             save_import(folder, manifest, platforms[i], error);
    return ok && class_page_write(folder, home, manifest, &page, error) &&
           store_save(folder, "class.html", &page, error);
}

/* Results that an earlier run left, of students who are not in this download. */
static size_t count_absent(const char *folder, const struct manifest *manifest)
{
    OWNED_STRINGS keys = store_list("*", "%s/staff", folder);
    size_t absent = keys.count > 0 ? keys.count - 1 : 0; /* one is the manifest */
    ARRAY_FOR_EACH (row, &manifest->students) {
        OWNED char *own = store_staff_folder(folder, row->key);
        absent -= absent > 0 && folder_exists(own);
    }
    return absent;
}

static void describe_imports(const struct manifest *manifest, struct buffer *text)
{
    imports_describe(manifest, text);
    if (!manifest_owns_imports(manifest)) {
        buffer_add_text(text, "The import files are left alone: this run counts only some tests\n");
        return;
    }
    for (size_t i = 0; platforms[i] != NULL; i++) {
        OWNED_BUFFER table = {0};
        if (platforms[i]->import.add_row != NULL)
            import_make(manifest, platforms[i], &table, text);
    }
}

enum blame summary_describe(const char *folder, const struct manifest *manifest,
                            struct buffer *text)
{
    size_t with[ROW_STATUS_COUNT] = {0};
    size_t untimed = 0;
    size_t commits = 0;
    size_t absent = count_absent(folder, manifest);
    bool all_passed = true;
    ARRAY_FOR_EACH (row, &manifest->students) {
        with[row->status]++;
        untimed += row->is_untimed;
        commits += row->commit != NULL;
        all_passed &= row->passed;
    }
    buffer_format(text, "Graded: %zu of %zu\n", with[ROW_GRADED], manifest->students.count);
    if (with[ROW_REFUSED] > 0)
        buffer_format(text, "Refused, with 0 points: %zu; see the column `note`\n",
                      with[ROW_REFUSED]);
    if (with[ROW_MISSING] > 0)
        buffer_format(text, "Missing: %zu%s\n", with[ROW_MISSING],
                      manifest->strays > 0 ? "; in no import file while an upload matches nobody"
                                           : "");
    if (with[ROW_REVIEW] > 0)
        buffer_format(text, "For review, and in no import file: %zu; see the column `note`\n",
                      with[ROW_REVIEW]);
    if (with[ROW_ERROR] > 0)
        buffer_format(text, "With no score, because the grader failed: %zu; run batch again\n",
                      with[ROW_ERROR]);
    if (untimed > 0)
        buffer_format(text, "With no time known, and so with no late penalty: %zu\n", untimed);
    if (commits > 0)
        buffer_format(text, "Graded at a git commit: %zu; students can forge a commit's date\n",
                      commits);
    OWNED_STRINGS copies = copies_find(manifest);
    ARRAY_FOR_EACH (group, &copies)
        buffer_format(text, "The same code, apart from comments and layout: %s\n", *group);
    if (absent > 0)
        buffer_format(text, "From an earlier run, and now in no table: %zu\n", absent);
    describe_imports(manifest, text);
    buffer_format(text, "Grades: %s/grades.csv\nClass page: %s/class.html\n", folder, folder);
    return with[ROW_ERROR] > 0                   ? BLAME_HOST
           : all_passed && with[ROW_REVIEW] == 0 ? BLAME_NOBODY
                                                 : BLAME_SUBMISSION;
}
