/* Decides which files of the student's folder are built. A name is a hint; the content decides. */
#include "base/text.h"
#include "intake/draft.h"
#include "intake/names.h"

#include <stdlib.h>
#include <string.h>

static bool is_header(const struct source *source)
{
    return text_ends_with(source->plain, ".h");
}

static bool is_extra(const struct source *source)
{
    return !source->is_dropped && !source->is_expected;
}

static bool is_unwritten(const struct source *source)
{
    return !source->is_dropped && source->is_expected && source->is_stub;
}

static bool is_ornate(const struct source *source)
{
    return strcasecmp(source->name, source->plain) != 0;
}

/* Adds a sentence about one file, or about two. */
static void say(struct strings *list, const struct source *source, const char *middle,
                const struct source *other, const char *end)
{
    OWNED char *first = entry_show(source->name);
    OWNED char *second = entry_show(other != NULL ? other->name : "");
    strings_add(list, "%s %s%s%s", first, middle, second, end);
}

static void drop(struct draft *draft, struct source *source, const char *why)
{
    source->is_dropped = true;
    say(&draft->warnings, source, why, NULL, " and is ignored");
}

/* Whether the kernel sees what `source` declares even without `asker`, whose own header it may be.
 */
static bool is_in_use(const struct draft *draft, const struct source *source,
                      const struct source *asker)
{
    if (source->is_expected || !is_header(source))
        return true;
    ARRAY_FOR_EACH (user, &draft->sources)
        if (user != asker && !user->is_dropped &&
            (user->is_expected || !outline_lists(&user->outline.defined, "main")) &&
            (outline_includes(&user->outline, name_last_part(source->plain)) ||
             outline_includes(&user->outline, name_last_part(source->name))))
            return true;
    return false;
}

/* Whether it alone defines something that another file declares or, with `for_stubs`, a stub has.
 */
static bool is_needed(const struct draft *draft, const struct source *source, bool for_stubs)
{
    OWNED bool *in_use = allocate(draft->sources.count * sizeof *in_use);
    for (size_t i = 0; i < draft->sources.count; i++)
        in_use[i] = is_in_use(draft, &draft->sources.items[i], source);
    ARRAY_FOR_EACH (name, &source->outline.possible) {
        bool is_wanted = false;
        bool is_elsewhere = false;
        ARRAY_FOR_EACH (other, &draft->sources) {
            if (other == source || other->is_dropped)
                continue;
            bool defines = outline_lists(&other->outline.possible, *name);
            is_wanted |= (for_stubs && defines && other->is_stub) ||
                         (in_use[other - draft->sources.items] &&
                          outline_lists(&other->outline.declared, *name));
            is_elsewhere |= defines && !other->is_stub;
        }
        if (is_wanted && !is_elsewhere)
            return true;
    }
    return false;
}

static bool is_scratch(const struct draft *draft, const struct source *source)
{
    const struct source *namesake = draft_find(draft, source->plain);
    bool may_replace_stub = namesake != NULL && is_unwritten(namesake);
    return !is_header(source) && outline_is_program(&source->outline) && !may_replace_stub &&
           !draft_includes(draft, source->name) && !is_needed(draft, source, false);
}

/* The file of which `source` is another version, or NULL. Only a backup yields to a stub. */
static const struct source *find_original(const struct draft *draft, const struct source *source,
                                          bool among_stubs)
{
    bool is_old = name_says_old(source->name);
    bool is_included = draft_includes(draft, source->name);
    bool is_spare = !is_included && !is_needed(draft, source, !among_stubs);
    if (among_stubs && !is_old && !source->is_stub)
        return NULL;
    ARRAY_FOR_EACH (other, &draft->sources) {
        if (other == source || other->is_dropped || other->is_stub != among_stubs ||
            (other->is_missing && !source->is_stub))
            continue;
        if (name_is_source(source->name) && name_is_source(other->name) &&
            name_is_copy_of(source->name, other->name))
            return other;
        bool is_namesake = strcasecmp(source->plain, other->plain) == 0 &&
                           !(is_ornate(other) && draft_includes(draft, other->name));
        if (is_namesake && !is_included &&
            (is_header(source) || name_is_source_as_text(source->name) || (is_old && is_spare)))
            return other;
        if (!is_header(source) && !is_header(other) &&
            (is_spare || (!is_included && (is_old || is_ornate(source)))) &&
            outlines_clash(&source->outline, &other->outline))
            return other;
    }
    return NULL;
}

static void drop_if_spare(struct draft *draft, struct source *source)
{
    const struct source *original = find_original(draft, source, false);
    if (original == NULL)
        original = find_original(draft, source, true);
    OWNED char *folder = name_folder(source->name);
    if (original == NULL && (!name_says_old(folder) || draft_includes(draft, source->name) ||
                             is_needed(draft, source, true)))
        return;
    drop(draft, source, "looks like a spare copy");
    if (original == NULL || source->is_stub || sources_agree(source, original))
        return;
    bool has_plain_name = original->is_expected || strcasecmp(source->plain, original->name) == 0;
    if (original->is_stub)
        say(&draft->doubts, source, "is named like a backup and is not built, but ", original,
            " is still the stub");
    else if (!name_says_old(source->name) && (name_says_new(source->name) || !has_plain_name))
        say(&draft->doubts, source, "differs from ", original,
            has_plain_name ? ", which is built because it has the proper name"
                           : ", which is built because its name fits better");
}

static void rename_to(struct draft *draft, struct source *source, const char *name)
{
    OWNED char *shown = entry_show(source->name);
    OWNED char *proper = entry_show(name);
    struct source *stub = draft_find(draft, name);
    strings_add(name_says_old(source->name) ? &draft->doubts : &draft->warnings,
                "%s is built as %s, %s", shown, proper,
                stub == NULL || stub->is_missing ? "which is missing" : "which is still the stub");
    if (stub != NULL)
        stub->is_dropped = true;
    free(source->name);
    source->name = copy_string(name);
}

/* The name under which the file is meant to be built, if that is not its own. */
static const char *find_meant_name(const struct draft *draft, const struct source *source)
{
    bool is_text = name_is_source_as_text(source->name);
    const struct source *namesake = draft_find(draft, source->plain);
    if (draft_includes(draft, source->name))
        return NULL;
    if (namesake == NULL &&
        (draft_includes(draft, source->plain) || (is_text && is_needed(draft, source, false))))
        return source->plain;
    if (namesake != NULL && is_unwritten(namesake) &&
        (is_text || namesake->outline.defined.count == 0 ||
         name_is_copy_of(source->name, namesake->name) ||
         outlines_clash(&source->outline, &namesake->outline)))
        return namesake->name;
    if (is_header(source) || name_depth(source->name) > 0)
        return NULL; /* elsewhere its #includes would not be found */
    ARRAY_FOR_EACH (stub, &draft->sources)
        if (is_unwritten(stub) && outlines_clash(&source->outline, &stub->outline))
            return stub->name;
    return NULL;
}

/* Code that was moved out of a file must not meet that file's stub in the linker. */
static void give_way(struct draft *draft, struct source *stub)
{
    const struct source *holder = NULL;
    size_t moved = 0;
    OWNED_BUFFER pragmas = {0};
    ARRAY_FOR_EACH (name, &stub->outline.defined) {
        ARRAY_FOR_EACH (other, &draft->sources) {
            if (other->is_dropped || other->is_stub || is_header(other) ||
                !outline_lists(&other->outline.defined, *name))
                continue;
            buffer_format(&pragmas, "#pragma weak %s\n", *name);
            holder = other;
            moved++;
            break;
        }
    }
    if (holder == NULL)
        return;
    if (moved == stub->outline.defined.count)
        buffer_clear(&stub->text);
    else
        buffer_format(&stub->text, "\n%s", pragmas.data);
    stub->is_missing = false;
    say(&draft->warnings, stub, "is not written, and its stub gives way to the code in ", holder,
        "");
}

/* The file that is least likely to be the work comes first, and so is the first to be dropped. */
static int compare_claims(const void *left, const void *right)
{
    const struct source *one = left;
    const struct source *other = right;
    const int differences[] = {
        other->is_stub - one->is_stub,
        name_says_old(other->name) - name_says_old(one->name),
        (int)name_depth(other->name) - (int)name_depth(one->name),
        is_ornate(other) - is_ornate(one),
        is_ornate(one) ? name_says_new(one->name) - name_says_new(other->name)
                       : (int)strlen(other->name) - (int)strlen(one->name),
    };
    for (size_t i = 0; i < COUNT_OF(differences); i++)
        if (differences[i] != 0)
            return differences[i];
    return strverscmp(one->name, other->name);
}

void draft_sift(struct draft *draft)
{
    if (draft->sources.count > 1)
        qsort(draft->sources.items, draft->sources.count, sizeof(struct source), compare_claims);
    for (int round = 0; round < 2; round++) /* a program, and then its helpers */
        ARRAY_FOR_EACH (source, &draft->sources)
            if (is_extra(source) && is_scratch(draft, source))
                drop(draft, source, "looks like a program of its own");
    ARRAY_FOR_EACH (source, &draft->sources)
        if (is_extra(source))
            drop_if_spare(draft, source);
    ARRAY_FOR_EACH (source, &draft->sources) {
        const char *name = is_extra(source) ? find_meant_name(draft, source) : NULL;
        if (name != NULL)
            rename_to(draft, source, name);
        else if (is_extra(source) && name_is_source_as_text(source->name))
            drop(draft, source, "is not needed by the other files");
    }
    ARRAY_FOR_EACH (source, &draft->sources)
        if (is_unwritten(source))
            give_way(draft, source);
}
