#include "course/graded_sources.h"

#include "base/files.h"
#include "course/store.h"
#include "intake/names.h"
#include "intake/walk.h"

#include <stdio.h>
#include <stdlib.h>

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

/* Of the files just as they are, with no stub in place of one that is missing. */
static struct digest hash_of_folder(const char *path)
{
    OWNED_SUBMISSION kept = {0};
    struct error ignored; /* what was read until then has another hash than the whole */
    struct walk walk = {add_file, &kept, INTAKE_ENTRIES_MAX, .reads_hard_links = true};
    walk_container(&(struct container){.path = path}, &walk, &ignored);
    submission_sort(&kept);
    return submission_hash(&kept);
}

static void warn_of_damage(const char *path, const char *remedy)
{
    OWNED char *shown = entry_show(path);
    fprintf(stderr, "pagelab: warning: %s is damaged, and %s\n", shown, remedy);
}

static bool check_earlier(const char *earlier, const struct submission *submission,
                          struct error *error)
{
    OWNED_STRINGS names = {0};
    struct error ignored; /* most students have no such folder */
    folder_list(earlier, "graded-*", &names, &ignored);
    ARRAY_FOR_EACH (name, &names) {
        OWNED char *path = format_string("%s/%s/student", earlier, *name);
        OWNED char *found = format_string(EARLIER_NAME, hash_of_folder(path).hex);
        if (strcmp(found, *name) == 0)
            continue;
        OWNED char *now =
            format_string(EARLIER_NAME, submission != NULL ? submission_hash(submission).hex : "");
        bool is_at_hand = submission != NULL && strcmp(now, *name) == 0;
        warn_of_damage(path, is_at_hand ? "is written again" : "the download no longer has it");
        if (is_at_hand && !sources_write(submission, path, "", error))
            return false;
    }
    return true;
}

/* Another copy under that name is replaced only by one that is known to be whole. */
static bool move_aside(const char *sources, const char *earlier, struct digest graded,
                       struct digest found, struct error *error)
{
    OWNED char *parent = format_string("%s/" EARLIER_NAME, earlier, graded.hex);
    OWNED char *target = format_string("%s/student", parent);
    if (folder_exists(target) && !digests_agree(graded, found))
        return move_aside(sources, earlier, found, found, error);
    folder_remove(target);
    return folder_create(parent, error) &&
           (rename(sources, target) == 0 ||
            fail_errno(error, BLAME_HOST, "cannot move %s to %s", sources, target));
}

bool graded_sources_retire(const char *folder, const char *key, const struct submission *submission,
                           struct error *error)
{
    OWNED char *sources = format_string("%s/staff/%s/student", folder, key);
    OWNED char *earlier = format_string("%s/staff/%s/" STORE_EARLIER, folder, key);
    struct digest found = hash_of_folder(sources);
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
        warn_of_damage(sources, "is written again");
        folder_remove(sources);
    }
    return (!folder_exists(sources) ||
            move_aside(sources, earlier, is_damaged ? last.hashes.submission : found, found,
                       error)) &&
           check_earlier(earlier, submission, error);
}

bool graded_sources_save(const char *folder, const char *key, const struct submission *submission,
                         struct error *error)
{
    OWNED char *sources = format_string("%s/staff/%s/student", folder, key);
    return folder_exists(sources) || sources_write(submission, sources, "", error);
}
