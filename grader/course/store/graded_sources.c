#include "course/store/graded_sources.h"

#include "base/files.h"
#include "course/store/store.h"
#include "intake/names.h"
#include "intake/walk.h"

#define EARLIER_NAME "graded-%.16s" /* see name_is_clutter */

static enum visit add_file(void *context, const struct entry *entry, struct error *error)
{
    struct submission *kept = context;
    if (entry->kind == ENTRY_FOLDER || (entry->kind == ENTRY_FILE && !name_is_source(entry->path)))
        return VISIT_NEXT;
    ARRAY_PUSH(&kept->files, (struct source_file){.name = copy_string(entry->path)});
    struct buffer *text = &kept->files.items[kept->files.count - 1].text;
    return entry_read(entry, INTAKE_ALL_SOURCES_BYTES_MAX, text, error) ? VISIT_NEXT : VISIT_FAILED;
}

struct digest graded_sources_hash(const char *sources)
{
    OWNED_SUBMISSION kept = {0};
    struct error ignored; /* what was read until then has another hash than the whole */
    struct walk walk = {add_file, &kept, INTAKE_ENTRIES_MAX, .reads_hard_links = true};
    walk_container(&(struct container){.path = sources}, &walk, &ignored);
    submission_sort(&kept);
    return submission_hash(&kept);
}

static bool save(const struct submission *submission, const char *folder, struct error *error)
{
    ARRAY_FOR_EACH (file, &submission->files) {
        OWNED char *path = format_string("%s/%s", folder, file->name);
        if (!file_save(path, file->text.data, file->text.size, error))
            return false;
    }
    return true;
}

static bool check_earlier(const char *earlier, const struct submission *submission,
                          struct error *error)
{
    OWNED_STRINGS names = store_list("graded-*", "%s", earlier);
    ARRAY_FOR_EACH (name, &names) {
        OWNED char *path = format_string("%s/%s/student", earlier, *name);
        OWNED char *found = format_string(EARLIER_NAME, graded_sources_hash(path).hex);
        if (strcmp(found, *name) == 0)
            continue;
        OWNED char *now =
            format_string(EARLIER_NAME, submission != NULL ? submission_hash(submission).hex : "");
        bool is_at_hand = submission != NULL && strcmp(now, *name) == 0;
        repair_warn("%s is damaged, and %s", path,
                    is_at_hand ? "is written again" : "the download no longer has it");
        if (is_at_hand && !save(submission, path, error))
            return false;
    }
    return true;
}

bool graded_sources_move(const char *sources, const char *earlier, struct digest hash,
                         struct error *error)
{
    OWNED char *target = format_string("%s/" EARLIER_NAME "/student", earlier, hash.hex);
    folder_remove(target);
    return file_move(sources, target, error);
}

bool graded_sources_retire(const char *folder, const char *key, const struct submission *submission,
                           struct error *error)
{
    OWNED char *sources = format_string("%s/staff/%s/student", folder, key);
    OWNED char *earlier = format_string("%s/staff/%s/" STORE_EARLIER, folder, key);
    struct digest found = graded_sources_hash(sources);
    struct digest now = submission != NULL ? submission_hash(submission) : (struct digest){0};
    if (digests_agree(found, now))
        return check_earlier(earlier, submission, error);
    OWNED_RESULTS last = {0};
    OWNED_RESULTS of_found = {0};
    struct error ignored;
    bool is_damaged = store_read_results(folder, key, &last, &ignored) &&
                      last.hashes.submission.hex[0] != '\0' &&
                      !store_find_results(folder, key, found, &of_found);
    if (is_damaged && digests_agree(last.hashes.submission, now)) {
        repair_warn("%s is damaged, and is written again", sources);
        folder_remove(sources);
    }
    /* Damaged code goes under the name that it should have, unless a whole copy has that. */
    OWNED char *whole = format_string("%s/" EARLIER_NAME, earlier, last.hashes.submission.hex);
    struct digest name = is_damaged && !folder_exists(whole) ? last.hashes.submission : found;
    return (!folder_exists(sources) || graded_sources_move(sources, earlier, name, error)) &&
           check_earlier(earlier, submission, error);
}

bool graded_sources_save(const char *folder, const char *key, const struct submission *submission,
                         struct error *error)
{
    OWNED char *sources = format_string("%s/staff/%s/student", folder, key);
    return folder_exists(sources) || save(submission, sources, error);
}
