#include "intake/draft.h"

#include "base/text.h"
#include "intake/charset.h"
#include "intake/names.h"
#include "intake/submission.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

bool sources_agree(const struct source *one, const struct source *other)
{
    return one->problem == NULL && other->problem == NULL &&
           strcmp(one->outline.tokens, other->outline.tokens) == 0;
}

struct source source_read(const char *name, const struct listed_file *file,
                          const struct draft *stubs)
{
    struct source source = {.name = copy_string(name), .plain = name_plain(name)};
    struct error error;
    buffer_add(&source.text, file->bytes.data, file->bytes.size);
    source.was_mended = text_mend_comments(&source.text);
    if (file->refusal != NULL) {
        source.problem = copy_string(file->refusal);
    } else if (!text_decode(&source.text, &error)) {
        OWNED char *shown = charset_show(name);
        source.problem = format_string("%s: %s", shown, error.message);
    }
    source.outline = outline_read(source.problem == NULL ? buffer_text(&source.text) : "");
    source.is_expected = draft_find(stubs, name) != NULL;
    const struct source *stub = draft_find(stubs, name_last_part(source.plain));
    source.is_stub = stub != NULL && sources_agree(&source, stub);
    return source;
}

void source_free(struct source *source)
{
    free(source->name);
    free(source->plain);
    free(source->problem);
    buffer_free(&source->text);
    outline_free(&source->outline);
}

bool draft_read_stubs(const char *folder, struct draft *stubs, struct error *error)
{
    OWNED_SUBMISSION files = {0};
    bool ok = sources_read(folder, "", "*.[ch]", &files, error);
    ARRAY_FOR_EACH (file, &files.files)
        ARRAY_PUSH(&stubs->sources,
                   source_read(file->name, &(struct listed_file){.bytes = file->text},
                               &(struct draft){0}));
    return ok || fail_within(error, "the skeleton's stubs");
}

struct source *draft_find(const struct draft *draft, const char *name)
{
    ARRAY_FOR_EACH (source, &draft->sources)
        if (!source->is_dropped && strcasecmp(source->name, name) == 0)
            return source;
    return NULL;
}

bool draft_includes(const struct draft *draft, const char *name)
{
    name = name_last_part(name);
    ARRAY_FOR_EACH (source, &draft->sources)
        if (!source->is_dropped && outline_includes(&source->outline, name))
            return true;
    return false;
}

static bool lies_in(const struct listed_file *file, const struct place *place)
{
    ARRAY_FOR_EACH (folder, &place->excluded)
        if (text_starts_with(file->path, *folder))
            return false;
    return file->nesting == place->nesting && text_starts_with(file->path, place->folder);
}

/* Takes over `source`. Of one name twice in an archive the later counts, as when it is unpacked. */
static bool add_source(struct draft *draft, struct source source, struct error *error)
{
    struct source *twin = draft_find(draft, source.name);
    if (twin == NULL) {
        ARRAY_PUSH(&draft->sources, source);
        return true;
    }
    OWNED char *first = charset_show(twin->name);
    OWNED char *second = charset_show(source.name);
    if (strcmp(twin->name, source.name) == 0 || twin->is_stub) {
        struct source earlier = *twin;
        *twin = source;
        source = earlier;
    } else if (!source.is_stub && !sources_agree(twin, &source)) {
        source_free(&source);
        return fail(error, BLAME_INPUT, "%s and %s count as the same file; keep only one", first,
                    second);
    }
    strings_add(&draft->warnings, "%s and %s count as the same file; %s", first, second,
                source.is_stub ? "the stub is ignored" : "the last version is built");
    source_free(&source);
    return true;
}

/* Respells the #includes that hold the very bytes of a name, and so were decoded as Latin-1. */
static void respell(struct draft *draft, const char *bytes, const char *reading)
{
    OWNED_BUFFER old = {0};
    struct error ignored;
    buffer_format(&old, "%s\"", bytes);
    if (text_is_utf8(old.data, old.size) || !text_decode(&old, &ignored))
        return;
    ARRAY_FOR_EACH (source, &draft->sources) {
        struct buffer text = {0};
        const char *rest = buffer_text(&source->text);
        for (const char *at; (at = strstr(rest, old.data)) != NULL; rest = at + old.size)
            buffer_format(&text, "%.*s%s\"", (int)(at - rest), rest, reading);
        if (text.size == 0)
            continue;
        buffer_add_text(&text, rest);
        buffer_free(&source->text);
        outline_free(&source->outline);
        source->text = text;
        source->outline = outline_read(text.data);
    }
}

/* Of the ways to read a name in a code page, the one that an #include spells is right. */
static void decode_name(struct draft *draft, struct source *source)
{
    OWNED_STRINGS readings = {0};
    charset_readings(source->name, &readings);
    const char *best = readings.items[0];
    for (size_t i = readings.count; i-- > 0;)
        best = draft_includes(draft, readings.items[i]) ? readings.items[i] : best;
    respell(draft, source->name, best);
    respell(draft, name_last_part(source->name), name_last_part(best));
    OWNED char *shown = entry_show(best);
    strings_add(&draft->warnings, "a name that is not UTF-8 is read as %s", shown);
    free(source->name);
    free(source->plain);
    source->name = copy_string(best);
    source->plain = name_plain(best);
}

static bool add_sent(const struct listing *listing, const struct place *place,
                     const struct draft *stubs, struct draft *draft, struct error *error)
{
    ARRAY_FOR_EACH (file, &listing->files) {
        if (!lies_in(file, place))
            continue;
        const char *name = file->path + strlen(place->folder);
        if (file->is_skipped && name_is_source(name))
            strings_add(&draft->doubts, "%s", file->refusal);
        if (file->is_skipped)
            continue;
        if (draft->sources.count == INTAKE_SOURCES_MAX)
            return fail(error, BLAME_INPUT, "it holds more than the limit of %d .c and .h files",
                        INTAKE_SOURCES_MAX);
        if (!add_source(draft, source_read(name, file, stubs), error))
            return false;
    }
    ARRAY_FOR_EACH (source, &draft->sources)
        if (!text_is_utf8(source->name, strlen(source->name)))
            decode_name(draft, source);
    return true;
}

/* Gives a file that is kept the name under which it is built, or fails with its problem. */
static bool settle(struct draft *draft, struct source *source, const struct draft *stubs,
                   struct error *error)
{
    if (source->problem != NULL)
        return fail(error, BLAME_INPUT, "%s", source->problem);
    const char *problem = name_problem(source->name);
    if (problem == NULL && draft_find(draft, source->name) != source)
        problem = "is there twice, in two encodings; keep only one";
    if (problem != NULL)
        return entry_refuse(source->name, problem, error);
    const struct source *stub = draft_find(stubs, source->name);
    if (stub != NULL)
        memcpy(source->name, stub->name, strlen(stub->name));
    char *extension = strchr(source->name, '\0') - 1;
    *extension = (char)tolower(*extension); /* gcc takes .C and .H for C++ */
    if (source->is_missing && source->is_stub)
        strings_add(&draft->warnings, "%s is missing, so its stub is used", source->name);
    if (source->was_mended)
        strings_add(&draft->warnings,
                    "%s has a // comment in Shift-JIS, GBK or Big5 whose last byte looks like a "
                    "backslash; the next line is kept as code",
                    source->name);
    return true;
}

bool draft_read(const struct listing *listing, const struct place *place, const struct draft *stubs,
                struct draft *draft, struct error *error)
{
    if (!add_sent(listing, place, stubs, draft, error))
        return false;
    ARRAY_FOR_EACH (stub, &stubs->sources) {
        if (draft_find(draft, stub->name) != NULL)
            continue;
        struct source source =
            source_read(stub->name, &(struct listed_file){.bytes = stub->text}, stubs);
        source.is_missing = true;
        ARRAY_PUSH(&draft->sources, source);
    }
    draft_sift(draft);
    ARRAY_FOR_EACH (source, &draft->sources)
        if (!source->is_dropped && !settle(draft, source, stubs, error))
            return false;
    return true;
}

void draft_free(struct draft *draft)
{
    ARRAY_FOR_EACH (source, &draft->sources)
        source_free(source);
    free(draft->sources.items);
    strings_free(&draft->warnings);
    strings_free(&draft->doubts);
    *draft = (struct draft){0};
}
