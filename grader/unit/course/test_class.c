/* In drawn classes, every row and every cell of an import file is right, or is held back. */
#include "base/files.h"
#include "base/record.h"
#include "base/text.h"
#include "course/download/extract.h"
#include "course/people/enrolment.h"
#include "course/platforms/imports.h"
#include "course/student.h"
#include "unit/course/test_class_drawn.h"
#include "unit/intake/test_intake_fixture.h"
#include "unit/unit.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define CLASSES 300 /* unless the variable CLASSES asks for more */

struct tally {
    size_t rows, right, cells;
};

/* As a batch does, except that the upload's one file holds its points, so that nothing boots. */
static struct row settle(const struct handins *handins, const struct student *student,
                         const struct terms *terms, const char *stubs)
{
    struct row row = student_row(student);
    OWNED_SUBMISSION submission = {0};
    OWNED_STRINGS remarks = {0};
    struct error error;
    const struct attempt *attempt = student->attempts.count > 0 ? student_attempt(student) : NULL;
    row.status = student->doubt != NULL ? ROW_REVIEW : attempt != NULL ? ROW_GRADED : ROW_MISSING;
    row.has_score = true;
    row.max_score = 10000;
    if (row.status == ROW_GRADED) {
        ck_assert_msg(extract_submission(handins, student, attempt, stubs, &submission, &error),
                      "%s", error.message);
        row.score = strtol(submission.files.items[0].text.data, NULL, 10);
        terms_settle(terms, student->member, attempt->time, &row, &remarks);
    }
    return row;
}

static bool is_known_by(const struct drawn_class *class, const struct person *person,
                        enum id_kind kind, const char *id)
{
    OWNED char *participant = format_string("Participant %u", person->system_id);
    OWNED char *canvas = format_string("%u", 4100 + person->system_id);
    const char *own = kind == ID_PARTICIPANT && class->layout == BY_MOODLE ? participant
                      : kind == ID_CANVAS && class->layout == BY_CANVAS    ? canvas
                      : kind == ID_LOGIN                                   ? person->login
                      : kind == ID_EMAIL                                   ? person->email
                      : kind == ID_NUMBER                                  ? person->number
                                                                           : "";
    return strcmp(own, id) == 0;
}

/* Whether the system finds a student by the cell, who is then due this score. */
static bool is_cell_right(const struct drawn_class *class, enum id_kind kind, const char *id,
                          const char *score)
{
    for (size_t i = 0; i < class->enrolled; i++)
        if (is_known_by(class, &class->people[i], kind, id))
            return llround(strtod(score, NULL) * 100) == class_true_score(class, &class->people[i]);
    return false;
}

/* The kind of id that the system reads under a title. For Moodle's Student, the staff are told. */
static enum id_kind kind_under(const struct platform *target, const char *title,
                               const char *account)
{
    if (target == &platform_moodle && strcmp(title, "Student") == 0)
        return strstr(account, "each student's login") != NULL   ? ID_LOGIN
               : strstr(account, "each student's email") != NULL ? ID_EMAIL
                                                                 : ID_NUMBER;
    static const char *const titles[] = {
        "Identifier", "ID", "SIS Login ID", "Username", "OrgDefinedId", "SIS User ID", NULL};
    static const enum id_kind kinds[] = {ID_PARTICIPANT, ID_CANVAS, ID_LOGIN,
                                         ID_LOGIN,       ID_NUMBER, ID_NUMBER};
    int index = name_index(titles, title);
    return index >= 0 ? kinds[index] : ID_KIND_COUNT;
}

static void check_import(const struct drawn_class *class, const struct manifest *manifest,
                         const struct platform *target, struct tally *tally)
{
    OWNED_BUFFER table = {0};
    OWNED_BUFFER account = {0};
    struct error error;
    import_make(manifest, target, &table, &account);
    ck_assert(text_decode(&table, &error));
    OWNED_SHEET rows = sheet_split(buffer_text(&table), ',', SIZE_MAX);
    for (size_t row = target == &platform_canvas ? 2 : 1; row < rows.count; row++) {
        const struct strings *cells = &rows.items[row].cells;
        const char *score = cells->items[cells->count - (target == &platform_brightspace ? 2 : 1)];
        for (size_t i = 0; i < cells->count; i++) {
            enum id_kind kind =
                kind_under(target, rows.items[0].cells.items[i], buffer_text(&account));
            if (kind == ID_KIND_COUNT || cells->items[i][0] == '\0')
                continue;
            ck_assert_msg(is_cell_right(class, kind, cells->items[i], score),
                          "%s: %s is wrong in\n%s", class->roster, cells->items[i], table.data);
            tally->cells++;
        }
    }
}

static void check_row(const struct drawn_class *class, const struct person *person,
                      const struct row *row, uint64_t strays, struct tally *tally)
{
    bool is_held_back = row->status == ROW_REVIEW || (row->status == ROW_MISSING && strays > 0);
    points_t due = class_true_score(class, person);
    ck_assert_msg(is_held_back || row->score == due,
                  "%s, layout %d: %s has %" PRId64 " instead of %" PRId64, class->roster,
                  class->layout, person->login, row->score, due);
    tally->rows++;
    tally->right += !is_held_back;
}

static void check_class(const struct drawn_class *class, const char *stubs, struct tally *tally)
{
    struct terms terms = {true, class->due, .rate = 100 * DRAWN_PENALTY, .period = HOUR,
                          .zone = ""};
    OWNED_ROSTER roster = {0};
    OWNED_HANDINS handins = {0};
    struct error error;
    ck_assert_msg(roster_read(class->roster, class->due, &roster, &error) &&
                      handins_read(class->download, stubs, &handins, &error),
                  "%s", error.message);
    ck_assert_uint_eq(roster.members.count, class->enrolled);
    enrol_roster(&handins, &roster);
    terms_doubt_times(&terms, &handins);
    OWNED_MANIFEST manifest = {copy_string("Lab"), .strays = handins.strays};
    size_t rows_before = tally->rows;
    ARRAY_FOR_EACH (student, &handins.students) {
        struct row row = settle(&handins, student, &terms, stubs);
        if (student->member != NULL)
            check_row(class, &class->people[student->member - roster.members.items], &row,
                      handins.strays, tally);
        else
            ck_assert_int_eq(row.status, ROW_REVIEW);
        ARRAY_PUSH(&manifest.students, row);
    }
    ck_assert_uint_eq(tally->rows - rows_before, class->enrolled);
    for (size_t i = 0; platforms[i] != NULL; i++)
        if (platforms[i]->import.add_row != NULL)
            check_import(class, &manifest, platforms[i], tally);
}

UNIT_TEST(every_grade_of_a_drawn_class_is_right_or_held_back)
{
    OWNED char *stubs = fixture_write(FIXTURE_FOLDER, FILES(TEXT("clock.c", "stub")));
    OWNED char *zone = NULL;
    struct tally tally = {0};
    struct error error;
    uint64_t classes = CLASSES;
    text_to_number(or_empty(getenv("CLASSES")), &classes);
    ck_assert_msg(instant_set_zone("Europe/Berlin", &zone, &error), "%s", error.message);
    for (uint64_t seed = 1; seed <= classes; seed++) {
        struct drawn_class class;
        class_draw(seed, &class);
        check_class(&class, stubs, &tally);
        folder_remove(class.download);
        free(class.download);
        free(class.roster);
    }
    printf("# %zu of %zu rows are final, and %zu cells of import files\n", tally.right, tally.rows,
           tally.cells);
    /* To hold everybody back would be right too, but of no use. */
    ck_assert_uint_gt(3 * tally.right, 2 * tally.rows);
    ck_assert_uint_gt(tally.cells, tally.right);
}
