#include "intake/intake.h"

#include "intake/choice.h"
#include "intake/includes.h"
#include "intake/names.h"

enum { WARNINGS_MAX = 100 };

/* Sorted, because the order of an archive must not show. */
static void add_warnings(struct submission *submission, struct strings *list)
{
    strings_sort(list);
    size_t left_out = 0;
    ARRAY_FOR_EACH (line, list) {
        if (submission->warnings.count >= WARNINGS_MAX)
            left_out++;
        else if (name_find(&submission->warnings, *line) == NULL)
            strings_add(&submission->warnings, "%s", *line);
    }
    if (left_out > 0)
        strings_add(&submission->warnings, "and %zu more", left_out);
}

bool intake_from_listing(const struct listing *listing, const char *stub_folder,
                         struct submission *submission, struct error *error)
{
    *submission = (struct submission){0};
    OWNED_DRAFT stubs = {0};
    OWNED_DRAFT draft = {0};
    if (!draft_read_stubs(stub_folder, &stubs, error) ||
        !choice_read(listing, &stubs, &draft, error))
        return false;
    ARRAY_FOR_EACH (source, &draft.sources)
        if (!source->is_dropped)
            ARRAY_PUSH(&submission->files,
                       (struct source_file){TAKE(source->name), TAKE(source->text)});
    submission_sort(submission);
    includes_respell(submission);
    strings_add_all(&draft.warnings, &listing->notes);
    add_warnings(submission, &draft.doubts);
    add_warnings(submission, &draft.warnings);
    if (draft.doubts.count > 0)
        submission->doubt = copy_string(draft.doubts.items[0]);
    return true;
}

bool intake_read(const char *path, const char *stub_folder, struct submission *submission,
                 struct error *error)
{
    *submission = (struct submission){0};
    OWNED_LISTING listing = {0};
    if (listing_read(&(struct container){.path = path}, &listing, error) &&
        intake_from_listing(&listing, stub_folder, submission, error))
        return true;
    OWNED char *shown = entry_show(path);
    return fail_within(error, "%s", shown);
}
