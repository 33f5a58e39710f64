/* What it takes to read a student must not grow with the class. Linux counts the bytes read. */
#include "base/files.h"
#include "course/download/extract.h"
#include "unit/intake/test_intake_fixture.h"
#include "unit/unit.h"

#include <stdlib.h>

enum { SMALL_CLASS = 20, LARGE_CLASS = 200 };

enum packing { AS_FOLDERS, AS_ARCHIVES, IN_ONE_ARCHIVE };

static uint64_t bytes_read(void)
{
    OWNED_BUFFER text = {0};
    struct error error;
    ck_assert(file_read("/proc/self/io", SIZE_MAX, &text, &error));
    return strtoull(text.data + strlen("rchar:"), NULL, 10);
}

/* Each student's clock.c holds their name. */
static char *write_class(enum fixture_form form, enum packing packing, size_t size)
{
    OWNED struct fixture_file *files = allocate((size + 1) * sizeof *files);
    OWNED struct buffer *archives = allocate((size + 1) * sizeof *archives);
    OWNED_STRINGS texts = {0};
    for (size_t i = 0; i < size; i++) {
        strings_add(&texts, "ann%zu", i);
        strings_add(&texts, "ann%zu%s", i, packing == AS_ARCHIVES ? ".tgz" : "/student/clock.c");
        const char *name = texts.items[2 * i];
        const char *path = texts.items[2 * i + 1];
        files[i] = packing == AS_ARCHIVES
                       ? fixture_packed(path, FILES(TEXT("clock.c", name)), &archives[i])
                       : (struct fixture_file)TEXT(path, name);
    }
    char *path = fixture_write(form, packing == IN_ONE_ARCHIVE
                                         ? FILES(fixture_packed("class.tgz", files, archives))
                                         : files);
    for (size_t i = 0; i < size; i++)
        buffer_free(&archives[i]);
    return path;
}

/* Returns the bytes that were read for each student, after the listing. */
static uint64_t read_class(enum fixture_form form, enum packing packing, size_t size)
{
    OWNED char *path = write_class(form, packing, size);
    OWNED char *stubs = fixture_write(FIXTURE_FOLDER, FILES(TEXT("clock.c", "stub")));
    OWNED_HANDINS handins = {0};
    struct error error;
    ck_assert(handins_read(path, stubs, &handins, &error));
    ck_assert_uint_eq(handins.students.count, size);
    uint64_t before = bytes_read();
    ARRAY_FOR_EACH (student, &handins.students) {
        OWNED_SUBMISSION work = {0};
        ck_assert(
            extract_submission(&handins, student, student_attempt(student), stubs, &work, &error));
        ck_assert_str_eq(work.files.items[0].text.data, student->name);
    }
    return (bytes_read() - before) / size;
}

UNIT_TEST(a_student_of_a_large_class_takes_no_more_reading)
{
    static const enum fixture_form forms[] = {FIXTURE_FOLDER, FIXTURE_ZIP, FIXTURE_TAR_GZ};
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        for (enum packing packing = AS_FOLDERS; packing <= IN_ONE_ARCHIVE; packing++)
            ck_assert_uint_le(read_class(forms[i], packing, LARGE_CLASS),
                              2 * read_class(forms[i], packing, SMALL_CLASS));
}

static enum visit count_entry(void *count, const struct entry *entry, struct error *error)
{
    (void)entry;
    (void)error;
    ++*(size_t *)count;
    return VISIT_NEXT;
}

UNIT_TEST(a_folder_is_entered_only_on_the_way_to_the_student)
{
    OWNED char *path = write_class(FIXTURE_FOLDER, AS_FOLDERS, SMALL_CLASS);
    size_t count = 0;
    struct error error;
    ck_assert(download_walk(path, &(struct spool){0},
                            &(struct walk){count_entry, &count, .only = "ann1"}, &error));
    ck_assert_uint_eq(count, 3); /* ann1, student and clock.c */
}

UNIT_TEST(without_a_scratch_file_each_student_is_read_from_the_archive)
{
    setenv("TMPDIR", "/nonexistent", 1);
    for (enum packing packing = AS_FOLDERS; packing <= IN_ONE_ARCHIVE; packing++)
        read_class(FIXTURE_ZIP, packing, SMALL_CLASS);
}
