#include "base/files.h"
#include "intake/signatures.h"
#include "intake/walk.h"
#include "unit/intake/test_intake_fixture.h"
#include "unit/unit.h"

#include <archive.h>
#include <archive_entry.h>

#define TWO_FILES FILES(TEXT("a/one", "1"), TEXT("two", "22"))

enum { ROOMY = 1 << 20 };

static enum visit record(void *context, const struct entry *entry, struct error *error)
{
    if (entry->kind != ENTRY_FILE)
        return strcmp(entry->path, "skipped") == 0 ? VISIT_SKIP_FOLDER : VISIT_NEXT;
    buffer_format(context, " %s=", entry->path);
    return entry_read(entry, ROOMY, context, error) ? VISIT_NEXT : VISIT_FAILED;
}

static void assert_walk(struct container container, struct walk walk, bool ok, const char *expected)
{
    OWNED_BUFFER seen = {0};
    struct error error = {0};
    walk.context = &seen;
    ck_assert_int_eq(walk_container(&container, &walk, &error), ok);
    if (ok)
        ck_assert_str_eq(buffer_text(&seen), expected);
    else
        ASSERT_CONTAINS(error.message, expected);
}

static const struct walk roomy = {record, NULL, ROOMY, ROOMY, .unpacked_bytes_max = ROOMY};

UNIT_TEST(archives_are_walked_on_disk_and_in_memory)
{
    for (enum fixture_form form = FIXTURE_ZIP; form < FIXTURE_FORMS; form++) {
        OWNED char *path = fixture_write(form, TWO_FILES);
        OWNED_BUFFER bytes = {0};
        struct error error = {0};
        ck_assert(file_read(path, ROOMY, &bytes, &error));
        assert_walk((struct container){path, NULL}, roomy, true, " a/one=1 two=22");
        assert_walk((struct container){"name", &bytes}, roomy, true, " a/one=1 two=22");
    }
}

UNIT_TEST(a_folder_is_walked_in_order_of_name)
{
    OWNED char *path = fixture_write(FIXTURE_FOLDER, FILES(TEXT("b", "2"), TEXT("skipped/x", ""),
                                                           TEXT("c", ""), TEXT("a", "1")));
    assert_walk((struct container){path, NULL}, roomy, true, " a=1 b=2 c=");
}

UNIT_TEST(the_callers_limits_hold)
{
    for (enum fixture_form form = 0; form < FIXTURE_FORMS; form++) {
        OWNED char *path = fixture_write(form, TWO_FILES);
        struct container container = {path, NULL};
        assert_walk(container, (struct walk){record, NULL, 1, ROOMY, .unpacked_bytes_max = ROOMY},
                    false, "of 1 files");
        if (form == FIXTURE_FOLDER)
            continue;
        assert_walk(container, (struct walk){record, NULL, ROOMY, 9, .unpacked_bytes_max = ROOMY},
                    false, "of 9 bytes");
        assert_walk(container, (struct walk){record, NULL, ROOMY, ROOMY, .unpacked_bytes_max = 2},
                    false, "unpacked");
    }
}

/* Replaces `bytes` by an archive that holds them as the file "x". */
static void pack(struct buffer *bytes, const char *format, const char *filter)
{
    OWNED char *room = allocate(ROOMY);
    size_t used = 0;
    struct archive *archive = archive_write_new();
    struct archive_entry *header = archive_entry_new();
    ck_assert_int_eq(archive_write_set_format_by_name(archive, format), ARCHIVE_OK);
    ck_assert(filter == NULL || archive_write_add_filter_by_name(archive, filter) == ARCHIVE_OK);
    ck_assert_int_eq(archive_write_open_memory(archive, room, ROOMY, &used), ARCHIVE_OK);
    archive_entry_set_pathname(header, "x");
    archive_entry_set_mode(header, AE_IFREG | 0644);
    archive_entry_set_size(header, (int64_t)bytes->size);
    ck_assert_int_eq(archive_write_header(archive, header), ARCHIVE_OK);
    archive_write_data(archive, bytes->data, bytes->size);
    archive_entry_free(header);
    ck_assert_int_eq(archive_write_free(archive), ARCHIVE_OK);
    buffer_clear(bytes);
    buffer_add(bytes, room, used);
}

static void assert_unpacks(const char *format, const char *filter)
{
    OWNED_BUFFER bytes = {0};
    buffer_add_text(&bytes, "1");
    pack(&bytes, format, filter);
    ck_assert_msg(walk_is_archive(strcmp(format, "iso9660") == 0 ? "a.iso" : "a", &bytes), "%s",
                  format);
    assert_walk((struct container){"a", &bytes}, roomy, true, " x=1");
}

UNIT_TEST(formats_and_filters_are_known_by_content)
{
    const char *const formats[] = {"zip", "7zip", "gnutar",  "newc",
                                   "odc", "xar",  "iso9660", "arbsd"};
    const char *const filters[] = {"gzip", "bzip2", "xz",       "lzma",     "lzip",
                                   "zstd", "lz4",   "compress", "uuencode", "b64encode"};
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        assert_unpacks(formats[i], NULL);
    for (size_t i = 0; i < COUNT_OF(filters); i++) {
        assert_unpacks("ustar", filters[i]);
        assert_unpacks("zip", filters[i]);
    }
    ck_assert(!walk_is_archive("report.docx", &(struct buffer){"PK\3\4", 4, 0}));
}

UNIT_TEST(compression_within_compression_is_limited)
{
    OWNED_BUFFER bytes = {0};
    buffer_add_text(&bytes, "1");
    pack(&bytes, "ustar", "xz");
    pack(&bytes, "raw", "gzip");
    assert_walk((struct container){"a", &bytes}, roomy, true, " x=1");
    assert_walk((struct container){"a", &bytes},
                (struct walk){record, NULL, ROOMY, ROOMY, .unpacked_bytes_max = 20}, false,
                "of 20 bytes");
    pack(&bytes, "raw", "gzip");
    pack(&bytes, "raw", "gzip");
    assert_walk((struct container){"a", &bytes}, roomy, false, "too many times");
    buffer_clear(&bytes);
    buffer_add_text(&bytes, "1");
    pack(&bytes, "ustar", "compress");
    pack(&bytes, "raw", "compress");
    assert_walk((struct container){"a", &bytes}, roomy, false, "not a complete");
}

UNIT_TEST(a_list_of_the_hosts_files_is_no_archive)
{
    OWNED_BUFFER bytes = {0};
    buffer_add_text(&bytes, "#mtree\nx type=file\n");
    assert_walk((struct container){"a", &bytes}, roomy, false, "not a complete");
}
