#include "course/export.h"

#include "base/files.h"
#include "base/text.h"
#include "course/store/store.h"

#include <ctype.h>

#define MARK ".pagelab-export"

/* MOSS takes no subfolders, and its protocol no spaces. `taken` keeps the names apart. */
static char *plain_name(const char *name, struct counts *taken)
{
    char *plain = copy_string(name);
    for (char *next = plain; *next != '\0'; next++)
        if (!isalnum((unsigned char)*next) && (next == plain || strchr(".-", *next) == NULL))
            *next = '_';
    for (OWNED char *first = copy_string(plain); counts_of(taken, plain) > 0;
         counts_add(taken, first, 1))
        text_set(&plain, "%zu_%s", counts_of(taken, first) + 1, first);
    counts_add(taken, plain, 1);
    return plain;
}

static bool copy_sources(const char *from, const char *stub_folder, const char *to,
                         struct error *error)
{
    OWNED_SUBMISSION sources = {0};
    OWNED_COUNTS taken = {0};
    bool ok = intake_read(from, stub_folder, &sources, error) && folder_create(to, error);
    ARRAY_FOR_EACH (file, &sources.files) {
        OWNED char *name = plain_name(file->name, &taken);
        ok = ok && file_write_in(to, name, file->text.data, file->text.size, error);
    }
    return ok;
}

static bool take_target(const char *target, struct error *error)
{
    OWNED char *mark = format_string("%s/" MARK, target);
    OWNED_STRINGS names = {0};
    if (!folder_create(target, error) || !folder_list(target, "*", &names, error))
        return false;
    if (names.count > 0 && !file_exists(mark))
        return fail(error, BLAME_INPUT, "%s holds other files; choose another --out", target);
    return file_write(mark, "", 0, error);
}

bool export_sources(const char *folder, const char *stub_folder, const char *target, size_t *count,
                    struct error *error)
{
    OWNED_MANIFEST manifest = {0};
    OWNED_COUNTS taken = {0};
    OWNED_COUNTS teams = {0};
    OWNED char *base = format_string("%s/base", target);
    OWNED char *submissions = format_string("%s/submissions", target);
    if (!store_has_manifest(folder))
        return fail(error, BLAME_INPUT, "%s is not the --out of a batch", folder);
    if (!store_read_manifest(folder, &manifest, error) ||
        !(manifest.finished ||
          fail(error, BLAME_INPUT, "the batch in %s is unfinished; run it again", folder)) ||
        !take_target(target, error))
        return false;
    folder_remove(base);
    folder_remove(submissions);
    bool ok = copy_sources(stub_folder, stub_folder, base, error);
    ARRAY_FOR_EACH (row, &manifest.students) {
        OWNED char *from = format_string("%s/staff/%s/student", folder, row->key);
        OWNED char *team = format_string("%s %s", row->code.hex, or_empty(row->team));
        if (!folder_exists(from) || (or_empty(row->team)[0] != '\0' && counts_of(&teams, team) > 0))
            continue;
        counts_add(&teams, team, 1);
        OWNED char *name = plain_name(row->key, &taken);
        OWNED char *to = format_string("%s/%s", submissions, name);
        ok = ok && copy_sources(from, stub_folder, to, error);
        ++*count;
    }
    return ok;
}
