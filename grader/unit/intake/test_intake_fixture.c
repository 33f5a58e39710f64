#include "unit/intake/test_intake_fixture.h"

#include "base/files.h"
#include "intake/intake.h"
#include "unit/unit.h"

#include <archive.h>
#include <archive_entry.h>
#include <locale.h>
#include <sys/stat.h>
#include <unistd.h>

static size_t size_of(const struct fixture_file *file)
{
    return file->size > 0 || file->bytes == NULL ? file->size : strlen(file->bytes);
}

static void add_to_folder(const char *folder, const struct fixture_file *file)
{
    struct error error = {0};
    OWNED char *path = format_string("%s/%s", folder, file->path);
    OWNED char *parent = format_string("%.*s", (int)(strrchr(path, '/') - path), path);
    ck_assert(folder_create(parent, &error));
    if (file->kind == FIXTURE_SYMBOLIC_LINK) {
        ck_assert_int_eq(symlink(file->bytes, path), 0);
    } else if (file->kind == FIXTURE_HARD_LINK) {
        OWNED char *target = format_string("%s/%s", folder, file->bytes);
        ck_assert_int_eq(link(target, path), 0);
    } else if (file->kind == FIXTURE_PIPE) {
        ck_assert_int_eq(mkfifo(path, 0644), 0);
    } else {
        ck_assert(file_write(path, file->bytes, file->bytes != NULL ? size_of(file) : 0, &error));
        ck_assert_int_eq(truncate(path, (off_t)size_of(file)), 0);
    }
}

static void add_contents(struct archive *archive, const struct fixture_file *file)
{
    static const char zeros[1 << 20];
    if (file->bytes != NULL)
        archive_write_data(archive, file->bytes, size_of(file));
    for (size_t done = 0; file->bytes == NULL && done < file->size; done += sizeof zeros)
        archive_write_data(archive, zeros, sizeof zeros); /* cut at the declared size */
}

static void add_to_archive(struct archive *archive, const struct fixture_file *file)
{
    static const mode_t types[] = {AE_IFREG, AE_IFLNK, AE_IFREG, AE_IFIFO};
    struct archive_entry *header = archive_entry_new();
    archive_entry_set_pathname(header, file->path);
    archive_entry_set_mode(header, types[file->kind] | 0644);
    archive_entry_set_size(header, file->kind == FIXTURE_FILE ? (int64_t)size_of(file) : 0);
    if (file->kind == FIXTURE_SYMBOLIC_LINK)
        archive_entry_set_symlink(header, file->bytes);
    if (file->kind == FIXTURE_HARD_LINK)
        archive_entry_set_hardlink(header, file->bytes);
    ck_assert_int_ge(archive_write_header(archive, header), ARCHIVE_WARN);
    if (file->kind == FIXTURE_FILE)
        add_contents(archive, file);
    archive_entry_free(header);
}

static void write_archive(const char *path, enum fixture_form form,
                          const struct fixture_file *files)
{
    setlocale(LC_CTYPE, "C.UTF-8"); /* so that names are marked as UTF-8 */
    struct archive *archive = archive_write_new();
    archive_write_set_format(archive, form == FIXTURE_ZIP ? ARCHIVE_FORMAT_ZIP
                                                          : ARCHIVE_FORMAT_TAR_PAX_RESTRICTED);
    if (form == FIXTURE_TAR_GZ)
        archive_write_add_filter_gzip(archive);
    ck_assert_int_eq(archive_write_open_filename(archive, path), ARCHIVE_OK);
    for (; files->path != NULL; files++)
        add_to_archive(archive, files);
    ck_assert_int_eq(archive_write_free(archive), ARCHIVE_OK);
    setlocale(LC_CTYPE, "C");
}

char *fixture_write(enum fixture_form form, const struct fixture_file *files)
{
    static unsigned serial;
    char *path = format_string("%s/sent %u", unit_folder(), serial++);
    if (form != FIXTURE_FOLDER)
        write_archive(path, form, files);
    for (; form == FIXTURE_FOLDER && files->path != NULL; files++)
        add_to_folder(path, files);
    return path;
}

struct fixture_file fixture_packed(const char *name, const struct fixture_file *files,
                                   struct buffer *bytes)
{
    OWNED char *path = fixture_write(FIXTURE_TAR_GZ, files);
    struct error error = {0};
    buffer_clear(bytes);
    ck_assert(file_read(path, 1 << 20, bytes, &error));
    return (struct fixture_file){.path = name, .bytes = bytes->data, .size = bytes->size};
}

char *fixture_outcome(const char *path, const struct fixture_file *stubs)
{
    OWNED char *folder = fixture_write(FIXTURE_FOLDER, stubs);
    struct submission submission;
    struct error error = {0};
    if (!intake_read(path, folder, &submission, &error)) {
        ck_assert_int_eq(error.blame, BLAME_INPUT);
        ck_assert_uint_eq(submission.files.count, 0);
        ASSERT_CONTAINS(error.message, path);
        return format_string("refused: %s", error.message);
    }
    struct buffer text = {0};
    ARRAY_FOR_EACH (file, &submission.files)
        buffer_format(&text, "%s=%s ", file->name, buffer_text(&file->text));
    ARRAY_FOR_EACH (warning, &submission.warnings)
        buffer_format(&text,
                      submission.doubt != NULL && strcmp(*warning, submission.doubt) == 0 ? "{%s}"
                                                                                          : "[%s]",
                      *warning);
    submission_free(&submission);
    return buffer_take(&text);
}
